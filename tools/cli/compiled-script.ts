// V8 takes a tenth of a replay's time to parse the program, unless it is given the result. Node 20 has no cache of its own.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';

const DIGEST_BYTES = 32;

export function cachePath(path: string): string {
  return `${path}.cache`;
}

/** V8 refuses the cache of another version, but checks neither its bytes nor more of the source than its length. */
function digestOf(source: Buffer, cachedData: Buffer): Buffer {
  return createHash('sha256').update(source).update(cachedData).digest();
}

function scriptOf(filename: string, source: Buffer, cachedData?: Buffer): Script {
  return new Script(`(function (require, __filename, __dirname) {${source}\n})`, { filename, cachedData });
}

/** The content of a CommonJS program's cache. */
export function cacheOf(path: string): Buffer {
  const source = readFileSync(path);
  const cachedData = scriptOf(path, source).createCachedData();
  return Buffer.concat([digestOf(source, cachedData), cachedData]);
}

/** The program as a function of its `require`, path and folder. A cache that is absent or unfit costs only time. */
export function compiledScript(path: string): Script {
  const source = readFileSync(path);
  if (!existsSync(cachePath(path))) return scriptOf(path, source);
  const cache = readFileSync(cachePath(path));
  const cachedData = cache.subarray(DIGEST_BYTES);
  const fits = digestOf(source, cachedData).equals(cache.subarray(0, DIGEST_BYTES));
  return scriptOf(path, source, fits ? cachedData : undefined);
}
