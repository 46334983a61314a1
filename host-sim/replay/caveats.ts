// Says why a night has no result, or how far its result can be trusted.
import { Source } from '../../firmware/core/input/channels';
import { FrameVerdict, SleepState } from '../../firmware/core/records';
import { MIN_RATE_S } from '../../firmware/core/summary/summary';
import { FRAME_S } from '../../firmware/core/units';
import { InputError } from '../input-error';
import type { Night } from './night';

const HOUR_S = 3600;
const MIN_VALID_HOURS = 4;
/** An index from less sleep than this says little about the rest of the night. */
const MIN_SLEEP_HOURS = 2;
/** A loss of more than this share of the night is worth a warning. */
const NOTABLE_SHARE = 0.25;
/** Living SpO2 moves by at least a point in this time, as it does in all 62 training nights. */
const STUCK_S = HOUR_S;
/** Oximeters are calibrated down to here. A whole night below it is far more likely a wrong channel or curve. */
const MIN_MEAN_PERCENT = 70;

const REJECTIONS = new Map([
  [FrameVerdict.Gap, 'samples were lost'],
  [FrameVerdict.ProbeOff, 'the probe was off the finger'],
  [FrameVerdict.Clipped, 'the signal was clipped'],
  [FrameVerdict.Moving, 'the hand was moving'],
  [FrameVerdict.Noisy, 'no steady pulse could be seen'],
]);

/** Rounded down, so that 3.99 h never reads as the 4 h that it falls short of. */
function hours(seconds: number): string {
  return seconds < HOUR_S
    ? `${Math.floor(seconds / 60)} min`
    : `${(Math.floor(seconds / 360) / 10).toFixed(1)} h`;
}

function amountOf(seconds: number): string {
  return seconds === 0 ? 'no' : `only ${seconds} s of`;
}

function whyInvalid({ sources, frames, summary }: Night): string {
  if (sources & Source.Spo2) {
    return summary.validS === 0
      ? 'the oximeter was absent or gave no SpO2 reading between 50 and 100%'
      : 'the oximeter dropped out';
  }
  const counts = [...REJECTIONS].map(([verdict, why]) => ({
    why,
    count: frames.filter((f) => f === verdict).length,
  }));
  const [commonest] = counts.sort((a, b) => b.count - a.count);
  const cleanS = FRAME_S * frames.filter((verdict) => verdict === FrameVerdict.Clean).length;
  if (cleanS - summary.validS > FRAME_S * commonest.count)
    return 'the pulse was clean, but the light gave no SpO2 between 50 and 100%, as with a wrong calibration curve';
  return commonest.count > 0 ? `mostly ${commonest.why}` : 'it ends before the signal has settled';
}

/** The time in long stretches of one value. A dropout does not end a stretch. */
function stuckSeconds({ leads: { spo2 } }: Night): number {
  let stuckS = 0;
  let runS = 0;
  let last = NaN;
  for (let timeS = 0; timeS < spo2.length; timeS++) {
    const value = spo2[timeS];
    if (!(value > 0)) continue;
    runS = value === last ? runS + 1 : 1;
    last = value;
    if (runS >= STUCK_S) stuckS += runS === STUCK_S ? STUCK_S : 1;
  }
  return stuckS;
}

function stuckText({ summary: { validS, minSpo2 } }: Night, stuckS: number): string {
  return stuckS >= validS
    ? `SpO2 stays at ${minSpo2}% throughout`
    : `SpO2 does not change for ${hours(stuckS)} of ${hours(validS)}`;
}

/** Why the readings themselves cannot be believed, or `null`. */
export function whyUntrusted(night: Night): string | null {
  const { validS, meanSpo2 } = night.summary;
  const stuckS = stuckSeconds(night);
  if (stuckS > NOTABLE_SHARE * validS || (stuckS > 0 && validS - stuckS < MIN_VALID_HOURS * HOUR_S))
    return `${stuckText(night, stuckS)}, so the oximeter was probably stuck, and the night is not graded. Please repeat it.`;
  if (meanSpo2 !== null && meanSpo2 < MIN_MEAN_PERCENT)
    return `SpO2 averages under ${MIN_MEAN_PERCENT}%, where oximeters are not calibrated, so the night is not graded. The channel or the calibration may be wrong.`;
  return null;
}

function whyNoIndex(night: Night): string {
  const { recordingS, validS, scoredS } = night.summary;
  if (!(night.sources & (Source.Spo2 | Source.Light))) {
    return 'There is no index, since the recording has neither SpO2 nor red and infrared light.';
  }
  if (validS < MIN_RATE_S) {
    const why = recordingS < MIN_RATE_S ? 'it is too short' : whyInvalid(night);
    return `There is no index, since the recording has ${amountOf(validS)} valid SpO2: ${why}.`;
  }
  return `There is no index, since the actigraph shows ${amountOf(scoredS)} sleep with valid SpO2.`;
}

/** Why the index must not be graded, or `null` if it may. */
export function whyNoSeverity(night: Night): string | null {
  const { eventsPerHour, validS, scoredS } = night.summary;
  if (eventsPerHour === null) return whyNoIndex(night);
  const untrusted = whyUntrusted(night);
  if (untrusted) return untrusted;
  if (validS < MIN_VALID_HOURS * HOUR_S) {
    return `Only ${hours(validS)} of SpO2 is valid, and a severity needs ${MIN_VALID_HOURS} hours. Please repeat the night.`;
  }
  if (scoredS < MIN_SLEEP_HOURS * HOUR_S) {
    return `The actigraph shows only ${hours(scoredS)} of sleep, and a severity needs ${MIN_SLEEP_HOURS} hours. Please repeat the night.`;
  }
  return null;
}

export function warningsOf(night: Night): string[] {
  const { recordingS, validS, eventsPerHour, gapCount, gapS } = night.summary;
  const stuckS = stuckSeconds(night);
  const untrusted = whyUntrusted(night);
  const unknownEpochs = night.epochs.filter((state) => state === SleepState.Unknown).length;
  return [
    ...night.warnings,
    whyNoSeverity(night),
    eventsPerHour === null && untrusted,
    eventsPerHour !== null &&
      recordingS - validS > NOTABLE_SHARE * recordingS &&
      `${hours(recordingS - validS)} of ${hours(recordingS)} could not be scored: ${whyInvalid(night)}.`,
    stuckS > 0 &&
      !untrusted &&
      `${stuckText(night, stuckS)}. If the oximeter was stuck, the index is too low.`,
    gapCount > 0 &&
      `The sensors lost ${gapS} s of samples in ${gapCount === 1 ? 'one gap' : `${gapCount} gaps`}.`,
    (night.sources & Source.Accel) !== 0 &&
      night.epochs.length === 0 &&
      'The accelerometer gave no samples, so sleep could not be told from wake.',
    validS > 0 &&
      unknownEpochs > NOTABLE_SHARE * night.epochs.length &&
      'The accelerometer gave no samples for much of the night. That time counts as sleep, which may lower the index.',
  ].filter((warning) => typeof warning === 'string');
}

/** @throws InputError if the core found nothing at all to measure. */
export function checkUsable(file: string, night: Night): void {
  const { recordingS, validS, meanPulse } = night.summary;
  if (validS > 0 || meanPulse !== null || night.beatCount > 0 || night.epochs.length > 0) return;
  if (recordingS === 0)
    throw new InputError(file, 'it holds less than a second of signal', 'Give a whole recording');
  if (night.sources & Source.Spo2) {
    throw new InputError(
      file,
      'it has no oximeter data: its SpO2 channel holds no reading from 50 to 100%, as when no oximeter was connected',
      'Record a night with the oximeter connected and on the finger',
    );
  }
  const hasFinger = (night.sources & (Source.Light | Source.Pleth)) !== 0;
  throw new InputError(
    file,
    `it has no usable signal: ${hasFinger ? whyInvalid(night) : 'its channels hold no reading'}`,
    'Check that the oximeter or probe is connected and on the finger, and record again',
  );
}
