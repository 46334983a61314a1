import { readFile } from 'node:fs/promises';
import type { EngineFactory } from '../../firmware/engine';
import { wasmEngine } from '../../host-sim/engines/wasm';
import { InputError } from '../../host-sim/input-error';
import { ENGINE_NAMES, type EngineName } from './names';
import { packagePath } from '../package-root';

export const WASM_PATH = packagePath('dist/core.wasm');

let compiled: WebAssembly.Module | undefined;

export async function coreModule(): Promise<WebAssembly.Module> {
  if (compiled) return compiled;
  const bytes = await readFile(WASM_PATH).catch(() => {
    throw new InputError(WASM_PATH, 'the WebAssembly core has not been built', 'Run "npm run build"');
  });
  return (compiled = new WebAssembly.Module(bytes));
}

export async function loadEngine(name: EngineName = 'wasm'): Promise<EngineFactory> {
  if (!ENGINE_NAMES.includes(name))
    throw new RangeError(`engine is ${name}. Give ${ENGINE_NAMES.join(' or ')}.`);
  if (name === 'js') return (await import('../../firmware/js-engine.js')).jsEngine;
  if (name === 'thumb') {
    const { thumbEngine } = await import('../../host-sim/engines/thumb.js');
    return () => thumbEngine();
  }
  const module = await coreModule();
  return () => wasmEngine(module);
}
