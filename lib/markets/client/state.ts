import { DEFAULT_CURRENCY } from '../../format/currency';
import { portfolioState } from '../../portfolios/client/state';
import { atom, derived } from '../../state/recoil';
import { heldPositions } from '../positions';
import { FIRST_SIGHT, type CandleLength, type SideView, type TableQuery, type WindowName } from '../schema';

export const SHOWN = { market: 'Market', portfolio: 'My portfolio' };

/** The page has been on show in this tab, which then stays connected. */
export const wasOpenedState = atom<boolean>({ key: 'markets/wasOpened', default: false });
export const shownState = atom<keyof typeof SHOWN>({ key: 'markets/shown', default: 'market' });
export const windowState = atom<WindowName>({ key: 'markets/window', default: FIRST_SIGHT.window });
export const queryState = atom<TableQuery>({
  key: 'markets/query',
  default: FIRST_SIGHT.query,
});
export const chosenState = atom<string | null>({ key: 'markets/chosen', default: null });
/** Null until the user chooses. */
export const candlesState = atom<CandleLength | null>({ key: 'markets/candles', default: null });
export const besideState = atom<SideView>({ key: 'markets/beside', default: FIRST_SIGHT.beside });
/** A replay's pace, as a multiple of the file's own. */
export const speedState = atom<number>({ key: 'markets/speed', default: 10 });

/** The app's portfolio, while it is on show and has any quantities. */
export const positionsState = derived('markets/positions', (get) => {
  const portfolio = get(shownState) === 'portfolio' ? get(portfolioState) : null;
  const positions = portfolio && heldPositions(portfolio.holdings, portfolio.currency ?? DEFAULT_CURRENCY);
  return positions?.some(({ quantity, isCash }) => quantity !== null && !isCash) ? positions : undefined;
});
