import { SourceError } from '../../errors';
import { BINARY, payloadOf, type Frame } from '../../feed/phoenix/frames';
import { namesIn, type FeedFields, type PhoenixAddress, type RawMessage } from '../../feed/schema';
import { pageOrigin, remedyFor } from '../../feed/server/diagnose';
import { listenIn } from '../../feed/server/listen-in';
import { feedSettings } from '../../feed/server/settings';
import { formatDuration } from '../../format/dates';
import { formatCount, plural } from '../../format/numbers';
import type { Environment } from '../../server/environment';
import { withoutSecrets } from '../../server/log';
import { isLoopback } from '../../server/settings';
import { newestOf } from '../engine/columns';
import { FeedReader } from '../engine/feed/reader';
import { keyOf } from '../engine/feed/repeats';
import type { TickBatch } from '../schema';
import {
  adviseFields,
  adviseOuterSymbol,
  adviseSides,
  describeReading,
  hasNegativeSize,
  kindsOf,
  NEGATIVE_SIZES,
} from './field-advice';

const LISTEN_MS = 10_000;
/** Ticks this far from the clock, either way, fail the check. */
const OFF_CLOCK_MS = 60_000;
const QUARTER_HOUR_MS = 900_000;
const MOST_EVENTS = 20;
const MOST_NAMED = 5;
/** Trades' own sizes rise this often, and never fall, once in 40 million times. */
const RISES_OF_A_TOTAL = 10;
const MOST_COMPARED = 10_000;

/** What came under one event. */
class Arrivals {
  ticks = 0;
  rejected = 0;
  unreadable = 0;
  sided = 0;
  hasNegativeSize = false;
  /** Two kinds of message that brought the same trade. */
  twice?: string[];
  /** The least age of a message's newest tick, so that cached ticks do not count against the feed. */
  age = Infinity;
  readonly topics = new Set<string>();
  /** The message of that age, or without ticks one that was rejected. */
  sample?: RawMessage;
  /** By symbol: its last volume, and how often that has risen. -Infinity once it has fallen. */
  private readonly volumes = new Map<number, { last: number; rises: number }>();
  /** By trade: what its message called itself. */
  private readonly kinds = new Map<string, string[]>();

  constructor(private readonly fields?: FeedFields) {}

  get symbols(): number {
    return this.volumes.size;
  }

  /** Whether the volume looks like the day's so far. */
  get isTotal(): boolean {
    const rises = [...this.volumes.values()].map((volume) => volume.rises);
    return rises.every((count) => count >= 0) && rises.some((count) => count >= RISES_OF_A_TOTAL);
  }

  add(reader: FeedReader, { raw, topic }: Frame): void {
    const batch = reader.read(raw, topic);
    const count = batch.prices.length;
    if (this.ticks === 0 && count + batch.rejected + batch.unreadable > 0) this.sample = raw;
    this.ticks += count;
    this.rejected += batch.rejected;
    this.unreadable += batch.unreadable;
    this.sided += batch.sides?.filter(Boolean).length ?? 0;
    this.hasNegativeSize ||= batch.rejected > 0 && hasNegativeSize(payloadOf(raw), this.fields);
    if (count > 0) this.topics.add(topic);
    if (count > 0 && this.kinds.size < MOST_COMPARED) this.compare(batch, kindsOf(payloadOf(raw)));
    batch.volumes.forEach((last, row) => {
      const before = this.volumes.get(batch.symbols[row]) ?? { last, rises: 0 };
      const rises = last < before.last ? -Infinity : before.rises + Number(last > before.last);
      this.volumes.set(batch.symbols[row], { last, rises });
    });
    const age = Date.now() - newestOf(batch);
    if (Math.abs(age) < Math.abs(this.age)) [this.age, this.sample] = [age, raw];
  }

  private compare(batch: TickBatch, kinds: string[]): void {
    for (const row of batch.prices.keys()) {
      const trade = keyOf(batch, row);
      const earlier = this.kinds.get(trade) ?? kinds;
      const [first, second] = [
        earlier.find((kind) => !kinds.includes(kind)),
        kinds.find((kind) => !earlier.includes(kind)),
      ];
      if (first && second) this.twice ??= [first, second];
      this.kinds.set(trade, earlier);
    }
  }
}

function listOf(names: string[]): string {
  const rest = names.length > MOST_NAMED ? ` and ${formatCount(names.length - MOST_NAMED)} more` : '';
  return `"${names.slice(0, MOST_NAMED).join('", "')}"${rest}`;
}

function whyUnread({ sample }: Arrivals, address: PhoenixAddress): string {
  if (sample === undefined && address.fields?.only)
    return `Nothing in it matched only=${address.fields.only}.`;
  if (sample === undefined) return 'Its lists were empty.';
  if (sample === BINARY) return 'It comes in binary frames that hold no JSON, which cannot be read.';
  return adviseFields(payloadOf(sample), address.fields);
}

function whyNoTicks(
  ours: Arrivals | undefined,
  others: Map<string, Arrivals>,
  address: PhoenixAddress,
): string {
  const named = [...others].filter(([event]) => event !== '');
  const came = named.length > 0 ? ` Other events came: ${listOf(named.map(([event]) => event))}.` : '';
  const readable = named.filter(([, { ticks }]) => ticks > 0).map(([event]) => event);
  const wanted = listOf(namesIn(address.event));
  if (readable.length > 0)
    return `${wanted} brought no ticks.${came} Set FEED_EVENT=${readable.join(' or FEED_EVENT=')}.`;
  if (ours) return `no tick in ${wanted} could be read. ${whyUnread(ours, address)}${came}`;
  if (others.has('')) return 'what came was not Phoenix frames. Check FEED_URL.';
  const [likeliest] = named.filter(([event]) => !event.startsWith('presence_'));
  if (likeliest)
    return `no ${wanted} came.${came} If "${likeliest[0]}" has the trades, set FEED_EVENT=${likeliest[0]}. ${whyUnread(likeliest[1], address)}`;
  return `no ticks came, so nothing shows that it works.${came} A channel may accept any topic and send nothing: check FEED_TOPIC and FEED_JOIN, or try again while the market trades.`;
}

function whyOffClock(age: number): string {
  const fromZone = Math.abs(age - Math.round(age / QUARTER_HOUR_MS) * QUARTER_HOUR_MS);
  const cause =
    Math.abs(age) > 3 * QUARTER_HOUR_MS && Math.abs(age) < 57 * QUARTER_HOUR_MS && fromZone < OFF_CLOCK_MS
      ? 'The feed may write local time, and a time without a zone is read as UTC.'
      : "The feed may be delayed or replayed, the wrong field may be read as the time, or this machine's clock is wrong.";
  return `its newest tick is ${formatDuration(Math.abs(age))} ${age > 0 ? 'old' : 'in the future'}. ${cause}`;
}

/** Why the figures would be wrong, although ticks are read. */
function whyMisread(ours: Arrivals, fields: FeedFields = {}): string | undefined {
  const payload = payloadOf(ours.sample!);
  if (ours.twice)
    return `The same trade came as ${ours.twice.join(' and as ')}, and would count twice. Add only=${ours.twice.join(' or only=')} to FEED_FIELDS.`;
  if (ours.hasNegativeSize) return NEGATIVE_SIZES;
  if (ours.sided === 0 && (fields.side ?? fields.maker_side)) return adviseSides(payload, fields);
  return ours.symbols === ours.ticks ? adviseOuterSymbol(payload, fields) : undefined;
}

async function checkFeed(
  address: PhoenixAddress,
  origin: string | undefined,
  reader: FeedReader,
  { signal, waitMs }: { signal: AbortSignal; waitMs: number },
): Promise<{ ok: boolean; detail: string }> {
  const [topics, wanted] = [namesIn(address.topic), namesIn(address.event)];
  const others = new Map<string, Arrivals>();
  let ours: Arrivals | undefined;
  function hear(frame: Frame): boolean {
    if (wanted.includes(frame.event)) (ours ??= new Arrivals(address.fields)).add(reader, frame);
    else if (others.has(frame.event) || others.size < MOST_EVENTS) {
      if (!others.has(frame.event)) others.set(frame.event, new Arrivals());
      others.get(frame.event)!.add(reader, frame);
    }
    return ours !== undefined && Math.abs(ours.age) <= OFF_CLOCK_MS;
  }
  const { joined, problem } = await listenIn(address, { origin, waitMs, hear }, signal);
  const failed = (detail: string): { ok: false; detail: string } => ({ ok: false, detail });
  if (!joined) return failed((await remedyFor(address, origin, signal)) ?? problem!);
  if (problem) return failed(problem);

  const start = `Joined ${listOf(topics)} for ${origin ? `direct mode, as a page at ${origin}` : 'relay mode'}`;
  if (!ours?.ticks) return failed(`${start}, but ${whyNoTicks(ours, others, address)}`);
  const { ticks, rejected, unreadable, age, sample, topics: heard } = ours;
  const reading = describeReading(payloadOf(sample!), address.fields);
  if (Math.abs(age) > OFF_CLOCK_MS) return failed(`${start}, but ${whyOffClock(age)} ${reading}`);
  if (ours.isTotal)
    return failed(
      `${start}, but its volume only ever rises, so it is a running total and every VWAP would be wrong. A tick needs each trade's own size. ${reading}`,
    );
  const misread = whyMisread(ours, address.fields);
  if (misread) return failed(`${start}, but its ticks are misread. ${misread} ${reading}`);
  const silent = topics.filter((topic) => !heard.has(topic));
  const detail = [
    `${start}. It had ${plural(ticks, 'tick')}, and ${formatCount(rejected)} rejected; lag ${formatDuration(age)}.`,
    reading,
    ours.sided === 0
      ? adviseSides(payloadOf(sample!), address.fields)
      : ours.sided < ticks && `${plural(ticks - ours.sided, 'tick')} had no side that could be read.`,
    unreadable > 0 && `${plural(unreadable, 'message')} came as binary data or broken JSON.`,
    silent.length > 0 && `Nothing yet on ${listOf(silent)}.`,
    others.size > 0 && `Not read: ${listOf([...others.keys()])}.`,
  ];
  return { ok: rejected + unreadable <= ticks, detail: detail.filter(Boolean).join(' ') };
}

/** Listens to the feed as the page would. Says how it is, or throws a SourceError that says what to change. */
export async function probeFeed(
  env: Environment,
  signal: AbortSignal,
  kernel: WebAssembly.Module,
  waitMs = LISTEN_MS,
): Promise<string> {
  const settings = feedSettings(env);
  if (settings.kind === 'simulated')
    return `Simulated: ${plural(settings.symbols, 'symbol')}, ${plural(settings.rate, 'tick')} a second.`;
  const { address } = settings;
  const origin = settings.mode === 'direct' ? pageOrigin(env) : undefined;
  const { protocol, hostname } = new URL(address.url);
  if (origin?.startsWith('https:') && protocol === 'ws:' && !isLoopback(hostname))
    throw new SourceError(
      'bad_settings',
      `A page at ${origin} may not open a ws:// address. Use wss:// in FEED_URL, or set FEED_MODE=relay.`,
    );
  const { ok, detail } = await checkFeed(address, origin, new FeedReader(kernel, address), {
    signal,
    waitMs,
  });
  if (!ok) throw new SourceError('source_unavailable', withoutSecrets(detail, env));
  return withoutSecrets(detail, env);
}
