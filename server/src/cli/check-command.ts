import { availableParallelism } from 'node:os';
import { certifiedFieldsOf, certifyJob, NOTHING_TO_CERTIFY } from '../api/certificates.js';
import { plotOfReport } from '../api/plots.js';
import { checkJob, checkReport, subjectsOf, type Subject } from '../api/reports.js';
import type { Source } from '../api/sources.js';
import type { CheckOptions, CheckReport } from '../api/types.js';
import type { Certificate } from '../certificate-checker/certificate.js';
import type { Certification } from '../certify/certify.js';
import { afterCertifying, type CheckJob, type CheckResult } from '../jobs/job.js';
import { count, describeProgress, describeResult } from '../jobs/wording.js';
import { WorkerPool } from '../jobs/worker-pool.js';
import type { Plot } from '../plots/plot.js';
import { toTextLines } from '../plots/text-plot.js';
import { explainStatistics } from '../statistics/wording.js';
import { holdsSomethingElse } from './certificates.js';
import { describeFindings, describeRuns, exitOf, howToRaise, oneLine, titleOf } from './details.js';
import { expandFolders, loadSource } from './files.js';
import type { CheckRecord } from './junit.js';
import { writeCertificate, writeJunit, writePlots } from './output-files.js';
import { Exit, print, printJson, showProgress, worstExit } from './terminal.js';

export interface CheckFlags extends CheckOptions {
    readonly maxMemory: number;
    readonly all?: boolean;
    readonly json?: boolean;
    readonly jobs?: number;
    readonly junit?: string;
    readonly plot?: string;
    readonly certificate?: string;
}

interface Task {
    /** Its place among all tasks, from 0. */
    readonly number: number;
    readonly file: string;
    readonly source: Source;
    readonly subject: Subject;
    readonly isFirstOfFile: boolean;
}

/** Without `--jobs`, checks run one at a time, and each may use several cores. */
export async function checkCommand(paths: readonly string[], flags: CheckFlags): Promise<Exit> {
    if (flags.certificate !== undefined && holdsSomethingElse(flags.certificate)) {
        print(
            `${flags.certificate}: error: This is not a certificate, so it is not replaced with one.`,
            process.stderr
        );
        return Exit.Error;
    }
    const pool = new WorkerPool(flags.jobs ?? availableParallelism());
    pool.warmUp(flags.maxMemory);
    const allTasks = tasksOf(expandFolders(paths), flags);
    const tasks = flags.certificate === undefined ? allTasks : await loneTask(allTasks);
    if (!tasks) {
        const advice = 'Give one file, and choose with --equation or --query.';
        print(`error: --certificate holds the proof of one check, but there are several. ${advice}`, process.stderr);
        return Exit.Error;
    }
    const statuses: Exit[] = [];
    const records: CheckRecord[] = [];
    const plotsByTask: (Plot | undefined)[] = [];
    const workOffTasks = async (): Promise<void> => {
        for await (const task of tasks) {
            const { certificate, ...record } = await perform(task, pool, flags);
            if (flags.json) {
                printJson({ file: task.file, ...record.report });
            } else {
                print(record.details);
            }
            if (flags.certificate !== undefined) {
                statuses.push(writeCertificate(flags.certificate, certificate));
            }
            if (flags.plot !== undefined) {
                plotsByTask[task.number] = plotOfReport(record.report);
            }
            records.push({ ...record, report: withoutBulk(record.report) });
        }
    };
    await Promise.all(Array.from({ length: flags.jobs ?? 1 }, workOffTasks));

    const reports = records.map(({ report }) => report);
    if (reports.length > 1 && !flags.json) {
        print(summarise(reports));
    }
    reports.forEach(report => statuses.push(exitOf(report)));
    if (flags.junit !== undefined) {
        statuses.push(writeJunit(flags.junit, records));
    }
    if (flags.plot !== undefined) {
        const plots = plotsByTask.filter(plot => plot !== undefined);
        statuses.push(writePlots(flags.plot, plots));
    }
    return worstExit(statuses);
}

function withoutBulk(report: CheckReport): CheckReport {
    return { ...report, trace: undefined, strategy: undefined, timelockTrace: undefined, series: undefined };
}

/** Reads each file only when a worker is free for it. */
async function* tasksOf(files: readonly string[], flags: CheckFlags): AsyncGenerator<Task> {
    let number = 0;
    for (const file of files) {
        const source = await loadSource(file, flags);
        for (const [index, subject] of subjectsOf(source, flags).entries()) {
            yield { number: number++, file, source, subject, isFirstOfFile: index === 0 };
        }
    }
}

/** Undefined if there are several. */
async function loneTask(tasks: AsyncGenerator<Task>): Promise<Iterable<Task> | undefined> {
    const first = await tasks.next();
    const second = await tasks.next();
    return second.done ? [first.value as Task].values() : undefined;
}

async function perform(
    { file, source, subject, isFirstOfFile }: Task,
    pool: WorkerPool,
    flags: CheckFlags
): Promise<CheckRecord & { readonly certificate?: Certificate }> {
    // What is said about the whole file is shown once.
    const describeDiagnostics = ({ diagnostics }: CheckReport): string[] => {
        const unsaid = diagnostics.filter(diagnostic => isFirstOfFile || !source.diagnostics.includes(diagnostic));
        return describeFindings(file, unsaid, source);
    };
    if (typeof subject !== 'number') {
        const heading = subject.query === undefined ? [] : [`${file}: ${oneLine(subject.query)}: not checked`];
        return { file, report: subject, details: [...describeDiagnostics(subject), ...heading].join('\n') };
    }
    const job = checkJob(source.model!, subject, flags);
    const equation = job.model.equations[subject];
    const name = titleOf(equation.name, equation.query);
    const checked = (await pool.run(job, {
        onProgress: progress => showProgress(`${file}: ${name}: ${describeProgress(progress)}`)
    }))!;
    const certification = flags.certify ? await certify(job, checked, pool, flags, `${file}: ${name}`) : undefined;
    const result = certification ? afterCertifying(checked, certification) : checked;
    const report = { ...checkReport(source, job, result), ...(certification && certifiedFieldsOf(certification)) };
    const details = [
        ...describeDiagnostics(report),
        `${file}: ${name}: ${describeResult(result)}${remarksOn(report, result)}${report.certified ? ' · certified' : ''}`,
        ...describeUncertified(certification, result),
        ...describeSampling(report, result),
        ...describeRuns(job.model, result)
    ];
    return { file, report, details: details.join('\n'), certificate: certification?.certificate };
}

async function certify(
    job: CheckJob,
    result: CheckResult,
    pool: WorkerPool,
    flags: CheckFlags,
    heading: string
): Promise<Certification> {
    const certifying = certifyJob(job, result, flags.certificate !== undefined);
    if (!certifying) {
        return NOTHING_TO_CERTIFY;
    }
    return (await pool.run(certifying, {
        onProgress: progress => showProgress(`${heading}: certifying · ${describeProgress(progress)}`)
    }))!;
}

/** The line of an unknown verdict has its reason already. */
function describeUncertified(certification: Certification | undefined, { verdict }: CheckResult): string[] {
    const hasVerdict = verdict === 'valid' || verdict === 'invalid';
    return certification?.reason !== undefined && hasVerdict
        ? [`  not certified: ${certification.reason}.${howToRaise(certification)}`]
        : [];
}

/** What follows the verdict on its line. */
function remarksOn(
    { verdict, expected }: CheckReport,
    { reductions, reason, limit, run, runError }: CheckResult
): string {
    if (verdict === 'error') {
        return run || runError ? '' : ' · --trace shows the run to it';
    }
    if (verdict === 'unknown') {
        return `: ${reason}.${howToRaise({ reason, limit })}`;
    }
    const remarks: string[] = [...reductions];
    if (expected === 'invalid') {
        remarks.push(verdict === 'invalid' ? 'as expected' : 'but invalid was expected');
    }
    return remarks.map(remark => ` · ${remark}`).join('');
}

/** What a statistical answer means, and its plot. A test stops too early for a histogram worth showing. */
function describeSampling(report: CheckReport, { statistics, run }: CheckResult): string[] {
    if (!statistics) {
        return [];
    }
    const plot = statistics.test ? undefined : plotOfReport(report);
    const hint = statistics.exact?.kind === 'rare' && !run ? ['--trace shows that run.'] : [];
    return [...explainStatistics(statistics), ...hint, ...(plot ? toTextLines(plot) : [])].map(line => `  ${line}`);
}

function summarise(reports: readonly CheckReport[]): string {
    const having = (status: Exit): number => reports.filter(report => exitOf(report) === status).length;
    const brokenFiles = reports.filter(({ equation }) => equation === undefined).length;
    const brokenChecks = having(Exit.Error) - brokenFiles;
    const estimates = reports.filter(
        report => exitOf(report) === Exit.Ok && report.stats.runs !== undefined && !report.statistical
    ).length;
    const outcomes = [
        `${having(Exit.Ok) - estimates} as intended`,
        `${having(Exit.Unintended)} not as intended`,
        ...(estimates > 0 ? [`${estimates} estimated or simulated`] : []),
        `${having(Exit.Limit)} unknown`,
        ...(brokenChecks > 0 ? [`${brokenChecks} with errors`] : [])
    ];
    const files = brokenFiles > 0 ? `; ${count(brokenFiles, 'file')} with errors` : '';
    return `\n${count(reports.length - brokenFiles, 'check')}: ${outcomes.join(', ')}${files}`;
}
