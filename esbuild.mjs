import { chmodSync, rmSync } from 'node:fs';
import * as esbuild from 'esbuild';
import { browserTwins, refuseNodeGlobals } from './scripts/browser-bundles.mjs';
import { generateSources } from './scripts/generate.mjs';
import { writeNotices } from './scripts/notices.mjs';
import { escapeToAscii, withoutProtocol, writeCodeCaches } from './scripts/quick-start.mjs';

const PAGES = {
    drawing: 'client/src/drawing/page/main.ts',
    plot: 'client/src/plots/page.ts',
    sweep: 'client/src/sweep/page.ts',
    webview: 'client/src/webview/main.ts'
};
const WITHOUT_LSP = {
    command: 'server/src/cli/main.ts',
    checker: 'server/src/jobs/worker.ts',
    library: 'server/src/api/library.ts'
};

await generateSources();
rmSync('out', { recursive: true, force: true });

// `node esbuild.mjs --debug` keeps names and lines readable, for debuggers and profilers.
const debug = process.argv.includes('--debug');
const shared = {
    bundle: true,
    minify: !debug,
    sourcemap: debug,
    outdir: 'out',
    metafile: true,
    legalComments: 'none',
    logLevel: 'warning'
};
const forNode = {
    ...shared,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    external: ['vscode']
};
const forPage = { ...shared, platform: 'browser', target: 'chrome120', plugins: [browserTwins] };
const forWebWorker = { ...forPage, outdir: 'out/browser' };

function buildLauncher(name, entry, bundle, banner) {
    const define = { BUNDLE: JSON.stringify(bundle) };
    return esbuild.build({ ...forNode, entryPoints: { [name]: `server/src/launch/${entry}.ts` }, define, banner });
}

async function buildBrowserServer() {
    const worker = await esbuild.build({
        ...forWebWorker,
        entryPoints: ['server/src/jobs/worker.browser.ts'],
        sourcemap: false,
        write: false
    });
    const define = { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) };
    return [
        worker,
        await esbuild.build({ ...forWebWorker, entryPoints: { server: 'server/src/lsp/main.browser.ts' }, define })
    ];
}

async function filesOf(builds) {
    return (await Promise.all(builds)).flat().flatMap(result => Object.keys(result.metafile.inputs));
}

const [nodeFiles, browserFiles] = await Promise.all([
    filesOf([
        buildLauncher('pes', 'command', 'command', { js: '#!/usr/bin/env node' }),
        buildLauncher('worker', 'launcher', 'checker'),
        esbuild.build({ ...forNode, entryPoints: WITHOUT_LSP, plugins: [withoutProtocol] }),
        esbuild.build({
            ...forNode,
            entryPoints: { server: 'server/src/lsp/main.ts', extension: 'client/src/extension.ts' }
        })
    ]),
    filesOf([
        esbuild.build({ ...forPage, entryPoints: PAGES }),
        esbuild.build({
            ...forWebWorker,
            entryPoints: { extension: 'client/src/extension.ts' },
            format: 'cjs',
            external: ['vscode']
        }),
        buildBrowserServer()
    ])
]);
await refuseNodeGlobals(browserFiles);
// `npm install --global .` links to this file, and sets its run bit only once.
chmodSync('out/pes.cjs', 0o755);
writeNotices([...nodeFiles, ...browserFiles], 'out/THIRD-PARTY-NOTICES.txt');
['command', 'checker'].forEach(bundle => escapeToAscii(`out/${bundle}.cjs`));
writeCodeCaches();
