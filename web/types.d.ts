// What wasm-bindgen writes beside the page's own modules.
declare module "*/muster.js" {
  export default function init(options: {
    module_or_path: WebAssembly.Module;
  }): Promise<{ run_background_work: () => void }>;
}

declare namespace WebAssembly {
  const Suspending: new (wait: () => Promise<unknown>) => unknown;
  function promising(work: () => void): () => Promise<void>;
}
