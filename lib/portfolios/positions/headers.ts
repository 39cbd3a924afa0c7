// What brokers and fund houses call their columns.
import { foldCase } from '../../ingest/cells/date';
import { withoutMoneyUnit } from '../../ingest/cells/money-unit';
import type { PositionOptions, PositionRole } from './schema';

export type ColumnKind =
  | PositionRole
  | 'assetClass'
  | 'side'
  | 'detail'
  | 'date'
  | 'trade'
  | 'multiplier'
  | 'expiry'
  | 'strike'
  | 'fund';
export type Layout = Partial<Record<ColumnKind, number>>;

/** Each kind's names, the best first. */
const NAMES: Record<ColumnKind, string> = {
  symbol: `symbol, ticker, ticker symbol, stock symbol, stock ticker, holding ticker, holdings ticker, issuer ticker,
    emittententicker, security symbol, security ticker, trading symbol, financial instrument,
    financial instrument description, tidm, epic, code, stock code, asset id,
    symbole, simbolo, symbool, kortnamn, slice, instrument, isin, code isin, wkn, cusip, sedol, security id, instrument id,
    identifier,
    代码, 证券代码, 股票代码, 銘柄コード, 銘柄コードティッカー, ティッカー, 종목코드`,
  name: `description, security description, investment name, security name, holding name, name, company, company name,
    stock name, instrument name, scheme name, holding, holdings, security, investment, product, produkt, produit, producto,
    prodotto, produto, bezeichnung, wertpapiername, wertpapier, nom, libelle, nombre, nome, titolo, naam, namn, navn,
    fund name, asset, stock, etf, fund, handel, 名称, 证券名称, 銘柄名, 銘柄名称, 銘柄, ファンド名, 종목명`,
  quantity: `quantity, qty, shares, shares held, share quantity, number of shares, no of shares, shares par value, units,
    units held, position, pos, current quantity, open quantity, owned quantity, total quantity, net quantity, net qty,
    quantity available, avail units, available units, shares owned, shares contracts, trade date quantity,
    stuck, stuck nom, stuckzahl, anzahl, menge, bestand,
    nominale, nominal, aantal, quantite, cantidad, quantita, quantidade, antal, antall, volym, nominalwert,
    stk, 持有数量, 持仓数量, 股票余额, 保有数量, 保有株数, 数量, 보유수량`,
  price: `last price, current price, share price, market price, close price, closing price, mark price, ltp,
    last traded price, mkt price, mark, price, last,
    closing, previous closing price, aktueller kurs, akt kurs, bewertungskurs, marktkurs,
    schlusskurs, schlußkurs, kurs, siste kurs, senaste kurs, seneste kurs, slotkoers, koers, cours, prix, precio, pzo di mercato, prezzo di mercato, prezzo, 现价, 現在値, 현재가`,
  value: `market value, mkt val, mkt value, market val, current value, cur val, current market value, total market value, present value,
    total value, position value, holding value, ending value, closing value, close value, mark value, net liq,
    value, marktwert, kurswert, aktueller wert,
    aktuelle summe, gesamtwert, wert, waarde, valeur totale, valeur, valorisation, valor, valore di mercato, valore, controvalore, marknadsvarde, markedsverdi, verdi, varde, værdi, 市值,
    最新市值, 時価評価額, 評価額, 평가금액, balance, amount`,
  weight: `weight, weights, weighting, wgt, portfolio weight, market weight, target weight, allocation, target allocation,
    of portfolio, of net assets, of fund, of funds, of assets, of nav, of total, of account, of acct, of holdings,
    portfolio, net assets, target, gewichtung, gewicht, anteil, poids, ponderation, peso, percent`,
  currency: `market value currency, value currency, currency, ccy, currency primary, currency code, base ccy,
    wahrung, devise, dev, divisa,
    valuta`,
  assetClass:
    'asset class, asset type, asset category, security type, investment type, instrument type, product type, sec type, anlageklasse, strumento, 種別',
  side: 'side, long short, position direction, direction, type',
  detail: 'data discriminator, level of detail',
  date: 'date, as of, as of date, report date, datum, timestamp, time, month, period, data, fecha, dato, 日期, 日付, 날짜, 일자',
  trade: `transaction type, transaction, trans code, action, buy sell, settlement date, settle date, run date, date time,
    activity date, exec time, time placed, pos effect,
    trade type, trade id, order id, order type, buchtag, buchungstag, orderart, transaktion, ausfuhrungskurs,
    date operation, affarsdag, 成交日期, 約定日`,
  multiplier: 'multiplier, mult',
  expiry: 'expiry, expiration, expiration date, exp, exp date, maturity, maturity date',
  strike: 'strike, strike price',
  fund: 'fund ticker, account ticker',
};
const RANKS = new Map(
  Object.entries(NAMES).flatMap(([kind, names]) =>
    names
      .split(/,\s+/)
      .map((name, rank) => [foldCase(name).replaceAll(' ', ''), { kind: kind as ColumnKind, rank }]),
  ),
);
const CURRENCY =
  /\b([ie][nm] )?(usd|euro?|gbp|gbx|chf|cad|aud|jpy|sek|nok|dkk|hkd|sgd|inr|nzd|pln|czk|huf|brl|mxn|zar|cny|krw)\b/;
const PERCENT = /\b(percent(age)?|pct)\b/;
/** Zerodha counts these apart from the quantity that is available. */
const SET_ASIDE = /^quantity (pledged|discrepant)/i;
const LONGEST_LABEL = 60;

export const saysShare = (label: string): boolean => /%|percent|\bpct\b/i.test(label);

interface Meaning {
  kind: ColumnKind;
  rank: number;
}

/** "ISIN / WKN" is two names for one thing, and "Price/Earnings" is not. */
function sharedMeaning(label: string): Meaning | undefined {
  const parts = label.split('/');
  if (parts.length !== 2) return undefined;
  const [first, second] = parts.map(meaningOf);
  return first?.kind === second?.kind ? first : undefined;
}

/** "Qty (Quantity)", "market_value" and "Value in EUR" are all known. */
function meaningOf(label: string): Meaning | undefined {
  if (label.length > LONGEST_LABEL) return undefined;
  const folded = foldCase(withoutMoneyUnit(label).replace(/Percent(age)?/, ' $& ')).replaceAll('_', ' ');
  const key = folded
    .replace(/\(.*\)|\[.*\]/, '')
    .replace(CURRENCY, '')
    .replace(PERCENT, '')
    .replace(/\P{L}/gu, '');
  const meaning = RANKS.get(key === '' && saysShare(label) ? 'percent' : key) ?? sharedMeaning(label);
  const isAmount = meaning?.kind === 'value' || meaning?.kind === 'quantity' || key === 'holdings';
  // Beside a value in each position's own currency, one that names a currency is the sum's.
  if (meaning?.kind === 'value' && (CURRENCY.test(folded) || /[£€円]/.test(label)) && !saysShare(label))
    return { ...meaning, rank: meaning.rank - 0.5 };
  if (isAmount && saysShare(label)) return { kind: 'weight', rank: RANKS.size };
  // Only a percent sign makes a weight of these.
  return /^(portfolio|netassets)$/.test(key) && !saysShare(label) ? undefined : meaning;
}

/** A name for each column that no other has, so that a role can be given to it. */
export function columnNames(header: string[]): string[] {
  const counts = new Map<string, number>();
  return header.map((label, at) => {
    const name = label || (header[at - 1] ? `After ${header[at - 1]}` : '');
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return name && count > 1 ? `${name} (${count})` : name;
  });
}

/** Which column is which, if these cells are a header. The user's roles come first. */
export function layoutOf(cells: string[], roles: PositionOptions['roles'] = {}): Layout {
  const byName = new Map(Object.entries(roles).map(([name, role]) => [foldCase(name), role]));
  const given = byName.size > 0 ? columnNames(cells).map((name) => byName.get(foldCase(name))) : [];
  const meanings = cells.map((label, index): Meaning | undefined => {
    const role = given[index];
    return role === 'ignore' ? undefined : role ? { kind: role, rank: -Infinity } : meaningOf(label);
  });
  const layout: Layout = {};
  const ranks: Layout = {};
  meanings.forEach((meaning, index) => {
    if (!meaning || meaning.rank >= (ranks[meaning.kind] ?? Infinity)) return;
    [layout[meaning.kind], ranks[meaning.kind]] = [index, meaning.rank];
  });
  const isCalled = (name: RegExp, index = -1): boolean => name.test(cells[index] ?? '');
  // Yahoo lists each lot as a trade, but at today's price.
  if (isCalled(/^current price$/i, layout.price) && isCalled(/^transaction type$/i, layout.trade)) {
    layout.side = layout.trade;
    delete layout.trade;
  }
  if (layout.value === undefined || !listsPositions(layout)) return layout;
  // Beside a market value, an amount counts shares.
  const amount = cells.findIndex((label, at) => /^amount$/i.test(label) && !given[at]);
  if (amount >= 0 && amount !== layout.value) layout.quantity ??= amount;
  // Some lists follow each figure with its currency, under one header or none.
  const next = layout.value + 1;
  const isUnit = meanings[next]?.kind === 'currency' || (cells[next] === '' && layout.currency === undefined);
  if (isUnit && !given[next] && !given.includes('currency')) layout.currency = next;
  return layout;
}

/** Another column that has as good a claim to be the market value, such as the value on another day. */
export function rivalOfValue(header: string[], { value = -1 }: Layout): string | undefined {
  const rank = meaningOf(header[value] ?? '')?.rank;
  return header.find(
    (label, at) => at !== value && meaningOf(label)?.kind === 'value' && meaningOf(label)?.rank === rank,
  );
}

/** Columns whose shares are held too, though the quantity leaves them out. */
export const setAsideColumns = (header: string[], { quantity = -1 }: Layout): number[] =>
  /available/i.test(header[quantity] ?? '')
    ? header.flatMap((label, at) => (SET_ASIDE.test(label) ? at : []))
    : [];

export const listsPositions = ({ symbol, name, quantity, value, weight, trade }: Layout): boolean =>
  (symbol ?? name) !== undefined && (quantity ?? value ?? weight) !== undefined && trade === undefined;
