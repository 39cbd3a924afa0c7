import { plural } from '../../../format/numbers';
import { LOG_LIMITS } from '../../schema';

/** A count and its latest reason, forgotten after 15 minutes without another. */
class Tally {
  private latest = { count: 0, reason: '', at: -Infinity };

  add(reason: string): void {
    this.latest = { count: (this.recent()?.count ?? 0) + 1, reason, at: performance.now() };
  }

  recent(): { count: number; reason: string } | undefined {
    return performance.now() - this.latest.at > LOG_LIMITS.historySeconds * 1000 ? undefined : this.latest;
  }
}

/** What viewers are told of refused requests. Anyone can send one without the secret, so those are counted apart. */
export class Refusals {
  private readonly proven = new Tally();
  private readonly unproven = new Tally();

  add(reason: string, hadSecret: boolean): void {
    (hadSecret ? this.proven : this.unproven).add(reason);
  }

  describe(): string | undefined {
    const [proven, unproven] = [this.proven.recent(), this.unproven.recent()];
    const sentences = [
      proven &&
        `The drain has refused ${plural(proven.count, 'request')} with its secret, so entries may be missing. ${proven.reason}`,
      unproven &&
        `${plural(unproven.count, 'request')} came to the drain without proof of its secret, as a stranger's would. Nothing is lost unless the sender was yours. ${unproven.reason}`,
    ];
    return sentences.filter(Boolean).join(' ') || undefined;
  }
}
