import { readFileSync } from 'node:fs';

export const kernelModule = (name: string) =>
  new WebAssembly.Module(readFileSync(`dist/kernels/${name}.wasm`));
