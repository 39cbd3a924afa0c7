import { useEffect, useImperativeHandle, type ReactElement, type ReactNode, type Ref } from 'react';
import { createPortal } from 'react-dom';
import { DEFAULT_CURRENCY } from '@/lib/format/currency';
import { chosenState, positionsState, shownState } from '@/lib/markets/client/state';
import { SAMPLE_PORTFOLIO } from '@/lib/markets/engine/simulation/listings';
import { valuationWarnings } from '@/lib/markets/positions';
import type { MarketView } from '@/lib/markets/worker/market-view';
import { describePortfolio, portfolioWorker } from '@/lib/portfolios/client/bridge';
import { loadedState, portfolioState } from '@/lib/portfolios/client/state';
import { useRecoilValue, useSetRecoilState } from '@/lib/state/recoil';
import { Currency } from '@/app/_components/fields/currency';
import { PortfolioNote, SourcePicker, SourceProblem } from '@/app/_components/files/source-picker';
import { Badge, Notice, Warnings } from '@/app/_components/status/notice';
import { useSource, type SourceChoice } from '@/app/_hooks/use-source';
import { PortfolioAnswer } from './portfolio-answer';
import { PositionsTable } from './positions-table';

interface MyPortfolioProps {
  view?: MarketView;
  stale: boolean;
  /** Where among the controls its picker goes. */
  pickerSlot: HTMLElement | null;
  /** Lets the page hand it dropped files. */
  ref: Ref<Pick<SourceChoice, 'chooseFiles'>>;
  /** The feed's badges. */
  children: ReactNode;
}

export default function MyPortfolio({
  view,
  stale,
  pickerSlot,
  ref,
  children,
}: MyPortfolioProps): ReactElement {
  useEffect(() => () => portfolioWorker.close(), []);
  const choice = useSource(describePortfolio);
  useImperativeHandle(ref, () => choice);
  const [portfolio, positions] = [useRecoilValue(portfolioState), useRecoilValue(positionsState)];
  const [setChosen, setShown] = [useSetRecoilState(chosenState), useSetRecoilState(shownState)];
  const valuation = positions && view?.valuation;
  // Positions need no history to be valued, so the lack of one is no failure here.
  const failed = choice.error !== undefined && !choice.error.summary?.holdings;
  const summary = useRecoilValue(loadedState)?.summary;
  const lacksOnlyHistory = !failed && summary?.holdings && summary.files?.every(({ problem }) => !problem);
  const offersSample = choice.list?.source === 'sample' && (
    <button onClick={() => choice.choose({ kind: 'portfolio', id: SAMPLE_PORTFOLIO })}>Try the sample</button>
  );
  const isMadeUp = view?.stream.simulated && !view.playback && !portfolio?.sample;
  const isWaiting = !view?.playback && view?.stream.firstAt === null && view.symbols === 0;
  const warnings = [
    ...(valuation ? (summary?.listWarnings ?? []) : []),
    ...(valuation && isMadeUp
      ? ['The feed is simulated, so it has no real symbols or prices. Set FEED_URL to use a real one.']
      : []),
    ...(valuation && portfolio?.isEdited
      ? ['These are the quantities held, which the edited weights do not change.']
      : []),
    ...(valuation && !isWaiting ? valuationWarnings(valuation) : []),
  ];
  return (
    <Currency value={portfolio?.currency ?? DEFAULT_CURRENCY}>
      {pickerSlot && createPortal(<SourcePicker choice={choice} />, pickerSlot)}
      {lacksOnlyHistory ? <PortfolioNote /> : <SourceProblem choice={choice} />}
      {portfolio && !positions && (
        <Notice tone="info" action={offersSample}>
          {portfolio.name} has no quantities, so it has no live value. Drop a list of positions with symbols
          and quantities, or choose another portfolio.
        </Notice>
      )}
      <PortfolioAnswer valuation={valuation} stale={stale || failed}>
        {portfolio?.name}
        {portfolio?.sample && <Badge tone="info">Sample data</Badge>}
        {portfolio && failed && <Badge tone="caution">Not the portfolio that you chose</Badge>}
        {children}
      </PortfolioAnswer>
      <Warnings warnings={warnings} />
      <PositionsTable
        valuation={valuation}
        empty={choice.loading || positions ? 'Preparing the positions…' : 'No positions yet.'}
        onChoose={(symbol) => {
          setChosen(symbol);
          setShown('market');
        }}
      />
    </Currency>
  );
}
