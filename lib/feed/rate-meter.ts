const SPAN_MS = 3000;
const SAMPLE_MS = 100;

/** Records a second, over the last few seconds. */
export class RateMeter {
  private readonly samples: { at: number; total: number }[] = [];
  private total = 0;
  private lastAt = 0;

  add(count: number, now: number): void {
    this.total += count;
    this.lastAt = now;
    const last = this.samples.at(-1);
    if (!last || now - last.at >= SAMPLE_MS) this.samples.push({ at: now, total: this.total });
    while (this.samples.length > 2 && now - this.samples[1].at >= SPAN_MS) this.samples.shift();
  }

  /** Null until there are two arrivals to measure between. */
  rate(now: number): number | null {
    const [first] = this.samples;
    if (!first) return null;
    if (now - this.lastAt > SPAN_MS) return 0;
    return this.samples.length < 2 ? null : ((this.total - first.total) * 1000) / (this.lastAt - first.at);
  }
}
