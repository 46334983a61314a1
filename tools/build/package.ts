import { chmod, mkdir } from 'node:fs/promises';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { WASM_PATH } from '../engines';
import { writeWhole } from '../formats/output/atomic-write';
import { packagePath } from '../package-root';
import { BUNDLE_ENTRIES, templatePath } from './bundle';
import { compileBundle } from './bundle-compile';
import { buildReportAssets } from './report-assets';
import { compileWasm } from './wasm';
import { buildWebPage } from './web-page';

async function buildTemplates(): Promise<void> {
  for (const entry of BUNDLE_ENTRIES)
    await writeWhole(templatePath(basename(entry, '.ts')), await compileBundle(entry));
}

/** Writes `dist`: the command, the library, the worker, the page, the WebAssembly core and the firmware's templates. */
export async function buildPackage(): Promise<void> {
  await mkdir(packagePath('dist/bundles'), { recursive: true });
  await writeWhole(WASM_PATH, await compileWasm());
  await buildTemplates();
  await buildReportAssets();
  await buildWebPage();
  await build({
    absWorkingDir: packagePath('.'),
    entryPoints: {
      cli: 'tools/cli/main.ts',
      index: 'tools/index.ts',
      worker: 'tools/cohort/worker.ts',
      'methods-worker': 'tools/methods/worker.ts',
    },
    outdir: 'dist',
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    logLevel: 'warning',
  });
  await chmod(packagePath('dist/cli.js'), 0o755);
}
