// AssemblyScript only: the loops of code-tables.ts. In JavaScript, a night is half over before they run at full speed.

/** Gives each 16-bit code the integer that the EDF reader's `decode16` and then `quantise` would. */
export function tabulate(
  table: usize,
  missingCode: i32,
  codeGain: f64,
  codeOffset: f64,
  gain: f64,
  shift: f64,
  span: f64,
  min: i32,
  max: i32,
  missing: i32,
): void {
  for (let code: i32 = i16.MIN_VALUE; code <= i16.MAX_VALUE; code++) {
    const sample: f32 = code === missingCode ? f32.NaN : f32(f64(code) * codeGain + codeOffset);
    const value: f64 = f64(sample) * gain + shift;
    let integer: i32 = value >= span ? max : value < 0 ? min : missing;
    if (value >= 0 && value < span) integer = i32(value) + min;
    store<i32>(table + 4 * usize(code & 0xffff), integer);
  }
}

/** Looks up `count` codes in each of `records`. */
export function translate(
  table: usize,
  from: usize,
  recordBytes: usize,
  records: i32,
  count: usize,
  to: usize,
): void {
  for (; records > 0; records--, from += recordBytes) {
    for (let at: usize = from; at < from + 2 * count; at += 2, to += 4)
      store<i32>(to, load<i32>(table + 4 * usize(load<u16>(at))));
  }
}
