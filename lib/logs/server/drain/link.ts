import type { Link, LinkEvents, RawMessage } from '../../../feed/schema';
import { Refusals } from './refusals';

const BEAT_MS = 1000;

/** The drain as a relay sees it: a source that is always there, and live while deliveries come. */
export class DrainLink implements Link<RawMessage> {
  private events?: LinkEvents<RawMessage>;
  readonly refusals = new Refusals();

  /** @param socket A second source, whose state then stands for both. */
  constructor(private readonly socket?: Link<RawMessage>) {}

  open(events: LinkEvents<RawMessage>): () => void {
    this.events = events;
    const close = this.socket ? this.socket.open(events) : void events.opened(false);
    const beat = setInterval(() => {
      events.lacks(this.refusals.describe());
      if (!this.socket) events.beat();
    }, BEAT_MS);
    return () => {
      clearInterval(beat);
      close?.();
    };
  }

  /** The entries go straight to the keeper, so that they count while a socket is down. This only shows life. */
  noteDelivery(): void {
    this.events?.message('[]');
  }
}
