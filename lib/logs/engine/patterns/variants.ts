// Until enough have come to merge them, each user's message is a template of its own. Such a one is no news.
import { LEVELS } from '../../schema';
import { differences, fixedWords, type Template } from './templates';

/** How many earlier wordings show that a place holds a name. One word may be all that sets a new failure apart. */
const EARLIER = { afterCue: 1, routine: 2, trouble: 3, inShortMessage: 8 };
const BEFORE_NAME = /^(user|username|account|customer)$/i;
const AFTER_NAME = /^(signed|logged)$/i;
/** "User deleted" and "User lookup failed" say what happened, and not to whom. */
const EVENT = /^(not|is|was|has|\w{4,}(ed|ing))$/i;
const OUTCOME = /^(failed|succeeded|error|timed)$/i;

function isCued({ pieces }: Template, place: number): boolean {
  const [before = '', word, after = ''] = [-1, 0, 1].map((step) => pieces[2 * (place + step) + 1]);
  return (BEFORE_NAME.test(before) || AFTER_NAME.test(after)) && !EVENT.test(word) && !OUTCOME.test(after);
}

function earlierNeeded(template: Template, places: number): number {
  const first = 31 - Math.clz32(places & -places);
  // A name of two words has them side by side.
  if (places >>> first > 0b11) return Infinity;
  if (isCued(template, first)) return EARLIER.afterCue;
  if (fixedWords(template.words!.filter((_, at) => !(places & (1 << at)))) < 2) return EARLIER.inShortMessage;
  return ['error', 'warn'].includes(LEVELS[template.level]) ? EARLIER.trouble : EARLIER.routine;
}

/** Whether it only has another name where earlier ones of its level and length have theirs. */
export function isVariant(template: Template, group: Iterable<Template>): boolean {
  const earlier = new Map<number, number>();
  for (const other of group) {
    if ((other.firstAt - template.firstAt || other.id - template.id) >= 0) continue;
    const places = differences(other.words!, template.words!);
    if (places === 0) continue;
    earlier.set(places, (earlier.get(places) ?? 0) + 1);
    if (earlier.get(places)! >= earlierNeeded(template, places)) return true;
  }
  return false;
}
