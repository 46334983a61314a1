import { clamp } from '../numbers';
import type { Random } from '../random';
import { lengthS, totalS, type Span } from './spans';
import type { Traits } from './traits';

export type EventKind = 'Obstructive apnea' | 'Central apnea' | 'Mixed apnea' | 'Hypopnea';

/** An apnea or hypopnea, and the desaturation that it causes at the finger. */
export interface BreathingEvent extends Span {
  kind: EventKind;
  /** The airflow that remains, as a share of normal. */
  flow: number;
  /** The fall of SpO2, in points. */
  depth: number;
  nadirS: number;
  resaturatedS: number;
}

const MIN_EVENT_S = 10;
const MAX_EVENT_S = 60;
const MIN_RECOVERY_S = 7;
/** Events start and end on this grid, which binary fractions and annotations both hold exactly. */
const GRID_S = 0.25;
const TYPICAL_EVENT_S = 22;
const APNEA_DEPTH = 7;
const HYPOPNEA_DEPTH = 4.4;
const MAX_DEPTH = 25;
/** Events that are scored for their arousal alone, and barely desaturate. */
const SHALLOW_HYPOPNEA_SHARE = 0.12;
/** From this index on, every stretch of sleep is equally affected. */
const EVEN_AHI = 60;

function drawKind(traits: Traits, random: Random): EventKind {
  if (random.chance(traits.hypopneaShare)) return 'Hypopnea';
  if (!random.chance(traits.centralShare)) return 'Obstructive apnea';
  return random.chance(0.6) ? 'Central apnea' : 'Mixed apnea';
}

function drawEvent(span: Span, recoveryS: number, traits: Traits, random: Random): BreathingEvent {
  const kind = drawKind(traits, random);
  const partial = kind === 'Hypopnea';
  const gain = traits.desaturationGain * (lengthS(span) / TYPICAL_EVENT_S) ** 0.35;
  const depth =
    partial && random.chance(SHALLOW_HYPOPNEA_SHARE)
      ? random.between(0.5, 2)
      : random.logNormal(gain * (partial ? HYPOPNEA_DEPTH : APNEA_DEPTH), 0.32);
  const nadirS = span.endS + traits.nadirLagS + 2.5 * random.normal();
  return {
    ...span,
    kind,
    flow: partial ? random.between(0.3, 0.6) : random.between(0.01, 0.06),
    depth: Math.min(depth, MAX_DEPTH),
    nadirS,
    resaturatedS: nadirS + Math.min(random.between(11, 19), recoveryS + 3),
  };
}

/** Puts exactly `count` events in one stretch of sleep, in runs with quiet sleep between them. */
function fill(sleep: Span, count: number, ahi: number, traits: Traits, random: Random): BreathingEvent[] {
  const meanRunLength = 1.5 + ahi / 4;
  const cycles = Array.from({ length: count }, (_, i) => ({
    pause: i === 0 || random.chance(1 / meanRunLength) ? random.exponential(1) : 0,
    extraEventS: clamp(random.logNormal(traits.eventS, 0.3), MIN_EVENT_S, MAX_EVENT_S) - MIN_EVENT_S,
    extraRecoveryS: Math.max(0, random.logNormal(traits.recoveryS, 0.3) - MIN_RECOVERY_S),
  }));
  const roomS = lengthS(sleep) - count * (MIN_EVENT_S + MIN_RECOVERY_S);
  const wantedS = cycles.reduce((sum, cycle) => sum + cycle.extraEventS + cycle.extraRecoveryS, 0);
  // A high index leaves no room for the patient's usual cycle, so all are shortened alike.
  const squeeze = wantedS > roomS ? roomS / wantedS : 1;
  const pauses = cycles.reduce((sum, cycle) => sum + cycle.pause, 0.1 + random.exponential(1));
  const pauseS = Math.max(0, roomS - wantedS) / pauses;
  const onGrid = (timeS: number): number => Math.floor(timeS / GRID_S) * GRID_S;
  let timeS = sleep.startS;
  return cycles.map((cycle) => {
    timeS += cycle.pause * pauseS;
    const eventS = MIN_EVENT_S + onGrid(cycle.extraEventS * squeeze);
    const recoveryS = MIN_RECOVERY_S + cycle.extraRecoveryS * squeeze;
    const startS = onGrid(timeS);
    timeS += eventS + recoveryS;
    return drawEvent({ startS, endS: startS + eventS }, recoveryS, traits, random);
  });
}

/** As many events as give `ahi` an hour of sleep, to the nearest whole event. */
export function planEvents(sleep: Span[], ahi: number, traits: Traits, random: Random): BreathingEvent[] {
  const count = Math.round((ahi * totalS(sleep)) / 3600);
  const unevenness = 0.8 * Math.max(0, 1 - ahi / EVEN_AHI);
  let sum = 0;
  const marks = sleep.map((span) => (sum += lengthS(span) * (1 + unevenness * random.between(-1, 1))));
  const counts = marks.map((mark) => Math.round((mark / sum) * count));
  return sleep.flatMap((span, i) => fill(span, counts[i] - (counts[i - 1] ?? 0), ahi, traits, random));
}
