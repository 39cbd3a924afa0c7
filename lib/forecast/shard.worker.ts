import { exposeToBridge } from '../compute/expose';
import { ShardHost } from './shard-host';

exposeToBridge(new ShardHost());
