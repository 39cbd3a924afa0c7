import { addAbortSignal } from 'node:stream';
import { succeedsWithin, untilAborted } from '../abort';
import { messageOf, SourceError } from '../errors';
import type { SnowflakeSettings } from './settings';
import { loadSnowflakeSdk, type Connection, type Pool, type RowStatement } from './snowflake-sdk';
import type { Backend, Query, Row } from './warehouse';

const BATCH_ROWS = 4096;
const MOST_CONNECTIONS = 8;
const CANCEL_WAIT_MS = 2000;
/** About as long as a sign-in takes, which is the other way to get a session. */
const RETURN_WAIT_MS = 1000;
/** The session is invalid, gone, past its master token, or closed: only a new sign-in helps. */
const DEAD_SESSION_CODES = new Set(['390104', '390111', '390114', '407002']);

const isDeadSession = (error: unknown): boolean =>
  DEAD_SESSION_CODES.has(String((error as { code?: unknown } | null)?.code));

export function signInFailure(cause: unknown): SourceError {
  // The pool keeps nothing of the SDK's error but its message.
  return /network error|request to snowflake failed/i.test(messageOf(cause))
    ? new SourceError(
        'warehouse_unavailable',
        'Snowflake could not be reached. Check SNOWFLAKE_ACCOUNT and the network.',
        { cause },
      )
    : new SourceError(
        'warehouse_sign_in',
        "Signing in to Snowflake failed. Check the SNOWFLAKE_ settings; the server's log has the cause.",
        { cause },
      );
}

async function* batchesOf(statement: RowStatement, signal: AbortSignal): AsyncGenerator<Row[]> {
  let batch: Row[] = [];
  for await (const row of addAbortSignal(signal, statement.streamRows())) {
    if (batch.push(row as Row) < BATCH_ROWS) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

export class SnowflakeBackend implements Backend {
  private pool?: Pool<Connection>;
  /** The sessions of cancelled queries, on their way back to the pool. */
  private readonly returning = new Set<Promise<unknown>>();

  constructor(
    private readonly settings: SnowflakeSettings,
    private readonly timeoutSeconds: number,
  ) {}

  async *stream(query: Query, signal: AbortSignal): AsyncGenerator<Row[]> {
    let delivered = false;
    try {
      for await (const batch of this.attempt(query, signal)) {
        delivered = true;
        yield batch;
      }
    } catch (error) {
      // A session can die between the pool's test and the query.
      if (delivered || !isDeadSession(error)) throw error;
      yield* this.attempt(query, signal);
    }
  }

  async close(): Promise<void> {
    if (this.pool) await succeedsWithin(CANCEL_WAIT_MS, this.retire(this.pool));
  }

  private async *attempt({ sql, binds }: Query, signal: AbortSignal): AsyncGenerator<Row[]> {
    const { pool, connection } = await this.borrow(signal);
    let running: RowStatement | undefined;
    let reusable = true;
    const completed = new Promise<RowStatement>((resolve, reject) => {
      running = connection.execute({
        sqlText: sql,
        binds,
        streamResult: true,
        rowMode: 'array',
        // The zone is otherwise Los Angeles. The SDK cannot set one at sign-in, so each statement carries it.
        parameters: { STATEMENT_TIMEOUT_IN_SECONDS: Math.ceil(this.timeoutSeconds), TIMEZONE: 'UTC' },
        complete(error, statement) {
          running = undefined;
          reusable = !isDeadSession(error);
          if (error) reject(error);
          else resolve(statement as RowStatement);
        },
      }) as RowStatement;
    });
    const giveBack = (): Promise<void> =>
      reusable && !running ? pool.release(connection) : pool.destroy(connection);
    try {
      yield* batchesOf(await untilAborted(completed, signal), signal);
    } finally {
      running?.cancel(() => {});
      // Cancelling does not stop the SDK's retries, so a session whose statement does not end is ended itself.
      if (running) this.expectBack(succeedsWithin(CANCEL_WAIT_MS, completed).then(giveBack));
      else void giveBack();
    }
  }

  private expectBack(session: Promise<unknown>): void {
    const back: Promise<unknown> = session.catch(() => {}).then(() => this.returning.delete(back));
    this.returning.add(back);
  }

  private async borrow(signal: AbortSignal): Promise<{ pool: Pool<Connection>; connection: Connection }> {
    const snowflake = await loadSnowflakeSdk();
    // A pan cancels one query and starts the next at once.
    if (this.pool?.available === 0 && this.returning.size > 0)
      await untilAborted(succeedsWithin(RETURN_WAIT_MS, Promise.race(this.returning)), signal);
    const { signIn, ...place } = this.settings;
    const pool = (this.pool ??= snowflake.createPool(
      { ...place, ...signIn, application: 'Fanline', rowStreamHighWaterMark: BATCH_ROWS },
      { min: 0, max: MOST_CONNECTIONS, testOnBorrow: true },
    ));
    const acquired = pool.acquire();
    const prompt = succeedsWithin(CANCEL_WAIT_MS, acquired);
    try {
      return { pool, connection: await untilAborted(acquired, signal) };
    } catch (error) {
      if (!signal.aborted) throw signInFailure(error);
      const released = acquired.then((late) => pool.release(late)).catch(() => {});
      // In an outage, sign-ins back off for minutes and would fill the pool long after it ends.
      const retireIfIdle = (): void => void (pool.borrowed === 0 && this.retire(pool));
      this.expectBack(prompt.then((came) => (came ? released : retireIfIdle())));
      throw error;
    }
  }

  private async retire(pool: Pool<Connection>): Promise<void> {
    if (this.pool === pool) this.pool = undefined;
    await pool
      .drain()
      .then(() => pool.clear())
      .catch(() => {});
  }
}
