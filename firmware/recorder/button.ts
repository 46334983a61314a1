/** What the wearer can say with one button. A sleeper who lies on it says none of these for long. */
export enum Gesture {
  /** One short press: show the last verdict. */
  Tap,
  /** Held for a slow count of three and let go: start a night. */
  Hold,
  /** Three short presses in a row: end the night. */
  ThreeTaps,
}

const MAX_TAP_MS = 1000;
const MIN_HOLD_MS = 1500;
/** Longer than this, something is lying on the button. */
const MAX_HOLD_MS = 8000;
/** The longest pause between the taps of one gesture. */
const MAX_PAUSE_MS = 1000;

/** Reads gestures from the debounced changes of a button. Each is known when the button is let go. */
export class Button {
  private downAtMs: number | null = null;
  private upAtMs = 0;
  private taps = 0;

  change(isDown: boolean, nowMs: number): Gesture | null {
    if (isDown) {
      if (nowMs - this.upAtMs > MAX_PAUSE_MS) this.taps = 0;
      this.downAtMs = nowMs;
      return null;
    }
    // It was down before the board started.
    if (this.downAtMs === null) return null;
    const heldMs = nowMs - this.downAtMs;
    this.downAtMs = null;
    this.upAtMs = nowMs;
    this.taps = heldMs <= MAX_TAP_MS ? this.taps + 1 : 0;
    if (this.taps > 0) return this.taps >= 3 ? Gesture.ThreeTaps : Gesture.Tap;
    return heldMs >= MIN_HOLD_MS && heldMs <= MAX_HOLD_MS ? Gesture.Hold : null;
  }
}
