import { engineOver } from '../../firmware/native/arena';
import { ARENA_BYTES, nativeCode } from '../../firmware/native/image';
import type { Engine } from '../../firmware/engine';
import { type Placement, ThumbMachine } from './thumb-machine';

export interface ThumbEngine extends Engine {
  readonly machine: ThumbMachine;
}

export function thumbImage(): Uint8Array {
  return Uint8Array.from(nativeCode(atob), (character) => character.charCodeAt(0));
}

/** The core as the Espruino boards run it, on an emulated processor. */
export function thumbEngine(placement?: Placement): ThumbEngine {
  const machine = new ThumbMachine(thumbImage(), ARENA_BYTES, placement);
  const engine = engineOver(machine.arena, (operation, a, b) => machine.call(operation, a, b));
  return { ...engine, machine };
}
