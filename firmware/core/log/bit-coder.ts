import { bitLength, min } from '../fixed/math';
import { MAX_BLOCK_BYTES } from './format';

/** Keeps a code within 30 bits, whatever bytes are read. */
const MAX_CODE_BITS: i32 = 29;

/**
 * The bits of a block, lowest first. Each method writes its value or, while `isReading`, ignores it, and
 * returns what the block holds. So one piece of code states the format for both directions.
 */
export class BitCoder {
  readonly bytes: Uint8Array = new Uint8Array(MAX_BLOCK_BYTES);
  isReading: bool = false;
  bitAt: i32 = 0;
  /** Bits from here on read as 0, and are not written. */
  endBit: i32 = 0;

  bits(value: i32, count: i32): i32 {
    let result: i32 = 0;
    const start: i32 = this.bitAt;
    const end: i32 = min(start + count, this.endBit);
    // A pass takes as many bits as lie in one byte.
    for (let at: i32 = start; at < end; at = this.bitAt) {
      const shift: i32 = at & 7;
      const taken: i32 = min(8 - shift, end - at);
      const mask: i32 = (1 << taken) - 1;
      let byte: i32 = this.bytes[at >> 3];
      if (!this.isReading) {
        byte = (byte & ((1 << shift) - 1)) | (((value >> (at - start)) & mask) << shift);
        this.bytes[at >> 3] = byte;
      }
      result |= ((byte >> shift) & mask) << (at - start);
      this.bitAt = at + taken;
    }
    return result;
  }

  /** An exponential Golomb code of the given order, for a value within ±2^27. */
  signed(value: i32, order: i32): i32 {
    const shifted: i32 = ((value << 1) ^ (value >> 31)) + (1 << order);
    const wanted: i32 = min(bitLength(shifted) - 1, MAX_CODE_BITS);
    let length: i32 = order;
    while (length < MAX_CODE_BITS && this.bits(length < wanted ? 1 : 0, 1) !== 0) length++;
    const folded: i32 = this.bits(shifted, length) + (1 << length) - (1 << order);
    return (folded >> 1) ^ (0 - (folded & 1));
  }
}
