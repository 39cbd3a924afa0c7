import type { ShardJob } from './rows';
import { Shard, type ShardResult } from './shard';
import type { EndingBins, Money } from './simulation';

/** What a helper thread exposes: a shard, made from the module that its first job brings. */
export class ShardHost {
  private shard?: Shard;

  async run(module: WebAssembly.Module, job: ShardJob): Promise<ShardResult> {
    return (this.shard ??= new Shard(module)).run(job);
  }

  countEndings(money: Money, bins: EndingBins): number[] {
    if (!this.shard) throw new Error('The helper was restarted in the middle of a run.');
    return this.shard.countEndings(money, bins);
  }

  cancel(): void {
    this.shard?.cancel();
  }
}
