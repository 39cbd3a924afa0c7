// Shared by the pages that work on a portfolio, so that the choice follows the user between them.
import { atom } from '../state/recoil';
import type { PortfolioList } from './schema';
import type { Source } from './source';

export const portfolioListState = atom<PortfolioList | undefined>({
  key: 'portfolios/list',
  default: undefined,
});
export const wantedSourceState = atom<Source | null>({
  key: 'portfolios/wanted',
  default: null,
  dangerouslyAllowMutability: true,
});
export const chosenFileState = atom<Source | null>({
  key: 'portfolios/file',
  default: null,
  dangerouslyAllowMutability: true,
});
