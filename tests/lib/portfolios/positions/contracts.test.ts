import { describe, expect, it } from 'vitest';
import { matchHoldings } from '../../../../lib/portfolios/holdings';
import { readPositions } from '../../../../lib/portfolios/positions/read';
import { valued } from './valued';

describe('options, bonds and futures', () => {
  it.each<[string, string, object, ...RegExp[]]>([
    [
      "an option under its underlying's ticker",
      'Symbol,Description,Quantity,Value\nALD,ALDER,10,1000\nALD,ALD 15JAN27 120 C,-1,-200',
      { ALD: 1000, 'ALD 15JAN27 120 C': -200 },
    ],
    [
      'options told apart by their columns',
      'Symbol,Exp,Strike,Type,Qty,Value\nALD,,,STOCK,10,1000\nALD,15 JAN 27,120,CALL,1,200\nALD,15 JAN 27,120,PUT,1,300',
      { ALD: 1000, 'ALD 15 JAN 27 120 CALL': 200, 'ALD 15 JAN 27 120 PUT': 300 },
    ],
    [
      'an option known only by its class, and a fund in that class',
      'Symbol,Asset Class,Qty,Price,Value\nALD,Options,1,2,200\nFND,Options,10,50,500',
      { 'ALD option': 200, FND: 500 },
    ],
    ['a multiplier', 'Symbol,Quantity,Mult,Price\nALD 15JAN27 120 C,3,10,2', { 'ALD 15JAN27 120 C': 60 }],
    ['a warrant', 'Symbol,Quantity,Mult,Price\nALDW,30,0.5,2', { ALDW: 30 }],
    ['no multiplier', 'Symbol,Quantity,Price\nALD270115C120,3,2', { ALD270115C120: 600 }, /100 shares/],
    [
      "a bond under its issuer's ticker",
      'Ticker,Maturity Date,Market Value\nT,,50\nT,05/15/2030,990\nLONG,20+ years,7',
      { T: 50, 'T due 05/15/2030': 990, LONG: 7 },
    ],
    [
      'a bond priced in percent, beside a bond fund',
      'Symbol,Asset Class,Quantity,Price\n000000AA1,Fixed Income,2000,50\nBND,Fixed Income,1000,50',
      { '000000AA1': 1000, BND: 50_000 },
      /face value/,
    ],
    [
      'a future at its notional amount',
      "Financial Instrument,Position,Last,Market Value\nALD NYSE,10,C5,50\nXY Jun19'27 @CME,1,100,5000\nTotal,,,5050",
      { ALD: 50 },
      /Futures.*XY Jun19'27 @CME \(5,000\)/,
    ],
    [
      'a CFD beside the shares that it is on',
      'Symbol,Asset Class,Qty,Value\nALD,Stocks,10,1000\nALD,CFDs,500,50000\nBRC,CfdOnStock,-5,-70',
      { ALD: 1000 },
      /CFDs are left out.*ALD \(50,000\), BRC/,
    ],
    [
      'a CFD by its name, and a fund whose ticker is CFD',
      'Symbol,Name,Value\nUS500,US 500 CFD,9000\nCFD,Commodity fund,50',
      { CFD: 50 },
      /CFDs.*US500/,
    ],
    ['a fund of futures', 'Symbol,Asset Class,Qty,Value\nFND,Futures,2,50', { FND: 50 }],
  ])('reads %s', async (_, text, values, ...warnings) => {
    expect(await valued(text)).toEqual({
      values,
      warnings: warnings.map((each) => expect.stringMatching(each)),
    });
  });

  it("gives no option or bond the shares' history", async () => {
    const text = 'Symbol,Exp,Type,Qty,Value\nALD,20270115,Call,1,10\nALD,20300115,,1,30\nALD,,,1,60';
    const { holdings } = matchHoldings(await readPositions(new TextEncoder().encode(text)), {
      days: Int32Array.of(0),
      series: [{ name: 'ALD', kind: 'prices', values: Float64Array.of(60) }],
    });
    expect(holdings.map(({ series }) => series)).toEqual([null, null, 'ALD']);
  });

  it('refuses a list of nothing but futures', async () => {
    await expect(valued('Symbol,Qty\n/XYZ7,1')).rejects.toThrow(/Futures/);
  });
});

it('matches "ALDER INC COM" to a price file named after the company', async () => {
  const list = await readPositions(new TextEncoder().encode('Symbol,Description,Value\nALD,ALDER INC COM,5'));
  const name = 'Alder Stock Price History';
  const { weights } = matchHoldings(list, {
    days: Int32Array.of(0),
    series: [{ name, kind: 'prices', values: Float64Array.of(5) }],
  });
  expect(weights).toEqual({ [name]: 1 });
});
