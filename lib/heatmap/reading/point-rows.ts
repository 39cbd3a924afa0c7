// Turns batches of a table's rows into points, and counts the rows that are none.
import { plural } from '../../format/numbers';
import { conversionWarnings, inWholeUnits, moneyUnitOf, type MoneyUnit } from '../../ingest/cells/money-unit';
import { isMissing, parseNumberCell } from '../../ingest/cells/number';
import { CurrencyEvidence, type CurrencyFinding } from '../../ingest/columns/currency';
import { DecimalMark } from '../../ingest/columns/decimal-mark';
import { LabelColumn, NumberColumn, TextColumn } from '../../ingest/columns/readers';
import type { Sample, SampleColumn } from '../../ingest/columns/sample';
import { Rejections } from '../../ingest/rejections';
import type { Batch, ReadPlan, RecordTable } from '../../ingest/table';
import { HEATMAP_LIMITS, type PointFileOptions, type Points } from '../schema';
import { parseCoordinate, parsePlace } from './coordinates';
import { columnNetter, directionOf, directionSigner } from './debit-credit';
import type { PointRoles } from './point-columns';

const TOTAL_LABEL = /^((grand )?totals?|sum|summe|gesamt):?$/i;
const HALF_CENT = 0.005;
/** A debit or credit that is no number must not pass for a blank one, which is NaN. */
const UNREADABLE = Infinity;

/** A point for each row: NaN throughout for one that is rejected, or is listed in `fillers` as no row of data at all. */
export interface PointBatch extends Points {
  fillers: number[];
}

/** Where a column of its own says west or south. */
function applySides(degrees: Float64Array, sides?: LabelColumn): void {
  sides?.codes.forEach(
    (code, row) => /^[WS]/i.test(sides.names[code] ?? '') && (degrees[row] = -Math.abs(degrees[row])),
  );
}

function applyUnit(amounts?: Float64Array, unit?: MoneyUnit): void {
  if (!amounts || !unit) return;
  for (let row = 0; row < amounts.length; row++) amounts[row] = inWholeUnits(amounts[row], unit);
}

export class PointRows {
  readonly plan: ReadPlan;
  readonly rejections: Rejections;
  readonly mark: DecimalMark;
  accepted = 0;
  private readonly coordinates?: [longitude: NumberColumn, latitude: NumberColumn];
  private readonly sides: (LabelColumn | undefined)[];
  private readonly place?: TextColumn;
  private readonly value?: NumberColumn;
  private readonly credit?: NumberColumn;
  /** Of `value` and of `credit`. */
  private readonly units: (MoneyUnit | undefined)[];
  private readonly direction?: LabelColumn;
  /** Turns `value` into debits less credits. */
  private readonly net?: () => void;
  private readonly currency?: LabelColumn;
  private readonly currencies = new CurrencyEvidence();
  /** In a typed array, because V8 boxes a local sum at every step of a loop that it optimised while running. */
  private readonly total = new Float64Array(1);
  private atZero = 0;

  constructor(
    table: RecordTable,
    sample: Sample,
    private readonly roles: PointRoles,
    options: PointFileOptions,
  ) {
    const { latitude, longitude, debit, credit, direction, currency } = roles;
    const value = roles.value ?? debit;
    // Degrees never reach a thousand, so their mark is always a decimal one.
    const degrees = [latitude, longitude]
      .flatMap((column) => column?.cells ?? [])
      .map((cell) => cell.replace(/^\D*\d+([.,])\d+\D*$/, '0$15'));
    const degreeMark = new DecimalMark(degrees, table.separator);
    const amountMark = new DecimalMark(
      [value, credit].flatMap((column) => column?.cells ?? []),
      ';',
      options.decimal,
    );
    this.mark = amountMark.known ? amountMark : new DecimalMark(degrees, table.separator);
    const pair = roles['lon-lat'] ?? roles['lat-lon'];
    if (pair) this.place = new TextColumn(pair.index);
    else
      this.coordinates = [
        new NumberColumn(longitude!.index, degreeMark, (cell) => parseCoordinate(cell, 'EW')),
        new NumberColumn(latitude!.index, degreeMark, (cell) => parseCoordinate(cell, 'NS')),
      ];
    [this.value, this.credit] = [value, credit].map(
      (column) =>
        column && new NumberColumn(column.index, this.mark, (cell, number) => this.parseAmount(cell, number)),
    );
    this.units = [value, credit].map((column) => moneyUnitOf(column?.name));
    if (debit && credit) {
      const net = columnNetter(debit, credit);
      this.net = () => net(this.value!.values, this.credit!.values);
    } else if (value && direction) {
      const [sign, labels] = [directionSigner(value, direction), new LabelColumn(direction.index)];
      this.direction = labels;
      this.net = () => sign(this.value!.values, labels);
    }
    this.currency = value && currency && new LabelColumn(currency.index);
    this.sides = [roles['east-west'], roles['north-south']].map(
      (column) => column && new LabelColumn(column.index),
    );
    this.rejections = new Rejections(table, sample);
    const columns = [
      ...(this.coordinates ?? []),
      ...this.sides,
      this.place,
      this.value,
      this.credit,
      this.direction,
      this.currency,
    ].filter((column) => column !== undefined);
    this.plan = {
      firstRow: sample.firstRow,
      width: table.isNamed ? Infinity : sample.columns.length,
      columns,
    };
  }

  /** The points last until the next batch. */
  take(batch: Batch): PointBatch {
    const { count } = batch;
    const [longitudes, latitudes] = this.coordinates?.map(({ values }) => values) ?? this.splitPlaces(count);
    [longitudes, latitudes].forEach((degrees, at) => applySides(degrees, this.sides[at]));
    [this.value, this.credit].forEach((column, at) => applyUnit(column?.values, this.units[at]));
    this.net?.();
    const amounts = this.value?.values ?? new Float64Array(count);
    const points: PointBatch = { longitudes, latitudes, amounts, fillers: [] };
    // An unquoted comma within a number would shift the columns after it.
    for (const row of batch.slipped) latitudes[row] = NaN;
    const slipped = new Set(batch.slipped);
    this.accepted += count;
    for (let row = this.nextDoubtful(points, 0); row < count; row = this.nextDoubtful(points, row + 1))
      this.judge(batch, row, points, slipped.has(row));
    return points;
  }

  findCurrency(): CurrencyFinding {
    for (const name of this.currency?.names ?? [])
      if (name !== this.roles.currency!.name) this.currencies.name(name.toUpperCase());
    return this.currencies.header((this.roles.value ?? this.roles.debit)?.name ?? '').finding();
  }

  warnings(): string[] {
    return [
      ...this.rejections.warnings(
        this.accepted,
        'point',
        'A point needs a latitude and a longitude in degrees, and an amount where the file has them.',
      ),
      ...[this.roles.value, this.roles.debit, this.roles.credit].flatMap((column) =>
        conversionWarnings(column?.name),
      ),
      ...this.findCurrency().warnings,
      this.atZero > 0 &&
        `Kept ${plural(this.atZero, 'row')} at exactly 0, 0, which some systems write for an unknown place.`,
    ].filter((warning) => warning !== false);
  }

  /** The hot loop. */
  private nextDoubtful({ longitudes, latitudes, amounts }: Points, from: number): number {
    const largest = HEATMAP_LIMITS.amount;
    const { total } = this;
    let row = from;
    for (; row < amounts.length; row++) {
      const amount = amounts[row];
      const isValid =
        Math.abs(latitudes[row]) <= 90 && Math.abs(longitudes[row]) <= 180 && Math.abs(amount) <= largest;
      if (!isValid || (Math.abs(amount - total[0]) < HALF_CENT && total[0] !== 0)) break;
      if (latitudes[row] === 0 && longitudes[row] === 0) this.atZero++;
      total[0] += amount;
    }
    return row;
  }

  private judge(
    batch: Batch,
    row: number,
    { longitudes, latitudes, amounts, fillers }: PointBatch,
    hasSlipped: boolean,
  ): void {
    const { roles, rejections } = this;
    const pair = roles['lon-lat'] ?? roles['lat-lon'];
    const before = rejections.count;
    const isBare = Number.isNaN(longitudes[row]) && (!this.value || !Number.isFinite(amounts[row]));
    if (hasSlipped) rejections.add(batch, row, 'more cells than the header', isBare);
    else if (!(Math.abs(latitudes[row]) <= 90))
      rejections.add(batch, row, pair ? ['place', pair] : ['latitude', roles.latitude!], isBare);
    else if (!(Math.abs(longitudes[row]) <= 180))
      rejections.add(batch, row, pair ? ['place', pair] : ['longitude', roles.longitude!]);
    else if (!(Math.abs(amounts[row]) <= HEATMAP_LIMITS.amount))
      rejections.add(batch, row, this.amountFault(batch, row));
    // A spreadsheet's last row may sum the coordinates too. The word alone proves nothing: a merchant can be named Total.
    else if (batch.cells(row).some((cell) => TOTAL_LABEL.test(cell)))
      rejections.add(batch, row, 'the total of the rows above');
    else return void (this.total[0] += amounts[row]);
    if (rejections.count === before) fillers.push(row);
    longitudes[row] = latitudes[row] = amounts[row] = NaN;
    this.accepted--;
  }

  private amountFault(batch: Batch, row: number): [role: string, column: SampleColumn] {
    const { value, debit, credit, direction } = this.roles;
    if (direction && Number.isNaN(directionOf(batch.cells(row)[direction.index] ?? '')))
      return ['debit or credit mark', direction];
    return ['amount', credit && this.credit!.values[row] === UNREADABLE ? credit : (value ?? debit!)];
  }

  private parseAmount(cell: string, number: number): number {
    const amount = parseNumberCell(cell, this.mark.for(cell, number));
    if (!Number.isNaN(amount)) this.currencies.amount(cell);
    else if (this.credit && (!isMissing(cell) || cell.startsWith('#'))) return UNREADABLE;
    return amount;
  }

  private splitPlaces(count: number): Float64Array[] {
    const [first, second] = [new Float64Array(count), new Float64Array(count)];
    this.place!.cells.forEach((cell, row) => ([first[row], second[row]] = parsePlace(cell)));
    return this.roles['lon-lat'] ? [first, second] : [second, first];
  }
}
