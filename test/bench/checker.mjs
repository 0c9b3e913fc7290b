import { generate } from '../../server/src/benchmarks/generate.ts';
import { analyseText } from '../../server/src/language/pes-module.ts';
import { measure, measurePes, printTable, scratchFile } from './measure.mjs';
import { toTChecker } from './tchecker-model.mjs';

/** Used where a peer is not named. Measured with release builds on two shared cores of an AMD EPYC: seconds, MB, stored states. */
const BASELINES = { 'fischer 9': [9.3, 65, 81_035], 'fischer 10': [50, 187, 260_998], 'grc 5': [2.8, 31, 8613], 'leader 9': [14, 160, 403_200], 'csma 8': [1.6, 160] };

/** Large state spaces, as protocol, sizes, specification and verdict. */
const HARD = [
    ['fischer', [6, 8, 9, 10], 'as', 'valid'], ['fischer', [5, 8], 'm3', 'invalid'], ['grc', [4, 5, 6], 'as', 'valid'], ['grc', [6, 8], 'bs', 'invalid'],
    ['leader', [7, 8, 9], 'as', 'valid'], ['leader', [7, 9], 'al', 'valid'], ['leader', [8, 10], 'bl', 'invalid'], ['leader', [7, 9], 'm2', 'valid'], ['leader', [6, 10], 'm3', 'valid'],
    ['csma', [5, 6], 'as', 'valid'], ['csma', [5, 6], 'm2', 'valid'], ['pathos', [4, 5], 'as', 'valid'], ['pathos', [4, 5], 'm1', 'valid'], ['pathos', [5], 'm2', 'invalid']
].flatMap(([protocol, sizes, spec, verdict]) => sizes.map(size => ({ protocol, size, spec, verdict })));

const fileOf = (protocol, size, spec) => scratchFile(`${protocol}-${size}-${spec}.pes`, generate(protocol, size, { spec }));

function baseline(name, key, why) {
    console.log(`${name} ${why}, so ${key} uses its stated baseline, from another run.`);
    const [seconds, megabytes, states] = BASELINES[key];
    return { seconds, megabytes, states };
}

function tchecker(protocol, size) {
    const file = scratchFile('model.tck', toTChecker(analyseText(generate(protocol, size, { spec: 'as' })).model));
    const run = process.env.TCK_REACH && measure(process.env.TCK_REACH, '-a', protocol === 'grc' ? 'aLU-covreach' : 'covreach', '-s', 'bfs', file);
    const states = Number(/STORED_STATES (\d+)/.exec(run?.output)?.[1]);
    return states ? { ...run, states } : baseline('TChecker', `${protocol} ${size}`, run ? 'did not run' : 'is not named by TCK_REACH');
}

function pes(cases, ...flags) {
    const run = measurePes(cases.map(({ protocol, size, spec }) => fileOf(protocol, size, spec)), ...flags);
    if (run.verdicts.join() !== cases.map(({ verdict = 'valid' }) => verdict).join()) {
        throw new Error(`A wrong verdict: ${run.stdout}`);
    }
    return run;
}

export function benchmarkChecker() {
    const unreduced = [['fischer', 9], ['grc', 5], ['leader', 9], ['fischer', 10]].map(([protocol, size]) =>
        ({ name: `${protocol.toUpperCase()}-${size}`, ours: pes([{ protocol, size, spec: 'as' }], '--no-reduce'), peer: tchecker(protocol, size) }));
    const speedUp = ({ ours, peer }) => peer.seconds / ours.seconds;
    printTable('Safety (AS) with --no-reduce', ['Model', 'PES s', 'TChecker s', 'Speed-up', 'PES MB', 'TChecker MB', 'PES states', 'TChecker states'],
        unreduced.map(row => [row.name, row.ours.seconds, row.peer.seconds, speedUp(row), row.ours.megabytes, row.peer.megabytes, row.ours.states, row.peer.states]));
    console.log(`\nGeometric mean of the first three speed-ups: ${Math.cbrt(unreduced.slice(0, 3).reduce((product, row) => product * speedUp(row), 1)).toFixed(1)}`);

    const [fischer9, , , fischer10] = unreduced.map(row => row.peer.seconds);
    printTable('With reductions', ['Model', 'PES s', 'PES MB', 'States', "Share of TChecker's time for FISCHER-9"],
        [['fischer', 20, 'as'], ['grc', 8, 'as'], ['leader', 12, 'as'], ['leader', 12, 'al']].map(([protocol, size, spec]) => {
            const run = pes([{ protocol, size, spec }]);
            return [`${protocol}-${size} ${spec}`.toUpperCase(), run.seconds, run.megabytes, run.states, run.seconds / fischer9];
        }));

    printTable(`${HARD.length} large state spaces, one after another`, ['Reductions', 'PES s', 'PES MB', "Share of TChecker's time for FISCHER-10"],
        [['on'], ['off', '--no-reduce']].map(([name, ...flags]) => {
            const run = pes(HARD, ...flags);
            return [name, run.seconds, run.megabytes, run.seconds / fischer10];
        }));

    const ours = pes([{ protocol: 'csma', size: 8, spec: 'al' }]);
    const run = process.env.TIMESOLVER && measure(process.env.TIMESOLVER, fileOf('csma', 8, 'al'));
    const peer = run?.output.includes('**Valid**') ? run : baseline('TimeSolver', 'csma 8', run ? 'did not run' : 'is not named by TIMESOLVER');
    printTable('A large file', ['Model', 'PES s', 'TimeSolver s', 'Ratio', 'PES MB', 'TimeSolver MB'], [['CSMA-8 AL', ours.seconds, peer.seconds, ours.seconds / peer.seconds, ours.megabytes, peer.megabytes]]);
}
