import { clamp } from '../numbers';
import type { Random } from '../random';

/** Rises smoothly from 0 at `from` to 1 at `to`. */
export function ease(at: number, from: number, to: number): number {
  const x = clamp((at - from) / (to - from), 0, 1);
  return x * x * (3 - 2 * x);
}

/** Rises smoothly from 0 at `from` to 1 at `peak`, and is back to 0 at `to`. */
export function bump(at: number, from: number, peak: number, to: number): number {
  return at < peak ? ease(at, from, peak) : 1 - ease(at, peak, to);
}

/** A curve over 0 to 1, tabulated because it is read for every sample. */
export class Table {
  private static readonly STEPS = 1024;
  private readonly values: Float64Array;

  constructor(curve: (x: number) => number) {
    this.values = Float64Array.from({ length: Table.STEPS + 2 }, (_, i) => curve(i / Table.STEPS));
  }

  at(x: number): number {
    const position = x * Table.STEPS;
    const i = position | 0;
    return this.values[i] + (this.values[i + 1] - this.values[i]) * (position - i);
  }
}

/** Noise around 0 with the given deviation, which forgets its past in about `memorySteps` steps. */
export class Wander {
  private readonly keep: number;
  private readonly kick: number;
  private value: number;

  constructor(
    private readonly random: Random,
    deviation: number,
    memorySteps: number,
  ) {
    this.keep = Math.exp(-1 / memorySteps);
    this.kick = deviation * Math.sqrt(1 - this.keep ** 2);
    this.value = deviation * random.normal();
  }

  next(): number {
    this.value = this.keep * this.value + this.kick * this.random.normal();
    return this.value;
  }
}
