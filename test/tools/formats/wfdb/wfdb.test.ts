import { expect, it } from 'vitest';
import { readAll, refusal, survivesMutation } from '../files-fixture';

const int16 = (codes) => Buffer.from(Int16Array.from(codes).buffer);
const HEADER = `# Secret Name
r 2 50 2 22:20:56.5 06/03/2025
r.dat 16x2+4 10(5)/NU 16 0 15 100 0 PLETH
r.dat 16+4 100/% 16 0 9700 0 0 SpO2
`;
const FILES = { 'r.hea': HEADER, 'r.dat': int16([7, 7, 15, 25, 9700, -5, 65, -32768]) };
const edited = (from, to) => ({ ...FILES, 'r.hea': HEADER.replace(from, to) });
const EXPECTED = {
  start: '2025-03-06T22:20:56',
  rateHz: 100,
  warnings: [],
  pleth: [1, 2, -1, 6],
  spo2: [97, NaN],
};

it('reads format 16 with its offset, frames, gain and baseline, from either file', async () => {
  expect(await readAll(FILES)).toEqual(EXPECTED);
  expect(await readAll({ 'r.dat': FILES['r.dat'], 'r.hea': HEADER })).toEqual(EXPECTED);
  expect(
    await readAll({
      ...FILES,
      'r.hea': `\ufeff${HEADER.replaceAll('\n', '\r\n\r\n').replaceAll(' ', '\t')}`,
    }),
  ).toEqual(EXPECTED);
});

it('reads formats 212 and 80 from a file each', async () => {
  const result = await readAll({
    'r.hea': 'r 2 1 5\na.dat 212 1 12 0 0 0 0 Pleth\nb.dat 80 1 8 -50 0 0 0 HR\n',
    'a.dat': Buffer.from([0x23, 0xf1, 0xff, 0xff, 0x87, 0x00, 0x01, 0x08]),
    'b.dat': Buffer.from([138, 128, 0, 255, 127]),
  });
  expect(result).toMatchObject({
    start: null,
    pleth: [0x123, -1, 2047, NaN, -2047],
    pulse: [60, 50, NaN, 177, 49],
  });
});

it('keeps format 212 in step over many batches of odd frames', async () => {
  const codes = Array.from({ length: 600_000 }, (_, i) => i % 2039);
  const bytes = Buffer.alloc(900_000);
  for (let i = 0; i < codes.length; i += 2)
    bytes.set([codes[i] & 255, (codes[i] >> 8) | ((codes[i + 1] >> 8) << 4), codes[i + 1] & 255], 1.5 * i);
  const header = `r 3 100\n${['II', 'Pleth', 'V'].map((label) => `r.dat 212 1 12 0 0 0 0 ${label}\n`).join('')}`;
  const { pleth } = await readAll({ 'r.hea': header, 'r.dat': bytes });
  expect([pleth.length, pleth.every((value, i) => value === codes[3 * i + 1])]).toEqual([200_000, true]);
});

it.each([
  ['50 2 ', '50 9 ', '2 of the 9 frames'],
  ['15 100', '15 101', 'checksum'],
  ['06/03', '31/02', 'start date'],
  ['16x2', '16x2:3', 'skew'],
])('warns when %s becomes %s', async (from, to, warning) => {
  expect((await readAll(edited(from, to))).warnings).toEqual([expect.stringContaining(warning)]);
});

it.each([
  ['r 2', 'r 3', 'states 3 signals and describes 2'],
  ['r 2', 'r 513', 'limit of 512'],
  ['r 2', 'r/2 2', 'segments'],
  ['50 2 ', '50 99999999 ', 'limit of 7 days'],
  ['50 2 ', '50000 9999999999 ', 'limit of 8 GiB'],
  ['50 2 ', '0 2 ', 'frequency'],
  ['16x2', '16x99999999', 'a frame has over'],
  [/dat 16/g, 'dat 310', 'format 310'],
  [/r\.dat/g, 'other.dat', '"other.dat" is missing'],
  [/r\.dat/g, '../r.dat', 'another folder'],
])('refuses when %s becomes %s', async (from, to, cause) => {
  expect(await refusal(edited(from, to))).toContain(cause);
});

it('a mutated header gives a result or a clear error', () => survivesMutation(FILES, 600));
it('a mutated signal file does too', () =>
  survivesMutation({ 'r.dat': FILES['r.dat'], 'r.hea': HEADER }, 100));
