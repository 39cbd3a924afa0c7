// npm run bench [-- FEATURE[:PART] …], such as `forecast` or `forecast:page`.
import { availableParallelism, cpus } from 'node:os';

const FEATURES: Record<string, () => Promise<Record<string, () => Promise<void>>>> = {
  forecast: () => import('./forecast'),
};

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(FEATURES);
for (const [feature, only] of wanted.map((name) => name.split(':'))) {
  if (!FEATURES[feature])
    throw new Error(`There is no benchmark "${feature}". There are: ${Object.keys(FEATURES).join(', ')}.`);
  for (const [part, run] of Object.entries(await FEATURES[feature]())) {
    if (!only || only === part) await run();
  }
}
