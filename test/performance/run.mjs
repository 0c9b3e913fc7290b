// The benchmark imports TypeScript sources, so it is bundled first.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const outfile = resolve('node_modules/.cache/pes/bench.mjs');
await build({
    entryPoints: ['test/performance/main.mjs'],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    outfile,
    logLevel: 'warning'
});
await import(pathToFileURL(outfile));
