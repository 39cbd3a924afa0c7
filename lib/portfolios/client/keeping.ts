// Holds the page's list of the user's portfolios in step with the browser's storage, and with other tabs.
import { messageOf } from '../../errors';
import type { Store } from '../../state/recoil';
import { deleteKept, listKept, saveKept } from '../kept/database';
import { interruptedChange, journalled } from '../kept/journal';
import type { OwnPortfolio } from '../source';
import { choose, chooseFirst } from './choosing';
import { identityOf, referenceToOwn } from './reference';
import {
  keptState,
  loadedState,
  noteState,
  portfolioListState,
  seenState,
  storageProblemState,
  wantedSourceState,
} from './state';

let queue: Promise<unknown> = Promise.resolve();

/** One thing at a time, so that each change is made to the revision that the one before it left. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const turn = queue.then(work);
  queue = turn.catch(() => {});
  return turn;
}

async function refresh({ set }: Store): Promise<void> {
  try {
    let kept = await listKept();
    const change = interruptedChange(kept);
    // Where it is refused, the page's address still opens the change, as a copy.
    if (change) kept = await saveKept(change.portfolio, change.revision).then(listKept, listKept);
    set(keptState, kept);
    set(storageProblemState, undefined);
  } catch (error) {
    set(keptState, []);
    set(storageProblemState, messageOf(error));
  }
}

function wantedOwn({ get }: Store): OwnPortfolio | undefined {
  const wanted = get(wantedSourceState);
  return wanted?.kind === 'files' ? wanted : undefined;
}

/** The portfolio on show follows what another tab did to it. One that was deleted stays until the page is closed. */
async function catchUp(store: Store): Promise<void> {
  const { get, set } = store;
  const earlier = get(keptState);
  await refresh(store);
  const id = wantedOwn(store)?.id;
  const hasGone = (other: string): boolean =>
    !!earlier?.some((entry) => entry.id === other) && !get(keptState)!.some((entry) => entry.id === other);
  set(
    seenState,
    get(seenState).filter((seen) => seen.id === id || !hasGone(seen.id)),
  );
  const [before, now] = [earlier, get(keptState)].map((all) => all?.find((entry) => entry.id === id));
  if (!before || before.revision === now?.revision) return;
  if (now?.portfolio) set(wantedSourceState, now.portfolio);
  const what = now ? 'changed' : 'deleted';
  set(noteState, {
    tone: 'info',
    text: `“${before.name}” was ${what} in another tab. ${now?.problem ?? ''}`,
  });
}

export const lookAtKept = (store: Store): Promise<void> =>
  inTurn(() => catchUp(store)).then(() => chooseFirst(store));

/** A File only points at the disk, even in storage, and is lost once that changes. A copy of its bytes takes its place. */
async function copyFromDisk(store: Store, { files }: OwnPortfolio): Promise<void> {
  const inUse = [...store.get(seenState), wantedOwn(store)].flatMap((each) => each?.files ?? []);
  for (const { contents } of files) {
    if (!(contents instanceof File)) continue;
    const copy = new Blob([await contents.arrayBuffer()]);
    for (const file of [...files, ...inUse]) if (file.contents === contents) file.contents = copy;
  }
}

/** A failure leaves the portfolio on show, and says that it will not last. */
export function keep(store: Store, portfolio: OwnPortfolio): Promise<void> {
  const before = store.get(keptState)?.find(({ id }) => id === portfolio.id);
  return journalled(portfolio, before, () => save(store, portfolio));
}

function save(store: Store, portfolio: OwnPortfolio): Promise<void> {
  const { get, set } = store;
  return inTurn(async () => {
    const kept = get(keptState) ?? [];
    const before = kept.find(({ id }) => id === portfolio.id);
    const identity = (own: OwnPortfolio): string => identityOf(referenceToOwn(own));
    // The same files, dropped again, are the portfolio that they made the first time.
    const twin = kept.find((entry) => entry.portfolio && identity(entry.portfolio) === identity(portfolio));
    if (!before && twin) {
      set(
        seenState,
        get(seenState).filter(({ id }) => id !== portfolio.id),
      );
      if (wantedOwn(store)?.id === portfolio.id) choose(store, twin.portfolio!);
      return;
    }
    try {
      await copyFromDisk(store, portfolio);
      await saveKept(portfolio, before?.revision);
    } catch (error) {
      const text = `${before ? 'This change to ' : ''}“${portfolio.name}” was not kept, and lasts until you close or reload the page. ${messageOf(error)}`;
      const action = {
        label: 'Export it',
        run: () => void import('./transfer').then((it) => it.exportOwn(store, portfolio)),
      };
      set(noteState, { tone: 'bad', text, action });
    }
    await refresh(store);
  });
}

export function remove(store: Store, id: string): Promise<void> {
  const { get, set } = store;
  return inTurn(async () => {
    try {
      if (get(keptState)?.some((entry) => entry.id === id)) await deleteKept(id);
    } catch (error) {
      return set(noteState, { tone: 'bad', text: `It was not deleted. ${messageOf(error)}` });
    }
    set(
      seenState,
      get(seenState).filter((seen) => seen.id !== id),
    );
    const first = get(portfolioListState)?.portfolios[0];
    if (wantedOwn(store)?.id === id) {
      choose(store, first ? { kind: 'portfolio', id: first.id } : null);
      if (!first) set(loadedState, null);
    }
    await refresh(store);
  });
}
