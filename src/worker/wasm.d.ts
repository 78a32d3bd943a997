declare module "*.wasm" {
  const compiled: WebAssembly.Module;
  export default compiled;
}

declare module "@jitl/quickjs-wasmfile-release-sync/wasm" {
  const compiled: WebAssembly.Module;
  export default compiled;
}

/** Both runtimes have it, but Node's types leave it to those of the DOM. */
declare namespace WebAssembly {
  const Memory: new (pages: { initial: number; maximum: number }) => Memory;
}
