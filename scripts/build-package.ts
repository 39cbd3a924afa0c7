import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { buildStale, filesIn } from './steps';
import { runTool } from './tools';

function rewrite(files: string[], change: (text: string) => string): void {
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    if (change(text) !== text) writeFileSync(file, change(text));
  }
}

async function buildLibrary(): Promise<void> {
  rmSync('dist/library', { recursive: true, force: true });
  await build({
    entryPoints: ['lib/package/index.ts'],
    outdir: 'dist/library',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    packages: 'external',
    loader: { '.wasm': 'binary' },
  });
  runTool('tsc', ['-p', 'lib/package']);
  // Node's resolution, unlike a bundler's, wants an extension.
  rewrite(filesIn('dist/library/types'), (text) =>
    text.replace(/(from |import\()(['"])(\.[^'"]+)\2/g, '$1$2$3.js$2'),
  );
}

/** Next reaches external packages by links with hashed names, which a tarball cannot hold. */
function useRealPackageNames(): void {
  const links = '.next/node_modules';
  if (!existsSync(links)) return;
  const aliases = readdirSync(links).flatMap((name) =>
    name.startsWith('@') ? readdirSync(`${links}/${name}`).map((inner) => `${name}/${inner}`) : [name],
  );
  const scripts = filesIn('.next/server').filter((file) => file.endsWith('.js'));
  rewrite(scripts, (text) =>
    aliases.reduce((now, alias) => now.replaceAll(alias, alias.replace(/-[0-9a-f]+$/, '')), text),
  );
}

await buildStale();
await buildLibrary();
useRealPackageNames();
