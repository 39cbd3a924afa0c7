/** Compiles a kernel while it downloads. */
export async function fetchKernel(url: URL): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the kernel's download answered ${response.status}`);
  // Streaming needs the right content type, which some proxies replace.
  return response.headers.get('content-type') === 'application/wasm'
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
