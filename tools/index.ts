// The library: what `import ... from 'nightpulse'` gives.
import type { Recording } from '../host-sim/replay/recording';
import { detailedResultOf, resultOf } from '../host-sim/replay/result';
import type { DetailedMethodResult, DetailedNightResult, NightResult } from '../host-sim/replay/result-types';
import type { EngineName } from './engines/names';
import type { ReadOptions } from './formats/channels/choice';
import { openRecording } from './formats/open';
import { chooseMethod } from './methods/choose';
import { isTreeMethod } from './methods/registry';
import { scoreRecording } from './score/recording';

export { InputError } from '../host-sim/input-error';
export { type SimulatedNight, simulateNight } from '../host-sim/patient/night';
export type { NightOptions } from '../host-sim/patient/options';
export { type MemorySignal, memoryRecording } from '../host-sim/replay/memory-recording';
export type { Annotation, Recording, Signal, SignalKind } from '../host-sim/replay/recording';
export type { Alert } from '../host-sim/replay/result-types';
export type { Severity } from '../host-sim/replay/severity';
export type { LogIdentity, LogNote, StoredLog } from '../host-sim/replay/stored-log';
export { writeEdf } from './formats/edf/writer';
export { exportRecording } from './formats/export/export';
export type { ExportFormat } from './formats/export/formats';
export { nightLogRecording } from './formats/night-log/reader';
export { openRecording };
export type { DetailedMethodResult, DetailedNightResult, EngineName, NightResult, ReadOptions };

export interface ReplayOptions extends ReadOptions {
  /** Adds every example, minute, beat, frame and epoch to the result. */
  detail?: boolean;
  /** The default is `wasm`. */
  engine?: EngineName;
  /** A name that `nightpulse methods` lists. The default is the model's method, or else `fuzzy-tree`. */
  method?: string;
  /**
   * The path of a file that `nightpulse train` wrote. The default is the method's shipped model, and for a
   * night log the device's own result.
   */
  model?: string;
  /** A CSV table with the clinical values that some methods take. */
  subjects?: string;
  /** For raw light: SpO2 in percent is c0 + c1 R + c2 R². The default is the MAX30102 maker's curve. */
  curve?: readonly [c0: number, c1: number, c2: number];
}

/**
 * Scores a file, or a recording from memory, with the firmware's core or another method.
 *
 * @throws InputError if the recording or the model cannot be used.
 */
export function replay(
  source: string | Recording,
  options: ReplayOptions & { detail: true; method?: undefined; model?: undefined },
): Promise<DetailedNightResult>;
export function replay(
  source: string | Recording,
  options: ReplayOptions & { detail: true },
): Promise<DetailedMethodResult>;
export function replay(source: string | Recording, options?: ReplayOptions): Promise<NightResult>;
export async function replay(source: string | Recording, options: ReplayOptions = {}): Promise<NightResult> {
  const isDefault = options.method === undefined && options.model === undefined;
  const chosen = isDefault ? undefined : await chooseMethod(options);
  if (chosen && !isTreeMethod(chosen.method))
    return (await import('./methods/replay.js')).replayByMethod(source, chosen, options);
  const { recording, night } = await scoreRecording(source, options, true);
  const result = (options.detail ? detailedResultOf : resultOf)(recording, night);
  return { ...result, method: chosen?.method ?? result.method };
}
