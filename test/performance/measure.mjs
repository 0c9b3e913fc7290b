import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const scratch = mkdtempSync(join(tmpdir(), 'pes-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
const GNU_TIME =
    process.platform === 'linux' && existsSync('/usr/bin/time') ? ['/usr/bin/time', '-f', 'PEAK_KB %M'] : [];

export function scratchFile(name, content) {
    writeFileSync(join(scratch, name), content);
    return join(scratch, name);
}

export const median = values => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Node would read this file at each start. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Short runs vary most, and cost least to repeat. */
const roundsFor = seconds => (seconds > 5 ? 1 : seconds > 1.5 ? 3 : 7);

/** Runs a whole process. Peak memory needs GNU time, and is NaN without it. */
export function measure(...command) {
    const [program, ...args] = [...GNU_TIME, ...command];
    const started = performance.now();
    const { stdout, stderr, status } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 30, env });
    return {
        seconds: (performance.now() - started) / 1000,
        megabytes: Number(/PEAK_KB (\d+)/.exec(stderr)?.[1]) / 1024,
        stdout,
        output: `${stdout}${stderr}`,
        status
    };
}

export function measureCommand(command, files, flags) {
    const run = measure(process.execPath, command, 'check', '--json', ...flags, ...files);
    const reports = run.stdout
        .trim()
        .split('\n')
        .map(line => JSON.parse(line));
    return {
        ...run,
        reports,
        verdicts: reports.map(report => report.verdict),
        reductions: reports[0].reductions,
        ...reports[0].stats
    };
}

export const measurePes = (files, ...flags) => measureCommand('out/pes.cjs', files, flags);

/** The run with the median time. It throws unless the verdicts are those expected. */
export function typical(expected, once) {
    const first = once();
    if (first.verdicts.join() !== expected.join()) {
        throw new Error(`Expected ${expected}, but got: ${first.stdout.slice(0, 2000)}`);
    }
    const runs = [first, ...Array.from({ length: roundsFor(first.seconds) - 1 }, once)];
    return runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

export const geometricMean = values =>
    Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export function printTable(title, header, rows) {
    const cell = value =>
        typeof value !== 'number'
            ? value
            : Number.isNaN(value)
              ? 'n/a'
              : value.toLocaleString('en-US', { maximumFractionDigits: value < 10 ? 2 : value < 100 ? 1 : 0 });
    console.log(
        `\n${title}\n\n${[header, header.map(() => '---'), ...rows].map(row => `| ${row.map(cell).join(' | ')} |`).join('\n')}`
    );
}
