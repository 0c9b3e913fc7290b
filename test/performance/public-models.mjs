// Public UPPAAL models with much data, and some that take long. The folder holds a checkout of each repository, under
// the name of its owner and its own, joined by a plus.
import { join } from 'node:path';
import { measureCommand, measurePes, printTable } from './measure.mjs';
import { yardstick } from './tchecker.mjs';

const { PUBLIC_MODELS, PES_EARLIER } = process.env;
const SEARCH_SECONDS = 20;
/** In units of T, for each query. */
const PATIENCE = 10;
const NO_DEADLOCK = 'A[] not deadlock';
const VERIFY_PIN = 'VerifyPIN_3_HB+FTL+INL';

/** Each with its repository, the path in it, and the query. */
const MUCH_DATA = [
    [
        'Brandhoej+uppaal-riscv-vm',
        `experiments/results/reachability-symbolic/${VERIFY_PIN}/${VERIFY_PIN}--F4--C100--SC.xml`,
        'A<> vm.DONE || vm.ERR'
    ],
    ['YanaSiao+Uppaal-Formal-Verification', 'symbolic/SY_symbolic_version.xml', NO_DEADLOCK],
    ['zbeyens+uppaal-parking', 'Formal verification/company.xml', NO_DEADLOCK],
    ['maurofama99+formal-methods-project', 'Lego_Mindstorms_Production_Plant.xml', NO_DEADLOCK]
];

/** All the queries that these files store are checked. */
const SLOW = [
    ['SPDonaghy+raft_uppaal', 'raft.xml'],
    ['NidasioAlberto+formal-analysis-of-search-and-rescue-scenarios', 'faster_model.xml'],
    ['pablo-villarejo+TFG-UPPAAL', 'SegundoModelo.xml']
];

export function benchmarkPublicModels() {
    if (!PUBLIC_MODELS) {
        console.log('\nThe public models are left out: set PUBLIC_MODELS.');
        return;
    }
    benchmarkMuchData();
    benchmarkSlow();
}

function benchmarkMuchData() {
    const rateOf = run => run.states / run.seconds;
    const rows = MUCH_DATA.map(([repository, path, query]) => {
        const files = [join(PUBLIC_MODELS, repository, path)];
        const flags = ['--timeout', `${SEARCH_SECONDS}`, '--query', query];
        const run = measurePes(files, ...flags);
        const earlier = PES_EARLIER && measureCommand(PES_EARLIER, files, flags);
        const figuresOf = each => (each ? [rateOf(each), (each.megabytes * 2 ** 20) / each.states] : [NaN, NaN]);
        return [repository, run.verdicts[0], run.seconds, run.states, ...figuresOf(run), ...figuresOf(earlier)];
    });
    const figures = ['States a second', 'Bytes a state'];
    const earlier = figures.map(name => `${name}, earlier build`);
    printTable('Models with much data', ['Model', 'Verdict', 's', 'States', ...figures, ...earlier], rows);
}

function benchmarkSlow() {
    const unit = yardstick();
    const rows = SLOW.map(([repository, path]) => {
        const run = measurePes([join(PUBLIC_MODELS, repository, path)], '--timeout', `${Math.ceil(PATIENCE * unit)}`);
        const decided = run.verdicts.filter(verdict => verdict === 'valid' || verdict === 'invalid').length;
        const slowest = Math.max(...run.reports.map(report => report.stats?.checkMs ?? 0)) / 1000;
        return [path, `${decided} of ${run.verdicts.length}`, run.seconds, slowest, slowest / unit, run.megabytes];
    });
    printTable('Slow public models', ['Model', 'Decided', 's', 'Slowest query s', 'T', 'MB'], rows);
}
