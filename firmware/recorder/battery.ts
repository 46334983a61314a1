// Limits for one lithium polymer cell. What a night needs at its start depends on the board: Board.startMv.

/** A night ends below this, while there is charge left to close it and show the verdict. */
const END_MV = 3500;
/** Above END_MV, since a cell that rests recovers a little. */
export const RESUME_MV = 3550;
/** Below this, a write to flash may brown the board out, so none is tried. */
export const FLAT_MV = 3300;
const LOW_READINGS = 3;

/** Tells a cell that has run down from a dip under load. */
export class BatteryWatch {
  private lowReadings = 0;

  isSpent(millivolts: number): boolean {
    this.lowReadings = millivolts < END_MV ? this.lowReadings + 1 : 0;
    return this.lowReadings >= LOW_READINGS;
  }
}
