import { EPOCH_S } from '../../firmware/core/units';
import type { Random } from '../random';
import type { Span } from './spans';

const LATENCY_SHARE = 0.3;
const FINAL_WAKING_SHARE = 0.15;
const MAX_LATENCY_EPOCHS = 60;
const MAX_FINAL_WAKING_EPOCHS = 30;
const MEAN_WAKE_BOUT_EPOCHS = 7;

/** Splits `total` into `count` whole parts of at least 1, some much longer than others. */
function split(total: number, count: number, random: Random): number[] {
  let sum = 0;
  const marks = Array.from({ length: count }, () => (sum += 0.2 + random.exponential(1)));
  const spare = marks.map((mark) => Math.round((mark / sum) * (total - count)));
  return spare.map((mark, i) => 1 + mark - (spare[i - 1] ?? 0));
}

/** The stretches of sleep, in whole epochs: after a latency, between wake bouts, before the final waking. */
export function planSleep(durationS: number, wakeShare: number, random: Random): Span[] {
  if (wakeShare === 0) return [{ startS: 0, endS: durationS }];
  const epochs = Math.floor(durationS / EPOCH_S);
  const sleepEpochs = Math.min(epochs, Math.round((durationS * (1 - wakeShare)) / EPOCH_S));
  if (sleepEpochs === 0) return [];
  const wakeEpochs = epochs - sleepEpochs;
  const latency = Math.min(
    MAX_LATENCY_EPOCHS,
    Math.ceil(wakeEpochs * LATENCY_SHARE * random.between(0.6, 1.4)),
  );
  const final = Math.min(MAX_FINAL_WAKING_EPOCHS, Math.ceil((wakeEpochs - latency) * FINAL_WAKING_SHARE));
  const between = wakeEpochs - latency - final;
  const bouts = Math.min(Math.ceil(between / MEAN_WAKE_BOUT_EPOCHS), sleepEpochs - 1);
  const wakeBefore = [latency, ...split(between, bouts, random)];
  let endS = 0;
  return split(sleepEpochs, bouts + 1, random).map((length, i) => {
    const startS = endS + wakeBefore[i] * EPOCH_S;
    endS = startS + length * EPOCH_S;
    return { startS, endS };
  });
}
