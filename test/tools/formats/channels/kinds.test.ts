import { expect, it } from 'vitest';
import { identifyChannels } from '../../../../tools/formats/channels/kinds';

function identify(labels, more = {}) {
  const warnings = [];
  const channels = labels.map((label) => ({
    label,
    unit: 'g',
    rateHz: 1,
    min: -8,
    max: 8,
    fault: null,
    ...more,
  }));
  const kinds = identifyChannels(channels, (text) => warnings.push(text)).map(({ signal }) => signal.kind);
  return { kinds, warnings };
}

it.each([
  ['spo2', ['SpO2', 'SAO2', 'sp o2', 'SpO2.1s', 'OSAT', 'SpO2 (%)', 'SaO2 SpO2', 'Sp02']],
  ['pulse', ['Pulse', 'PR', 'HR', 'H.R.', 'Pulse.1s', 'pulse_rate', 'Heart Rate']],
  ['pleth', ['Pleth', 'PPG', 'PLETH', 'Pulse Wave', 'Plethysmogram']],
  ['red', ['Red', 'PPG red', 'PPG (Red)']],
  ['infrared', ['IR', 'Infrared', 'Infra-red', 'PPG_IR']],
  ['accelX', ['Accel X', 'ACC_x', 'X', 'Accel (X)']],
  ['accelZ', ['accelZ', 'Z axis']],
  ['airflow', ['Airflow', 'Flow.40ms', 'Resp nasal']],
  ['thorax', ['Thorax', 'THOR RES', 'Resp', 'ribcage']],
  ['abdomen', ['Abdomen', 'ABDO RES']],
  ['eeg', ['EEG Fpz-Cz', 'C3-A2', 'C4:M1', 'EEG(sec)']],
  ['eog', ['EOG(L)', 'E1-M2', 'LOC', 'Lefteye']],
  ['emg', ['EMG', 'Chin', 'EMG submental']],
  ['ecg', ['ECG', 'EKG', 'ECG II']],
  ['snore', ['Snore', 'Sound']],
  [null, ['EMG Leg', 'OX stat', 'SpO2 status', 'HRV', 'Press.40ms', 'Pulse transit', 'Crc16', '']],
])('knows %s', (kind, labels) => {
  expect(labels.map((label) => identify([label]).kinds[0])).toEqual(labels.map(() => kind));
});

it('prefers the more specific label, wherever it stands', () => {
  expect(identify(['HR', 'Resp', 'Pulse', 'Thorax']).kinds).toEqual([null, null, 'pulse', 'thorax']);
});

it('says which of two equal channels it takes', () => {
  expect(identify(['SpO2', 'SaO2'])).toEqual({
    kinds: ['spo2', null],
    warnings: [
      'Channel "SaO2" was left out: "SpO2" measures the same and comes first; --channel spo2=LABEL chooses.',
    ],
  });
});

it('leaves out a channel whose unit does not suit its kind', () => {
  expect(identify(['Accel X'], { unit: 'counts' })).toEqual({
    kinds: [null],
    warnings: [expect.stringContaining('"counts"')],
  });
  expect(identify(['Accel X'], { unit: '', max: 2047 }).kinds).toEqual([null]);
  expect(identify(['Accel X'], { unit: '' }).kinds).toEqual(['accelX']);
  expect(identify(['Pulse'], { unit: 'µV' }).kinds).toEqual([null]);
});
