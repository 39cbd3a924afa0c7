import { parentPort } from 'node:worker_threads';
import { exposeToBridge } from '../compute/expose';
import { nodeEndpoint } from '../compute/node-thread.server';
import { ShardHost } from './shard-host';

exposeToBridge(new ShardHost(), nodeEndpoint(parentPort!));
