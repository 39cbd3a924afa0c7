import { fetchJson } from '../fetch-json';
import type { History } from '../history/history';
import type { PortfolioHistory, PortfolioList } from './schema';

export function fetchPortfolios(signal?: AbortSignal): Promise<PortfolioList> {
  return fetchJson('/api/portfolios', signal);
}

export async function fetchPortfolioHistory(
  id: string,
  signal?: AbortSignal,
): Promise<{ history: History; weights: Record<string, number> }> {
  const { assets, ...periods } = await fetchJson<PortfolioHistory>(
    `/api/portfolios/${encodeURIComponent(id)}`,
    signal,
  );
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
