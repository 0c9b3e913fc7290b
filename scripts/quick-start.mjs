// What makes the command start sooner.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';

const TRAINING = [
    'examples/uppaal/fischer.tck',
    'examples/uppaal/train-gate.xml',
    'examples/tour/1-lamp.pes',
    'examples/networks/bridge.pes'
];

/** One character beyond ASCII doubles the size of a source in memory. esbuild escapes them, but not in regular expressions. */
export function escapeToAscii(file) {
    const escape = character => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    writeFileSync(file, readFileSync(file, 'utf8').replace(/[\u0080-\uffff]/g, escape));
}

/** Has the launchers write V8's code caches. The command also works without them. */
export function writeCodeCaches() {
    const env = { ...process.env, PES_WRITE_CODE_CACHE: '1' };
    spawnSync(process.execPath, ['out/pes.cjs', 'check', '--timeout', '5', ...TRAINING], { env, stdio: 'ignore' });
}

/** Langium's core takes two names from the protocol's package, which loads all of LSP and Node's networking. */
export const withoutProtocol = {
    name: 'without-protocol',
    setup(build) {
        const contents = `export { ResponseError } from 'vscode-jsonrpc/lib/common/messages.js';
            export const LSPErrorCodes = { RequestFailed: -32803, ServerCancelled: -32802 };`;
        build.onResolve({ filter: /^vscode-languageserver-protocol$/ }, ({ path }) => ({ path, namespace: 'slim' }));
        build.onLoad({ filter: /./, namespace: 'slim' }, () => ({ contents, resolveDir: '.' }));
    }
};
