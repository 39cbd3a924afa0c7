// IndexedDB takes a moment to write, and a reload can come first. So a change is noted at once in the tab's own storage.
import type { OwnPortfolio } from '../source';
import { fromStored, toStored, type KeptEntry, type StoredPortfolio } from './format';

const KEY = 'fanline/unkept-change';

interface Change extends StoredPortfolio {
  /** Those that it may be made to: the last one that was read, and one for each change still under way. */
  revisions: number[];
}

let underWay = 0;

const askFirst = (event: Event): void => event.preventDefault();

function note(change: Change): boolean {
  try {
    sessionStorage.setItem(
      KEY,
      JSON.stringify(change, (key, value) => (key === 'contents' ? undefined : value)),
    );
    return true;
  } catch {
    return false;
  }
}

function takeNote(): Change | null {
  try {
    const text = sessionStorage.getItem(KEY);
    sessionStorage.removeItem(KEY);
    return JSON.parse(text ?? 'null');
  } catch {
    return null;
  }
}

/** Covers a change until `save` ends. New files are too large to be noted, so for them the browser asks before it leaves. */
export async function journalled(
  portfolio: OwnPortfolio,
  before: KeptEntry | undefined,
  save: () => Promise<void>,
): Promise<void> {
  const revisions = Array.from({ length: ++underWay }, (_, at) => (before?.revision ?? 0) + at);
  const hasFiles = portfolio.files.every(({ id }) => before?.portfolio?.files.some((file) => file.id === id));
  const leaving = new AbortController();
  if (!hasFiles || !note({ ...toStored(portfolio), revisions }))
    window.addEventListener('beforeunload', askFirst, { signal: leaving.signal });
  try {
    await save();
  } finally {
    leaving.abort();
    if (--underWay === 0) takeNote();
  }
}

/** The change that a reload cut short, once, unless it was kept after all or another tab has made one since. */
export function interruptedChange(
  kept: KeptEntry[],
): { portfolio: OwnPortfolio; revision: number } | undefined {
  const change = underWay === 0 ? takeNote() : null;
  const before = kept.find(({ id }) => id === change?.id);
  try {
    if (!change || !before?.portfolio || !change.revisions.includes(before.revision)) return undefined;
    const contents = new Map(before.portfolio.files.map((file) => [file.id, file.contents]));
    const files = change.files.map((file) => ({ ...file, contents: contents.get(file.id) }));
    return { portfolio: fromStored({ ...change, files }), revision: before.revision };
  } catch {
    return undefined;
  }
}
