import type { BoardId } from '../../boards/wiring';
import { visible } from '../formats/text/visible';
import { LinkError } from './errors';
import type { Device } from './types';
import type { Wire } from './wire';

/**
 * Drops half a line that a pulled cable left, with no Ctrl-C, which would break into a recording. Espruino clears its
 * line on the escape. Kaluma ignores that, and the @ makes the line a syntax error.
 */
export const CLEAR_LINE = '@\x1b[2H\r';
/** Espruino then does not echo the line. Kaluma takes the first byte for text, and the second deletes it. */
const QUIET_ON_EITHER = '\x10\b';
const TRIES = 3;
const REPLY_MS = 1500;

const BOARDS: Record<string, BoardId | undefined> = {
  'espruino XIAOBLE': 'xiao-ble',
  'espruino JOLTJS': 'jolt-js',
  'kaluma pico': 'pico-kaluma',
};

/** The oldest that the firmware's calls were checked against, as major, minor and patch. */
const OLDEST = { espruino: [2, 29, 0], kaluma: [1, 2, 1] };
const RUNTIME_NAMES = { espruino: 'Espruino 2v29', kaluma: 'Kaluma 1.2.1' };

/** A stock runtime has no checksum in common with the other, so the answer is given twice. */
function question(nonce: number): string {
  const facts = 'e?[1,v,e.BOARD,e.SERIAL]:[0,v,board.name,board.uid]';
  const firmware = 'n?[n.protocol|0,n.parts.build.version,n.parts.build.id,n.state]:0';
  const body = `v=JSON.stringify([${facts},${firmware}]);print("<"+${nonce}+v+v+">")`;
  return `(function(v,e,n){${body}})(process.version,process.env,global.nightpulse)\r`;
}

function deviceOf(json: string): Device | null {
  try {
    const [[isEspruino, version, name, serial], firmware] = JSON.parse(json);
    const runtime = isEspruino ? 'espruino' : 'kaluma';
    const text = (value: unknown): string => visible(String(value));
    return {
      runtime,
      runtimeVersion: text(version),
      boardName: text(name),
      board: BOARDS[`${runtime} ${name}`] ?? null,
      serial: serial ? text(serial) : null,
      firmware: firmware
        ? {
            protocol: Number(firmware[0]),
            version: text(firmware[1]),
            build: text(firmware[2]),
            state: firmware[3] === 'idle' || firmware[3] === 'checking' ? firmware[3] : 'recording',
          }
        : null,
    };
  } catch {
    return null;
  }
}

/** Asks either runtime what it is. It only reads, and takes a recorder about a dozen statements. */
export async function identify(wire: Wire, replyMs: number = REPLY_MS): Promise<Device> {
  const nonce = 1000 + Math.floor(Math.random() * 9000);
  const reply = new RegExp(`<${nonce}(\\[.{1,600}?)>`);
  let hasAnswered = false;
  for (let tries = 0; tries < TRIES; tries++) {
    await wire.send(CLEAR_LINE + QUIET_ON_EITHER + question(nonce));
    const twice = await wire.expect((text) => reply.exec(text)?.[1], replyMs);
    if (twice === undefined) continue;
    hasAnswered = true;
    const once = twice.slice(0, twice.length / 2);
    const device = twice === once + once && deviceOf(once);
    if (!device) continue;
    if (device.runtime === 'kaluma') await wire.send('.echo off\r');
    return device;
  }
  if (hasAnswered) throw garbled(wire);
  throw new LinkError(
    'silent',
    wire.name,
    'the device takes bytes but does not answer as Espruino or Kaluma',
    'Check the cable, that this is the right port, and that the board has its runtime. A recorder that is starting or ending a night answers within a minute',
  );
}

export function garbled(wire: Wire): LinkError {
  const remedy = 'Close other programs that use the port, try another cable, and run the same command';
  return new LinkError('garbled', wire.name, 'what was sent or received was damaged at every try', remedy);
}

/** The board that firmware may be put on, with a warning if its runtime is newer than was checked. */
export function matchBoard(
  port: string,
  device: Device,
  wanted?: BoardId,
): { board: BoardId; warnings: string[] } {
  const { board, runtime, runtimeVersion } = device;
  const refuse = (problem: string, remedy: string): LinkError =>
    new LinkError('mismatch', port, problem, remedy);
  if (!board) {
    throw refuse(
      `there is no firmware for the board "${device.boardName}"`,
      `Use one of ${Object.values(BOARDS).join(', ')}, with the runtime that is made for it`,
    );
  }
  if (wanted && wanted !== board)
    throw refuse(`this board is ${board}, not ${wanted}`, 'Choose another port, or name this board');
  const [major, minor, patch] = (/^v?(\d+)[v.](\d+)(?:\.(\d+))?/.exec(runtimeVersion) ?? [])
    .slice(1)
    .map((part) => Number(part ?? 0));
  const oldest = OLDEST[runtime];
  if (major !== oldest[0] || (minor - oldest[1] || patch - oldest[2]) < 0) {
    throw refuse(
      `its runtime is version ${runtimeVersion}, and the firmware needs ${RUNTIME_NAMES[runtime]}`,
      `Download its nights, and then install ${RUNTIME_NAMES[runtime]} as the field guide says`,
    );
  }
  const warning = `The runtime is version ${runtimeVersion}; the firmware was checked against ${RUNTIME_NAMES[runtime]}.`;
  return { board, warnings: minor > oldest[1] ? [warning] : [] };
}
