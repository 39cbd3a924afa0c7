import { fetchJson } from '../fetch-json';
import type { History } from '../history/history';
import type { PortfolioHistory, PortfolioList } from './schema';

export function fetchPortfolios(signal?: AbortSignal): Promise<PortfolioList> {
  return fetchJson('/api/portfolios', signal);
}

export function fetchPortfolioHistory(id: string): Promise<PortfolioHistory> {
  return fetchJson(`/api/portfolios/${encodeURIComponent(id)}`);
}

export function historyOfPortfolio({ assets, ...periods }: PortfolioHistory): {
  history: History;
  weights: Record<string, number>;
} {
  const columns = assets.map(({ name, returns }) => ({
    name,
    returns: Float64Array.from(returns, (value) => value ?? NaN),
    gaps: [],
  }));
  return {
    history: { ...periods, assets: columns },
    weights: Object.fromEntries(assets.map(({ name, weight }) => [name, weight])),
  };
}
