import { generate } from '../../server/src/generators/generate.ts';
import { measure, measureCommand, measurePes, printTable, scratchFile, typical } from './measure.mjs';
import { chase, lazyWatchdog, scheduler, trains, triangularMutex, watchdog } from './slow-models.mjs';
import { yardstick } from './tchecker.mjs';

/** Large state spaces, as protocol, sizes, specification and verdict. */
const HARD = [
    ['fischer', [6, 8, 9, 10], 'as', 'valid'],
    ['fischer', [5, 8], 'm3', 'invalid'],
    ['grc', [4, 5, 6], 'as', 'valid'],
    ['grc', [6, 8], 'bs', 'invalid'],
    ['leader', [7, 8, 9], 'as', 'valid'],
    ['leader', [7, 9], 'al', 'valid'],
    ['leader', [8, 10], 'bl', 'invalid'],
    ['leader', [7, 9], 'm2', 'valid'],
    ['leader', [6, 10], 'm3', 'valid'],
    ['csma', [5, 6], 'as', 'valid'],
    ['csma', [5, 6], 'm2', 'valid'],
    ['pathos', [4, 5], 'as', 'valid'],
    ['pathos', [4, 5], 'm1', 'valid'],
    ['pathos', [5], 'm2', 'invalid']
].flatMap(([protocol, sizes, spec, verdict]) => sizes.map(size => ({ protocol, size, spec, verdict })));

const TASKS = [
    [10, 1, 2],
    [33, 2, 3],
    [47, 2, 4],
    [1000, 1, 3]
];

/** A network comes with all its specifications, of which AS is the one that is checked. */
const fileOf = (protocol, size, spec, network = false) =>
    scratchFile(
        `${protocol}-${size}-${spec}${network ? '-network' : ''}.pes`,
        generate(protocol, size, network ? { network } : { spec })
    );

export function benchmarkCliffs() {
    const unit = yardstick();
    const rows = [
        ['A poll of 1 beside a timeout of 60,000', scratchFile('watchdog.pes', watchdog(60_000))],
        ['The same with 600,000', scratchFile('watchdog-10.pes', watchdog(600_000))],
        [
            'Liveness beside a constant of 600,000, with its run',
            scratchFile('lazy.pes', lazyWatchdog(600_000)),
            'invalid',
            '--trace'
        ],
        ['Four tasks with periods 10, 33, 47 and 1000', scratchFile('scheduler.pes', scheduler(TASKS))],
        ['14 processes, each excluding the later ones', scratchFile('triangle.pes', triangularMutex(14))],
        ['FISCHER-70 AS', fileOf('fischer', 70, 'as')],
        ['CSMA-20 AS, as a network', fileOf('csma', 20, 'as', true)],
        [
            'CSMA-20 M1, a liveness property that fails',
            fileOf('csma', 20, 'as', true),
            'invalid',
            '--equation',
            'RetrySucceeds',
            '--trace'
        ],
        ['CSMA-20 M2, one that holds', fileOf('csma', 20, 'as', true), 'valid', '--equation', 'CollisionClears'],
        ['PATHOS-8 M1', fileOf('pathos', 8, 'm1')]
    ].map(([name, file, verdict = 'valid', ...flags]) => {
        const run = typical([verdict], () => measurePes([file], ...flags));
        if (flags.includes('--trace') && !run.reports[0].trace) {
            throw new Error(`No run: ${run.stdout}`);
        }
        return [name, run.seconds, run.seconds / unit, run.megabytes, run.states, run.reductions.join(', ')];
    });
    printTable(
        `Models that are hard for a plain search (T = ${unit.toFixed(2)} s)`,
        ['Work', 's', 'Share of T', 'MB', 'States', 'Reductions'],
        rows
    );
}

export function benchmarkGames() {
    const games = { 'A chase on 12 by 12 places': chase(12), 'Three trains': trains(3) };
    const rows = Object.entries(games).map(([work, text], index) => {
        const file = scratchFile(`game-${index}.pes`, text);
        const [explored, solved] = ['Explored', 'Solved'].map(name =>
            typical(['valid'], () => measurePes([file], '--equation', name, '--no-reduce'))
        );
        return [work, solved.seconds, explored.seconds, solved.seconds / explored.seconds, solved.states];
    });
    printTable(
        'Solving a game, beside exploring its model',
        ['Work', 'Game s', 'Exploring s', 'Ratio', 'States'],
        rows
    );
}

export function benchmarkFairness() {
    const unit = yardstick();
    const file = fileOf('fischer', 6, 'as', true);
    const rows = ['weak', 'strong'].map(kind => {
        const flags = ['--query', 'P(1).requesting --> P(1).critical', '--fair', `forall (i : id_t) ${kind} P(i)`];
        const run = typical(['invalid'], () => measurePes([file], ...flags, '--trace'));
        if (run.reports[0].trace?.end.demands.length !== 6) {
            throw new Error(`No fair run: ${run.stdout}`);
        }
        return [
            `FISCHER-6, a ${kind} demand for each process`,
            run.seconds,
            run.seconds / unit,
            run.megabytes,
            run.states
        ];
    });
    printTable(
        `Starvation on a fair run (T = ${unit.toFixed(2)} s)`,
        ['Work', 's', 'Share of T', 'MB', 'States'],
        rows
    );
}

export function benchmarkProtocols() {
    const { PES_EARLIER, TIMESOLVER } = process.env;
    const safety = (protocol, size, network, ...flags) => ({
        name: `${protocol.toUpperCase()}-${size} AS`,
        files: [fileOf(protocol, size, 'as', network)],
        verdicts: ['valid'],
        network,
        flags
    });
    const hard = (...flags) => ({
        name: `${HARD.length} large cases`,
        flags,
        files: HARD.map(({ protocol, size, spec }) => fileOf(protocol, size, spec)),
        verdicts: HARD.map(({ verdict }) => verdict)
    });
    const work = [
        safety('fischer', 9, false, '--no-reduce'),
        safety('fischer', 9, true, '--no-reduce'),
        safety('grc', 5, false, '--no-reduce'),
        safety('leader', 9, false, '--no-reduce'),
        safety('fischer', 20, false),
        safety('grc', 8, false),
        safety('csma', 8, false),
        safety('csma', 8, true),
        hard(),
        hard('--no-reduce')
    ];
    printTable(
        'The protocols',
        ['Work', 'Form', 'Reductions', 's', 'MB', 'Earlier build s'],
        work.map(({ name, files, verdicts, network, flags }) => {
            const run = typical(verdicts, () => measurePes(files, ...flags));
            const earlier =
                PES_EARLIER && !network
                    ? typical(verdicts, () => measureCommand(PES_EARLIER, files, flags)).seconds
                    : NaN;
            return [
                name,
                network ? 'network' : 'flat',
                flags.length > 0 ? 'off' : 'on',
                run.seconds,
                run.megabytes,
                earlier
            ];
        })
    );

    const large = fileOf('csma', 8, 'al');
    const ours = typical(['valid'], () => measurePes([large]));
    const peer = TIMESOLVER ? measure(TIMESOLVER, large) : { seconds: NaN, megabytes: NaN };
    if (TIMESOLVER && !peer.output.includes('**Valid**')) {
        throw new Error(`TimeSolver did not decide it: ${peer.output.slice(-500)}`);
    }
    printTable(
        'A large flat file',
        ['Model', 'PES s', 'TimeSolver s', 'PES MB', 'TimeSolver MB'],
        [['CSMA-8 AL', ours.seconds, peer.seconds, ours.megabytes, peer.megabytes]]
    );
}
