import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { checkJob, checkReport, subjectsOf, type Subject } from '../api/reports.js';
import type { Source } from '../api/sources.js';
import type { CheckOptions, CheckReport } from '../api/types.js';
import type { CheckResult } from '../jobs/job.js';
import { count, describeProgress, describeResult } from '../jobs/wording.js';
import { WorkerPool } from '../jobs/worker-pool.js';
import { describeFindings, describeRuns, exitOf, howToRaise, oneLine } from './details.js';
import { describeFileError, expandFolders, loadSource } from './files.js';
import { junitXml, type CheckRecord } from './junit.js';
import { Exit, print, printJson, showProgress, worstExit } from './terminal.js';

export interface CheckFlags extends CheckOptions {
    readonly maxMemory: number;
    readonly all?: boolean;
    readonly json?: boolean;
    readonly jobs: number;
    readonly junit?: string;
}

interface Task {
    readonly file: string;
    readonly source: Source;
    readonly subject: Subject;
    readonly isFirstOfFile: boolean;
}

export async function checkCommand(paths: readonly string[], flags: CheckFlags): Promise<Exit> {
    const pool = new WorkerPool(flags.jobs);
    pool.warmUp(flags.maxMemory);
    const tasks = tasksOf(expandFolders(paths), flags);
    const records: CheckRecord[] = [];
    await Promise.all(
        Array.from({ length: flags.jobs }, async () => {
            for await (const task of tasks) {
                const record = await perform(task, pool, flags);
                if (flags.json) {
                    printJson({ file: task.file, ...record.report });
                } else {
                    print(record.details);
                }
                records.push({ ...record, report: { ...record.report, trace: undefined, timelockTrace: undefined } });
            }
        })
    );
    const statuses = records.map(({ report }) => exitOf(report));
    if (records.length > 1 && !flags.json) {
        print(summarise(records.map(({ report }) => report)));
    }
    if (flags.junit !== undefined) {
        try {
            mkdirSync(dirname(flags.junit), { recursive: true });
            writeFileSync(flags.junit, junitXml(records));
        } catch (error) {
            print(
                `${flags.junit}: error: The JUnit report cannot be written. ${describeFileError(error)}`,
                process.stderr
            );
            return Exit.Error;
        }
    }
    return worstExit(statuses);
}

/** Reads each file only when a worker is free for it. */
async function* tasksOf(files: readonly string[], flags: CheckFlags): AsyncGenerator<Task> {
    for (const file of files) {
        const source = await loadSource(file, flags);
        yield* subjectsOf(source, flags).map((subject, index) => ({
            file,
            source,
            subject,
            isFirstOfFile: index === 0
        }));
    }
}

async function perform(
    { file, source, subject, isFirstOfFile }: Task,
    pool: WorkerPool,
    flags: CheckFlags
): Promise<CheckRecord> {
    // What is said about the whole file is shown once.
    const describeAll = ({ diagnostics }: CheckReport): string[] =>
        describeFindings(
            file,
            diagnostics.filter(diagnostic => isFirstOfFile || !source.diagnostics.includes(diagnostic)),
            source
        );
    if (typeof subject !== 'number') {
        const heading = subject.query === undefined ? [] : [`${file}: ${oneLine(subject.query)}: not checked`];
        return { file, report: subject, details: [...describeAll(subject), ...heading].join('\n') };
    }
    const job = checkJob(source.model!, subject, flags);
    const equation = job.model.equations[subject];
    const name = equation.query === undefined ? equation.name : oneLine(equation.query);
    const result = (await pool.run(job, {
        onProgress: progress => showProgress(`${file}: ${name}: ${describeProgress(progress)}`)
    }))!;
    const report = checkReport(source, job, result);
    const details = [
        ...describeAll(report),
        `${file}: ${name}: ${describeResult(result)}${remarks(report, result)}`,
        ...describeRuns(job.model, result)
    ];
    return { file, report, details: details.join('\n') };
}

function remarks({ verdict, expected }: CheckReport, { reductions, reason, limit, run }: CheckResult): string {
    if (verdict === 'error') {
        return run ? '' : ' · --trace shows the run to it';
    }
    if (verdict === 'unknown') {
        return `: ${reason}.${howToRaise({ reason, limit })}`;
    }
    const expectation =
        verdict === expected
            ? verdict === 'invalid'
                ? ['as expected']
                : []
            : verdict === 'valid'
              ? ['but invalid was expected']
              : [];
    return [...reductions, ...expectation].map(remark => ` · ${remark}`).join('');
}

function summarise(reports: readonly CheckReport[]): string {
    const having = (status: Exit): number => reports.filter(report => exitOf(report) === status).length;
    const brokenFiles = reports.filter(({ equation }) => equation === undefined).length;
    const brokenChecks = having(Exit.Error) - brokenFiles;
    const outcomes = [
        `${having(Exit.Ok)} as intended`,
        `${having(Exit.Unintended)} not as intended`,
        `${having(Exit.Limit)} unknown`,
        ...(brokenChecks > 0 ? [`${brokenChecks} with errors`] : [])
    ];
    const files = brokenFiles > 0 ? `; ${count(brokenFiles, 'file')} with errors` : '';
    return `\n${count(reports.length - brokenFiles, 'check')}: ${outcomes.join(', ')}${files}`;
}
