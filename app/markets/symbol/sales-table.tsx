import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, type ReactElement } from 'react';
import { formatClock } from '@/lib/format/dates';
import { formatCompact } from '@/lib/format/numbers';
import { formatPrice, formatVolume } from '@/lib/format/prices';
import { describeWindow } from '@/lib/markets/day-words';
import type { DayStatus } from '@/lib/markets/engine/day/schema';
import { LARGE_PRINT } from '@/lib/markets/schema';
import type { Print, SidedVolume, TimeAndSales } from '@/lib/markets/worker/time-and-sales';
import { Scroller } from '@/app/_components/layout/panel';
import { NO_FIGURE } from '@/app/_components/results/headline';
import styles from './symbol.module.css';

const SIDES: Record<number, { letter: string; words: string; style: string }> = {
  1: { letter: 'B', words: 'Bought', style: styles.bought },
  [-1]: { letter: 'S', words: 'Sold', style: styles.sold },
};
/** Beyond it a volume is rounded to fit. */
const MOST_IN_FULL = 1e6;
/** A running total must show the step that each trade makes. */
const MOST_NET_IN_FULL = 1e8;
const ROW_HEIGHT = 19;

interface SalesProps {
  sales: TimeAndSales;
  day?: DayStatus;
  decimals: number;
  /** Said in place of the rows. */
  empty: string;
}

const formatSize = (size: number, mostInFull = MOST_IN_FULL): string =>
  Math.abs(size) < mostInFull ? formatVolume(size, 5) : formatCompact(size);

/** A difference of sums is good only to the digits of the sums. */
function formatNet(net: number, { buyVolume, sellVolume }: SidedVolume, mostInFull?: number): string {
  if (Number.isNaN(net)) return NO_FIGURE;
  if (Math.abs(net) <= 1e-12 * (buyVolume + sellVolume)) return '0';
  return `${net > 0 ? '+' : '−'}${formatSize(Math.abs(net), mostInFull)}`;
}

function Sides({ sales, day }: Pick<SalesProps, 'sales' | 'day'>): ReactElement {
  const { buyVolume, sellVolume } = sales;
  return (
    <div className={styles.sides} title={`Over ${describeWindow('session', day)}`} data-testid="sides">
      <span>
        Bought <b className={styles.bought}>{formatSize(buyVolume)}</b>{' '}
      </span>
      <span>
        Net <b>{formatNet(buyVolume - sellVolume, sales)}</b>{' '}
      </span>
      <span>
        Sold <b className={styles.sold}>{formatSize(sellVolume)}</b>
      </span>
      <div aria-hidden>
        <div style={{ width: `${(100 * buyVolume) / (buyVolume + sellVolume)}%` }} />
      </div>
    </div>
  );
}

interface RowProps {
  print: Print;
  index: number;
  decimals: number;
  net?: string;
}

function PrintRow({ print, index, decimals, net }: RowProps): ReactElement {
  const { time, price, volume, isLarge } = print;
  const side = SIDES[print.side];
  const fraction = `.${String(Math.floor(time % 1000)).padStart(3, '0')}`;
  return (
    <tr
      aria-rowindex={index + 2}
      className={isLarge ? styles.large : undefined}
      style={{ height: ROW_HEIGHT }}
    >
      <td title={`${formatClock(time)}${fraction}`}>
        {formatClock(time)}
        {net === undefined && <span className="muted">{fraction}</span>}
      </td>
      <td className={side?.style}>
        {formatPrice(price, decimals)}
        {net !== undefined && <abbr title={side?.words}>{side?.letter}</abbr>}
      </td>
      <td title={formatVolume(volume)}>
        {isLarge && (
          <span role="img" aria-label="Large">
            ◆{' '}
          </span>
        )}
        {formatSize(volume)}
      </td>
      {net !== undefined && <td className="muted">{net}</td>}
    </tr>
  );
}

export function SalesTable({ sales, day, decimals, empty }: SalesProps): ReactElement {
  const { prints, largeFrom } = sales;
  const hasSides = !Number.isNaN(sales.buyVolume);
  const scroller = useRef<HTMLDivElement>(null);
  // Every row changes with every view, so those out of sight would be most of the page's layout.
  // eslint-disable-next-line react-hooks/incompatible-library -- nothing here is memoised on the virtualiser
  const items = useVirtualizer({
    count: prints.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 2,
  }).getVirtualItems();
  return (
    <>
      {hasSides && <Sides sales={sales} day={day} />}
      <Scroller label="Time and sales" ref={scroller}>
        <table className={styles.sales} aria-rowcount={prints.length + 1}>
          <thead>
            <tr aria-rowindex={1}>
              <th scope="col">Time</th>
              <th scope="col">Price</th>
              <th scope="col">Size</th>
              {hasSides && (
                <th scope="col" title="All bought less all sold, up to this trade">
                  Net
                </th>
              )}
            </tr>
          </thead>
          <tbody>
            <tr aria-hidden style={{ height: items[0]?.start ?? 0 }} />
            {items.map(({ index }) => (
              <PrintRow
                key={index}
                print={prints[index]}
                index={index}
                decimals={decimals}
                net={hasSides ? formatNet(prints[index].netVolume, sales, MOST_NET_IN_FULL) : undefined}
              />
            ))}
            <tr aria-hidden style={{ height: prints.length * ROW_HEIGHT - (items.at(-1)?.end ?? 0) }} />
          </tbody>
        </table>
        {prints.length === 0 && <p className={styles.none}>{empty}</p>}
      </Scroller>
      <p className={styles.legend}>
        {Number.isNaN(largeFrom)
          ? `Large prints are marked once there are ${LARGE_PRINT.leastTrades} trades.`
          : `◆ ${formatSize(largeFrom)} or more: ${LARGE_PRINT.timesMedian} times the median size`}
      </p>
    </>
  );
}
