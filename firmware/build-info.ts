// What tools/build puts into a bundle. These names exist only there, so unit tests pass their own BuildInfo.
declare const NIGHTPULSE_VERSION: string;
declare const NIGHTPULSE_BUILD_ID: string;
/** A character a byte: as an array literal, each byte would take an Espruino variable. */
declare const NIGHTPULSE_TREE: string;

export interface BuildInfo {
  /** The package's version. */
  readonly version: string;
  /** Eight hex digits that change with the bundle's code. A tree is known by its own checksum. */
  readonly id: string;
  /** Copies the bundle's tree file to the start of `bytes`, such as `Engine.model`, and returns its length. */
  copyTree(bytes: Uint8Array): number;
}

/** Copies a string that holds a byte in each character, and returns its length. */
function copyBytes(text: string, bytes: Uint8Array): number {
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return text.length;
}

export function buildInfo(): BuildInfo {
  return {
    version: NIGHTPULSE_VERSION,
    id: NIGHTPULSE_BUILD_ID,
    copyTree: (bytes) => copyBytes(NIGHTPULSE_TREE, bytes),
  };
}
