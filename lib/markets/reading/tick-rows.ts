// Turns batches of a table's rows into ticks, and counts the rows that are none.
import { InputError } from '../../errors';
import { formatCount } from '../../format/numbers';
import { DAY_SECONDS } from '../../ingest/cells/time';
import { DecimalMark } from '../../ingest/columns/decimal-mark';
import { LabelColumn, NO_LABEL, NumberColumn } from '../../ingest/columns/readers';
import type { Sample, SampleColumn } from '../../ingest/columns/sample';
import { NO_TIME, TimeColumn } from '../../ingest/columns/time-column';
import { Rejections } from '../../ingest/rejections';
import { BATCH_ROWS, type Batch, type ReadPlan, type RecordTable } from '../../ingest/table';
import { emptyTicks, sliceColumns } from '../engine/columns';
import { MARKET_LIMITS, type TickColumns, type TradeOptions } from '../schema';
import { isOfficialPrice } from './conditions';
import { isOtherEvent } from './events';
import { isLobsterTrade, lobsterColumns } from './lobster';
import { isFilledVolume, listsOrders } from './orders';
import { priceUnitOf, type PriceUnit } from './price-units';
import { oppositeOfMaker, takerSide } from './sides';
import { tradeTimeStyle } from './time-of-day';
import { isQuote, type TradeColumns } from './trade-columns';

export const volumeOf = (roles: TradeColumns): SampleColumn | undefined =>
  roles.volume ?? roles['signed-volume'] ?? roles['running-volume'];

export class TickRows {
  readonly priceUnit?: PriceUnit;
  /** It has a bid and an ask too, and a row without a trade only moves those. */
  private readonly hasQuotes: boolean;
  /** Its rows are orders, of which one with nothing filled is no trade. */
  private readonly isOrders: boolean;
  negativeVolumes = 0;
  readonly plan: ReadPlan;
  readonly rejections: Rejections;
  readonly mark: DecimalMark;
  readonly time: TimeColumn;
  accepted = 0;
  /** Rows that are other events. */
  skipped = 0;
  /** Those of them that repeat an official open or close. */
  officialPrices = 0;
  private readonly price: NumberColumn;
  private readonly volume: NumberColumn;
  private readonly symbol: LabelColumn;
  private readonly date?: TimeColumn;
  private readonly suffix?: LabelColumn;
  private readonly event?: LabelColumn;
  private readonly condition?: LabelColumn;
  private readonly side?: LabelColumn;
  private readonly withSides: boolean;
  private readonly isOtherEvent: (event: string) => boolean;
  private readonly isOfficialPrice: (conditions: string) => boolean;
  private readonly unnamed: number;
  /** By symbol, where the file has only the volume so far. */
  private readonly totals: number[] = [];
  private readonly out = emptyTicks(BATCH_ROWS);

  constructor(
    private readonly table: RecordTable,
    sample: Sample,
    private readonly roles: TradeColumns,
    options: TradeOptions,
  ) {
    const volume = volumeOf(roles)!;
    const lobster = lobsterColumns(sample.columns);
    const timeOf = (column: SampleColumn, besideDate: boolean): TimeColumn =>
      new TimeColumn(
        column.index,
        column.index === lobster?.timestamp?.index
          ? 'clock seconds'
          : (tradeTimeStyle(column, besideDate) ?? 'plain'),
        column.cells,
        sample.firstNumber,
        options.dateOrder,
      );
    this.mark = new DecimalMark([...roles.price!.cells, ...volume.cells], table.separator, options.decimal);
    this.price = new NumberColumn(roles.price!.index, this.mark);
    this.volume = new NumberColumn(volume.index, this.mark);
    this.time = timeOf(roles.timestamp!, roles.date !== undefined);
    this.date = roles.date && timeOf(roles.date, false);
    this.symbol = new LabelColumn(roles.symbol?.index ?? -1);
    this.suffix = roles.suffix && new LabelColumn(roles.suffix.index);
    this.event = roles.event && new LabelColumn(roles.event.index);
    this.unnamed = this.symbol.codeOf(options.symbol ?? (roles.symbol ? '' : options.fallbackSymbol!));
    this.condition = roles.condition && new LabelColumn(roles.condition.index);
    this.withSides = options.withSides ?? false;
    const side = this.withSides ? (roles.side ?? roles['maker-side']) : undefined;
    // One column may say both what a row is and its side.
    this.side = side && (side.index === roles.event?.index ? this.event : new LabelColumn(side.index));
    this.isOtherEvent =
      roles.event && roles.event.index !== lobster?.event?.index
        ? isOtherEvent(roles.event)
        : (event) => !isLobsterTrade(event);
    this.isOfficialPrice = isOfficialPrice(sample.columns);
    this.priceUnit = priceUnitOf(sample, roles.price!);
    this.hasQuotes = sample.columns.filter(isQuote).length > 1;
    this.isOrders = listsOrders(sample.columns) && isFilledVolume(volume);
    this.rejections = new Rejections(table, sample);
    const columns = [
      this.price,
      this.volume,
      this.time,
      this.date,
      roles.symbol && this.symbol,
      this.suffix,
      this.event,
      this.condition,
      this.side === this.event ? undefined : this.side,
    ];
    const isBounded = sample.header.length >= 3 && !table.isNamed;
    this.plan = {
      firstRow: sample.firstRow,
      width: isBounded ? sample.header.length : Infinity,
      columns: columns.filter((column) => column !== undefined),
    };
  }

  get names(): string[] {
    return this.symbol.names;
  }

  get dateOrder(): TimeColumn['order'] {
    return (this.date ?? this.time).order;
  }

  /** The ticks last until the next batch. */
  take(batch: Batch): TickColumns {
    const { count, slipped, firstNumber } = batch;
    if (slipped.length > 0)
      throw new InputError(
        `Row ${firstNumber + slipped[0]} has more cells than the header. A number may hold an unquoted "${this.table.separator}".`,
      );
    if (!this.roles.symbol) this.symbol.codes = new Int32Array(count).fill(this.unnamed);
    if (this.suffix) this.joinSuffixes(this.suffix, count);
    if (this.date) this.addDates(this.date, count);
    const perWhole = this.priceUnit?.perWhole;
    if (perWhole)
      this.price.values = this.price.values.map((price) => (price < 2 ** 63 ? price / perWhole : NaN));
    const sides = this.withSides ? this.sidesOf(count) : undefined;
    if (this.roles['signed-volume']) this.volume.values = this.volume.values.map(Math.abs);
    if (this.roles['running-volume']) this.takeDifferences(count);
    if (this.names.length >= MARKET_LIMITS.scannedSymbols)
      throw new InputError(
        `The file has too many symbols. The limit is ${formatCount(MARKET_LIMITS.scannedSymbols - 1)}.`,
      );
    const ticks = this.allValid(count, sides) ?? this.validRows(batch, sides);
    this.accepted += ticks.prices.length;
    return ticks;
  }

  private sidesOf(count: number): Int8Array | undefined {
    const { side, roles } = this;
    if (!side)
      return roles['signed-volume'] && Int8Array.from(this.volume.values.subarray(0, count), Math.sign);
    const byCode = side.names.map(roles.side ? takerSide : oppositeOfMaker);
    return Int8Array.from(side.codes.subarray(0, count), (code) => byCode[code] ?? 0);
  }

  /** The usual batch needs no copy. */
  private allValid(count: number, sides?: Int8Array): TickColumns | undefined {
    if (this.isOrders || this.event?.names.some(this.isOtherEvent)) return undefined;
    if (this.condition?.names.some(this.isOfficialPrice)) return undefined;
    const [{ codes }, { seconds, nanos }, { symbols }] = [this.symbol, this.time, this.out];
    const [prices, volumes] = [this.price.values, this.volume.values];
    if (!areValid(count, prices, volumes, seconds, codes) || (this.hasQuotes && prices.includes(0)))
      return undefined;
    symbols.set(codes);
    return { symbols: symbols.subarray(0, count), prices, volumes, seconds, nanos, ...(sides && { sides }) };
  }

  private validRows(batch: Batch, sides?: Int8Array): TickColumns {
    const { out, roles, event, condition } = this;
    const isOther = event?.names.map(this.isOtherEvent);
    const isOfficial = condition?.names.map(this.isOfficialPrice);
    let count = 0;
    for (let row = 0; row < batch.count; row++) {
      const price = this.price.values[row];
      const volume = this.volume.values[row];
      const second = this.time.seconds[row];
      const symbol = this.symbol.codes[row] === NO_LABEL ? this.unnamed : this.symbol.codes[row];
      if (volume < 0) this.negativeVolumes++;
      if (this.isOrders ? volume === 0 : event && isOther![event.codes[row]]) this.skipped++;
      else if (this.hasQuotes && !price && !volume && second !== NO_TIME) this.skipped++;
      else if (condition && isOfficial![condition.codes[row]]) {
        this.skipped++;
        this.officialPrices++;
      } else if (Number.isNaN(price))
        this.rejections.add(batch, row, ['price', roles.price!], second === NO_TIME && Number.isNaN(volume));
      else if (!(volume >= 0))
        this.rejections.add(
          batch,
          row,
          roles['running-volume'] ? 'no earlier total to take its volume from' : ['volume', volumeOf(roles)!],
        );
      else if (second === NO_TIME)
        this.rejections.add(
          batch,
          row,
          this.date?.seconds[row] === NO_TIME ? ['date', roles.date!] : ['time', roles.timestamp!],
        );
      else if (symbol === NO_LABEL) this.rejections.add(batch, row, 'no symbol');
      else {
        if (sides) sides[count] = sides[row];
        out.symbols[count] = symbol;
        out.prices[count] = price;
        out.volumes[count] = volume;
        out.seconds[count] = second;
        out.nanos[count++] = this.time.nanos[row];
      }
    }
    return sliceColumns({ ...out, sides }, 0, count);
  }

  /** Two classes of a share are two instruments. */
  private joinSuffixes({ codes, names }: LabelColumn, count: number): void {
    const { symbol } = this;
    for (let row = 0; row < count; row++)
      if (codes[row] !== NO_LABEL && symbol.codes[row] !== NO_LABEL)
        symbol.set(row, `${symbol.names[symbol.codes[row]]}.${names[codes[row]]}`);
  }

  private addDates({ seconds: days }: TimeColumn, count: number): void {
    const { seconds } = this.time;
    for (let row = 0; row < count; row++)
      seconds[row] =
        days[row] === NO_TIME || seconds[row] === NO_TIME
          ? NO_TIME
          : days[row] - (days[row] % DAY_SECONDS) + seconds[row];
  }

  /** A total that falls has started again, as it does each day. */
  private takeDifferences(count: number): void {
    const { values } = this.volume;
    for (let row = 0; row < count; row++) {
      const [symbol, total] = [this.symbol.codes[row] + 1, values[row]];
      if (Number.isNaN(total)) continue;
      const step = Number((total - this.totals[symbol]).toPrecision(12));
      values[row] = step < 0 ? total : step;
      this.totals[symbol] = total;
    }
  }
}

function areValid(
  count: number,
  prices: Float64Array,
  volumes: Float64Array,
  seconds: Uint32Array,
  symbols: Int32Array,
): boolean {
  for (let row = 0; row < count; row++)
    if (!(volumes[row] + prices[row] * 0 >= 0) || seconds[row] === NO_TIME || symbols[row] < 0) return false;
  return true;
}
