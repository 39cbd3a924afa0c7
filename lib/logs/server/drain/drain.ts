import { createHash } from 'node:crypto';
import { SourceError } from '../../../errors';
import { isSameSecret } from '../../../server/auth/relay-secret';
import { batchOfEntries } from '../../reading/batch';
import type { Entry } from '../../reading/entry';
import { DRAIN_LIMITS, type LogBatch } from '../../schema';
import { Allowance } from './allowance';
import { BodyReader, checkHeaders, isGzip, unpack } from './body';
import { bearerToken, isSigned, SIGNATURE_HEADER } from './credentials';
import { identityOf, readDelivery } from './delivery';
import { RecentKeys } from './recent-keys';

/** So that a viewer gets frames of a modest size, and the scorer's memory stays small. */
const BATCH_ENTRIES = 5000;

/** What became of a delivery's records. */
export interface Receipt {
  accepted: number;
  /** Had come before. */
  repeated: number;
  /** Were about the drain itself. */
  own: number;
  rejected: number;
  reason?: string;
}

export class RateError extends SourceError {
  constructor(readonly secondsToWait: number) {
    super(
      'busy',
      `The drain takes ${DRAIN_LIMITS.bytesPerSecond / 2 ** 20} MB a second, unpacked. Try again in ${secondsToWait} s.`,
    );
  }
}

const wrongSignature = (): SourceError =>
  new SourceError(
    'closed',
    "The signature does not match. LOGS_DRAIN_SECRET must be the drain's signature secret.",
  );

function checkRate(allowance: Allowance): void {
  const seconds = allowance.secondsToWait();
  if (seconds > 0) throw new RateError(seconds);
}

/** Checks and reads deliveries, and passes on each entry once. A delivery counts whole or not at all. */
export class Drain {
  private readonly bodies = new BodyReader();
  private readonly seen = new RecentKeys(DRAIN_LIMITS.remembered);
  private readonly allowance = new Allowance();
  /** For gzip that was unpacked only to find its signature wrong. It takes nothing from the real senders' rate. */
  private readonly strangers = new Allowance();
  private readonly proven = new WeakSet<Request>();
  private unpacking = Promise.resolve();

  /** @param take Gets entries that still lack the built-in scores. */
  constructor(
    private readonly secret: string,
    private readonly take: (batch: LogBatch) => void,
  ) {}

  /** Throws a SourceError for a delivery that it refuses. */
  async receive(request: Request): Promise<Receipt> {
    const body = await this.admit(request);
    const { entries, own, rejected, reason } = await readDelivery(body);
    // Nothing is awaited from here on, so of two copies that come together one is the repeat.
    const isRepeat = !this.seen.add(createHash('sha256').update(body).digest('base64'));
    const isFresh = (entry: Entry): boolean => {
      const identity = identityOf(entry);
      return identity === undefined || this.seen.add(identity);
    };
    const fresh = isRepeat ? [] : entries.filter(isFresh);
    for (let from = 0; !isRepeat && (from === 0 || from < fresh.length); from += BATCH_ENTRIES)
      this.take({
        ...batchOfEntries(fresh.slice(from, from + BATCH_ENTRIES)),
        rejected: from === 0 ? rejected : 0,
      });
    return { accepted: fresh.length, repeated: entries.length - fresh.length, own, rejected, reason };
  }

  /** Whether a request got as far as showing the secret. A signature is checked only once its body has been read. */
  hadSecret(request: Request): boolean {
    return this.proven.has(request);
  }

  /** The unpacked body of a delivery that has the secret, and is within the limits. */
  private async admit(request: Request): Promise<Buffer> {
    const [token, signature] = [bearerToken(request.headers), request.headers.get(SIGNATURE_HEADER)];
    const hasToken = token !== undefined && isSameSecret(token, this.secret);
    if (!hasToken && signature === null)
      throw new SourceError(
        'signed_out',
        token === undefined
          ? `A delivery needs ${SIGNATURE_HEADER}, or a bearer token in Authorization.`
          : 'The bearer token is not LOGS_DRAIN_SECRET.',
      );
    if (hasToken) this.proven.add(request);
    checkHeaders(request.headers);
    checkRate(this.allowance);
    const sent = await this.bodies.read(request);
    const isProven = hasToken || isSigned(sent, signature!, this.secret);
    if (isProven) this.proven.add(request);
    else if (!isGzip(sent)) throw wrongSignature();
    // One at a time, or many small bodies could all unpack before any was charged.
    const turn = this.unpacking.then(() =>
      isProven ? this.unpackProven(sent) : this.unpackSigned(request, sent, signature!),
    );
    this.unpacking = turn.then(
      () => {},
      () => {},
    );
    return turn;
  }

  private async unpackProven(sent: Buffer): Promise<Buffer> {
    checkRate(this.allowance);
    const body = await unpack(sent).catch((error: SourceError) => {
      this.allowance.charge(error.code === 'too_large' ? DRAIN_LIMITS.unpackedBytes : sent.length);
      throw error;
    });
    this.allowance.charge(body.length);
    return body;
  }

  /** Vercel's documentation does not say whether it signs before or after compressing, so both are taken. */
  private async unpackSigned(request: Request, sent: Buffer, signature: string): Promise<Buffer> {
    checkRate(this.strangers);
    const body = await unpack(sent).catch(() => undefined);
    if (body && isSigned(body, signature, this.secret)) {
      this.proven.add(request);
      return this.unpackProven(body);
    }
    this.strangers.charge(body?.length ?? DRAIN_LIMITS.unpackedBytes);
    throw wrongSignature();
  }
}
