// Groups messages into templates, in the manner of the Drain log parser: by level and length, and then word by word.
import { LEVELS, LOG_LIMITS, PLACEHOLDER } from '../../schema';
import { BLANK } from './words';

/** In place of a word's hash, where any word fits. */
const ANY = 0;
/** So many templates that differ in the same places have names there. The scorer gives errors as many. */
const MOST_VARIANTS = 8;
const MOST_NAMES = 2;
const FEWEST_FIXED_WORDS = 2;

export interface Wording {
  /** What lies between the words, and the words, in turn. */
  pieces: string[];
  example: string;
}

export interface Template extends Wording {
  /** Never used again, unlike its `slot` in a row of counts. */
  id: number;
  slot: number;
  level: number;
  /** Null for the one that takes a level's entries beyond the limit. */
  words: number[] | null;
  /** The ids of the templates that were merged into it. */
  merged: number[];
  /** Epoch milliseconds. */
  firstAt: number;
  lastAt: number;
  /** Its entries in the bins that are held. */
  held: number;
  isRetired: boolean;
}

export const textOf = ({ words, pieces }: Template): string | null => words && pieces.join('');

const fits = (general: number[], words: number[]): boolean =>
  general.every((word, at) => word === ANY || word === words[at]);

export const fixedWords = (words: number[]): number =>
  words.filter((word) => word !== ANY && word !== BLANK).length;

const hashOf = (level: number, words: number[]): number =>
  words.reduce((hash, word) => Math.imul(hash ^ word, 0x9e3779b1) ^ (hash >>> 15), level + 1);

/** The places, as bits, in which two lists of words differ; 0 if they are too many to be names. */
export function differences(a: number[], b: number[]): number {
  let [places, count] = [0, 0];
  for (let at = 0; at < a.length; at++) {
    if (a[at] === b[at]) continue;
    if (++count > MOST_NAMES) return 0;
    places |= 1 << at;
  }
  return places;
}

/** The templates of one level and length. */
interface Group {
  all: Set<Template>;
  /** Those with a name in them. */
  general: Set<Template>;
}

export class Templates {
  readonly bySlot: (Template | undefined)[] = [];
  private readonly byHash = new Map<number, Template>();
  private readonly groups = new Map<number, Group>();
  private readonly sizes = LEVELS.map(() => 0);
  private readonly overflows: (Template | undefined)[] = [];
  private readonly freeSlots: number[] = [];
  private made = 0;

  /** @param moveCounts Adds one slot's counts to another's, and clears the first. */
  constructor(private readonly moveCounts: (from: number, to: number) => void) {}

  /** The template that these words belong to. `spell` is called only if one has to be made. */
  find(level: number, words: number[] | null, spell: () => Wording): Template {
    if (!words) return (this.overflows[level] ??= this.make(level, null, { ...spell(), pieces: [] }));
    const same = this.byHash.get(hashOf(level, words));
    if (same?.level === level && same.words!.length === words.length && fits(same.words!, words)) return same;
    const group = this.groupOf(level, words);
    for (const template of group.general) if (fits(template.words!, words)) return template;
    if (this.sizes[level] >= LOG_LIMITS.patterns) return this.find(level, null, spell);

    const general = this.generalised(group, words);
    const { pieces, example } = spell();
    const worded = pieces.map((piece, at) =>
      at % 2 === 1 && general[at >> 1] === ANY ? PLACEHOLDER : piece,
    );
    const covered = general.includes(ANY) ? [...group.all].filter((each) => fits(general, each.words!)) : [];
    const template = this.make(level, general, { pieces: worded, example });
    for (const each of covered) this.merge(each, template);
    this.sizes[level]++;
    this.byHash.set(hashOf(level, general), template);
    group.all.add(template);
    if (general.includes(ANY)) group.general.add(template);
    return template;
  }

  /** Those of its level and length, itself among them. */
  alike({ level, words }: Template): Iterable<Template> {
    return this.groupOf(level, words!).all;
  }

  /** The template of that id, or the one that it was merged into. */
  withId(id: number): Template | undefined {
    return this.bySlot.find((each) => each && (each.id === id || each.merged.includes(id)));
  }

  /** A template without entries is remembered, for its first sight, until its level is full. Returns whether any went. */
  forgetIdle(): boolean {
    const isFull = this.sizes.map((size) => size >= LOG_LIMITS.patterns);
    const idle = this.bySlot.filter((each) => each?.words && each.held === 0 && isFull[each.level]);
    for (const template of idle) this.retire(template!);
    return idle.length > 0;
  }

  /** The words, with `ANY` in the places where enough of the group differ from them. */
  private generalised(group: Group, words: number[]): number[] {
    const variants = new Map<number, number>();
    for (const template of group.all) {
      const places = differences(template.words!, words);
      if (places === 0) continue;
      variants.set(places, (variants.get(places) ?? 0) + 1);
      if (variants.get(places) !== MOST_VARIANTS) continue;
      const general = words.map((word, at) => (places & (1 << at) ? ANY : word));
      if (fixedWords(general) >= FEWEST_FIXED_WORDS) return general;
    }
    return words;
  }

  private groupOf(level: number, words: number[]): Group {
    const key = words.length * LEVELS.length + level;
    let group = this.groups.get(key);
    if (!group) this.groups.set(key, (group = { all: new Set(), general: new Set() }));
    return group;
  }

  private make(level: number, words: number[] | null, { pieces, example }: Wording): Template {
    const [id, slot] = [this.made++, this.freeSlots.pop() ?? this.bySlot.length];
    const unseen = { firstAt: Infinity, lastAt: -Infinity, held: 0, isRetired: false };
    return (this.bySlot[slot] = { id, slot, level, words, pieces, example, merged: [], ...unseen });
  }

  private merge(from: Template, to: Template): void {
    this.moveCounts(from.slot, to.slot);
    to.merged.push(from.id, ...from.merged);
    to.firstAt = Math.min(to.firstAt, from.firstAt);
    to.lastAt = Math.max(to.lastAt, from.lastAt);
    to.held += from.held;
    this.retire(from);
  }

  private retire(template: Template): void {
    const { level, slot, words } = template;
    const [group, hash] = [this.groupOf(level, words!), hashOf(level, words!)];
    group.all.delete(template);
    group.general.delete(template);
    if (this.byHash.get(hash) === template) this.byHash.delete(hash);
    this.sizes[level]--;
    this.bySlot[slot] = undefined;
    this.freeSlots.push(slot);
    template.isRetired = true;
  }
}
