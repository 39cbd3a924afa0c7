import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactElement, type ReactNode } from 'react';
import { formatCount, plural } from '@/lib/format/numbers';
import { savedWatchlist } from '@/lib/markets/client/saved';
import { chosenState, queryState } from '@/lib/markets/client/state';
import { describeDay, describeWindow, isSession } from '@/lib/markets/day-words';
import { DAY_COLUMNS, NO_FILTERS, type Listing, type Quote, type SortKey } from '@/lib/markets/schema';
import type { MarketView } from '@/lib/markets/worker/market-view';
import { useRecoilState, useSetRecoilState } from '@/lib/state/recoil';
import { Panel, Scroller } from '@/app/_components/layout/panel';
import { Filters, WindowField } from './controls';
import {
  FIGURE_KEYS,
  FIGURE_TITLES,
  figuresOf,
  LEAST_WIDTHS,
  widthsFor,
  type Figures,
} from './quote-columns';
import { QuoteRow } from './quote-row';
import styles from './markets.module.css';

const ROW_HEIGHT = 28;
/** Rows beyond those drawn are fetched too, so that a scroll finds them ready. */
const SPARE_ROWS = 16;
const WORD_COLUMNS = [
  ['symbol', 'Symbol', 118],
  ['name', 'Name', 132],
  ['sector', 'Sector', 104],
] as const;
const isOfDay = (key: SortKey): boolean => (DAY_COLUMNS as readonly SortKey[]).includes(key);
const isWords = (key: SortKey): boolean => key === 'symbol' || key === 'name' || key === 'sector';
const UNTRADED = {
  last: NaN,
  lastSecond: NaN,
  change: NaN,
  vwap: NaN,
  volume: NaN,
  deviation: NaN,
  count: NaN,
  open: NaN,
  high: NaN,
  low: NaN,
  value: NaN,
  decimals: 2,
};

export interface TableSight {
  rows: [from: number, to: number];
  holdOrder: boolean;
}

interface TableProps {
  view?: MarketView;
  /** From the server, for the first paint. */
  first: Listing[];
  watched: string[];
  stale: boolean;
  onSight(sight: TableSight): void;
  attempt(change: () => unknown): void;
  children: ReactNode;
}

function Head({ hasSession, widths }: { hasSession: boolean; widths: Figures<number> }): ReactElement {
  const [query, setQuery] = useRecoilState(queryState);
  // The heading's letters are a twelfth smaller than the figures.
  const figureColumns = FIGURE_KEYS.map(
    (key) => [key, FIGURE_TITLES[key], `calc(${widths[key]}ch * 13 / 12 + 16px)`] as const,
  );
  const way = query.descending ? 'descending' : 'ascending';
  return (
    <thead>
      <tr aria-rowindex={1}>
        {[...WORD_COLUMNS, ...figureColumns].map(([key, title, width]) => (
          <th
            key={key}
            scope="col"
            style={{ width }}
            className={isWords(key) ? styles.words : ''}
            aria-sort={key === query.sort ? way : undefined}
          >
            <button
              onClick={() =>
                setQuery({
                  ...query,
                  sort: key,
                  descending: key === query.sort ? !query.descending : !isWords(key),
                })
              }
            >
              {hasSession && isOfDay(key) ? `Day ${title.toLowerCase()}` : title}
              {key === query.sort && <span aria-hidden>{query.descending ? ' ↓' : ' ↑'}</span>}
            </button>
          </th>
        ))}
        <th scope="col" style={{ width: 76 }}>
          1 min
        </th>
      </tr>
    </thead>
  );
}

/** Up and down go to the same button of the next row. */
function stepRow(event: KeyboardEvent<HTMLElement>): void {
  if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
  event.preventDefault();
  const button = event.target as HTMLElement;
  const row = button.closest('tr');
  const next = event.key === 'ArrowDown' ? row?.nextElementSibling : row?.previousElementSibling;
  next?.querySelectorAll('button')[button.previousElementSibling ? 1 : 0]?.focus();
}

export function QuoteTable({
  view,
  first,
  watched,
  stale,
  onSight,
  attempt,
  children,
}: TableProps): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const [query, setQuery] = useRecoilState(queryState);
  const choose = useSetRecoilState(chosenState);
  const [pointing, setPointing] = useState(false);
  const [tabbing, setTabbing] = useState(false);
  const holdOrder = pointing || tabbing;
  const shown = view && view.symbols > 0 ? view : undefined;
  const count = shown?.matching ?? (view?.playback ? 0 : first.length);
  const quoteAt = (index: number): Quote | undefined =>
    shown ? shown.rows[index - shown.firstRow] : { ...first[index], ...UNTRADED };
  // eslint-disable-next-line react-hooks/incompatible-library -- nothing here is memoised on the virtualiser
  const items = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 2,
    initialRect: { width: 0, height: 20 * ROW_HEIGHT },
  }).getVirtualItems();
  const rows = items.map(({ index }) => {
    const quote = quoteAt(index);
    return { index, quote, figures: quote && figuresOf(quote) };
  });
  // Tab stops in one row only, or the controls would lie beyond every symbol.
  const [focused, setFocused] = useState(0);
  const drawn = rows.filter(({ quote }) => quote);
  const tabStop = (drawn.find(({ index }) => index === focused) ?? drawn[0])?.index;
  const [widths, setWidths] = useState(LEAST_WIDTHS);
  const needed = widthsFor(
    rows.flatMap(({ figures }) => figures ?? []),
    widths,
  );
  if (needed !== widths) setWidths(needed);
  const [top, bottom] = [items[0]?.index ?? 0, (items.at(-1)?.index ?? -1) + 1];
  useEffect(
    () => onSight({ rows: [Math.max(0, top - SPARE_ROWS), bottom + SPARE_ROWS], holdOrder }),
    [onSight, top, bottom, holdOrder],
  );
  useEffect(() => void scroller.current?.scrollTo({ top: 0 }), [query]);

  const watch = (symbol: string, wanted: boolean): void =>
    attempt(() => (wanted ? savedWatchlist.save(symbol, { version: 1 }) : savedWatchlist.remove(symbol)));
  const tools = (
    <>
      <Filters sectors={view?.sectors ?? []} watched={watched.length} />
      <WindowField day={view?.day} />
    </>
  );
  const scope = shown && (
    <span className="small">
      {holdOrder && !isWords(query.sort) && 'Order held while you choose · '}
      {shown.matching < shown.symbols && `${formatCount(shown.matching)} of `}
      {plural(shown.symbols, 'symbol')}, over {describeWindow(shown.window, shown.day)}
      {shown.window !== 'session' &&
        `. Open to value: ${describeDay(shown.day, shown.at, shown.playback ? 0 : (shown.lag ?? 0))}`}
    </span>
  );
  return (
    <Panel title="Quotes" tools={tools} className={`${styles.quotes} ${stale ? styles.stale : ''}`}>
      <Scroller label="Quotes by symbol" ref={scroller}>
        <table className={styles.table} aria-rowcount={count + 1}>
          <Head hasSession={isSession(view?.day)} widths={widths} />
          <tbody
            onPointerEnter={() => setPointing(true)}
            onPointerLeave={() => setPointing(false)}
            onFocus={({ target }) => setTabbing(target.matches(':focus-visible'))}
            onBlur={() => setTabbing(false)}
            onKeyDown={stepRow}
          >
            <tr aria-hidden style={{ height: top * ROW_HEIGHT }} />
            {rows.map(({ index, quote, figures }) => {
              if (!quote || !figures) return <tr key={index} aria-hidden style={{ height: ROW_HEIGHT }} />;
              return (
                <QuoteRow
                  key={index}
                  quote={quote}
                  figures={figures}
                  index={index}
                  newestSecond={(view?.newest ?? 0) / 1000}
                  paintedAt={view?.at ?? 0}
                  chosen={quote.symbol === view?.chosen?.symbol}
                  watched={watched.includes(quote.symbol)}
                  isTabStop={index === tabStop}
                  onFocus={() => setFocused(index)}
                  onChoose={choose}
                  onWatch={watch}
                />
              );
            })}
            <tr aria-hidden style={{ height: (count - bottom) * ROW_HEIGHT }} />
          </tbody>
        </table>
        {count === 0 && (
          <p className={styles.empty}>
            {shown ? 'No symbol passes the filters. ' : 'Symbols appear here as they trade.'}
            {shown && (
              <button className="link-button" onClick={() => setQuery({ ...query, ...NO_FILTERS })}>
                Clear the filters
              </button>
            )}
          </p>
        )}
      </Scroller>
      <footer>
        {children}
        {scope}
      </footer>
    </Panel>
  );
}
