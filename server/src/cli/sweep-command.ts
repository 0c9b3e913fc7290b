import { plotsOfSweep } from '../api/plots.js';
import { checkJob, checkReport, subjectsOf } from '../api/reports.js';
import { unreadable, type Source } from '../api/sources.js';
import { refusalsOfSweep } from '../api/sweeps.js';
import type { CheckOptions, CheckReport, SweepOptions, SweepReport } from '../api/types.js';
import { describeOutcome } from '../jobs/wording.js';
import { WorkerPool } from '../jobs/worker-pool.js';
import { describeRange, describeStretches, stretchesOf, valuesOf } from '../measures/sweep.js';
import { toTextLines } from '../plots/text-plot.js';
import { describeFindings, describeRuns, exitOf, howToRaise, oneLine, titleOf } from './details.js';
import { readBytes, sourceFrom } from './files.js';
import { writePlots } from './output-files.js';
import { Exit, print, printJson, showProgress, worstExit } from './terminal.js';

export interface SweepFlags extends SweepOptions {
    readonly json?: boolean;
    readonly jobs: number;
    readonly plot?: string;
}

/** One check at one value, without what would be heavy to keep. A column has the cells of one value, and a row those of one property. */
interface Cell {
    /** The equation or the query, unless the model is wrong at this value. */
    readonly heading: string | undefined;
    readonly outcome: string;
    /** Only the verdict, the estimate, and what they belong to. */
    readonly summary: SweepReport;
    /** The JSON line, until it is printed. */
    json?: object;
    readonly details: readonly string[];
}

export async function sweepCommand(file: string, flags: SweepFlags): Promise<Exit> {
    // Standard input can be read only once.
    const content = await readBytes(file).catch(unreadable);
    const read = (options: CheckOptions): Source =>
        content instanceof Uint8Array ? sourceFrom(content, file, options) : content;
    const asWritten = read(flags);
    const refusals = refusalsOfSweep(asWritten, flags);
    if (refusals.length > 0) {
        for (const report of refusals) {
            if (flags.json) {
                printJson({ file, ...report });
            } else {
                print(describeFindings(file, report.diagnostics, asWritten).join('\n'));
            }
        }
        return Exit.Error;
    }

    const pool = new WorkerPool(flags.jobs);
    const values = valuesOf(flags);
    const columns: Cell[][] = [];
    let started = 0;
    let ended = 0;
    let printed = 0;
    const workOffValues = async (): Promise<void> => {
        while (started < values.length) {
            const index = started++;
            const atValue = { ...flags, set: { ...flags.set, [flags.constant]: values[index] } };
            columns[index] = await checkAt(file, read(atValue), pool, atValue);
            // Lines of JSON come in the order of the values.
            for (; columns[printed]; printed++) {
                columns[printed].forEach(printAndForget);
            }
            ended++;
            showProgress(`${file}: ${ended} of ${values.length} values`);
        }
    };
    await Promise.all(Array.from({ length: flags.jobs }, workOffValues));

    const summaries = columns.flat().map(cell => cell.summary);
    const plots = plotsOfSweep(summaries, flags.constant);
    if (!flags.json) {
        const drawn = plots.flatMap(plot => ['', oneLine(plot.title), ...toTextLines(plot)]);
        print([...summarise(columns, flags), ...drawn].join('\n'));
    }
    const written = flags.plot === undefined ? Exit.Ok : writePlots(flags.plot, plots);
    return worstExit([...summaries.map(exitOf), written]);
}

function printAndForget(cell: Cell): void {
    if (cell.json) {
        printJson(cell.json);
        cell.json = undefined;
    }
}

function checkAt(file: string, source: Source, pool: WorkerPool, flags: SweepFlags): Promise<Cell[]> {
    const { set } = flags;
    const cellOf = (report: CheckReport, outcome: string, more: readonly string[]): Cell => {
        const { equation, query, verdict, expected, estimate, stats, diagnostics } = report;
        const notable = diagnostics.filter(({ severity, code }) => severity === 'error' || code === 'vacuous');
        return {
            heading: equation === undefined ? query && oneLine(query) : titleOf(equation, query),
            outcome,
            summary: { set, equation, query, verdict, expected, estimate, stats, diagnostics: [] },
            json: flags.json ? { file, set, ...report } : undefined,
            details: [...describeFindings(file, notable, source), ...more]
        };
    };
    return Promise.all(
        subjectsOf(source, flags).map(async subject => {
            if (typeof subject !== 'number') {
                return cellOf(subject, 'error', []);
            }
            const job = checkJob(source.model!, subject, flags);
            const result = (await pool.run(job))!;
            const reason = result.reason ? [`  ${result.reason}.${howToRaise(result)}`] : [];
            return cellOf(checkReport(source, job, result), describeOutcome(result), [
                ...reason,
                ...describeRuns(job.model, result)
            ]);
        })
    );
}

/** For each property its ranges, and then what there is to say at the first value of each. */
function summarise(columns: readonly (readonly Cell[])[], { constant, from }: SweepFlags): string[] {
    // A value at which the model has errors gives only one cell, which then stands in every row.
    const widest = columns.reduce((most, column) => (column.length > most.length ? column : most));
    return widest.flatMap(({ heading }, row) => {
        const cells = columns.map(column => column[row] ?? column[0]);
        const stretches = stretchesOf(
            from,
            cells.map(cell => cell.outcome)
        );
        const notes = stretches.flatMap(stretch => {
            const { details } = cells[stretch.from - from];
            const rest = stretch.to > stretch.from ? `, the first of ${describeRange(stretch)}` : '';
            return details.length > 0 ? ['', `With ${constant} = ${stretch.from}${rest}:`, ...details] : [];
        });
        const ranges = describeStretches(constant, stretches).split('\n');
        return [...ranges.map(line => (widest.length > 1 ? `${heading}: ${line}` : line)), ...notes];
    });
}
