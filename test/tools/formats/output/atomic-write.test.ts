import { mkdtempSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../../../../host-sim/input-error';
import { writeWhole } from '../../../../tools/formats/output/atomic-write';
import { scratchFolder } from '../../../support/cli';

const root = scratchFolder();
const fresh = () => mkdtempSync(join(root, 'case-'));

async function* parts(failure) {
  yield Buffer.from('ne');
  if (failure) throw failure;
  yield Buffer.from('w');
}

it.each([['new'], [Buffer.from('new')], [parts()]])('writes content of kind %#', async (data) => {
  const folder = fresh();
  await writeWhole(join(folder, 'out'), data);
  expect(readFileSync(join(folder, 'out'), 'utf8')).toBe('new');
  expect(readdirSync(folder)).toEqual(['out']);
});

it('keeps the old file, and nothing else, when the content fails', async () => {
  const folder = fresh();
  writeFileSync(join(folder, 'out'), 'old');
  const failure = new Error('no more');
  await expect(writeWhole(join(folder, 'out'), parts(failure))).rejects.toBe(failure);
  expect(readFileSync(join(folder, 'out'), 'utf8')).toBe('old');
  expect(readdirSync(folder)).toEqual(['out']);
});

it('writes through a link, and keeps a private file private', async () => {
  const folder = fresh();
  writeFileSync(join(folder, 'real'), 'old', { mode: 0o600 });
  symlinkSync('real', join(folder, 'link'));
  await writeWhole(join(folder, 'link'), 'new');
  expect(readFileSync(join(folder, 'real'), 'utf8')).toBe('new');
  expect(statSync(join(folder, 'real')).mode & 0o777).toBe(0o600);
});

it.each([
  ['none/out', 'no such file or folder'],
  ['.', 'it is a folder'],
])('names the path %s and the cause', async (name, cause) => {
  const path = join(fresh(), name);
  const error = await writeWhole(path, 'new').catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ file: path, problem: expect.stringContaining(cause) });
});
