// Lines, cells and numbers. A general CSV library is several times too slow for a night at 100 Hz.
import { InputError } from '../../../host-sim/input-error';
import type { Warn } from '../channels/assemble';
import type { ByteSource } from '../source/byte-source';
import { checkSize } from '../limits';
import { encodingOf, splitLines } from '../text/file';

const CHUNK_BYTES = 256 * 1024;
const MAX_LINE_CHARS = 64 * 1024;
const MAX_NUMBER_CHARS = 40;

/** The lines of a text, many at a time. */
export async function* lineBatches(source: ByteSource, warn: Warn): AsyncGenerator<string[]> {
  const bytes = new Uint8Array(CHUNK_BYTES);
  const stream = await source.open(warn);
  try {
    let got = await stream.read(bytes);
    const decoder = new TextDecoder(encodingOf(bytes.subarray(0, got)));
    let rest = '';
    for (let total = got; got > 0; total += got = await stream.read(bytes)) {
      checkSize(source.name, total);
      const text = rest + decoder.decode(bytes.subarray(0, got), { stream: true });
      // A last CR may be half of a line end.
      const held = text.endsWith('\r') ? '\r' : '';
      const lines = text.includes('\r')
        ? splitLines(text.slice(0, text.length - held.length))
        : text.split('\n');
      rest = (lines.pop() ?? '') + held;
      if (rest.length > MAX_LINE_CHARS) {
        throw new InputError(
          source.name,
          `a line is longer than ${MAX_LINE_CHARS} characters`,
          'Export the table again',
        );
      }
      yield lines;
    }
    yield [rest];
  } finally {
    await stream.close();
  }
}

/** A space as the delimiter stands for any run of spaces. */
export function splitCells(line: string, delimiter: string): string[] {
  const text = delimiter === ' ' ? line.trim().replace(/\s+/g, ' ') : line;
  if (!text.includes('"')) return text.split(delimiter);
  const cells = [''];
  text.split('"').forEach((part, i) => {
    const [first, ...others] = i % 2 === 1 ? [part] : part.split(delimiter);
    cells[cells.length - 1] += first;
    for (const other of others) cells.push(other);
  });
  return cells;
}

/** NaN unless the cell is a number. It may have a decimal comma, spaced thousands, or a unit of oximetry. */
export function parseNumber(cell: string): number {
  const plain = Number(cell);
  if (plain !== 0 && Number.isFinite(plain)) return plain;
  if (cell === '0') return 0;
  if (cell.length > MAX_NUMBER_CHARS) return NaN;
  const text = cell
    .normalize('NFKC')
    .replace(/[\s'’]|^=|(%|bpm)\s*$/gi, '')
    .replace('−', '-')
    .replace(',', '.');
  const value = text === '' ? NaN : Number(text);
  return Number.isFinite(value) ? value : NaN;
}
