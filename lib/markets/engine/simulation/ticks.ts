import type { Simulate } from '../../../feed/pace';
import { seededUniform } from '../../../stats/seeded';
import { simulatedListings } from './listings';

/** The log price wanders this far in a second, and is pulled back to its trend over about two minutes. */
export const VOLATILITY = 0.0004;
export const PULL = 1 / 120;
const HALF_SPREAD = 0.00008;
/** Slow waves, as [size, seconds]. They depend on the clock alone, so a restarted market resumes near where it was. */
const WAVES = [
  [0.015, 9000],
  [0.004, 700],
];

/** Symbols this far apart in the list ride the same waves. */
export const PATTERNS = 256;

/** The log price's trend, at a time in epoch milliseconds. */
export function trendOf(index: number, time: number): number {
  let move = 0;
  for (const [size, seconds] of WAVES)
    move += size * Math.sin(time / 1000 / seconds + (index % PATTERNS) * seconds);
  return move;
}

export const lotOf = (previousClose: number): number => 10 ** Math.round(Math.log10(2000 / previousClose));

/** Near enough to a standard normal. */
export const bellOf = (random: () => number): number => (random() + random() + random() - 1.5) * 2;

/** A market in which a few symbols do most of the trading, and trades bounce between bid and ask. With `sides`, each says which. */
export function simulateMarket(symbols: number, seed = Date.now(), { sides = false } = {}): Simulate {
  const [sold, bought] = sides ? [',"side":"sell"', ',"side":"buy"'] : ['', ''];
  const random = seededUniform(seed);
  const normal = (): number => bellOf(random);
  const market = simulatedListings(symbols).map(({ symbol, previousClose, decimals }) => ({
    previousClose,
    tail: `,"symbol":"${symbol}","timestamp":`,
    scale: 10 ** decimals,
    lot: lotOf(previousClose),
    wander: 0,
    at: NaN,
  }));

  return (count, from, to) => {
    const ticks = new Array<string>(count);
    for (let row = 0; row < count; row++) {
      const index = Math.floor(random() ** 2 * symbols);
      const stock = market[index];
      const time = Math.ceil(from + ((to - from) * (row + 1)) / count);
      const waited = Math.min(60, Math.max(0, (time - stock.at) / 1000 || 0));
      stock.at = time;
      stock.wander += normal() * VOLATILITY * Math.sqrt(waited) - stock.wander * PULL * waited;
      const isSale = random() < 0.5;
      const move = stock.wander + (isSale ? -HALF_SPREAD : HALF_SPREAD) + trendOf(index, time);
      const price = Math.round(stock.previousClose * Math.exp(move) * stock.scale) / stock.scale;
      const volume = (Math.ceil(10 * Math.exp(normal())) * stock.lot) / 10;
      ticks[row] =
        `{"price":${price}${stock.tail}${time},"volume":${stock.lot < 100 ? Math.round(volume * 1e4) / 1e4 : volume}${isSale ? sold : bought}}`;
    }
    return `{"ticks":[${ticks.join(',')}]}`;
  };
}
