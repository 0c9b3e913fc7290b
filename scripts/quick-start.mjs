// What makes the command start sooner.
import { spawnSync } from 'node:child_process';

const TRAINING = ['examples/uppaal/fischer.tck', 'examples/uppaal/train-gate.xml', 'examples/tour/1-lamp.pes'];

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
