'use client';
import { started } from './start-early';
import { lazy, Suspense, useEffect, useMemo, useRef, useState, type ReactElement } from 'react';
import { InputError, messageOf } from '@/lib/errors';
import type { FeedRoute } from '@/lib/feed/schema';
import { DEFAULT_CURRENCY } from '@/lib/format/currency';
import { downloadCsv } from '@/lib/export/download';
import { fragmentOfSymbol, symbolInFragment } from '@/lib/markets/client/address';
import { marketsWorker } from '@/lib/markets/client/bridge';
import { isSession, noteOf, shortfallsOf, warningsOf } from '@/lib/markets/describe';
import { valuationExport } from '@/lib/markets/positions';
import { armedAmong, savedAlerts, savedWatchlist } from '@/lib/markets/client/saved';
import type { Listings } from '@/lib/markets/schema';
import {
  besideState,
  candlesState,
  chosenState,
  positionsState,
  queryState,
  SHOWN,
  shownState,
  speedState,
  wasOpenedState,
  windowState,
} from '@/lib/markets/client/state';
import type { MarketView } from '@/lib/markets/worker/market-view';
import type { MarketRequest } from '@/lib/markets/worker/worker';
import { portfolioState } from '@/lib/portfolios/client/state';
import { useRecoilState, useRecoilValue, useSetRecoilState } from '@/lib/state/recoil';
import { Failure, Notice, Warnings } from '@/app/_components/status/notice';
import { GapList, StreamProblems } from '@/app/_components/status/stream-status';
import { Segmented } from '@/app/_components/fields/choice-fields';
import { AddressSync } from '@/app/_components/layout/address-sync';
import { Workspace } from '@/app/_components/layout/workspace';
import { useChosenFile } from '@/app/_hooks/use-chosen-file';
import { usePolled } from '@/app/_hooks/use-polled';
import { useLocalStore } from '@/app/_hooks/use-local-store';
import type { SourceChoice } from '@/app/_hooks/use-source';
import { AlertsEditor, ReplayAlerts } from './alerts/alerts-editor';
import { Answer, countTicks, FeedBadges, StatusLine } from './answer';
import { SourceControls } from './controls';
import styles from './markets.module.css';
import { QuoteTable, type TableSight } from './quote-table';
import { SymbolPanels } from './symbol/symbol-panels';
import { useBestView, useOpening } from './use-opening';

const MyPortfolio = lazy(() => import('./portfolio/my-portfolio'));
const PAINT_EVERY_MS = 250;

async function ask(request: MarketRequest): Promise<MarketView> {
  await started;
  return marketsWorker.call((worker) => worker.view(request));
}
const hasNews = async ({ newest, series }: MarketView): Promise<boolean> =>
  (newest === 0 || series?.state === 'loading') &&
  marketsWorker.call((worker) => worker.hasNews(PAINT_EVERY_MS));
const retry = (): void => marketsWorker.notify((worker) => worker.retry());

export function MarketsPage({
  first,
  mode,
}: {
  first: Listings | null;
  mode: FeedRoute['mode'];
}): ReactElement {
  const window = useRecoilValue(windowState);
  const query = useRecoilValue(queryState);
  const [chosen, choose] = useRecoilState(chosenState);
  const speed = useRecoilValue(speedState);
  const [shown, setShown] = useRecoilState(shownState);
  const [positions, portfolio] = [useRecoilValue(positionsState), useRecoilValue(portfolioState)];
  const [pickerSlot, setPickerSlot] = useState<HTMLElement | null>(null);
  const myPortfolio = useRef<Pick<SourceChoice, 'chooseFiles'>>(null);
  const isMarket = shown === 'market';
  const [candles, sideView] = [useRecoilValue(candlesState), useRecoilValue(besideState)];
  const beside = isMarket ? sideView : undefined;
  const watchlist = useLocalStore(savedWatchlist);
  const watched = useMemo(() => watchlist.map(({ name }) => name), [watchlist]);
  const saved = useLocalStore(savedAlerts);
  const alerts = useMemo(() => armedAmong(saved), [saved]);
  const [sight, setSight] = useState<TableSight>({ rows: [0, 30], holdOrder: false });
  const [pausedAt, setPausedAt] = useState<number | null>(null);
  const [problem, setProblem] = useState<string>();
  const choice = useChosenFile('trades', marketsWorker, () => setPausedAt(null));
  const [paused, { file }] = [pausedAt !== null, choice];
  const opening = useOpening();
  const unchosen = file ? undefined : opening[0]?.view.chosen?.symbol;
  const request = useMemo(
    () => ({
      mode,
      file,
      speed,
      window,
      paused,
      query,
      watched,
      chosen,
      unchosen,
      candles,
      beside,
      alerts,
      positions,
      ...sight,
    }),
    [
      mode,
      file,
      speed,
      window,
      paused,
      query,
      watched,
      chosen,
      unchosen,
      candles,
      beside,
      alerts,
      positions,
      sight,
    ],
  );
  const polled = usePolled(ask, request, PAINT_EVERY_MS, hasNews);
  const [view, { error }] = [useBestView(opening, request, polled), polled];
  const setWasOpened = useSetRecoilState(wasOpenedState);
  useEffect(() => {
    setWasOpened(true);
    return () => marketsWorker.notify((worker) => worker.closeFile());
  }, [setWasOpened]);
  // Of a whole day that was counted at once, the last second is not what is wanted.
  const [setWindow, isWhole] = [useSetRecoilState(windowState), view?.playback?.isWhole];
  useEffect(() => void (isWhole && setWindow('session')), [isWhole, setWindow]);

  const stale = error !== undefined || (view !== undefined && !view.playback && view.stream.state !== 'live');
  const shortfalls = view ? shortfallsOf(view, pausedAt ?? view.at) : [];

  /** Runs something that can fail, such as a save to full storage, and shows why if it does. */
  function attempt(change: () => unknown): void {
    (async () => change())().then(
      () => setProblem(undefined),
      (cause) => setProblem(messageOf(cause)),
    );
  }

  async function exportCsv(): Promise<void> {
    if (view !== polled.view)
      throw new InputError('The day is still loading, so nothing was exported. Try again in a moment.');
    const note = view ? noteOf(view, stale, pausedAt ?? view.at) : '';
    if (!isMarket) {
      if (!view?.valuation) throw new InputError('There are no positions to export.');
      return downloadCsv(
        'positions.csv',
        valuationExport(view.valuation, portfolio?.currency ?? DEFAULT_CURRENCY, note),
      );
    }
    await downloadCsv(
      `markets-${window === 'session' && !isSession(view?.day) ? 'so-far' : window}.csv`,
      await marketsWorker.call((worker) => worker.export(request, note)),
    );
  }

  const controls = (
    <>
      <Segmented label="Show" value={shown} options={SHOWN} onChange={(name) => setShown(name)} />
      {!isMarket && <div className="stack" ref={setPickerSlot} />}
      <SourceControls
        choice={choice}
        playback={view?.playback}
        direct={mode === 'direct'}
        paused={paused}
        onPause={(pause) => setPausedAt(pause ? Date.now() : null)}
        onExport={() => attempt(exportCsv)}
      />
      {isMarket && <AlertsEditor saved={saved} quote={view?.chosen} attempt={attempt} />}
      <GapList gaps={view?.stream.gaps ?? []} count={countTicks} />
    </>
  );
  return (
    <Workspace
      title="Markets"
      controls={controls}
      onFiles={(files) => (isMarket ? choice.open(files[0]) : myPortfolio.current?.chooseFiles(files))}
      dropHint={isMarket ? 'Drop a file of trades to replay it.' : 'Drop a list of positions.'}
    >
      <div className={`${isMarket ? styles.symbol : styles.screen} ${stale ? styles.stale : ''}`}>
        <StreamProblems stream={view?.stream} error={error} choice={choice} onRetry={retry} />
        {problem && <Notice tone="bad">{problem}</Notice>}
        {view?.listingsError && (
          <Failure onRetry={retry}>Names, sectors and closes are missing. {view.listingsError}</Failure>
        )}
        <AddressSync
          fragment={chosen === null ? null : fragmentOfSymbol(chosen)}
          open={(fragment) => choose((old) => symbolInFragment(fragment) ?? old)}
        />
        <ReplayAlerts saved={saved} firings={view?.playback?.firings ?? []} />
        {view?.listingsAbsent && isMarket && (
          <p className="small">
            This warehouse has no listings table, so symbols have no name, sector or previous close from it.
          </p>
        )}
        {isMarket ? (
          <>
            <Answer
              view={view}
              stale={stale}
              paused={paused}
              shortfalls={shortfalls}
              simulated={!view && first?.simulated}
            />
            <Warnings warnings={view ? warningsOf(view) : []} />
            {view?.unknown && view.chosen && !view.playback && (
              <Notice tone="info">
                {view.unknown} is not listed and has not traded, so {view.chosen.symbol} is shown until it
                does.
              </Notice>
            )}
            <SymbolPanels key={view?.playback?.name} view={view} alerts={alerts} />
          </>
        ) : (
          <Suspense>
            <MyPortfolio ref={myPortfolio} view={view} stale={stale} pickerSlot={pickerSlot}>
              <FeedBadges view={view} paused={paused} />
            </MyPortfolio>
            <Warnings warnings={view ? warningsOf(view) : []} />
          </Suspense>
        )}
      </div>
      {isMarket && (
        <QuoteTable
          view={view}
          first={first?.listings ?? []}
          watched={watched}
          stale={stale}
          onSight={setSight}
          attempt={attempt}
        >
          <StatusLine view={view} />
        </QuoteTable>
      )}
    </Workspace>
  );
}
