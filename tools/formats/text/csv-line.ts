import { visible } from './visible';

/** Where a spreadsheet may start a cell: one set to semicolons splits there, whatever the quotes. */
const FORMULA = /(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

function cellOf(value: string | number | null): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = visible(value).replace(FORMULA, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line of CSV, in which text stays text: what a spreadsheet would run as a formula gets an apostrophe. */
export function csvLine(values: (string | number | null)[]): string {
  return values.map(cellOf).join(',');
}
