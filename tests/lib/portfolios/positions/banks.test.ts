import { expect, test } from 'vitest';
import { valued } from './valued';

test.each<[string, string, object, ...RegExp[]]>([
  [
    'values in cents',
    'symbol,quantity,market_value_cents\nALD,10,100050\nTotal,,100050',
    { ALD: 1000.5 },
    /cents.*÷ 100/,
  ],
  ['values in thousands', 'Name,Shares,Value (x$1000)\nAlder,10,250', { Alder: 250_000 }, /× 1,000/],
  ['prices in pence, by their header', 'Symbol,Qty,Price (p)\nALD,10,250', { ALD: 25 }, /pence/],
  [
    'a price in pence beside one in pounds',
    'Symbol,Qty,Price\nALD,10,250p\nBRC,10,£3.00',
    { ALD: 25, BRC: 30 },
  ],
  [
    'prices in pence beside values in pounds',
    'Symbol,Qty,Price (pence),Value (£)\nALD,10,250,25',
    { ALD: 25 },
  ],
  [
    'interactive investor, with a value in pounds and one in its own currency',
    'Symbol,Qty,Market Value,Market Value £\nALD,10,$200.00,£150.00',
    { ALD: 150 },
  ],
  [
    'RBC, with its cash in a table above',
    `Currency,Cash,Investments,Total,Exchange Rate to CAD
CAD,"75.00","600.00","675.00",1
USD,"0.00","0.00","0.00",1.30

,Product,Symbol,Name,Quantity,Last Price,Currency,Total Book Cost,Total Market Value
CAD Holdings,Common Shares,ALD,ALDER,20,30.00,CAD,500.00,600.00`,
    { ALD: 600, Cash: 75 },
  ],
  [
    'Fineco, with a bond and a share in dollars',
    `Titolo;Simbolo;Strumento;Valuta;Quantità;Valore di carico;P.zo di mercato;Valore di mercato €
ALDER;ALD;Azione;USD;10;900,00;200,00;1.600,00
BTP 2040;BTP40;Obbligazione;EUR;5.000;4.900,00;102,00;5.100,00
Totale;;;EUR;;5.800,00;;6.700,00`,
    { ALD: 1600, BTP40: 5100 },
  ],
  [
    'Nordnet, with a value in kroner and one in its own currency',
    'Navn\tValuta\tAntall\tSiste kurs\tVerdi\tVerdi NOK\nAlder\tUSD\t5\t200,00\t1000\t10500',
    { Alder: 10_500 },
  ],
  [
    'a decimal mark that only the cost shows',
    'Navn\tAntall\tGAV\tVerdi NOK\nAlder\t5\t3,9588\t21,125',
    { Alder: 21.125 },
  ],
  [
    'cash above the table, and no total',
    'Cash,50\nSymbol,Qty,Value\nALD,1,100',
    { ALD: 100 },
    /cash of 50.00, which is left out/,
  ],
  [
    'Swissquote, with sums by class',
    `,Symbole,Quantité,Valeur totale,Prix,Dev.,Valeur totale CHF
Actions,,,,,,
,ALD,10,1000.00,100.00,USD,800.00
,Sous-total Actions en CHF,,,,,800.00
ETF,,,,,,
,BRC,5,250.00,50.00,CHF,250.00
,Sous-total ETF en CHF,,,,,250.00
,Total CHF,,,,,1050.00`,
    { ALD: 800, BRC: 250 },
  ],
  [
    'Rakuten, with its cash above and exchange rates below',
    `■資産合計欄
,時価評価額[円],前日比[円]
資産合計,"276,500",0
預り金,"25,000",0
種別,銘柄コード・ティッカー,銘柄,保有数量,現在値,時価評価額[円],時価評価額[外貨]
国内株式,1111,ハンノキ,100,"1,000","100,000",-
米国株式,ALD,Alder,10,100.00,"150,000","1,000.00"
外貨預り金,,米ドル,10,150.00,"1,500",-
■参考為替レート
米ドル,150.00,円/USD`,
    { 1111: 100_000, ALD: 150_000, Cash: 26_500 },
  ],
  [
    'SBI, with a table of sums after each of positions',
    `銘柄（コード）,買付日,数量,現在値,評価額,
1111 ハンノキ,2024/01/05,20,500,10000,
株式合計,
評価額,含み損益,含み損益（％）,
10000,+500,+5.26,
ファンド名,買付日,数量,現在値,評価額,
カバノキ,----/--/--,20000,15000,30000,`,
    { 1111: 10_000, カバノキ: 30_000 },
  ],
])('%s', async (_, text, values, ...warnings) => {
  expect(await valued(text)).toEqual({
    values,
    warnings: warnings.map((each) => expect.stringMatching(each)),
  });
});
