import { describe, expect, it } from 'vitest';
import { FEATURE_COUNT, SleepJudge } from '../../../../firmware/core/sleep/sleep-judge';

const RESTLESS = new Int32Array(FEATURE_COUNT).fill(256);
const CALM = new Int32Array(FEATURE_COUNT);

/** A judge to which every epoch has the same log odds. */
const judgeOf = (logOdds, gainQ8) => new SleepJudge([logOdds * 256, ...CALM], gainQ8);
const shareAsleep = (judge, featuresQ8, epochs = 1000) =>
  Array.from({ length: epochs }, () => judge.isAsleep(featuresQ8)).filter(Boolean).length / epochs;

describe('SleepJudge', () => {
  it.each([-0.5, 0, 0.5, 1.5])('calls as much sleep as log odds of %f make likely', (logOdds) => {
    const probability = 1 / (1 + Math.exp(-logOdds));
    expect(Math.abs(shareAsleep(judgeOf(logOdds, 8), RESTLESS) - probability)).toBeLessThan(0.06);
  });

  it('keeps its cut-off without a gain', () => {
    expect(shareAsleep(judgeOf(0.5, 0), RESTLESS)).toBe(1);
    expect(shareAsleep(judgeOf(0, 0), RESTLESS)).toBe(0);
  });

  it('never calls an unlikely epoch asleep, nor a calm one awake', () => {
    expect(shareAsleep(judgeOf(-1.25, 8), RESTLESS)).toBe(0);
    expect(shareAsleep(judgeOf(-5, 8), CALM)).toBe(1);
  });

  it('is back to sleep within an hour, however much sleep it has called before', () => {
    const judge = judgeOf(1, 8);
    shareAsleep(judge, CALM, 20_000);
    expect(shareAsleep(judge, RESTLESS, 120)).toBeGreaterThan(0);
  });
});
