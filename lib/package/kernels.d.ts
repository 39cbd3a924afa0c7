// The build puts a kernel's bytes into the package, so that neither Node nor a bundler has a file to find.
declare module '*.wasm' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
