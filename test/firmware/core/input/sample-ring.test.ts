import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CLIPPED_AT_BIT, Loss, LOST_AT_BIT, SampleRing } from '../../../../firmware/core/input/sample-ring';
import { MISSING } from '../../../../firmware/core/units';

const append = (ring, ...samples) => ring.append(Int32Array.from(samples), samples.length);

it('gives whole seconds in order, held to its range', () => {
  const ring = new SampleRing(3, 1, 0, 10, Loss.Spoils);
  append(ring, -5, 2);
  expect([ring.hasSecond(), ring.room()]).toEqual([false, 4]);
  append(ring, 99, 4, 5);
  expect([...ring.values.subarray(0, 3)]).toEqual([0, 2, 10]);
  ring.dropSecond();
  append(ring, 6);
  expect([ring.hasSecond(), ...ring.values.subarray(0, 3)]).toEqual([true, 4, 5, 6]);
});

it('counts a gap once, across blocks and seconds', () => {
  const ring = new SampleRing(3, 1, 0, 10, Loss.Spoils);
  append(ring, MISSING, 1, MISSING);
  ring.dropSecond();
  append(ring, MISSING);
  ring.completeSecond();
  expect([...ring.values.subarray(0, 3)]).toEqual([MISSING, MISSING, MISSING]);
  expect([ring.gapCount, ring.gapSamples]).toEqual([2, 5]);
});

it('sums groups across blocks, and loses a group with any of its samples', () => {
  const ring = new SampleRing(6, 2, -20000, 20000, Loss.Spoils);
  // The first group adds up to MISSING, and is not lost.
  append(ring, -16384, -16384, 1);
  append(ring, MISSING, 2, 3, 4);
  expect([...ring.values.subarray(0, 3)]).toEqual([7232, MISSING, 40005]);
  ring.dropSecond();
  append(ring, 5, 6);
  ring.completeSecond();
  expect([...ring.values.subarray(0, 3)]).toEqual([40009, MISSING, MISSING]);
  expect([ring.gapCount, ring.gapSamples]).toEqual([2, 4]);
});

it('holds the last sample through a loss, but not across a gap, and counts the faults of each group', () => {
  const ring = new SampleRing(10, 2, 0, 1000, Loss.Held);
  const [lost, clipped] = [1 << LOST_AT_BIT, 1 << CLIPPED_AT_BIT];
  append(ring, 100, 200);
  append(ring, 300);
  append(ring, MISSING, MISSING, MISSING, MISSING, 50, 995, 3);
  const groups = [300, 600 + lost, 600 + 2 * lost, 100 + lost, 1000 + 2 * clipped];
  expect([...ring.values.subarray(0, 5)]).toEqual(groups);
});

it('takes running totals as it takes their samples, also after a fault', () => {
  const plain = fc.array(fc.integer({ min: -91, max: 891 }), { minLength: 1, maxLength: 6 });
  const faults = fc.array(fc.constantFrom(MISSING, -100, 900), { maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom(Loss.Held, Loss.Spoils), fc.array(fc.tuple(plain, faults)), (loss, runs) => {
      const [fast, slow] = [0, 1].map(() => new SampleRing(12, 4, -100, 900, loss));
      for (const [samples, after] of runs) {
        let total = 0;
        fast.appendTotals(
          Int32Array.from(samples, (sample) => (total += sample)),
          samples.length,
        );
        append(fast, ...after);
        for (const sample of [...samples, ...after]) slow.add(sample);
        expect(fast).toEqual(slow);
        if (fast.hasSecond()) for (const ring of [fast, slow]) ring.dropSecond();
      }
    }),
  );
});
