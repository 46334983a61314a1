import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packagePath } from '../package-root';
import { cached } from './cache';

/** The module leaves this much of its memory free, for the native build to keep the module's globals in. */
export const GLOBALS_BYTES = 28;
/** The constant tables lie from here, beyond the arena: the native build keeps them with its code. */
export const TABLES_AT = 0xc000;

const ARRAYS = ['Int8Array', 'Uint8Array', 'Int16Array', 'Uint16Array', 'Int32Array'];
/** Standard names, and what the files of native/ put in their place. */
const REPLACED = [
  'abort=',
  `GLOBALS_BYTES=${GLOBALS_BYTES}`,
  '__new=allocateObject',
  '__renew=refuseToResize',
  ...ARRAYS.map((name) => `${name}=Flat${name}`),
];
const FLAGS = [
  ...['tools/build/native/allocator.ts', '--lib', packagePath('tools/build/native/flat-arrays.ts')],
  ...['--runtime', 'stub', '--noAssert', '--exportStart', 'start'],
  ...['--memoryBase', `${TABLES_AT}`, '--initialMemory', '1'],
  ...REPLACED.flatMap((pair) => ['--use', pair]),
];

/** These settle the module's constant globals and drop what is unused. */
const UNINLINED_PASSES = 'simplify-globals-optimizing,remove-unused-module-elements';

export interface WasmOptions {
  /** Keeps the array bounds checks that the shipped build drops. */
  checked?: boolean;
  /** For the native build: keeps the functions and their names, and leaves the optimizing to gcc. */
  small?: boolean;
}

/** Runs `work` in a folder that is removed afterwards. */
export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'nightpulse-build-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Compiles the core with AssemblyScript's command: its library is an ES module, which ts-node cannot load. */
function runCompiler(options: WasmOptions): Promise<Uint8Array<ArrayBuffer>> {
  return inScratchFolder(async (folder) => {
    const outFile = join(folder, 'core.wasm');
    await promisify(execFile)(process.execPath, [
      require.resolve('assemblyscript/bin/asc.js'),
      'firmware/core/entry.ts',
      ...FLAGS,
      ...(options.small ? ['-O0', '--debug', '--runPasses', UNINLINED_PASSES] : ['-O3']),
      ...['--baseDir', packagePath('.'), '--outFile', outFile],
      ...['--uncheckedBehavior', options.checked ? 'never' : 'always'],
    ]);
    return new Uint8Array(await readFile(outFile));
  });
}

export async function compileWasm(options: WasmOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  const compiler = await readFile(require.resolve('assemblyscript/package.json'), 'utf8');
  return cached([compiler, options], ['firmware/core', 'tools/build'], () => runCompiler(options));
}
