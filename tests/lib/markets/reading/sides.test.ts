import { expect, test } from 'vitest';
import { sourceOfBytes } from '@/lib/ingest/bytes/source';
import { readTicks } from '@/lib/markets/read';
import type { TradeOptions } from '@/lib/markets/schema';
import { Playback } from '@/lib/markets/worker/playback';
import { kernelModule } from '@/tests/support/kernels';

/** The volume bought, sold and in all, after a replay of rows that each start with a time. */
async function replayed(header: string, rows: string[], options: TradeOptions = {}) {
  const lines = [`time,${header}`, ...rows.map((row, at) => `${1_700_000_009 - at},${row}`)];
  const source = sourceOfBytes(new TextEncoder().encode(lines.join('\n')));
  const playback = await Playback.load(kernelModule('markets'), (take) =>
    readTicks(kernelModule('ingest'), source, { symbol: 'AB', withSides: true, ...options }, take),
  );
  playback.step(Infinity, 0);
  const { buyVolume, sellVolume } = playback.engine.day.figures();
  return [buyVolume[0], sellVolume[0], playback.engine.figures(Infinity).volume[0]];
}

test.each<[string, string[], TradeOptions?]>([
  ['price,size,side', ['20,2,buy', '30,6,SELL']],
  ['price,size,side', ['x,9,sell', '20,2,B', '30,6,A']],
  ['price,size,type', ['20,2,buy', '30,6,sell']],
  ['price,qty,is_buyer_maker', ['20,2,False', '30,6,True']],
  ['price,size,maker_side', ['20,2,ask', '30,6,bid']],
  ['price,size', ['20,2', '30,-6'], { roles: { size: 'signed-volume' } }],
  ['price,size,side,maker_order_id', ['20,2,sell,a', '30,6,buy,b'], { roles: { side: 'maker-side' } }],
  ['price,size,side,cond', ['20,2,B,@', '30,500,B,M', '30,6,S,@ I']],
])('a replay of %s as %j has its sides', async (header, rows, options) =>
  expect(await replayed(header, rows, options)).toEqual([2, 6, 8]),
);

test.each([
  ['price,size,side,maker_order_id', ['20,2,sell,a', '30,6,buy,b']],
  ['price,size,side', ['20,2,bid', '30,6,ask']],
  ['price,size,direction', ['20,2,1', '30,6,-1']],
])('the side of %s as %j is not guessed', async (header, rows) =>
  expect(await replayed(header, rows)).toEqual([NaN, NaN, 8]),
);
