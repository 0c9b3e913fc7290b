// Runs a bundle from V8's code cache, which spares parsing and compiling it. The build makes one launcher for each bundle.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { parentPort } from 'node:worker_threads';

declare const BUNDLE: string;

const filename = join(__dirname, `${BUNDLE}.cjs`);
const cacheFile = join(__dirname, `${BUNDLE}.${process.version}-${process.platform}-${process.arch}.cache`);
/** The cache holds the functions that have run, so the build writes it during some checks. */
const writesCache = process.env.PES_WRITE_CODE_CACHE === '1';

function readCache(): Buffer | undefined {
    try {
        return readFileSync(cacheFile);
    } catch {
        // The package was built with another Node, so the bundle is compiled as usual.
        return undefined;
    }
}

// The build has left only ASCII in the bundle, which needs no decoding.
const source = `(function (require, __filename, __dirname) {${readFileSync(filename, 'latin1')}\n})`;
// A cache that goes into a package must not hold the path where it was built.
const script = new Script(source, { filename: writesCache ? BUNDLE : filename, cachedData: readCache() });

if (writesCache) {
    const writeCache = (): void => writeFileSync(cacheFile, script.createCachedData());
    if (parentPort) {
        parentPort.on('message', writeCache);
    } else {
        process.on('exit', writeCache);
    }
}
script.runInThisContext()(require, filename, __dirname);
