// For `fanline doctor`: settings that the server starts with, though they can hardly be meant.
import { badSetting, type Environment } from './environment';

const SHORTEST_SECRET = 12;
const MOST_SLIPS = 2;

export function checkSecretLength(env: Environment, name: string, harm: string): void {
  if (env[name] && env[name].length < SHORTEST_SECRET)
    throw badSetting(
      `${name} has under ${SHORTEST_SECRET} characters, so a stranger could guess it and ${harm}.`,
    );
}

/** Whether so many letters added, dropped or changed make one text the other. */
function isWithin(edits: number, a: string, b: string): boolean {
  if (a === '' || b === '') return a.length + b.length <= edits;
  const [restOfA, restOfB] = [a.slice(1), b.slice(1)];
  if (a[0] === b[0]) return isWithin(edits, restOfA, restOfB);
  return (
    edits > 0 &&
    (isWithin(edits - 1, restOfA, restOfB) ||
      isWithin(edits - 1, restOfA, b) ||
      isWithin(edits - 1, a, restOfB))
  );
}

/** A misspelt name leaves a page on sample data, or a rule unenforced. @param example The text of .env.example. */
export function misspeltSettings(env: Environment, example: string): string[] {
  const known = Array.from(example.matchAll(/^# (\w+)=/gm), ([, name]) => name);
  return Object.keys(env).flatMap((name) => {
    if (!env[name] || known.includes(name)) return [];
    const meant = known.find((each) => !env[each] && isWithin(MOST_SLIPS, name.toUpperCase(), each));
    return meant ? `Fanline does not read ${name}. Did you mean ${meant}?` : [];
  });
}
