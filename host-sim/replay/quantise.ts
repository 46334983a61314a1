import { MISSING } from '../../firmware/core/units';
import type { Scale } from './wave-scale';

/** A scale, and the range that its results are held to. */
export interface Conversion extends Scale {
  min: number;
  max: number;
  /** Results from this one up become `max`. */
  clipsAt?: number;
}

/** A conversion counted from its lowest value. So truncation rounds to nearest, and costs far less than Math.round. */
export interface Rounding {
  gain: number;
  shift: number;
  span: number;
  min: number;
  max: number;
}

export function roundingOf({ gain, offset, min, max, clipsAt = max }: Conversion): Rounding {
  return { gain, shift: offset - min + 0.5, span: clipsAt - min, min, max };
}

/** code-tables.as.ts does the same. */
export function quantise(samples: Float32Array, rounding: Rounding, into: Int32Array): void {
  const { gain, shift, span, min, max } = rounding;
  for (let i = 0; i < samples.length; i++) {
    const value = samples[i] * gain + shift;
    if (value >= 0 && value < span) into[i] = ((value | 0) + min) | 0;
    else into[i] = value >= span ? max : value < 0 ? min : MISSING;
  }
}
