// Written by `npm run measure:sleep -- DATA/wrist --write`.

/** The log odds of sleep: a constant, then a weight for each feature of the sleep scorer. */
export const SLEEP_WEIGHTS_Q8: StaticArray<i32> = [498, -55, -140, -81, -34, -70, -63, -39, -83, -26];
/** How far an epoch of sleep too many raises the cut-off, in log odds. */
export const SLEEP_GAIN_Q8: i32 = 8;
