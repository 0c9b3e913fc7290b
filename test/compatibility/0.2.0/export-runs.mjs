// Has the release in the current folder export runs: its server finds them, and the code of its run view writes them.
import { readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { mapValues } from '../comparing.mjs';
import { withServer } from '../observe-server.mjs';
import { textOf as flatTextOf } from '../observe.mjs';
import { textOf, uriOf, workspace } from './files.mjs';

const PREFERENCES = { tab: 'Steps', enlarged: undefined, filter: '', folds: true };
const SIMULATED_STEPS = 5;

/** By the name of the run: its file, and its origin as `pes/run` takes it. */
const CHECKED = {
    network: ['oven.pes', ['Alive']],
    diverges: ['oven.pes', ['Bakes']],
    loop: ['beacon.pes', ['Breaks']],
    branches: ['beacon.pes', ['StaysDark']],
    broadcast: ['every-declaration.pes', ['Early']],
    'runtime-error': ['overflow.pes', ['Small']],
    'named-xml': ['kiln.pes', ['Cools']],
    'tightest-deadline': ['kiln.pes', ['Cools', 'bound']],
    'named-tchecker': ['properties/ferry.pes', ['Crosses']],
    'named-xta-timelock': ['properties/lift.pes', ['Arrives', 'timelock']],
    xml: ['models/kiln.xml', ['Query1']],
    sup: ['models/kiln.xml', ['Query4', '1']],
    'xta-health': ['models/lift.xta', ['', 'deadlock']],
    'query-file': ['models/lift.q', ['Query3']],
    tchecker: ['models/ferry.tck', ['Query1']]
};
const TYPED = {
    'typed-query': ['kiln.pes', 'E<> pots == 1']
};
const SWEPT = {
    sweep: ['oven.pes', { equation: 'InTime', constant: 'BAKE', value: 8 }],
    'sweep-named-xml': ['kiln.pes', { equation: 'Cools', constant: 'FIRING', value: 7 }],
    'sweep-flat': ['deadline.pes', { equation: 'DoneInSeven', constant: 'WORK', value: 6 }]
};
const SIMULATED = { simulation: 'every-declaration.pes', 'simulation-named-xml': 'kiln.pes' };

/** The view keeps `runFileOf` to itself, so its module is bundled with a few more exports. */
async function loadRunView() {
    const resolveDir = `${process.cwd()}/client/src/webview`;
    const contents = `${readFileSync(`${resolveDir}/header.ts`, 'utf8')}
        export { runFileOf };
        export { Session as RunSession } from './session.js';
        export { writeRunFile } from '../run-view/run-file.js';
        export { advanceAtRandom } from '../../../server/src/explain/simulator.js';`;
    const { outputFiles } = buildSync({
        stdin: { contents, resolveDir, loader: 'ts' },
        bundle: true,
        format: 'esm',
        loader: { '.css': 'text', '.wasm': 'binary' },
        write: false
    });
    return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`);
}

/** The text of each exported file, by its name. */
export async function exportRuns() {
    const { RunSession, runFileOf, writeRunFile, advanceAtRandom } = await loadRunView();
    return withServer({ files: workspace() }, async client => {
        const sessions = {};
        const show = (name, showing) => {
            if (!showing?.run) {
                throw new Error(`The release gave no run for '${name}'.`);
            }
            sessions[name] = new RunSession(showing, PREFERENCES);
        };
        const open = async file => {
            await client.set(uriOf(file), file === 'deadline.pes' ? flatTextOf('2-deadline.pes') : textOf(file));
            return uriOf(file);
        };
        const shownAfter = async (method, params) => {
            const before = client.heard('pes/showRun').length;
            await client.request(method, params);
            return client.heard('pes/showRun')[before];
        };
        for (const [name, [file, origin]] of Object.entries(CHECKED)) {
            show(name, await client.request('pes/run', { uri: await open(file), origin, check: true }));
        }
        for (const [name, [file, query]] of Object.entries(TYPED)) {
            show(name, await shownAfter('pes/checkQuery', { uri: await open(file), query }));
        }
        for (const [name, [file, subject]] of Object.entries(SWEPT)) {
            show(name, await shownAfter('pes/sweepRun', { uri: await open(file), ...subject }));
        }
        for (const [name, file] of Object.entries(SIMULATED)) {
            const session = new RunSession(await client.request('pes/model', { uri: await open(file) }), PREFERENCES);
            for (let step = 0; step < SIMULATED_STEPS; step++) {
                session.extend(advanceAtRandom(session.model, session.state, () => 0.4) ?? []);
            }
            sessions[name] = session;
        }
        return mapValues(sessions, session => writeRunFile(runFileOf(session)));
    });
}
