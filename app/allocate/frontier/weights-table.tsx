import { memo, useState, type ReactElement } from 'react';
import { holdingRows, tradesExport, weightsExport, type HoldingRow } from '@/lib/allocate/client/holdings';
import { MOST_LAYERS } from '@/lib/allocate/client/layers';
import { editedAssetState, outcomeState, type Outcome } from '@/lib/allocate/client/state';
import type { WeightRanges } from '@/lib/allocate/schema';
import { downloadCsv } from '@/lib/export/download';
import { moneyFormat } from '@/lib/format/currency';
import { formatCount, formatDecimal, formatPercent } from '@/lib/format/numbers';
import { useRecoilValue, useSetRecoilState } from '@/lib/state/recoil';
import { Panel, Scroller } from '@/app/_components/layout/panel';
import { usePaced } from '@/app/_hooks/use-paced';
import { colourOf } from '../stack';
import { useLeaders } from './stack-chart';
import { useRanges, type Ranges } from './use-ranges';
import styles from '../allocate.module.css';

/** Up to this many rows keep their order and follow every frame. More are sorted by weight. */
const FEW = 12;
const FIRST_ROWS = 30;
const COLUMNS = 7;

function Bar({
  row: { weight, range },
  reach: [low, high],
  colour,
}: {
  row: HoldingRow;
  reach: number[];
  colour: string;
}): ReactElement {
  const x = (value: number): number => (100 * (value - low)) / (high - low);
  return (
    <svg className={styles.bar} viewBox="-1 0 102 12" preserveAspectRatio="none" aria-hidden>
      <path d={`M${x(0)} 1H${x(weight)}V11H${x(0)}Z`} fill={colour} />
      {range && <path className={styles.range} d={`M${x(range[0])} 3v6m0-3H${x(range[1])}m0-3v6`} />}
    </svg>
  );
}

const Rows = memo(function Rows({
  outcome,
  ranges,
  leaders,
}: {
  outcome: Outcome;
  ranges?: WeightRanges;
  leaders: string[];
}): ReactElement {
  const [showsAll, setShowsAll] = useState(false);
  const edit = useSetRecoilState(editedAssetState);
  const { value = null, currency } = outcome.request;
  const { compact, whole } = moneyFormat(currency);
  const all = holdingRows(outcome.curve.names, outcome.chosen!, outcome.request.present, ranges);
  const rankOf = (name: string): number => (leaders.includes(name) ? leaders.indexOf(name) : MOST_LAYERS);
  if (all.length > FEW) all.sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight) || b.present - a.present);
  // Not all of these rows fit, so those that the frontier holds most come first. That order lasts through a drag.
  else if (all.length > MOST_LAYERS) all.sort((a, b) => rankOf(a.name) - rankOf(b.name));
  const rows = showsAll ? all : all.slice(0, FIRST_ROWS);
  const ends = rows.flatMap(({ weight, range }) => [weight, ...(range ?? [])]);
  const reach = [Math.min(0, ...ends), Math.max(all.length > FEW ? 0 : 1, ...ends)];
  const signed = (trade: number, text: string): string =>
    trade === 0 ? 'none' : trade > 0 ? `+${text}` : text;
  return (
    <Scroller label="Table of weights and trades">
      <table className={styles.weights}>
        <colgroup>
          {Array.from({ length: COLUMNS }, (_, at) => (
            <col key={at} />
          ))}
        </colgroup>
        <thead>
          <tr>
            <th scope="col">Asset</th>
            <th scope="col" colSpan={2}>
              Weight
            </th>
            <th scope="col">Range</th>
            <th scope="col" title="Its share of the mix's variance">
              Risk
            </th>
            <th scope="col">Now</th>
            <th scope="col">Trade</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row, at) => {
            const { name, weight, range, riskShare, present, trade } = row;
            const colour = colourOf(leaders.includes(name) ? leaders.indexOf(name) : null);
            return (
              <tr key={at}>
                <th scope="row">
                  <button title={`Limits and figures of ${name}`} onClick={() => edit({ name })}>
                    <i style={{ background: colour }} />
                    {name}
                  </button>
                </th>
                <td>
                  <Bar row={row} reach={reach} colour={colour} />
                </td>
                <td>
                  <b>{formatPercent(weight, 1)}</b>
                </td>
                <td className={styles.range}>
                  {range ? `${formatDecimal(range[0] * 100, 0)} to ${formatPercent(range[1], 0)}` : '–'}
                </td>
                <td>{formatPercent(riskShare, 0)}</td>
                <td>{formatPercent(present, 1)}</td>
                <td title={value === null ? undefined : whole(trade * value)}>
                  {signed(trade, value === null ? formatPercent(trade, 1) : compact(trade * value))}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {all.length > FIRST_ROWS && (
        <button className="link-button" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? `Show the largest ${FIRST_ROWS}` : `Show all ${formatCount(all.length)} assets`}
        </button>
      )}
    </Scroller>
  );
});

function RangeNote({ ranges, current, progress, error, start }: Ranges): ReactElement {
  return (
    <p className={`small ${styles.note}`}>
      {error ? (
        `There are no ranges. ${error.message}`
      ) : current ? (
        [
          `Range: where the weight falls in 9 of 10 of ${formatCount(ranges!.resamples)} resampled histories. A wide one means that the history does not settle it.`,
          ...ranges!.warnings,
        ].join(' ')
      ) : start ? (
        <button className="link-button" onClick={start}>
          Resample the history, to see how far each weight can be trusted
        </button>
      ) : (
        `Resampling the history for each weight's range…${progress > 0 ? ` ${formatPercent(progress, 0)}` : ''}`
      )}
    </p>
  );
}

export function WeightsPanel({ stale }: { stale: boolean }): ReactElement {
  const outcome = useRecoilValue(outcomeState);
  const paced = usePaced(outcome);
  const shown = outcome && outcome.curve.names.length > FEW ? paced : outcome;
  const [ranges, leaders] = [useRanges(outcome), useLeaders()];
  const disabled = stale || !outcome?.chosen || outcome.lapse !== undefined;
  const rows = (): HoldingRow[] =>
    holdingRows(outcome!.curve.names, outcome!.chosen!, outcome!.request.present);
  const tools = (
    <>
      <button
        className="link-button"
        disabled={disabled}
        onClick={() => downloadCsv('weights.csv', weightsExport(rows(), outcome!.curve))}
      >
        Weights as CSV
      </button>
      <button
        className="link-button"
        disabled={disabled}
        onClick={() =>
          downloadCsv(
            'trades.csv',
            tradesExport(rows(), outcome!.request.value ?? null, outcome!.request.currency),
          )
        }
      >
        Trades as CSV
      </button>
    </>
  );
  return (
    <Panel
      title="Weights and trades"
      tools={tools}
      className={`${styles.table} ${ranges.current ? '' : styles.oldRanges} ${outcome?.lapse ? styles.stale : ''}`}
    >
      {shown?.chosen && <Rows outcome={shown} ranges={ranges.ranges} leaders={leaders} />}
      {outcome?.lapse?.refusal && !outcome.chosen && (
        <p className="small">This aim has no mix. Choose another, or drag along the frontier.</p>
      )}
      {shown?.chosen && !outcome?.lapse && <RangeNote {...ranges} />}
    </Panel>
  );
}
