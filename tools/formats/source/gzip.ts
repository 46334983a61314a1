// What holds for gzip whoever unpacks it: Node, or the page.
import { InputError } from '../../../host-sim/input-error';
import { type ByteSource, readStart } from './byte-source';

const MAGIC = [0x1f, 0x8b, 0x08];

export const GZIP_CUT_SHORT = 'The gzip file is cut short; what could be unpacked was read.';

export async function isGzip(source: ByteSource): Promise<boolean> {
  const start = await readStart(source, MAGIC.length);
  return MAGIC.every((byte, i) => start[i] === byte);
}

/** Unlike an early end, a failed checksum puts every byte in doubt. */
export function damagedGzip(name: string): InputError {
  return new InputError(name, 'the gzip data is damaged', 'Copy or download the file again');
}
