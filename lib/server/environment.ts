import { SourceError } from '../errors';

export type Environment = Record<string, string | undefined>;

/** The message names the variable and never quotes its value, which may hold a secret. */
export function badSetting(message: string, cause?: unknown): SourceError {
  return new SourceError('bad_settings', message, { cause });
}

export function positiveSetting(env: Environment, name: string, usual: number, most: number): number {
  const value = Number(env[name] || usual);
  if (value > 0 && value <= most) return value;
  throw badSetting(`${name} must be a number above 0 and at most ${most}.`);
}
