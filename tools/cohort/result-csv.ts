import type { NightResult } from '../../host-sim/replay/result-types';
import { csvLine } from '../formats/text/csv-line';
import type { Outcome } from './night';

const FIELDS = [
  'start',
  'recordingS',
  'validS',
  'sleepS',
  'eventsPerHour',
  'per',
  'severity',
  'odi3',
  'odi4',
  'meanSpo2',
  'minSpo2',
  't90Percent',
  'hypoxicBurden',
  'meanPulse',
  'logSha256',
] as const satisfies (keyof NightResult)[];

export const CSV_HEADER = csvLine(['file', ...FIELDS, 'study', 'method', 'warnings', 'error', 'alerts']);

export function outcomeCsv(outcome: Outcome): string {
  const result = 'result' in outcome ? outcome.result : undefined;
  return csvLine([
    outcome.file,
    ...FIELDS.map((field) => result?.[field] ?? null),
    result?.recorder?.study ?? null,
    result?.method ?? null,
    result?.warnings.join(' ') ?? null,
    'error' in outcome ? outcome.error : null,
    result?.alerts.map(({ title, text }) => `${title} ${text}`).join(' ') ?? null,
  ]);
}
