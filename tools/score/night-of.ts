// Scoring with everything in hand, and so without Node.
import { isSpo2FromLight, type Night } from '../../host-sim/replay/night';
import type { Recording } from '../../host-sim/replay/recording';
import { replayRecording } from '../../host-sim/replay/replay';
import type { ScoreSettings } from '../formats/capture/score';
import { nightOfLog } from '../formats/night-log/night';
import { decodeModel } from '../formats/tree/codec';
import { missingLeadWarnings } from '../learn/missing-leads';

/** Scores any kind of recording. With `rescored`, a log gets the tree of `settings` in place of its own. */
export async function nightOf(
  recording: Recording,
  settings: ScoreSettings,
  rescored: boolean,
): Promise<Night> {
  const night = await coreNightOf(recording, settings, rescored);
  // A log that is not scored again has the result of the recorder's own tree.
  if (!recording.log || rescored) {
    night.warnings.push(...missingLeadWarnings(decodeModel(settings.model).placement, night));
  }
  return night;
}

/** The same without the warnings that concern the tree. */
export async function coreNightOf(
  recording: Recording,
  settings: ScoreSettings,
  rescored: boolean,
): Promise<Night> {
  if (recording.log) return nightOfLog(recording, recording.log, settings, rescored);
  const night = recording.rawCapture
    ? await (
        await import('../formats/capture/score.js')
      ).scoreCapture(recording, recording.rawCapture, settings)
    : await replayRecording(recording, settings);
  if (settings.curve && !isSpo2FromLight(night))
    night.warnings.push(
      'The curve was not used: it is only for red and infrared light without a recorded SpO2.',
    );
  return night;
}
