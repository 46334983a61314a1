export const LEGACY_ENCODING = 'windows-1252';

/** The encoding of a text file that begins with a byte-order mark or an ASCII character. */
export function encodingOf(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : LEGACY_ENCODING;
}

/** The bytes may be a file's start, and so end within a character. */
function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
    return true;
  } catch {
    return false;
  }
}

export function decodeFile(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

export function linesOf(bytes: Uint8Array): string[] {
  return splitLines(decodeFile(bytes));
}
