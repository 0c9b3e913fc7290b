import type { Run } from '../../explain/run.js';
import { describeHealth } from '../../jobs/wording.js';
import type { Showing } from '../protocol.js';
import { equationIndex } from '../readings/reading.js';
import { showingOf } from '../showing.js';
import type { CheckService } from './check-service.js';
import type { FileState } from './file-state.js';
import { nameOf, runName, verdictMessage } from './presentation.js';

/** An equation's name, or none for the model's health; and which of its runs, if not the verdict's own. */
export type RunOrigin = readonly [name: string, finding?: string];

export interface FoundRun {
    readonly title: string;
    readonly run: Run | undefined;
    readonly summary?: string;
}

/** Undefined if that is not checked. */
export function findRun({ reading, checks, health }: FileState, [name, finding]: RunOrigin): FoundRun | undefined {
    if (name === '') {
        const kind = finding === 'timelock' ? 'timelock' : 'deadlock';
        if (!health?.result) {
            return undefined;
        }
        const { status, run } = health.result[kind];
        const summary = run ? undefined : describeHealth(health.result).join(' · ');
        return { title: status === 'found' ? `A reachable ${kind}` : 'Model health', run, summary };
    }
    const equation = reading.model?.equations.find(candidate => candidate.name === name);
    const result = checks.get(name)?.result;
    if (!equation || !result) {
        return undefined;
    }
    const run = finding ? result.caveat?.run : result.run;
    return run
        ? { title: `${nameOf(equation)}: ${finding ?? runName(result)}`, run }
        : { title: `${nameOf(equation)}: ${result.verdict}`, run, summary: verdictMessage(equation, result) };
}

export function showingOfRun(file: FileState, origin: RunOrigin): Showing | undefined {
    const found = findRun(file, origin);
    const [name, finding] = origin;
    const branching = name !== '' && finding === undefined ? name : undefined;
    return found && {
        ...showingOf(file.uri, file.reading.model!, found.title, found.run, branching),
        summary: found.summary, origin: origin.filter(part => part !== undefined)
    };
}

/** Waits for the check that gives a run. With `starts`, it is begun if there is no such run. */
export async function awaitRun(file: FileState, origin: RunOrigin, starts: boolean, checks: CheckService): Promise<void> {
    const [name] = origin;
    if (starts && !findRun(file, origin)?.run) {
        void (name === '' ? checks.checkHealth(file) : checks.check(file, equationIndex(file.reading, name)));
    }
    await (name === '' ? file.health : file.checks.get(name))?.ended;
}
