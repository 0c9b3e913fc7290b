import { chmodSync, rmSync } from 'node:fs';
import * as esbuild from 'esbuild';
import { generateSources } from './scripts/generate.mjs';
import { writeNotices } from './scripts/notices.mjs';

await generateSources();
rmSync('out', { recursive: true, force: true });

// They are a third of the command's bundle, which it would read at each start.
const withoutAsianEncodings = { name: 'without-asian-encodings', setup: build => build.onLoad({ filter: /iconv-lite.encodings.dbcs-/ }, () => ({ contents: '' })) };

// `node esbuild.mjs --debug` keeps names and lines readable, for debuggers and profilers.
const debug = process.argv.includes('--debug');
const shared = { bundle: true, minify: !debug, sourcemap: debug, outdir: 'out', metafile: true, legalComments: 'none', logLevel: 'warning' };
const forNode = { ...shared, platform: 'node', target: 'node20', format: 'cjs', outExtension: { '.js': '.cjs' }, external: ['vscode'], plugins: [withoutAsianEncodings] };

const results = await Promise.all([
    esbuild.build({ ...forNode, entryPoints: { pes: 'server/src/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
    esbuild.build({
        ...forNode,
        entryPoints: { worker: 'server/src/jobs/worker.ts', server: 'server/src/lsp/main.ts', library: 'server/src/api/library.ts', extension: 'client/src/extension.ts' }
    }),
    esbuild.build({ ...shared, platform: 'browser', target: 'chrome120', entryPoints: { webview: 'client/src/webview/main.ts' } })
]);
// `npm install --global .` links to this file, and sets its run bit only once.
chmodSync('out/pes.cjs', 0o755);
writeNotices(results.flatMap(result => Object.keys(result.metafile.inputs)), 'out/THIRD-PARTY-NOTICES.txt');
