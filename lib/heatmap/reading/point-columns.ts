// Works out which columns hold a point's place and amount.
import { InputError } from '../../errors';
import { conversionOf } from '../../ingest/cells/money-unit';
import { isNumberCell } from '../../ingest/cells/number';
import { isCounter, isProduct } from '../../ingest/columns/evidence';
import { BY_WORD, columnsFor, hasWord, rankOf, type NamedRole } from '../../ingest/columns/roles';
import {
  givenRoles,
  quoteAll,
  sampleOf,
  type Roles,
  type Sample,
  type SampleColumn,
} from '../../ingest/columns/sample';
import { askRole } from '../../ingest/questions';
import type { RecordTable } from '../../ingest/table';
import { POINT_ROLES, type PointFileOptions, type PointRole } from '../schema';
import { isGeometry, parsePlace } from './coordinates';
import { describeNetting, findDebitAndCredit, findDirection } from './debit-credit';
import { findTime } from './time-column';

export type PointRoles = Roles<PointRole>;

const MOST_TITLE_ROWS = 50;
const FEWEST_COUNTED = 8;
/** Numbers that name, date or describe something, and make no sense summed. */
const LABEL =
  /^(id|fid|objectid|no|number|index|zip|zipcode|postcode|code|year|month|hour|age|version|uid|changeset|phone|unnamed|altitude|elevation|accuracy)$/;
/** A part of an amount, or a figure about it. */
const NOT_THE_AMOUNT =
  /^(fees?|tax(es)?|vat|gst|tips?|tolls?|surcharge|discount|commission|shipping|freight|interest|balance|rate|pct|percent|unit|avg|average|mwst|gebuhr|steuer)$/;
const AMOUNT_ROLES = ['value', 'debit', 'credit', 'direction'] as const;
const QUANTITY = /^(quantity|qty|units|menge|anzahl)$/;

const namesOf = (columns: SampleColumn[]): string[] => columns.map(({ name }) => name);
const fits = (cells: string[], role: NamedRole): boolean =>
  cells.some((cell) => cell.length < 80 && rankOf(cell, role) < Infinity);

function rolesOf({ roles, latitude, longitude, value }: PointFileOptions): Record<string, string> {
  const short = Object.entries({ latitude, longitude, value }).flatMap(([role, name]) =>
    name === undefined ? [] : [[name, role]],
  );
  return { ...Object.fromEntries(short), ...roles };
}

export const namesPlace = (cells: string[]): boolean =>
  cells.filter(Boolean).length > 1 && fits(cells, 'latitude') && fits(cells, 'longitude');

export function samplePoints(table: RecordTable, options: PointFileOptions): Sample {
  if (table.isNamed) return sampleOf(table, 0);
  const head = table.head.slice(0, MOST_TITLE_ROWS);
  const given = Object.keys(rolesOf(options));
  const named = head.findIndex(
    (cells) =>
      namesPlace(cells) ||
      (given.length > 0 && given.every((name) => cells.includes(name) && !isNumberCell(name))),
  );
  if (named >= 0) return sampleOf(table, named);
  const firstData = Math.max(
    0,
    head.findIndex((cells) => cells.some((cell) => isNumberCell(cell) || !Number.isNaN(parsePlace(cell)[0]))),
  );
  return sampleOf(table, firstData - 1, firstData);
}

/** The best match, unless others tie with it. */
function onlyOne(role: PointRole, found: (SampleColumn & { rank: number })[]): SampleColumn | undefined {
  const tied = found.filter(({ rank }) => rank === found[0].rank);
  if (tied.length > 1)
    throw askRole(role, `The ${role} could be in any of ${quoteAll(namesOf(tied))}.`, namesOf(tied));
  return tied[0];
}

/** A pair in one cell is read by its column's name, or by which figure passes 90. */
function findPair(free: SampleColumn[]): PointRoles | undefined {
  const mostly = ({ cells }: SampleColumn, test: (cell: string) => boolean): boolean =>
    cells.filter(test).length * 2 > cells.filter(Boolean).length;
  const geometries = free
    .filter((column) => mostly(column, isGeometry))
    .map((column) => ({ ...column, rank: 0 }));
  if (geometries.length > 0) return { 'lon-lat': onlyOne('lon-lat', geometries) };
  const pair = free.find(
    (column) =>
      (rankOf(column.name, 'place') < Infinity || fits([column.name], 'latitude')) &&
      !column.isNumeric &&
      mostly(column, (cell) => !Number.isNaN(parsePlace(cell)[0])),
  );
  if (!pair) return undefined;
  const passes90 = (at: number): boolean => pair.cells.some((cell) => Math.abs(parsePlace(cell)[at]) > 90);
  if (/lat.*(lon|lng)/i.test(pair.name) || (passes90(1) && !passes90(0))) return { 'lat-lon': pair };
  if (/(lon|lng).*lat/i.test(pair.name) || (passes90(0) && !passes90(1))) return { 'lon-lat': pair };
  const replies = (['lat-lon', 'lon-lat'] as const).map((role) => ({
    label: POINT_ROLES[role],
    options: { roles: { [pair.name]: role } },
  }));
  throw Object.assign(
    askRole('lat-lon', `In "${pair.name}", the latitude or the longitude could come first.`, [pair.name]),
    { replies },
  );
}

function findPlace(sample: Sample, free: SampleColumn[], given: PointRoles): PointRoles {
  if (given['lon-lat'] || given['lat-lon']) return {};
  const [latitudes, longitudes] = (['latitude', 'longitude'] as const).map((role, at, both) =>
    columnsFor(free, role).filter(
      ({ name, rank }) =>
        rank < rankOf(name, both[1 - at]) && (rank < BY_WORD || rankOf(name, both[1 - at]) === Infinity),
    ),
  );
  // Of several pairs, naming one half picks the other.
  const stem = ({ name }: SampleColumn): string =>
    name.toLowerCase().replace(/lat(itude)?|lo?ng?(itude)?/, '');
  const partners = <Found extends SampleColumn>(found: Found[], half?: SampleColumn): Found[] => {
    const alike = found.filter((column) => half && stem(column) === stem(half));
    return alike.length > 0 ? alike : found;
  };
  const latitude = given.latitude ?? onlyOne('latitude', partners(latitudes, given.longitude));
  const longitude = given.longitude ?? onlyOne('longitude', partners(longitudes, latitude));
  if (latitude && longitude) return { latitude, longitude };
  const pair = findPair(free);
  if (pair) return pair;
  const missing = latitude ? 'longitude' : 'latitude';
  const axis = free.filter(
    ({ name, numbers }) =>
      name.toLowerCase() === (latitude ? 'x' : 'y') && !numbers.some((number) => Math.abs(number) > 180),
  );
  const found =
    sample.header.length > 0 ? namesOf(sample.columns) : sample.columns.map(({ cells }) => cells[0] ?? '');
  throw askRole(
    missing,
    `No header names a ${missing} column. It should read like latitude,longitude,amount, and the file starts with ${quoteAll(found)}.`,
    namesOf(axis),
  );
}

function findValue(free: SampleColumn[], warnings: string[]): SampleColumn | undefined {
  const isLabel = (column: SampleColumn): boolean =>
    hasWord(column.name, LABEL) ||
    (['time', 'date', 'category', 'currency', 'latitude', 'longitude'] as const).some(
      (role) => rankOf(column.name, role) < BY_WORD || (role !== 'currency' && fits([column.name], role)),
    );
  const named = columnsFor(free, 'value').filter(
    (column) => !isLabel(column) && (column.isNumeric || column.rank < BY_WORD),
  );
  const whole = named.filter(({ name }) => !hasWord(name, NOT_THE_AMOUNT));
  const numeric = free.filter(
    (column) =>
      column.isNumeric && !isLabel(column) && !(column.cells.length >= FEWEST_COUNTED && isCounter(column)),
  );
  const [best] = whole;
  // Beside a price and a quantity, their product is what was spent.
  const total =
    best &&
    rankOf(best.name, 'price') < BY_WORD &&
    numeric.find((column) =>
      numeric.some(
        (quantity) =>
          quantity !== column && quantity.index !== best.index && isProduct(column, best, quantity),
      ),
    );
  if (total) return total;
  const quantity = numeric.find(
    ({ name, numbers }) => hasWord(name, QUANTITY) && numbers.some((count) => count > 1),
  );
  if (quantity && best && hasWord(best.name, /^price$/) && !hasWord(best.name, /^total$/))
    warnings.push(
      `"${best.name}" is summed as it is. If it is for one unit, add a column that multiplies it by "${quantity.name}".`,
    );
  // Of fare_amount and total_amount, the total is meant.
  const totals = whole.filter(
    ({ name, rank }) => rank >= BY_WORD && best.rank >= BY_WORD && hasWord(name, /^(total|gesamt)$/),
  );
  if (best) return totals.length === 1 ? totals[0] : onlyOne('value', whole);
  const [only] = numeric;
  if (numeric.length > 1 || (only && hasWord(only.name, NOT_THE_AMOUNT)))
    throw askRole(
      'value',
      numeric.length > 1
        ? `The value could be in any of ${quoteAll(namesOf(numeric))}.`
        : `"${only.name}" is the only figure, and may be a part of the amount and not all of it.`,
      namesOf(numeric),
    );
  warnings.push(
    only
      ? `"${only.name}" is taken as the amount.`
      : 'The file has no column of amounts, so its points are only counted.',
  );
  return only;
}

/** One column of amounts comes before a debit and a credit, unless the user gave one of those its role. */
function findAmount(free: SampleColumn[], roles: PointRoles, warnings: string[]): void {
  const side = roles.debit ?? roles.credit;
  if (side && roles.value)
    throw new InputError('Give either a value column, or a debit and a credit column.', 'value');
  const hasValue =
    roles.value || columnsFor(free, 'value').some(({ rank, isNumeric }) => rank < BY_WORD && isNumeric);
  const sides = side || !hasValue ? findDebitAndCredit(free, roles) : undefined;
  if (sides) Object.assign(roles, sides, { direction: undefined });
  else if (side) {
    const lacking = roles.debit ? 'credit' : 'debit';
    const figures = namesOf(free.filter(({ isNumeric }) => isNumeric));
    throw askRole(lacking, `"${side.name}" needs a ${lacking} column beside it, or the role value.`, figures);
  } else {
    roles.value ??= findValue(free, warnings);
    roles.direction = roles.value && (roles.direction ?? findDirection(free, roles.value));
  }
  warnings.push(...describeNetting(roles));
}

/** What the amounts are called, or null where the points are only counted. */
export function amountName({ value, debit, credit }: PointRoles): string | null {
  const named = ({ name }: SampleColumn): string => name + conversionOf(name);
  return debit && credit ? `${named(debit)} − ${named(credit)}` : value ? named(value) : null;
}

/** Fills `roles` as far as it gets, so that a question can show what was settled. */
export function findPointRoles(
  sample: Sample,
  options: PointFileOptions,
  roles: PointRoles,
  warnings: string[],
): void {
  const { given, free } = givenRoles(sample, rolesOf(options), Object.keys(POINT_ROLES) as PointRole[]);
  Object.assign(roles, given, findPlace(sample, free, given));
  if (sample.columns.every(({ cells }) => cells.length === 0))
    throw new InputError('The file has a header and no rows.');
  const rest = free.filter(({ index }) => !Object.values(roles).some((column) => column?.index === index));
  roles.time ??= findTime(rest, warnings);
  const sidesOf = (sides: RegExp): SampleColumn | undefined =>
    rest.find(
      ({ index, cells }) =>
        [roles.latitude, roles.longitude].some(
          (column) => column && index > column.index && index <= column.index + 3,
        ) && cells.every((cell) => sides.test(cell)),
    );
  roles['north-south'] ??= sidesOf(/^[NS]$/);
  roles['east-west'] ??= sidesOf(/^[EW]$/);
  roles.category ??= columnsFor(rest, 'category')[0];
  roles.currency ??= columnsFor(rest, 'currency').find(({ isNumeric }) => !isNumeric);
  if (options.countOnly) for (const role of AMOUNT_ROLES) roles[role] = undefined;
  else findAmount(rest, roles, warnings);
}
