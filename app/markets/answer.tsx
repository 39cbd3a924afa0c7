import type { ReactElement } from 'react';
import { formatClock, formatDuration } from '@/lib/format/dates';
import { formatCount, plural } from '@/lib/format/numbers';
import { formatChange, formatDeviation, formatPrice, formatVolume } from '@/lib/format/prices';
import { delayOf, describeWindow } from '@/lib/markets/describe';
import type { MarketView } from '@/lib/markets/worker/market-view';
import { Headline, NO_FIGURE } from '@/app/_components/results/headline';
import { Badge } from '@/app/_components/status/notice';
import { StreamBadges } from '@/app/_components/status/stream-status';

export const countTicks = (count: number): string => plural(count, 'tick');

interface AnswerProps {
  view?: MarketView;
  stale: boolean;
  paused: boolean;
  shortfalls: string[];
  /** Of the listings that are shown before the feed connects. */
  simulated?: boolean;
}

export function FeedBadges({ view, paused }: Pick<AnswerProps, 'view' | 'paused'>): ReactElement {
  return (
    <>
      {view?.playback ? (
        <Badge tone="info">{view.playback.isWhole ? 'File' : 'Replay'}</Badge>
      ) : (
        <StreamBadges stream={view?.stream} delay={view && delayOf(view)} />
      )}
      {paused && <Badge tone="caution">Paused</Badge>}
    </>
  );
}

export function Answer({ view, stale, paused, shortfalls, simulated }: AnswerProps): ReactElement {
  const quote = view?.chosen;
  const traded = quote && !Number.isNaN(quote.last) ? quote : undefined;
  const over = `Over ${describeWindow(view?.window ?? '1s', view?.day)}`;
  const context = (
    <>
      {quote && <span data-testid="chosen">{quote.symbol}</span>}
      {quote?.name && <span className="muted">{quote.name}</span>}
      <FeedBadges view={view} paused={paused} />
      {simulated && <Badge tone="caution">Simulated</Badge>}
      {shortfalls.map((words) => (
        <Badge key={words} tone="caution">
          {words}
        </Badge>
      ))}
    </>
  );
  const from = traded?.previousClose === null ? 'since the first trade seen' : 'from the previous close';
  return (
    <Headline
      context={context}
      stale={stale}
      compact
      lead={
        traded
          ? `Last traded${traded.lastSecond ? ` at ${formatClock(traded.lastSecond * 1000)}` : ''}`
          : 'No trade yet'
      }
      figure={formatPrice(traded?.last ?? null, traded?.decimals)}
      detail={traded ? `${formatChange(traded.change)} ${from}` : '\u00a0'}
      stats={[
        {
          label: 'VWAP',
          value: traded ? formatPrice(traded.vwap, traded.decimals + 2) : NO_FIGURE,
          note: over,
        },
        { label: 'Volume', value: formatVolume(traded?.volume ?? null, 8), note: 'Units traded' },
        {
          label: 'Deviation',
          value: traded ? formatDeviation(traded.deviation, traded.decimals) : NO_FIGURE,
          note: 'Of the price',
        },
        { label: 'Ticks', value: traded ? formatCount(traded.count) : NO_FIGURE, note: 'Trades' },
      ]}
    />
  );
}

export function StatusLine({ view }: { view?: MarketView }): ReactElement {
  if (!view) return <p className="small">Starting…</p>;
  const { tally, stream, playback, lag } = view;
  const rejected = tally.rejected + tally.wild + tally.overflow;
  const flowing = !playback && stream.state === 'live';
  return (
    <p className="small" data-testid="status">
      {flowing && stream.rate !== null && `${formatCount(stream.rate)} ticks/s · `}
      {flowing && lag !== null && (
        <span title="From the newest tick's timestamp to its arrival here">lag {formatDuration(lag)} · </span>
      )}
      <span data-testid="counted">{formatCount(tally.counted)}</span> counted ·{' '}
      <span title="A second or more behind the newest tick. Each counts in its own time.">
        {formatCount(tally.late)} late
      </span>{' '}
      ·{' '}
      <span
        title={`${formatCount(tally.rejected)} with a missing or bad field, and ${formatCount(tally.wild)} dated far ahead`}
      >
        {formatCount(rejected)} rejected
      </span>
      {tally.waiting > 0 && ` · ${formatCount(tally.waiting)} ahead of time, waiting`}
    </p>
  );
}
