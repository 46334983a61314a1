import { CHECKSUM_BYTES, MODEL_MAX_BYTES } from '../../../firmware/core/tree/model-file';
import { crc32 } from '../../../firmware/core/fixed/crc32';
import { SPO2_POINT } from '../../../firmware/core/units';
import type { LogIdentity } from '../../../host-sim/replay/stored-log';
import { decodeText, printable } from '../text/field';

/** The year 10000, which no longer has four digits. */
const MAX_START_S = 253402300800;

export type Header = Omit<LogIdentity, 'model' | 'endReason'> & { start: string | null };

function fieldsOf(payload: Uint8Array | null): Record<string, unknown> {
  try {
    return { ...JSON.parse(payload ? decodeText(payload) : '{}') };
  } catch {
    return {};
  }
}

function text(value: unknown): string | null {
  return (typeof value === 'string' && printable(value)) || null;
}

/** What a header block says. Fields that are absent or make no sense are `null`, and unknown ones are ignored. */
export function parseHeader(payload: Uint8Array | null): Header {
  const { firmware, board, startS, curve, study, night } = fieldsOf(payload);
  const hasStart = typeof startS === 'number' && startS >= 0 && startS < MAX_START_S;
  const hasCurve = Array.isArray(curve) && curve.length === 3 && curve.every(Number.isFinite);
  return {
    firmware: text(firmware),
    board: text(board),
    curve: hasCurve ? curve.map((coefficient) => coefficient / SPO2_POINT) : null,
    study: text(study),
    night: Number.isInteger(night) ? (night as number) : null,
    start: hasStart ? new Date(Math.floor(startS) * 1000).toISOString().slice(0, 19) : null,
  };
}

/** The checksum that a tree file ends in, as eight hex digits; `null` if it does not hold. */
export function treeChecksum(tree: Uint8Array): string | null {
  const length = tree.length - CHECKSUM_BYTES;
  if (length <= 0 || tree.length > MODEL_MAX_BYTES) return null;
  const stored = new DataView(tree.buffer, tree.byteOffset).getInt32(length, true);
  return stored === crc32(tree, length) ? (stored >>> 0).toString(16).padStart(8, '0') : null;
}
