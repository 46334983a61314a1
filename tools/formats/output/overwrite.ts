import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { InputError } from '../../../host-sim/input-error';
import { partsOf } from '../source/parts';

/** The same for every name of one file, links included. */
export async function identityOf(path: string): Promise<string> {
  const stats = await stat(path, { bigint: true }).catch(() => null);
  return stats ? `${stats.dev}:${stats.ino}` : resolve(path);
}

/** @throws InputError if writing an output would replace an input, a part of one, or another output. */
export async function checkOutputs(outputs: string[], inputs: string[]): Promise<void> {
  const taken = new Set<string>();
  for (const input of inputs) {
    for (const path of [input, ...(await partsOf(input))]) taken.add(await identityOf(path));
  }
  for (const output of outputs) {
    const identity = await identityOf(output);
    if (taken.has(identity)) {
      throw new InputError(
        output,
        'this command also uses that file for something else',
        'Give the output another name',
      );
    }
    taken.add(identity);
  }
}
