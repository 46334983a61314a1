// All that a command prints goes through here, so that no text from a file can steer the terminal.
import { once } from 'node:events';
import { systemCause } from '../formats/file-errors';
import { visible } from '../formats/text/visible';

const CLEAR_LINE = '\r\x1b[K';
const DEFAULT_COLUMNS = 80;
const PROGRESS_PERIOD_MS = 10_000;

let hasStatus = false;
let progressSaidMs = 0;
let hasReader = true;
let needsReader = true;

function write(stream: NodeJS.WriteStream, lines: string | string[]): void {
  clearStatus();
  stream.write(`${[lines].flat().map(visible).join('\n')}\n`);
}

/** Prints results. Each string is one line: a line break inside it is shown, and not obeyed. */
export function print(lines: string | string[]): void {
  if (hasReader) write(process.stdout, lines);
}

/** Prints messages, as `print` does results. */
export function say(lines: string | string[]): void {
  write(process.stderr, lines);
}

/** Resolves when the reader of the results can take more, so that a slow one costs no memory. */
export async function printed(): Promise<void> {
  // An error is dealt with in `watchOutputs`.
  if (hasReader && process.stdout.writableNeedDrain)
    await once(process.stdout, 'drain').catch(() => undefined);
}

/** Ends the command when its results can no longer be written. */
export function watchOutputs(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    hasReader = false;
    if (error.code !== 'EPIPE') {
      say(`nightpulse: the results cannot be written: ${systemCause(error) ?? error.message}.`);
      process.exit(1);
    }
    // A reader that stops early, such as `head`, is no fault.
    if (needsReader) process.exit();
  });
  // The results are still wanted when nobody reads the messages.
  process.stderr.on('error', () => undefined);
  process.on('exit', clearStatus);
}

/** For a command that also writes files, which are wanted even if its printed results are not. */
export function outliveReader(): void {
  needsReader = false;
}

/** Shows a line that the next output replaces. A pipe or file gets nothing. */
export function showStatus(text: string): void {
  const { isTTY, columns } = process.stderr;
  if (!isTTY || process.env.TERM === 'dumb') return;
  // A line that wrapped could not be cleared.
  process.stderr.write(CLEAR_LINE + visible(text).slice(0, (columns || DEFAULT_COLUMNS) - 1));
  hasStatus = true;
}

export function clearStatus(): void {
  if (hasStatus) process.stderr.write(CLEAR_LINE);
  hasStatus = false;
}

/** Shows how far long work has come: in the status line, or in a pipe or file as a line now and then. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY && process.env.TERM !== 'dumb') return showStatus(text);
  if (performance.now() - progressSaidMs < PROGRESS_PERIOD_MS) return;
  progressSaidMs = performance.now();
  say(text);
}
