import { createHash as nodeHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fileSource as onDisk } from '../../../tools/formats/source/file-source';
import { createHash } from '../../../tools/web/node-crypto.mts';
import { fileSource } from '../../../tools/web/score/file-source';
import { scratchFolder } from '../../support/cli';

const path = join(scratchFolder(), 'file');
/** Several chunks long, packed or not. */
const DATA = nodeHash('shake256', { outputLength: 600_000 }).digest();
const PACKED = gzipSync(DATA);
const flipped = (at) => PACKED.map((byte, i) => (i === at ? byte ^ 1 : byte));

async function outcome(source) {
  const warnings = [];
  const bytes = new Uint8Array(2_000_000);
  try {
    const stream = await (await source).open((warning) => warnings.push(warning));
    const length = await stream.read(bytes).finally(() => stream.close());
    return { length, digest: nodeHash('sha256').update(bytes).digest('hex'), warnings };
  } catch (error) {
    return { problem: error.problem };
  }
}

test.each([
  ['plain', DATA, { length: DATA.length }],
  ['empty', Buffer.alloc(0), { length: 0 }],
  ['gzip', PACKED, { length: DATA.length, warnings: [] }],
  ['tightly packed', gzipSync(Buffer.alloc(2 ** 20, 7)), { length: 2 ** 20, warnings: [] }],
  ['two-member', Buffer.concat([PACKED, PACKED]), { length: 2 * DATA.length }],
  ['padded', Buffer.concat([PACKED, Buffer.alloc(100)]), { length: DATA.length, warnings: [] }],
  ['cut', PACKED.subarray(0, 400_000), { warnings: [expect.stringContaining('cut short')] }],
  ['changed', flipped(300_000), { problem: 'the gzip data is damaged' }],
])('the page reads a %s file as the command does', async (_, bytes, expected) => {
  writeFileSync(path, bytes);
  const read = await outcome(fileSource(new File([bytes], 'file')));
  expect(read).toMatchObject(expected);
  expect(read).toEqual(await outcome(onDisk(path)));
});

test("the page's digest is Node's", () => {
  const [ours, nodes] = [createHash, nodeHash].map((create) =>
    create('sha256').update(DATA.subarray(0, 77)).update(DATA).digest('hex'),
  );
  expect(ours).toBe(nodes);
});
