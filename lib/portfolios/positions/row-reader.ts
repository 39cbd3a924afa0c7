// Reads one row after another: what each holds, and whether it is a position, a lot or a total.
import { InputError } from '../../errors';
import { conversionWarnings, inWholeUnits, moneyUnitOf, type MoneyUnit } from '../../ingest/cells/money-unit';
import { isMissing, isNumberCell, parseNumberCell } from '../../ingest/cells/number';
import type { DecimalMark } from '../../ingest/columns/decimal-mark';
import { CASH } from '../cash';
import { contractOf, type Contract, type Terms } from './contracts';
import type { CurrencyCells } from './currencies';
import { setAsideColumns, type ColumnKind } from './headers';
import { isCashRow, isPending, isTotal, mentionsTotal } from './row-kinds';
import type { Position } from './schema';
import type { Row, Section } from './sections';
import { isSummary, type ListRow, type Summary } from './totals';

export const AMOUNTS = ['quantity', 'value', 'weight'] as const;
const CASH_COLUMN = /^cash( balance)?$/i;
const TICKER = /^[A-Z\d][A-Z\d./-]{0,11}$/;
/** Trader Workstation may follow a ticker with its exchange. */
const US_EXCHANGE = /(?<=^[A-Z]{1,5}( [A-Z])?) (NASDAQ(\.\w+)?|NYSE|ARCA|AMEX|BATS)$/;
/** Retirement plans have a mutual fund's ticker only after its name. */
const FUND_TICKER = /\(([A-Z]{4}X)\)$/;
/** Japanese brokers put the code before the name. */
const TOKYO_CODE = /^\d{3}[\dA-Z](?= .*[^ -~])/;
/** A price in pence, beside others in pounds. */
const IN_PENCE = /(?<=\d)p$/;
/** E*TRADE puts a lot's date where its position has the symbol. */
const LOT_DATE = /^\d{1,4}([/.-])\d{1,2}\1\d{2,4}$/;
/** Fractions of a share are rounded in each lot. */
const LOT_TOLERANCE = 0.001;

export class RowReader {
  readonly rows: ListRow[] = [];
  readonly notes = new Set<string>();
  readonly currencyCells = new Map<Position, CurrencyCells>();
  /** Named, but with no figure at all. */
  readonly blank = new Set<string>();
  /** Futures and CFDs, which are listed at their notional amount. */
  readonly notional = new Map<Position, Contract['kind']>();
  readonly funds = new Set<string>();
  hasPercentSigns = false;
  /** The rows under the last position that may be its lots, and the shares in them. */
  private lots = { undated: [] as ListRow[], quantity: 0 };

  constructor(private readonly decimal: DecimalMark) {}

  summaries(titles: Row[]): Summary[] {
    return titles.flatMap(({ cells, number }) => {
      const [label = '', figure = ''] = cells.filter(Boolean);
      if (!isSummary(label) || !isNumberCell(figure)) return [];
      return { number, label, value: parseNumberCell(figure, this.decimal.for(figure, number)) };
    });
  }

  /** Rows without a label are a position's lots only if they add up to it. */
  endLots(): void {
    const { undated, quantity } = this.lots;
    const held = this.rows.at(-1)?.position?.quantity ?? NaN;
    if (!(Math.abs(quantity - held) <= LOT_TOLERANCE)) for (const row of undated) this.rows.push(row);
    this.lots = { undated: [], quantity: 0 };
  }

  private applyContract(position: Position, terms: Terms): void {
    const contract = contractOf(terms);
    if (!contract) return;
    position.symbol = contract.symbol;
    if (contract.kind === 'future' || contract.kind === 'cfd') this.notional.set(position, contract.kind);
    if (position.price === undefined || position.value !== undefined) return;
    position.price *= contract.multiplier;
    if (contract.kind === 'option' && terms.multiplier === undefined)
      this.notes.add(`An option without a value is taken to be on ${contract.multiplier} shares.`);
    if (contract.kind === 'bond' && contract.multiplier !== 1)
      this.notes.add('The price of a bond without a value is taken as a percent of its face value.');
  }

  /** Each currency's balance, where a table above the positions has a column of cash. */
  balances(titles: Row[]): Position[] {
    const start = titles.findIndex(
      ({ cells }) => /^currency$/i.test(cells[0]) && cells.some((cell) => CASH_COLUMN.test(cell)),
    );
    const column = titles[start]?.cells.findIndex((cell) => CASH_COLUMN.test(cell));
    const end = titles.findIndex(({ cells }, at) => at > start && !/^[A-Z]{3}$/.test(cells[0]));
    return titles.slice(start + 1, start < 0 ? 0 : end < 0 ? undefined : end).flatMap(({ cells, number }) => {
      const amount = cells[column] ?? '';
      const value = parseNumberCell(amount, this.decimal.for(amount, number));
      if (!value) return [];
      const position = { symbol: CASH, quantity: value, value, isCash: true };
      this.currencyCells.set(position, { amount, name: cells[0] });
      return position;
    });
  }

  readTable(section: Section): void {
    const { header, layout, rows } = section;
    const setAside = setAsideColumns(header, layout);
    const units = {
      value: moneyUnitOf(header[layout.value ?? -1]),
      price: moneyUnitOf(header[layout.price ?? -1]),
    };
    this.rows.push({ number: 0, label: '', hasUnits: false, startsTable: true });
    for (const row of rows) this.read(section, row, setAside, units);
    this.endLots();
    for (const note of conversionWarnings(header[layout.value ?? layout.price ?? -1])) this.notes.add(note);
  }

  private read(
    { header, layout }: Section,
    { cells, number }: Row,
    setAside: number[],
    units: Partial<Record<ColumnKind, MoneyUnit>>,
  ): void {
    const text = (kind: ColumnKind): string => {
      const cell = cells[layout[kind] ?? -1] ?? '';
      // Trader Workstation marks a closing price with a C.
      if (kind === 'price' && /^C\d/.test(cell)) return cell.slice(1);
      // NA, NAN and NAT are tickers.
      return isMissing(cell) && !(kind === 'symbol' && /^NA[A-Z]?$/.test(cell)) ? '' : cell;
    };
    const parse = (cell: string): number => parseNumberCell(cell, this.decimal.for(cell, number));
    const figure = (kind: ColumnKind): number | undefined => {
      if (!text(kind)) return undefined;
      const value = parse(text(kind));
      const unit = units[kind];
      if (!Number.isNaN(value)) return unit ? inWholeUnits(value, unit) : value;
      throw new InputError(`Row ${number} has "${text(kind)}" for its ${kind}, which is not a number.`);
    };
    const label = text('symbol') || text('name');
    if (/^lot$/i.test(text('detail'))) return;
    // Fidelity puts this amount under another header.
    const pending = isPending(label) ? cells.slice(cells.indexOf(label)).find(isNumberCell) : undefined;
    if (!pending && !AMOUNTS.some((kind) => isNumberCell(text(kind)))) {
      if (isTotal(label)) return;
      if (!TICKER.test(text('symbol'))) {
        // A swap has an exposure, and no value.
        const isHeld =
          layout.symbol !== undefined && /\p{L} /u.test(text('name')) && cells.some(isNumberCell);
        return void (isHeld && !mentionsTotal(label) && this.blank.add(label));
      }
      AMOUNTS.forEach(figure);
      return void this.blank.add(label);
    }
    if (cells.findLastIndex(Boolean) >= header.length && !pending)
      throw new InputError(
        `Row ${number} has more cells than the header. A number may lack its quotation marks.`,
      );
    const value = pending ? parse(pending) : figure('value');
    const pence = IN_PENCE.test(text('price')) ? parse(text('price').slice(0, -1)) / 100 : NaN;
    const price = !pending && isNumberCell(text('price')) ? figure('price') : pence || undefined;
    const parent = this.rows.at(-1)?.position;
    if (parent && (LOT_DATE.test(label) || (!label && price !== undefined && price === parent.price))) {
      this.lots.quantity += figure('quantity') ?? NaN;
      if (!label) this.lots.undated.push({ number, label, value, hasUnits: true });
      return;
    }
    this.endLots();
    const isHeading = /^totals? /i.test(label) && text('symbol') === text('name') && !text('quantity');
    const isSum =
      isHeading || isTotal(label) ? !(text('symbol') && text('name') && text('quantity')) : !label;
    if (isSum)
      return void this.rows.push({
        number,
        label: label || (cells.find(isTotal) ?? ''),
        value,
        hasUnits: false,
      });

    let quantity = pending ? undefined : figure('quantity');
    for (const at of setAside) {
      const more = parse(cells[at] ?? '');
      if (!more) continue;
      quantity = (quantity ?? 0) + more;
      this.notes.add(`"${header[at]}" is added to "${header[layout.quantity!]}".`);
    }
    const isSale = /^(sell|sold)$/i.test(text('side'));
    if (isSale) this.notes.add(`Rows marked "${text('side')}" are subtracted.`);
    const isShort = (quantity ?? 0) < 0 || isSale || /^short$/i.test(text('side'));
    const signed = (amount?: number): number | undefined => (amount && isShort ? -Math.abs(amount) : amount);
    const ticker =
      text('symbol').replace(US_EXCHANGE, '') || FUND_TICKER.exec(label)?.[1] || TOKYO_CODE.exec(label)?.[0];
    const position: Position = {
      symbol: ticker ?? label,
      name: (ticker && text('name')) || undefined,
      quantity: signed(quantity),
      price,
      value: signed(value),
      weight: signed(figure('weight')),
      isCash: isCashRow(label, text('name'), text('assetClass'), price),
    };
    if (position.isCash) {
      // A unit of cash is worth 1.
      const amount = position.value ?? position.quantity;
      Object.assign(position, { symbol: CASH, name: undefined, price: undefined, quantity: amount });
      if (layout.value !== undefined) position.value = amount;
      if (pending) Object.assign(position, { value: amount, weight: position.weight ?? 0 });
    } else {
      this.applyContract(position, {
        symbol: position.symbol,
        name: text('name'),
        assetClass: text('assetClass') || text('side'),
        side: text('side'),
        expiry: text('expiry'),
        strike: text('strike'),
        quantity,
        price,
        value,
        multiplier: (isNumberCell(text('multiplier')) && figure('multiplier')) || undefined,
        cells,
      });
    }
    if (text('fund')) this.funds.add(text('fund'));
    const hasUnits = (quantity ?? price) !== undefined;
    this.rows.push({ number, label, value: position.value, position, hasUnits });
    this.currencyCells.set(position, {
      amount: text('value') || text('price'),
      name: text('currency'),
    });
    this.hasPercentSigns ||= text('weight').includes('%');
  }
}
