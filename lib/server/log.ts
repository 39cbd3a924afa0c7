import type { Environment } from './environment';

const SECRET_NAME = /^(SNOWFLAKE|FEED|OIDC|FANLINE)_.*(KEY|PASSPHRASE|PASSWORD|TOKEN|SECRET)$/;
const SHORTEST_HIDDEN = 4;

function secretsIn(env: Environment): string[] {
  const named = Object.keys(env)
    .filter((name) => SECRET_NAME.test(name))
    .flatMap((name) => (env[name] ?? '').split(/\n|\\n/));
  const inAddresses = [env.FEED_URL, env.LOGS_URL].flatMap((text = '') =>
    URL.canParse(text) ? [new URL(text).password, ...new URL(text).searchParams.values()] : [text],
  );
  return [...named, ...inAddresses]
    .flatMap((secret) => [secret, encodeURIComponent(secret)])
    .filter((secret) => secret.length >= SHORTEST_HIDDEN);
}

/** Another system's error may quote what it was sent. */
export function withoutSecrets(text: string, env: Environment = process.env): string {
  return secretsIn(env).reduce((hidden, secret) => hidden.replaceAll(secret, '[secret]'), text);
}

/** One JSON line, in the shape that the logs page reads. */
export function log(
  level: 'info' | 'warn' | 'error',
  message: string,
  fields: Record<string, string | number | undefined> = {},
): void {
  const entry = { timestamp: new Date().toISOString(), level, message, ...fields };
  console[level === 'info' ? 'log' : 'error'](
    JSON.stringify(entry, (_, value) => (typeof value === 'string' ? withoutSecrets(value) : value)),
  );
}
