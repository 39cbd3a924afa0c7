import { formatCount } from '../../format/numbers';
import { badSetting, numberSetting, type Environment } from '../../server/environment';
import { TIMING } from '../connection-machine';
import {
  FEED_LIMITS,
  namesIn,
  wrappersIn,
  FEED_ROLES,
  FEED_VALUES,
  FROM_SIGN,
  type FeedFields,
  type FeedRoute,
  type PhoenixAddress,
} from '../schema';

export const SIMULATION = {
  tickRate: { usual: 10_000, most: 1_000_000, whole: true },
  symbols: { usual: 500, most: 10_000, whole: true },
  logRate: { usual: 2000, most: 500_000, whole: true },
};

const SILENCE_SECONDS = { usual: TIMING.silentMs / 1000, most: 86_400, whole: true };

export type FeedSettings =
  | { kind: 'simulated'; rate: number; symbols: number }
  | { kind: 'phoenix'; mode: FeedRoute['mode']; address: PhoenixAddress };

export type LogSettings =
  { kind: 'simulated'; rate: number } | { kind: 'socket'; url: string } | { kind: 'drain' };

function socketUrl(env: Environment, name: string, example: string): URL {
  const text = env[name]!.trim().replace(/^http/i, 'ws');
  if (!/^wss?:\/\//i.test(text) || !URL.canParse(text))
    throw badSetting(`${name} must be a WebSocket address, such as ${example}.`);
  return Object.assign(new URL(text), { hash: '' });
}

function listSetting(env: Environment, name: string, usual: string): string {
  const names = namesIn(env[name] || usual);
  if (names.length === 0 || names.length > FEED_LIMITS.topics)
    throw badSetting(`${name} must list 1 to ${formatCount(FEED_LIMITS.topics)} names, with commas between.`);
  return names.join();
}

export function channelSettings(env: Environment): { topic: string; event: string; token?: string } {
  return {
    topic: listSetting(env, 'FEED_TOPIC', 'market:data'),
    event: listSetting(env, 'FEED_EVENT', 'new_data'),
    token: env.FEED_TOKEN || undefined,
  };
}

/** Undefined unless the text is a JSON object. */
export function parseJoin(text = ''): object | undefined {
  try {
    return text.trimStart().startsWith('{') ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

function joinSetting({ FEED_JOIN: text }: Environment): object | undefined {
  const join = parseJoin(text);
  if (text && !join) throw badSetting('FEED_JOIN must be a JSON object, such as {"symbols":["AAPL"]}.');
  return join;
}

function checkValues({ side, maker_side, buy, sell, only }: FeedFields): void {
  const sideKey = side ?? maker_side;
  const isWhole = buy && sell && buy.toLowerCase() !== sell.toLowerCase() && sideKey && sideKey !== FROM_SIGN;
  if ((buy ?? sell) && !isWhole)
    throw badSetting(
      "In FEED_FIELDS, buy and sell need two different values and the side's key, as in side=type,buy=0,sell=1.",
    );
  if (only && !/^[^:]+:./.test(only))
    throw badSetting('In FEED_FIELDS, only needs a key and its value, as in only=type:trade.');
}

function fieldsSetting({ FEED_FIELDS: text }: Environment): FeedFields | undefined {
  if (!text) return undefined;
  const roles: readonly string[] = FEED_ROLES;
  const names = [...roles, ...FEED_VALUES];
  const fields: Record<string, string> = {};
  for (const pair of namesIn(text)) {
    const [role, key, ...rest] = pair.split('=').map((part) => part.trim());
    if (!names.includes(role) || !key || rest.length > 0)
      throw badSetting(
        `FEED_FIELDS must be pairs such as symbol=s,price=p. Before each = goes one of: ${names.join(', ')}.`,
      );
    const isKey = roles.includes(role);
    if (role in fields || (isKey && roles.some((other) => fields[other] === key)))
      throw badSetting(`FEED_FIELDS names ${role}, or its key, twice.`);
    const keys = role === 'list' ? wrappersIn(key) : [key];
    if (isKey && keys.some((name) => Buffer.byteLength(name) > FEED_LIMITS.keyBytes))
      throw badSetting(`In FEED_FIELDS, the key for ${role} is over ${FEED_LIMITS.keyBytes} bytes.`);
    fields[role] = key;
  }
  checkValues(fields);
  return fields;
}

/** Takes the address as people copy it. The client adds /websocket and the version itself. */
function socketSettings(env: Environment): Pick<PhoenixAddress, 'url' | 'otherUrl' | 'params' | 'version'> {
  const url = socketUrl(env, 'FEED_URL', 'ws://127.0.0.1:4000/socket');
  const { vsn = '2.0.0', ...params } = Object.fromEntries(url.searchParams);
  if (!/^[12](\.|$)/.test(vsn)) throw badSetting('The vsn in FEED_URL must be 1.0.0 or 2.0.0.');
  const base = Object.assign(url, { search: '' }).href.replace(/\/+$/, '');
  const place =
    url.pathname === '/'
      ? { url: `${base}/socket`, otherUrl: base }
      : { url: /\/websocket\/*$/.test(url.pathname) ? base.slice(0, -'/websocket'.length) : base };
  return { ...place, params, version: vsn.startsWith('1') ? 1 : 2 };
}

/** The long-running Fanline that this one takes ticks and logs from, if any. */
export function relaySettings(env: Environment): { url: URL; secret: string } | undefined {
  if (env.RELAY_SECRET && !/^[!-~]+$/.test(env.RELAY_SECRET))
    throw badSetting('RELAY_SECRET must be ASCII letters, digits and punctuation, without spaces.');
  if (!env.RELAY_URL) return undefined;
  const text = env.RELAY_URL.trim();
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) && new URL(text);
  if (!url || url.username || url.password)
    throw badSetting("RELAY_URL must be another Fanline's address, such as https://relay.example.com.");
  if (!env.RELAY_SECRET) throw badSetting('RELAY_URL is set, so RELAY_SECRET must be too.');
  return { url, secret: env.RELAY_SECRET };
}

export function feedSettings(env: Environment): FeedSettings {
  const mode = env.FEED_MODE || 'relay';
  if (mode !== 'relay' && mode !== 'direct') throw badSetting('FEED_MODE must be relay or direct.');
  const { topic, event, token } = channelSettings(env);
  if (!env.FEED_URL) {
    // A half-made setup is an error, and never sample data.
    const stray =
      ['FEED_TOKEN', 'FEED_AUTH_TOKEN', 'FEED_JOIN', 'FEED_FIELDS'].find((name) => env[name]) ??
      (mode === 'direct' && 'FEED_MODE=direct');
    if (stray) throw badSetting(`${stray} is set, so FEED_URL must be too.`);
    const rate = numberSetting(env, 'FEED_RATE', SIMULATION.tickRate);
    return { kind: 'simulated', rate, symbols: numberSetting(env, 'FEED_SYMBOLS', SIMULATION.symbols) };
  }
  const socket = socketSettings(env);
  const address: PhoenixAddress = {
    ...socket,
    params: { ...socket.params, ...(token && { token }) },
    topic,
    event,
    authToken: env.FEED_AUTH_TOKEN || undefined,
    join: joinSetting(env),
    fields: fieldsSetting(env),
    silentMs: env.FEED_SILENCE_SECONDS
      ? numberSetting(env, 'FEED_SILENCE_SECONDS', SILENCE_SECONDS) * 1000
      : undefined,
  };
  return { kind: 'phoenix', mode, address };
}

/** Only in direct mode does the address, with its token, leave the server. */
export function feedRoute(env: Environment): FeedRoute {
  if (relaySettings(env)) return { mode: 'relay' };
  const settings = feedSettings(env);
  return settings.kind === 'phoenix' && settings.mode === 'direct'
    ? { mode: 'direct', ...settings.address }
    : { mode: 'relay' };
}

/** The origin that browsers must be allowed to connect to, if any. A bad setting is reported elsewhere. */
export function directFeedOrigin(env: Environment): string | undefined {
  try {
    const route = feedRoute(env);
    return route.mode === 'direct' ? new URL(route.url).origin : undefined;
  } catch {
    return undefined;
  }
}

function checkDrainSettings(env: Environment): void {
  for (const name of ['LOGS_DRAIN_SECRET', 'LOGS_DRAIN_VERIFY'])
    if (env[name] && !/^[!-~]([ -~]*[!-~])?$/.test(env[name]))
      throw badSetting(`${name} must be ASCII, with no space or line end around it.`);
  if (env.LOGS_DRAIN_VERIFY && !env.LOGS_DRAIN_SECRET)
    throw badSetting('LOGS_DRAIN_VERIFY is set, so LOGS_DRAIN_SECRET must be too.');
  if (env.LOGS_DRAIN_SECRET && env.VERCEL && !env.RELAY_URL)
    throw badSetting(
      'Vercel cannot keep a drain. Set LOGS_DRAIN_SECRET on a long-running Fanline, and RELAY_URL here.',
    );
}

/** A socket may have the drain beside it. */
export function logSettings(env: Environment): LogSettings {
  checkDrainSettings(env);
  if (env.LOGS_DRAIN_SECRET && !env.LOGS_URL) return { kind: 'drain' };
  if (!env.LOGS_URL) return { kind: 'simulated', rate: numberSetting(env, 'LOGS_RATE', SIMULATION.logRate) };
  return { kind: 'socket', url: socketUrl(env, 'LOGS_URL', 'ws://127.0.0.1:5000/logs').href };
}
