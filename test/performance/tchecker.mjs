// Comparisons with TChecker, on files that both tools read as they are.
import { join } from 'node:path';
import { geometricMean, measure, measurePes, printTable, scratchFile, typical } from './measure.mjs';

const { TCK_REACH, TCK_LIVENESS, TCK_MODELS } = process.env;
/** In seconds. */
const PATIENCE = 30;
/** T as it was measured on two shared cores of an AMD EPYC. */
const STATED_YARDSTICK = 7;

/** Each model with TChecker's fastest algorithm for it, and the verdict on its `#labels`, if it has any. */
const NATIVE = [
    ['fischer-9', 'covreach', 'invalid'],
    ['csmacd-10', 'covreach'],
    ['critical-region-4', 'aLU-covreach', 'valid'],
    ['dining-philosophers-9', 'concur19', 'invalid'],
    ['train-gate-5', 'covreach', 'invalid'],
    ['parallel-12', 'concur19', 'invalid'],
    ['fire-alarm-16', 'aLU-covreach'],
    ['leader-election-6', 'aLU-covreach', 'invalid'],
    ['job-shop-9', 'aLU-covreach', 'invalid']
];

const fileOf = name => join(TCK_MODELS, `${name}.tck`);
const peerRuns = new Map();

/** The name and the file of each. There are none unless TCK_MODELS is set. */
export function nativeModels() {
    return TCK_MODELS ? NATIVE.map(([name]) => [name, fileOf(name)]) : [];
}

/** Undefined if it takes too long. */
function reach(name, algorithm) {
    const key = `${name} ${algorithm}`;
    if (!peerRuns.has(key)) {
        const run = measure('timeout', `${PATIENCE}`, TCK_REACH, '-a', algorithm, '-s', 'bfs', fileOf(name));
        if (run.status !== 0 && run.status !== 124) {
            throw new Error(`TChecker failed on ${name}: ${run.output}`);
        }
        peerRuns.set(
            key,
            run.status === 0 ? { ...run, states: Number(/STORED_STATES (\d+)/.exec(run.output)[1]) } : undefined
        );
    }
    return peerRuns.get(key);
}

/** T: TChecker's time for its own Fischer model with nine processes. */
export function yardstick() {
    if (TCK_REACH && TCK_MODELS) {
        return reach('fischer-9', 'covreach').seconds;
    }
    console.log('\nTCK_REACH or TCK_MODELS is not set, so T is a stated figure from another run.');
    return STATED_YARDSTICK;
}

export function benchmarkNative() {
    if (!TCK_REACH || !TCK_MODELS) {
        console.log("\nTChecker's models are left out: set TCK_REACH and TCK_MODELS.");
        return;
    }
    const stated = (name, ...flags) =>
        typical(['valid'], () => measurePes([fileOf(name)], '--equation', 'Query1', ...flags));
    const printMeans = (rows, ...columns) =>
        console.log(
            `\nGeometric mean of the speed-ups: ${columns.map(column => geometricMean(rows.map(row => row[column])).toFixed(1)).join(', and with labels ')}`
        );

    const best = NATIVE.map(([name, algorithm, labelled]) => {
        const [peer, ours] = [reach(name, algorithm), stated(name)];
        const both = labelled ? typical(['valid', labelled], () => measurePes([fileOf(name)])) : ours;
        const megabytes = Math.max(ours.megabytes, both.megabytes);
        return [
            name,
            algorithm,
            peer.seconds,
            ours.seconds,
            peer.seconds / ours.seconds,
            both.seconds,
            peer.seconds / both.seconds,
            peer.megabytes,
            megabytes,
            [...new Set(both.reports.flatMap(report => report.reductions))].join(', ')
        ];
    });
    const header = [
        'Model',
        'Algorithm',
        'TChecker s',
        'PES s',
        'Speed-up',
        'With labels s',
        'Speed-up',
        'TChecker MB',
        'PES MB',
        'Reductions'
    ];
    printTable("TChecker's own models, against its best algorithm", header, best);
    printMeans(best, 4, 6);

    const plain = NATIVE.filter(([name]) => reach(name, 'covreach')).map(([name]) => {
        const [peer, ours] = [reach(name, 'covreach'), stated(name, '--no-reduce')];
        return [
            name,
            peer.seconds,
            ours.seconds,
            peer.seconds / ours.seconds,
            peer.megabytes,
            ours.megabytes,
            peer.states,
            ours.states
        ];
    });
    printTable(
        `The same with --no-reduce, against covreach where that ends within ${PATIENCE} s`,
        ['Model', 'TChecker s', 'PES s', 'Speed-up', 'TChecker MB', 'PES MB', 'TChecker states', 'PES states'],
        plain
    );
    printMeans(plain, 3);
}

/** Fischer's protocol. With `trap`, the first process may settle in a labelled copy of that location, which it never leaves. */
function fischer(count, trap) {
    const limit = (n, location) => (location === 'asks' ? `invariant:x${n}<=10` : '');
    const process =
        n => `process:P${n}\nclock:1:x${n}\nlocation:P${n}:rests{initial:}\nlocation:P${n}:asks{${limit(n, 'asks')}}
location:P${n}:waits\nlocation:P${n}:works\nedge:P${n}:rests:asks:step{provided:lock==0 : do:x${n}=0}
edge:P${n}:asks:waits:step{do:x${n}=0;lock=${n}}\nedge:P${n}:waits:asks:step{provided:lock==0 : do:x${n}=0}
edge:P${n}:waits:works:step{provided:x${n}>10&&lock==${n}}\nedge:P${n}:works:rests:step{do:lock=0}\n`;
    const trapped = trap
        ? `location:P1:stays{${[limit(1, trap), 'labels:stays'].filter(Boolean).join(' : ')}}\nedge:P1:${trap}:stays:step\n`
        : '';
    const processes = Array.from({ length: count }, (_, index) => process(index + 1));
    return scratchFile(
        `fischer-${count}-${trap}.tck`,
        `system:fischer\nevent:step\nint:1:0:${count}:0:lock\n${processes.join('')}${trapped}`
    );
}

export function benchmarkLiveness() {
    const rows = [
        [7, 'asks', 'waits', 'valid'],
        [8, 'asks', 'waits', 'valid'],
        [8, 'waits', 'works', 'invalid']
    ].map(([count, from, to, verdict]) => {
        const query = `P1.${from} --> P1.${to}`;
        const [reduced, plain] = [[], ['--no-reduce']].map(
            flags => typical([verdict], () => measurePes([fischer(count)], '--query', query, ...flags)).seconds
        );
        const peers = (TCK_LIVENESS ? ['couvscc', 'ndfs'] : []).map(algorithm =>
            measure(TCK_LIVENESS, '-a', algorithm, '-l', 'stays', fischer(count, from))
        );
        if (peers.some(({ output }) => !output.includes(`CYCLE ${verdict === 'invalid'}`))) {
            throw new Error(`TChecker disagrees on ${query}: ${peers.map(peer => peer.output)}`);
        }
        return [
            `Fischer, ${count} processes`,
            `\`${query}\``,
            verdict,
            peers.length > 0 ? Math.min(...peers.map(peer => peer.seconds)) : NaN,
            reduced,
            plain
        ];
    });
    printTable(
        'Liveness, against the faster algorithm of tck-liveness',
        ['Model', 'Query', 'Verdict', 'TChecker s', 'PES s', 'With --no-reduce s'],
        rows
    );
}
