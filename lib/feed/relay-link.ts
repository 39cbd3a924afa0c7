import type { ConnectionStatus, Gap, Link, LinkEvents } from './schema';
import { FrameReader, jsonOf, type Codec, type Dated, type FrameKind, type Position } from './wire';

/** Statuses that pass by themselves: a proxy without its server, a time-out, too many requests. */
const PASSING = new Set([408, 429, 499, 502, 503, 504]);

/** A viewer's end of a relay. It remembers its position, so the next attempt resumes there. */
export class RelayLink<Batch> implements Link<Batch> {
  readonly resumes = true;
  private position?: Position;
  /** It holds only with the start that follows it, and the stream may be cut between the two. */
  private opening?: [kind: FrameKind, body: Uint8Array];
  /** Up to when nothing has been missed. Unset until the source has been reached. */
  private through?: number;

  /**
   * @param introduce Takes what the relay says of batches from before the viewer came.
   * @param restore Asks for a snapshot in place of that, where the relay keeps one. A snapshot leaves no gap.
   * @param requested Serves the first attempt, for a caller that asked before it could read.
   */
  constructor(
    private readonly url: URL,
    private readonly codec: Codec<Batch>,
    private readonly introduce?: (batch: Batch) => void,
    private readonly restore?: (snapshot: Uint8Array, through?: number) => void,
    private requested?: Promise<Response>,
  ) {}

  open(events: LinkEvents<Batch>): () => void {
    const stop = new AbortController();
    this.follow(events, stop.signal).then(
      () => events.dropped('The Fanline server ended the stream.'),
      () => events.dropped('The Fanline server could not be reached.'),
    );
    return () => stop.abort();
  }

  private async follow(events: LinkEvents<Batch>, signal: AbortSignal): Promise<void> {
    const url = new URL(this.url);
    if (this.position) url.search = `run=${this.position.run}&next=${this.position.next}`;
    if (this.restore) url.searchParams.set('snapshot', '1');
    const { requested } = this;
    this.requested = undefined;
    const response = await (requested ?? fetch(url, { signal }));
    if (!response.ok || response.headers.get('content-type') !== 'application/octet-stream') {
      const body = await response.json().catch(() => null);
      const reason = body?.error?.message ?? `The Fanline server answered ${response.status}, and no stream.`;
      return PASSING.has(response.status) || (response.status >= 500 && !body)
        ? events.dropped(reason)
        : events.refused(reason);
    }
    events.opened(false);
    const frames = new FrameReader();
    const reader = response.body!.getReader();
    const cancel = (): void => void reader.cancel().catch(() => {});
    // The signal did not go with a request that was made ahead.
    if (signal.aborted) return cancel();
    signal.addEventListener('abort', cancel);
    let isFirstFrame = true;
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      // On a slow line a snapshot may take longer than the silence that ends a link.
      if (isFirstFrame && this.restore) events.beat();
      for (const [kind, body] of frames.read(read.value)) {
        isFirstFrame = false;
        if (!events.isCurrent()) return;
        this.take(kind, body, events);
      }
    }
  }

  private take(kind: FrameKind, body: Uint8Array, events: LinkEvents<Batch>): void {
    if (kind === 'status') {
      const { through, ...status } = jsonOf<Dated<ConnectionStatus>>(body);
      if (status.state === 'live' || status.state === 'stale') this.through = through;
      // Through a refusal too the viewer stays, so that it has the first ticks when the relay is let in.
      return events.beat(status);
    }
    if (kind === 'introduction' || kind === 'snapshot') return void (this.opening = [kind, body]);
    if (kind === 'start') {
      const [before, start] = [this.position, jsonOf<Dated<Position>>(body)];
      this.position = start;
      const { opening } = this;
      this.opening = undefined;
      if (opening?.[0] === 'snapshot') return this.restore?.(opening[1], this.through);
      if (opening) this.introduce?.(this.codec.decode(opening[1]));
      if (before && this.through !== undefined) {
        const missed = before.run === start.run ? start.records - before.records : null;
        events.gap({ from: this.through, to: start.through, missed });
      }
      return;
    }
    this.position!.next++;
    if (kind === 'gap') return events.gap(jsonOf<Gap>(body));
    const batch = this.codec.decode(body);
    this.position!.records += this.codec.count(batch);
    events.message(batch);
  }
}
