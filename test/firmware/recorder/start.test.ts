import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { StatusField } from '../../../firmware/core/operations';
import { defaultSettings, encodeSettings } from '../../../firmware/recorder/settings';
import { SmallFile } from '../../../firmware/recorder/storage/small-files';
import { inject } from '../../../host-sim/board/faults';
import { decodeModel, encodeModel } from '../../../tools/formats/tree/codec';
import { treeChecksum } from '../../../tools/formats/tree/identity';
import {
  download,
  hold,
  idleBoard,
  nightsOf,
  press,
  recorderOf,
  recordingBoard,
  storeFile,
  tapThrice,
} from './bedside';

const TREE = readFileSync('firmware/models/default.tree');

function expectNoNight(board) {
  expect(nightsOf(board)).toEqual([]);
  expect(recorderOf(board)).toMatchObject({ state: 'idle', error: null });
  expect(board.oximeter.isSampling).toBe(false);
  expect(board.restarts).toEqual([]);
}

test.each([
  ['xiao-ble', { kind: 'battery', percent: 15 }, 2],
  ['jolt-js', { kind: 'battery', percent: 15 }, 2],
  ['pico-kaluma', { kind: 'battery', percent: 55 }, 2],
  ['xiao-ble', { kind: 'probe-off' }, 3],
  ['xiao-ble', { kind: 'missing', part: 'oximeter' }, 4],
  ['pico-kaluma', { kind: 'missing', part: 'accelerometer' }, 4],
  ['xiao-ble', { kind: 'stuck', part: 'oximeter' }, 4],
  ['xiao-ble', { kind: 'stuck', part: 'accelerometer' }, 4],
  ['xiao-ble', { kind: 'flat', part: 'accelerometer' }, 4],
])('%s with %j does not start, and flashes %i times', async (id, fault, flashes) => {
  const board = await idleBoard(id, [fault]);
  expect(hold(board)).toBe(`groups of ${flashes}`);
  expectNoNight(board);
});

test('three taps call the check off', async () => {
  const board = await idleBoard();
  expect(press(board, [3000], 10_500)).toBe('blips');
  tapThrice(board);
  expectNoNight(board);
});

test('a probe that is put on after the press is waited for', async () => {
  const board = await idleBoard();
  inject(board, { kind: 'probe-off', forS: 45 });
  expect(hold(board)).toBe('one long glow');
});

test('a full board keeps its night, and starts again once that is downloaded', async () => {
  const board = await recordingBoard('jolt-js');
  tapThrice(board);
  const nights = nightsOf(board);
  expect(hold(board)).toBe('groups of 5');
  expect(nightsOf(board)).toEqual(nights);
  download(board);
  expect(hold(board)).toBe('one long glow');
  expect(nightsOf(board)).toMatchObject([{ night: 2 }]);
});

test('a night takes its curve, study code and tree from storage', async () => {
  const { placement, ...trees } = decodeModel(TREE);
  const other = encodeModel({
    placement: { ...placement, windowS: placement.windowS === 20 ? 21 : 20 },
    ...trees,
  });
  const board = await idleBoard();
  const curve = defaultSettings().curve.map((coefficient, power) => coefficient - (power === 0 ? 300 : 0));
  storeFile(board, SmallFile.Settings, encodeSettings({ ...defaultSettings(), curve, study: 'A-17' }));
  storeFile(board, SmallFile.Tree, other);
  hold(board);
  // The wearer has 97%.
  expect(recorderOf(board).read(StatusField.Spo2) / 100).toBeCloseTo(94, 0);
  expect(nightsOf(board)).toMatchObject([
    { study: 'A-17', curve: curve.map((coefficient) => coefficient / 100), model: treeChecksum(other) },
  ]);
  expect(treeChecksum(other)).not.toBe(treeChecksum(TREE));
});

test.each([
  ['settings', SmallFile.Settings, encodeSettings(defaultSettings())],
  ['tree', SmallFile.Tree, TREE],
])('a damaged %s file is refused', async (_, file, bytes) => {
  const board = await idleBoard();
  storeFile(
    board,
    file,
    bytes.map((byte, at) => (at === 24 ? byte ^ 1 : byte)),
  );
  expect(hold(board)).toBe('groups of 6');
  expectNoNight(board);
});
