import { existsSync, readFileSync } from 'node:fs';
import { InputError, messageOf } from '../../errors';
import { probeRelay } from '../../feed/server/ask-relay';
import { formatCount, listSome, plural } from '../../format/numbers';
import { probeHeatmap } from '../../heatmap/server/queries';
import { probeDrain, probeLogs } from '../../logs/server/source';
import { listListings } from '../../markets/server/queries';
import { probeFeed } from '../../markets/server/probe';
import { probeDay } from '../../feed/server/day-settings';
import { probeGrants } from '../../portfolios/server/grants';
import { probeOwners, probePortfolios, type PortfolioFault } from '../../portfolios/server/probe';
import { settingProblems } from '../../server/check-settings';
import { withoutSecrets } from '../../server/log';
import { probeProvider } from '../../server/auth/probe';
import { checkSecretLength, misspeltSettings } from '../../server/setting-doubts';
import { accessSettings, serverLimits } from '../../server/settings';
import { openWarehouse } from '../../warehouse/connect';
import type { Warehouse } from '../../warehouse/warehouse';
import { compileKernel } from '../kernels';
import { printResult } from '../output';

interface Check {
  name: string;
  ok: boolean;
  detail: string;
}

/** Notes what works, but perhaps not as meant. It fails no check. */
type Warn = (warning: string) => void;

const SOURCE_WAIT_MS = 15_000;
const KINDS = {
  sample: 'Sample data: no warehouse is set.',
  duckdb: 'The DuckDB file opens.',
  snowflake: 'Signed in to Snowflake.',
};

/** Ops run this at their own terminal, so it shows the causes that a browser never gets. */
function describeFailure(error: unknown): string {
  const cause = error instanceof Error && error.cause ? ` Cause: ${messageOf(error.cause)}` : '';
  return withoutSecrets(messageOf(error) + cause).replace(/\s+/g, ' ');
}

async function check(name: string, work: () => Promise<string>): Promise<Check> {
  try {
    return { name, ok: true, detail: await work() };
  } catch (error) {
    return { name, ok: false, detail: describeFailure(error) };
  }
}

async function checkSettings(home: URL, warn: Warn): Promise<string> {
  const example = new URL('.env.example', home);
  if (existsSync(example))
    for (const doubt of misspeltSettings(process.env, readFileSync(example, 'utf8'))) warn(doubt);
  const problems = settingProblems(process.env);
  if (problems.length > 0) throw new InputError(problems.join(' '));
  checkSecretLength(process.env, 'RELAY_SECRET', 'read the ticks and logs');
  return 'All are well formed.';
}

async function checkAccess(): Promise<string> {
  const access = accessSettings(process.env);
  if (access.mode === 'open')
    return process.env.FANLINE_AUTH
      ? 'Open to anyone who can reach it, by FANLINE_AUTH=none.'
      : 'Open, with sample data only.';
  if (access.mode !== 'oidc')
    return 'No sign-in is set, so data is served on loopback only, and never on Vercel.';
  return probeProvider(access.oidc);
}

async function checkListings(warehouse: Warehouse): Promise<string> {
  const { listings, absent } = await listListings(warehouse);
  return absent
    ? 'Not used. This warehouse has no listings table, or none that Fanline may read. Markets shows symbols without names.'
    : `${plural(listings.length, 'symbol')}.`;
}

async function checkPortfolios(warehouse: Warehouse, warn: Warn): Promise<Check[]> {
  let faults: PortfolioFault[] = [];
  const all = await check('Portfolios', async () => {
    const found = await probePortfolios(warehouse, serverLimits(process.env).queries);
    faults = found.faults;
    for (const [doubt, ids] of found.doubts)
      warn(`In ${listSome(ids.map((id) => JSON.stringify(id)))}: ${doubt}`);
    const total = plural(found.portfolios, 'portfolio');
    if (found.unread > 0)
      throw new InputError(
        `The warehouse failed for one after another, so ${formatCount(found.unread)} of ${total} were not read.`,
      );
    if (faults.length > 0) throw new InputError(`${formatCount(faults.length)} of ${total} cannot be used.`);
    return `${total}; read the weights and history of each.`;
  });
  const lines = faults.map(({ id, name, error }) => ({
    name: 'Portfolio',
    ok: false,
    detail: `${JSON.stringify(name)} (${JSON.stringify(id)}): ${describeFailure(error)}`,
  }));
  return [all, ...lines];
}

async function checkWarehouse(warn: Warn): Promise<Check[]> {
  let warehouse: Warehouse | undefined;
  const checks = [
    await check('Warehouse', async () => {
      warehouse = openWarehouse(process.env);
      await warehouse.rows({ sql: 'SELECT 1' });
      return KINDS[warehouse.kind];
    }),
  ];
  if (checks[0].ok) {
    checks.push(...(await checkPortfolios(warehouse!, warn)));
    checks.push(await check('Weights', () => probeOwners(warehouse!, warn)));
    checks.push(await check('Grants', () => probeGrants(warehouse!, warn)));
    checks.push(await check('Listings', () => checkListings(warehouse!)));
    checks.push(await check('Transactions', () => probeHeatmap(warehouse!)));
  }
  await warehouse?.close();
  return checks;
}

export async function doctor(home: URL, flags: { json?: boolean }): Promise<void> {
  const warnings: string[] = [];
  const warn: Warn = (warning) => warnings.push(withoutSecrets(warning));
  const probe = (name: string, run: typeof probeFeed, kernel: string): Promise<Check> =>
    check(name, async () =>
      process.env.RELAY_URL
        ? probeRelay(process.env, `/api/${kernel}/stream`, AbortSignal.timeout(SOURCE_WAIT_MS))
        : run(process.env, AbortSignal.timeout(SOURCE_WAIT_MS), await compileKernel(home, kernel)),
    );
  const running = [
    check('Settings', () => checkSettings(home, warn)),
    check('Access', checkAccess),
    checkWarehouse(warn),
    probe('Feed', probeFeed, 'markets'),
    process.env.FEED_URL ? check('Day', async () => probeDay(process.env)) : [],
    probe('Logs', (env, signal, kernel) => probeLogs(env, signal, kernel, warn), 'logs'),
    process.env.LOGS_DRAIN_SECRET ? check('Drain', async () => probeDrain(process.env)) : [],
  ];
  const checks = (await Promise.all(running)).flat();
  const failed = checks.filter(({ ok }) => !ok);
  printResult({ ok: failed.length === 0, checks, warnings }, flags.json, () =>
    checks.map(({ name, ok, detail }) => `${ok ? 'ok    ' : 'FAILED'} ${name.padEnd(13)}${detail}`),
  );
  for (const { name, detail } of flags.json ? failed : []) console.error(`fanline: ${name}: ${detail}`);
  if (failed.length > 0 && !flags.json)
    console.error(`fanline: failed: ${[...new Set(failed.map(({ name }) => name))].join(', ')}.`);
  // The Snowflake SDK goes on retrying for minutes after an outage.
  process.stdout.write('', () => process.exit(failed.length > 0 ? 2 : 0));
}
