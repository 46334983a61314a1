import type { ByteSource } from '../source/byte-source';
import { checkDuration, checkSize } from '../limits';
import { damaged, type EdfHeader } from './header';

/** Few enough reads that waiting for them costs little, in a buffer that stays in the processor's cache. */
const BATCH_BYTES = 512 * 1024;

/** Whole data records, valid until the next batch is asked for. */
export interface RecordBatch {
  bytes: Uint8Array;
  count: number;
}

export function recordsPerBatch(header: EdfHeader): number {
  return Math.max(1, Math.floor(BATCH_BYTES / header.recordBytes));
}

/** One pass over the data records, which reports where the file and its header disagree. */
export async function* readRecords(
  source: ByteSource,
  header: EdfHeader,
  warn: (sentence: string) => void,
): AsyncGenerator<RecordBatch> {
  const { recordBytes, recordCount } = header;
  const bytes = new Uint8Array(recordsPerBatch(header) * recordBytes);
  const stream = await source.open(warn);
  let dataBytes = 0;
  let done = 0;
  try {
    await stream.read(new Uint8Array(header.headerBytes));
    // This goes on past the last record, since a packed file has its checksum at the very end.
    for (let got = bytes.length; got === bytes.length;) {
      got = await stream.read(bytes);
      dataBytes += got;
      const count = Math.min(Math.floor(got / recordBytes), (recordCount ?? Infinity) - done);
      done += count;
      checkSize(source.name, dataBytes);
      checkDuration(source.name, done * header.recordS);
      if (count > 0) yield { bytes, count };
    }
  } finally {
    await stream.close();
  }
  if (done === 0) throw damaged(source.name, 'the file ends before its first data record does');
  const leftBytes = dataBytes - done * recordBytes;
  if (recordCount === null) {
    warn(`The header has no record count, as when a recording is interrupted; ${done} records were read.`);
    if (leftBytes > 0) warn('The file is cut short within its last record, which was left out.');
  } else if (done < recordCount) {
    warn(`The file is cut short: it holds ${done} of the ${recordCount} records that its header states.`);
  } else if (leftBytes >= recordBytes) {
    warn(`The file goes on after the ${recordCount} records that its header states; the rest was left out.`);
  }
}
