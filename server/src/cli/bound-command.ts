import { boundJob, boundReport, boundSubject } from '../api/bounds.js';
import type { BoundOptions, BoundReport } from '../api/types.js';
import { describeProgress } from '../jobs/wording.js';
import { WorkerPool } from '../jobs/worker-pool.js';
import { describeFindings, describeRuns, howToRaise } from './details.js';
import { expandFolders, loadSource } from './files.js';
import { Exit, print, printJson, showProgress, worstExit } from './terminal.js';

const EXIT_OF: Readonly<Record<BoundReport['status'], Exit>> = {
    found: Exit.Ok,
    any: Exit.Ok,
    none: Exit.Unintended,
    unknown: Exit.Limit,
    error: Exit.Error
};

export async function boundCommand(
    paths: readonly string[],
    flags: BoundOptions & { readonly json?: boolean }
): Promise<Exit> {
    const pool = new WorkerPool(1);
    const statuses: Exit[] = [];
    for (const file of expandFolders(paths)) {
        const source = await loadSource(file, flags);
        const subject = boundSubject(source, flags.equation);
        const details: string[] = [];
        let report = subject as BoundReport;
        if (typeof subject === 'number') {
            const job = boundJob(source.model!, subject, flags);
            const result = (await pool.run(job, {
                onProgress: progress => showProgress(`${file}: ${describeProgress(progress)}`)
            }))!;
            report = boundReport(source, job, result);
            details.push(
                ...(result.fault ? [] : [`${file}: ${result.message}${howToRaise(result)}`]),
                ...describeRuns(job.model, result)
            );
        }
        if (flags.json) {
            printJson({ file, ...report });
        } else {
            print([...describeFindings(file, report.diagnostics, source), ...details].join('\n'));
        }
        statuses.push(EXIT_OF[report.status]);
    }
    return worstExit(statuses);
}
