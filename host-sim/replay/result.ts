import { Source } from '../../firmware/core/input/channels';
import { FrameVerdict, SleepState } from '../../firmware/core/records';
import { round } from '../numbers';
import { alertsOf } from './alerts';
import { checkUsable, warningsOf, whyNoSeverity, whyUntrusted } from './caveats';
import { hypoxicBurden } from './hypoxic-burden';
import { indexRange } from './index-range';
import { minuteProbabilities } from './minutes';
import type { Night } from './night';
import type { Recording } from './recording';
import type { DetailedNightResult, NightResult } from './result-types';
import { severityOf } from './severity';

/** What users are told about a night. */
export function resultOf(recording: Recording, night: Night): NightResult {
  checkUsable(recording.name, night);
  return measuresOf(recording, night);
}

/** The same, even of a night in which the core found nothing. */
export function measuresOf(recording: Recording, night: Night): NightResult {
  const { summary } = night;
  const severity =
    summary.eventsPerHour === null || whyNoSeverity(night) ? null : severityOf(summary.eventsPerHour);
  return {
    file: recording.name,
    method: 'fuzzy-tree',
    start: recording.start,
    recordingS: summary.recordingS,
    validS: summary.validS,
    sleepS: summary.sleepS,
    eventsPerHour: summary.eventsPerHour,
    eventsPerHourRange: whyUntrusted(night) ? null : indexRange(night),
    per: summary.sleepS === null ? 'recording' : 'sleep',
    severity,
    odi3: summary.odi3,
    odi4: summary.odi4,
    meanSpo2: summary.meanSpo2,
    minSpo2: summary.minSpo2,
    t90Percent: summary.t90Percent,
    hypoxicBurden: round(hypoxicBurden(night), 2),
    meanPulse: summary.meanPulse,
    logSha256: night.logSha256,
    alerts: alertsOf(night, severity),
    warnings: warningsOf(night),
    ...(recording.log && { recorder: recording.log.identity }),
  };
}

export function detailedResultOf(recording: Recording, night: Night): DetailedNightResult {
  const hasSpo2 = (minute: number): boolean =>
    night.leads.spo2.subarray(60 * minute, 60 * minute + 60).some(Number.isFinite);
  return {
    ...resultOf(recording, night),
    events: night.examples.map(({ timeS, probability }) => ({ timeS, probability: round(probability, 4) })),
    minuteProbability: minuteProbabilities(night.examples, night.summary.recordingS).map(
      (probability, minute) => (hasSpo2(minute) ? round(probability, 4) : null),
    ),
    ...seriesOf(recording, night),
  };
}

/** The series that are the same whatever finds the events. */
export function seriesOf(
  recording: Recording,
  night: Night,
): Pick<DetailedNightResult, 'beatsS' | 'clean' | 'asleep'> {
  const hasWave = (night.sources & (Source.Light | Source.Pleth)) !== 0;
  return {
    beatsS: hasWave && !recording.log ? night.beatsS : null,
    clean: hasWave ? night.frames.map((verdict) => verdict === FrameVerdict.Clean) : null,
    asleep: night.epochs.length > 0 ? night.epochs.map((state) => state === SleepState.Asleep) : null,
  };
}
