import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { badSetting, type Environment } from '../../server/environment';
import { SessionCalendar, UTC_DAY } from '../session-calendar';

export interface DaySettings {
  calendar: SessionCalendar;
  /** Whether a real feed is followed without viewers, and its day kept. */
  keeps: boolean;
  folder: string;
}

const SESSION = /^(\S+)(?:\s+([01]?\d|2[0-3]):([0-5]\d)\s*[-–]\s*([01]?\d|2[0-3]|24(?=:00)):([0-5]\d))?$/;

function calendarSetting({ FEED_SESSION: text }: Environment): SessionCalendar {
  if (!text) return new SessionCalendar(UTC_DAY);
  const [, zone, ...clock] = SESSION.exec(text.trim()) ?? [];
  if (!zone)
    throw badSetting('FEED_SESSION must be a time zone and hours, such as America/New_York 09:30-16:00.');
  const [opens, closes] = [0, 2].map((at) => Number(clock[at] ?? 0) * 60 + Number(clock[at + 1] ?? 0));
  try {
    return new SessionCalendar({ zone, opens, closes });
  } catch (cause) {
    throw badSetting(
      'FEED_SESSION must begin with an IANA time zone, such as America/New_York or UTC.',
      cause,
    );
  }
}

/**
 * One for each feed and way of reading it, so that trying another never mixes their days.
 * The query, which may hold a token, has no say.
 */
function usualFolder(env: Environment): string {
  const fields = env.FEED_FIELDS ? [env.FEED_FIELDS] : [];
  const feed = [env.FEED_URL?.split('?')[0], env.FEED_TOPIC, env.FEED_EVENT, ...fields].join('\n');
  const state = env.XDG_STATE_HOME || path.join(/* turbopackIgnore: true */ homedir(), '.local', 'state');
  return path.join(
    /* turbopackIgnore: true */ state,
    'fanline',
    createHash('sha256').update(feed).digest('hex').slice(0, 12),
  );
}

/** Whether it keeps the day, given a feed. Unlike `daySettings`, it refuses nothing. */
export const keepsDay = (env: Environment): boolean =>
  (env.FANLINE_KEEP_DAY || 'on') === 'on' && !env.VERCEL && !env.RELAY_URL && env.FEED_MODE !== 'direct';

export function daySettings(env: Environment): DaySettings {
  const keeping = env.FANLINE_KEEP_DAY || 'on';
  if (keeping !== 'on' && keeping !== 'off') throw badSetting('FANLINE_KEEP_DAY must be on or off.');
  return {
    calendar: calendarSetting(env),
    keeps: keepsDay(env),
    folder: env.FANLINE_DATA_DIR || usualFolder(env),
  };
}

/** Says in a sentence where the day is kept, or throws a SourceError. It makes no folder. */
export function probeDay(env: Environment): string {
  const { calendar, keeps, folder } = daySettings(env);
  if (env.RELAY_URL) return 'Kept by the Fanline at RELAY_URL.';
  if (!keeps) return 'Not kept, so figures are since each page was opened.';
  let nearest = path.resolve(/* turbopackIgnore: true */ folder);
  while (!existsSync(nearest)) nearest = path.dirname(nearest);
  try {
    accessSync(nearest, constants.W_OK);
    if (!statSync(nearest).isDirectory()) throw new Error(`${nearest} is a file.`);
  } catch (cause) {
    throw badSetting(
      'The day cannot be saved. Set FANLINE_DATA_DIR to a folder that can be written to.',
      cause,
    );
  }
  const { open, close } = calendar.dayOf(Date.now());
  return `Kept in ${folder}. The session is from ${new Date(open).toISOString()} to ${new Date(close).toISOString()}.`;
}
