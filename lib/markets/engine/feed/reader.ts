import { payloadOf } from '../../../feed/phoenix/frames';
import { namesIn, type PhoenixAddress, type RawMessage } from '../../../feed/schema';
import { utf8 } from '../../../ingest/formats/json/scanner';
import { MARKET_LIMITS, type TickBatch } from '../../schema';
import { TickScanner } from '../scanner';
import { FROM_TOPIC, isRecord, keysOf, SUBSCRIPTION } from './fields';
import { Unnester } from './unnest';

type Shape = Partial<Pick<PhoenixAddress, 'topic' | 'fields'>>;

const isSymbol = (name: unknown): name is string =>
  typeof name === 'string' && name !== '' && utf8.encode(name).length <= MARKET_LIMITS.symbolBytes;

/** A scan gives each new name once, so one that is done again must pass on those of the first. */
const withNamesOf = (first: TickBatch, second: TickBatch): TickBatch =>
  second.firstName === first.firstName + first.names.length
    ? { ...second, firstName: first.firstName, names: [...first.names, ...second.names] }
    : second;

/** Reads a feed's messages. Ticks that name no symbol take the one beside their list, or their topic's. */
export class FeedReader {
  private readonly scanner: TickScanner;
  private readonly unnester: Unnester;
  private readonly keys: ReturnType<typeof keysOf>;
  /** Topics whose ticks have named their symbols. There, a tick without one is faulty. */
  private readonly naming = new Set<string | undefined>();
  private readonly trustsTopics: boolean;

  constructor(module: WebAssembly.Module, { topic = '', fields }: Shape = {}) {
    this.scanner = new TickScanner(module, fields);
    this.unnester = new Unnester(fields);
    this.keys = keysOf(fields);
    this.trustsTopics = fields?.symbol === FROM_TOPIC || namesIn(topic).length > 1;
  }

  /** The columns last until the next read. */
  read(message: RawMessage, topic?: string): TickBatch {
    const listed = this.unnester.isAlwaysNeeded ? this.unnested(message) : undefined;
    const batch = this.scan(listed ?? message, topic);
    if (listed || batch.prices.length > 0 || batch.rejected === 0) return batch;
    const second = this.unnested(message);
    return second ? withNamesOf(batch, this.scan(second, topic)) : batch;
  }

  introduction(): TickBatch {
    return this.scanner.introduction();
  }

  private unnested(message: RawMessage): string | undefined {
    const payload = payloadOf(message);
    return payload === undefined ? undefined : JSON.stringify(this.unnester.ticksOf(payload));
  }

  private scan(message: RawMessage, topic?: string): TickBatch {
    if (this.keys.symbol.length === 0) return this.scanner.scan(message, this.symbolOfTopic(topic));
    const batch = this.scanner.scan(message);
    if (batch.prices.length > 0) this.naming.add(topic);
    if (batch.prices.length > 0 || batch.rejected === 0 || batch.names.length > 0) return batch;
    const symbol =
      this.symbolBeside(payloadOf(message)) ??
      (this.naming.has(topic) ? undefined : this.symbolOfTopic(topic));
    return symbol === undefined ? batch : this.scanner.scan(message, symbol);
  }

  private symbolBeside(wrapping: unknown): string | undefined {
    if (!isRecord(wrapping)) return undefined;
    const inner = this.keys.list.map((key) => wrapping[key]).find((value) => typeof value === 'object');
    if (!inner) return undefined;
    const beside = { ...(wrapping[SUBSCRIPTION] as object), ...wrapping };
    return this.symbolBeside(inner) ?? this.keys.symbol.map((key) => beside[key]).find(isSymbol);
  }

  /** A lone topic counts only if it ends like a symbol: "trades:BTC-USD" does, and "market:data" does not. */
  private symbolOfTopic(topic = ''): string | undefined {
    const name = topic.slice(topic.lastIndexOf(':') + 1);
    const fits = this.trustsTopics || (name !== topic && /^[^a-z]*[A-Z][^a-z]*$/.test(name));
    return fits && isSymbol(name) ? name : undefined;
  }
}
