// The committed files that every later version must open. None is ever changed: a new version adds its own.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

export const fixturePath = (name) => join(__dirname, '../fixtures', name);

export function fixture(name) {
  const bytes = readFileSync(fixturePath(name));
  return name.endsWith('.gz') ? gunzipSync(bytes) : bytes;
}
