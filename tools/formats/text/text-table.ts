import { visible } from './visible';

/** Lays out rows in columns: the first `textColumns` flush left, the rest flush right. */
export function textTable(cells: string[][], textColumns = 1): string {
  const rows = cells.map((row) => row.map(visible));
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = Array.from({ length: Math.max(...rows.map((row) => row.length)) }, (_, i) => widthOf(i));
  const pad = (cell: string, i: number): string =>
    i < textColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
