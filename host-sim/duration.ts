/** Rounded down, as in `6 h 05 min`. */
export function duration(seconds: number): string {
  if (seconds < 60) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60) % 60;
  return seconds < 3600
    ? `${minutes} min`
    : `${Math.floor(seconds / 3600)} h ${String(minutes).padStart(2, '0')} min`;
}
