import { assetBytes } from './assets.js';

const compiled = new Map<string, WebAssembly.Module>();

/** Instantiates the kernels that the build made from `src/FOLDER/assembly`. */
export function instantiateKernels(folder: string, imports?: WebAssembly.Imports): WebAssembly.Exports {
  if (!compiled.has(folder))
    compiled.set(folder, new WebAssembly.Module(assetBytes(`${folder}/kernels.wasm`)));
  return new WebAssembly.Instance(compiled.get(folder)!, imports).exports;
}
