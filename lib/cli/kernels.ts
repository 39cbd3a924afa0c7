import { readFile } from 'node:fs/promises';

export async function compileKernel(home: URL, name: string): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(new URL(`dist/kernels/${name}.wasm`, home)));
}
