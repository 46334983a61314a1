import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SleepState } from '../../../../firmware/core/records';
import { SLEEP_DELAY_S, SleepScorer } from '../../../../firmware/core/sleep/sleep-scorer';
import { MISSING } from '../../../../firmware/core/units';

const { Awake, Asleep, Unknown } = SleepState;

// Each kind of wrist gives [energy, angle] for a second.
const still = () => [0, 20];
const lost = () => [MISSING, MISSING];
const restless = (second) => [100000, (second % 3) * 20];
const twitching = (everyS, forS) => (second) => (second % everyS < forS ? restless(second) : still());

/** Scores `[minutes, wrist, hasPulse]` stretches, and flushes as the core does at the end of a night. */
function score(...stretches) {
  const scorer = new SleepScorer();
  const states = [];
  for (const [minutes, wrist, hasPulse = false] of [...stretches, [SLEEP_DELAY_S / 60, lost]]) {
    for (let second = 0; second < minutes * 60; second++) {
      const [energy, angle] = wrist(second);
      if (scorer.push(energy, energy, angle, hasPulse)) states.push(scorer.state);
    }
  }
  return states;
}

const sleepMinutes = (...stretches) => score(...stretches).filter((state) => state === Asleep).length / 2;

describe('SleepScorer', () => {
  it('calls a still wrist with a pulse asleep, from the first epoch to the last', () => {
    expect(score([480, still, true])).toEqual(Array(960).fill(Asleep));
  });

  it.each([
    ['turning', restless],
    ['level', () => [100000, 0]],
  ])('calls a restless, %s wrist awake, from the first epoch to the last', (_, wrist) => {
    expect(score([120, wrist, true])).toEqual(Array(240).fill(Awake));
  });

  it.each([60, 45, 31])('sleeps through a 6 s twitch each %s s, with or without a pulse', (everyS) => {
    expect(sleepMinutes([240, twitching(everyS, 6), true])).toBe(240);
    expect(sleepMinutes([240, twitching(everyS, 6)])).toBe(240);
  });

  it('sleeps through twitches however the arm drifts between them', () => {
    const drifting = (second) => (second % 180 < 6 ? restless(second) : [0, Math.floor(second / 30) % 2]);
    expect(sleepMinutes([480, drifting, true])).toBe(480);
  });

  it('finds more wake between turns when the arm drifts than when it rests', () => {
    const turning = (angleAt) => (second) => (second % 600 < 25 ? restless(second) : [0, angleAt(second)]);
    const resting = sleepMinutes([240, turning(() => -40), true]);
    const drifting = sleepMinutes([240, turning((second) => -40 + (Math.floor(second / 30) % 2)), true]);
    expect(drifting).toBeLessThan(resting - 60);
  });

  it('finds half an hour of wake in the night, and goes back to sleep', () => {
    const states = score([120, still, true], [30, restless, true], [120, still, true]);
    expect(new Set(states.slice(240, 300))).toEqual(new Set([Awake]));
    expect(new Set([...states.slice(0, 220), ...states.slice(320)])).toEqual(new Set([Asleep]));
  });

  it.each([0, 40, 400])('finds no sleep on a table, with a noise energy of %s', (noise) => {
    expect(sleepMinutes([480, (second) => [noise, 89 + (second % 2)]])).toBe(0);
  });

  it('takes no knock on the table for a sleeper', () => {
    expect(sleepMinutes([480, twitching(1800, 1)])).toBe(0);
  });

  it.each([
    [0, 31],
    [400, 71],
  ])('stops counting once put down: with a noise energy of %s, within %s min', (noise, limitMin) => {
    const extraMin = sleepMinutes([60, still, true], [300, () => [noise, 90]]) - 60;
    expect(extraMin).toBeGreaterThan(limitMin - 2);
    expect(extraMin).toBeLessThanOrEqual(limitMin);
  });

  it('counts again once it is worn again', () => {
    expect(sleepMinutes([60, still], [60, still, true])).toBe(60);
    expect(sleepMinutes([60, still], [60, twitching(300, 4)])).toBe(60);
  });

  it('calls an epoch unknown when most of it is lost, and leaves its neighbours alone', () => {
    const losing = (lostS) => [0.5, (second) => (second < lostS ? lost() : still()), true];
    expect(score(losing(0), losing(15), losing(16), losing(30), losing(0))).toEqual([
      Asleep,
      Asleep,
      Unknown,
      Unknown,
      Asleep,
    ]);
  });

  it('decides each epoch in time, and never looks further ahead', () => {
    const stretch = fc.tuple(fc.nat(20), fc.constantFrom(still, lost, restless), fc.boolean());
    fc.assert(
      fc.property(fc.array(stretch), stretch, (night, after) => {
        const states = score(...night);
        expect(states).toHaveLength(2 * night.reduce((sum, [minutes]) => sum + minutes, 0));
        const settled = Math.max(0, states.length - SLEEP_DELAY_S / 30);
        expect(score(...night, after).slice(0, settled)).toEqual(states.slice(0, settled));
      }),
    );
  });
});
