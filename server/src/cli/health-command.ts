import { forHealth, healthJob, healthReport } from '../api/reports.js';
import type { CheckOptions } from '../api/types.js';
import type { Finding, Health } from '../verify/health.js';
import type { Progress } from '../jobs/job.js';
import { describeHealth, describeProgress } from '../jobs/wording.js';
import { WorkerPool } from '../jobs/worker-pool.js';
import type { Model } from '../model/model.js';
import { systemOf } from '../system/system-of.js';
import { expandFolders, loadSource } from './files.js';
import { describePlace, runTable } from './run-table.js';
import { describeDiagnostic, Exit, print, printJson, showProgress, worstExit } from './terminal.js';

const MAX_TRANSITIONS_LISTED = 20;
const EXIT_OF: Readonly<Record<Finding['status'], Exit>> = {
    found: Exit.Unintended,
    unknown: Exit.Limit,
    none: Exit.Ok
};

export async function healthCommand(
    paths: readonly string[],
    flags: CheckOptions & { readonly json?: boolean }
): Promise<Exit> {
    const pool = new WorkerPool(1);
    const statuses: Exit[] = [];
    for (const file of expandFolders(paths)) {
        const source = forHealth(await loadSource(file, flags, true));
        const { model, diagnostics } = source;
        const onProgress = (progress: Progress): void => showProgress(`${file}: ${describeProgress(progress)}`);
        const health = model && (await pool.run(healthJob(model, flags), { onProgress }));
        if (flags.json) {
            const report = health ? healthReport(source, model, health, flags.trace ?? false) : { diagnostics };
            printJson({ file, ...report });
        } else {
            const problems = diagnostics.map(diagnostic => describeDiagnostic(file, diagnostic, source));
            print([...problems, ...(health ? describe(file, model, health) : [])].join('\n'));
        }
        statuses.push(health ? worstExit(findingsOf(health).map(({ status }) => EXIT_OF[status])) : Exit.Error);
    }
    return worstExit(statuses);
}

/** In the order of the headings of `describeHealth`. */
function findingsOf({ deadlock, timelock, deadTransitions }: Health): Finding[] {
    return [deadlock, timelock, deadTransitions];
}

function describe(file: string, model: Model, health: Health): string[] {
    const headings = describeHealth(health);
    const dead = health.deadTransitions.transitions;
    return [
        ...findingsOf(health).flatMap(({ reason, run }, index) => [
            `${file}: ${headings[index]}${reason ? `: ${reason}` : ''}`,
            ...(run ? [runTable(model, run)] : [])
        ]),
        ...dead
            .slice(0, MAX_TRANSITIONS_LISTED)
            .map(index => systemOf(model).describer.written(index))
            .map(({ span, text }) => `    ${describePlace(span)}: ${text}`),
        ...(dead.length > MAX_TRANSITIONS_LISTED
            ? [`    and ${dead.length - MAX_TRANSITIONS_LISTED} more, which --json lists`]
            : [])
    ];
}
