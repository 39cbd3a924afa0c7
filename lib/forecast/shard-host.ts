import { transfer } from 'comlink';
import { Shard, type ShardJob, type ShardResult } from './shard';
import type { EndingBins } from './simulation';

/** What a helper thread exposes: a shard, made from the module that its first job brings. */
export class ShardHost {
  private shard?: Shard;

  async run(module: WebAssembly.Module, job: ShardJob): Promise<ShardResult> {
    const result = await (this.shard ??= new Shard(module)).run(job);
    return transfer(result, [result.values.buffer]);
  }

  countEndings(bins: EndingBins): number[] {
    if (!this.shard) throw new Error('The helper was restarted in the middle of a run.');
    return this.shard.countEndings(bins);
  }

  cancel(): void {
    this.shard?.cancel();
  }
}
