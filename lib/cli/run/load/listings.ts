import { InputError } from '../../../errors';
import { formatCount, plural } from '../../../format/numbers';
import { unconvertedWarnings } from '../../../ingest/cells/money-unit';
import { isMissing, parseNumberCell } from '../../../ingest/cells/number';
import { DecimalMark } from '../../../ingest/columns/decimal-mark';
import { TextColumn } from '../../../ingest/columns/readers';
import { wordsOf } from '../../../ingest/columns/roles';
import { givenRoles, isFiller, namesOfRoles, sampleOf, type Roles } from '../../../ingest/columns/sample';
import { openTable } from '../../../ingest/open';
import { askRole } from '../../../ingest/questions';
import type { RecordOptions } from '../../../ingest/schema';
import type { RecordTable } from '../../../ingest/table';
import { MARKET_LIMITS } from '../../../markets/schema';
import { batchOf } from '../../../warehouse/load/writer';
import { withSource } from '../../input';
import { compileKernel } from '../../kernels';
import { describeColumns } from '../../output';
import { optionsOf } from '../../record-flags';
import type { Job, LoadFlags } from './job';

/** Each role's names, the best first. */
const NAMES = {
  symbol: ['symbol', 'ticker', 'ticker symbol', 'act symbol', 'code'],
  name: ['name', 'security name', 'company name', 'company', 'security', 'description'],
  sector: ['sector', 'gics sector', 'industry'],
  close: [
    'previous close',
    'prev close',
    'prior close',
    'close',
    'last close',
    'last sale',
    'last price',
    'price',
  ],
};
type Role = keyof typeof NAMES;
type Listing = [symbol: string, name: string | null, sector: string | null, close: number];

const ROLES = Object.keys(NAMES) as Role[];
const COLUMNS = 'symbol, name, sector, previous_close';

const keyOf = (label: string): string => wordsOf(label).join(' ');

async function readListings(
  table: RecordTable,
  options: RecordOptions,
  into: Map<string, Listing>,
): Promise<Roles<Role>> {
  const headerRow = table.head.findIndex((cells) => cells.some((cell) => NAMES.symbol.includes(keyOf(cell))));
  const sample = sampleOf(table, Math.max(0, headerRow));
  const { given: roles, free } = givenRoles(sample, options.roles, ROLES);
  for (const role of ROLES)
    roles[role] ??= NAMES[role]
      .map((name) => free.find((column) => keyOf(column.name) === name))
      .find(Boolean);
  if (!roles.symbol) throw askRole('symbol', 'No column of symbols was found.');
  const mark = new DecimalMark(roles.close?.cells ?? [], table.separator, options.decimal);
  const columns = ROLES.map((role) => roles[role] && new TextColumn(roles[role].index));
  const width = table.isNamed ? Infinity : sample.columns.length;
  const own = new Map<string, Listing>();
  for await (const batch of table.read({
    firstRow: sample.firstRow,
    width,
    columns: columns.filter((each) => each !== undefined),
  })) {
    if (batch.slipped.length > 0)
      throw new InputError(`Row ${batch.firstNumber + batch.slipped[0]} has more cells than the header.`);
    for (let row = 0; row < batch.count; row++) {
      const number = batch.firstNumber + row;
      const [symbol, name, sector, price] = columns.map((column) => column?.cells[row] ?? '');
      if ((!symbol || symbol === roles.symbol.name) && isFiller(batch.cells(row), sample.header)) continue;
      if (!symbol) throw new InputError(`Row ${number} has no symbol.`);
      const close = parseNumberCell(price, mark.for(price, number));
      if (Number.isNaN(close) && !isMissing(price))
        throw new InputError(`Row ${number} has "${price}" for its close, which is not a number.`);
      const listing: Listing = [symbol, name || null, sector || null, close];
      if (String(own.get(symbol) ?? listing) !== String(listing))
        throw new InputError(`Row ${number} lists ${symbol} again, differently.`);
      own.set(symbol, listing);
      if (into.set(symbol, listing).size > MARKET_LIMITS.symbols)
        throw new InputError(
          `There are more than ${formatCount(MARKET_LIMITS.symbols)} symbols, which is the limit.`,
        );
    }
  }
  if (own.size === 0) throw new InputError('It has no listing to load.');
  return roles;
}

/** A symbol's row replaces any that it had. */
export async function listingsJob(home: URL, paths: string[], flags: LoadFlags): Promise<Job> {
  const [kernel, options] = [await compileKernel(home, 'ingest'), optionsOf(flags)];
  const listings = new Map<string, Listing>();
  const [lines, warnings]: string[][] = [[], []];
  for (const path of paths) {
    await withSource(path, async (source) => {
      const table = await openTable(source, kernel, options);
      const roles = await readListings(table, options, listings);
      lines.push(`${path}: ${describeColumns(namesOfRoles(roles))}`);
      warnings.push(...table.warnings, ...unconvertedWarnings(roles.close?.name));
    });
  }
  return {
    async prepare(writer) {
      await writer.stage(
        'load_listings',
        { symbol: 'VARCHAR', name: 'VARCHAR', sector: 'VARCHAR', previous_close: 'DOUBLE' },
        batchOf([...listings.values()]),
      );
      return [
        { sql: 'DELETE FROM listings WHERE symbol IN (SELECT symbol FROM load_listings)' },
        { sql: `INSERT INTO listings (${COLUMNS}) SELECT ${COLUMNS} FROM load_listings` },
      ];
    },
    report: () => ({
      result: { table: 'listings', rows: listings.size, warnings },
      lines: [`${plural(listings.size, 'listing')}.`, ...lines],
    }),
  };
}
