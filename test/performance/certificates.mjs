// What certificates cost, beside the search without reductions, on TChecker's own models.
import { statSync } from 'node:fs';
import { measure, measurePes, printTable, scratchFile } from './measure.mjs';
import { nativeModels } from './tchecker.mjs';

/** In seconds, for the search without reductions. Certifying gets ten times as long. */
const PATIENCE = 30;
/** Checking a certificate may take this many times the search's time, and no more memory. */
const MAX_FACTOR = 3;

export function benchmarkCertificates() {
    const models = nativeModels();
    if (models.length === 0) {
        console.log('\nCertificates are left out: set TCK_MODELS.');
        return;
    }
    const rows = models.map(([name, file]) => {
        const run = (seconds, ...flags) =>
            measurePes([file], '--equation', 'Query1', '--timeout', `${seconds}`, ...flags);
        const search = run(PATIENCE, '--no-reduce');
        if (search.verdicts[0] === 'unknown') {
            return [name, ...Array(8).fill(NaN), 'the search does not end'];
        }
        const path = scratchFile(`${name}.cert`, '');
        const making = run(10 * PATIENCE, '--certificate', path);
        const checking = measure(process.execPath, 'out/pes.cjs', 'verify-certificate', '--json', file, path);
        if (checking.status !== 0) {
            throw new Error(`${name} is not certified: ${making.output}${checking.output}`);
        }
        const factor = checking.seconds / search.seconds;
        return [
            name,
            JSON.parse(checking.stdout).zones,
            statSync(path).size / 2 ** 20,
            making.seconds,
            search.seconds,
            checking.seconds,
            factor,
            search.megabytes,
            checking.megabytes,
            factor > MAX_FACTOR || checking.megabytes > search.megabytes ? 'missed' : 'met'
        ];
    });
    printTable(
        `Checking a certificate, against the search with --no-reduce where that ends within ${PATIENCE} s`,
        [
            'Model',
            'Zones',
            'File MB',
            '--certificate s',
            'Search s',
            'Checking s',
            'Factor',
            'Search MB',
            'Checking MB',
            'Target'
        ],
        rows
    );
}
