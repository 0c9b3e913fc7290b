import { MessageType } from 'vscode-languageserver';
import type { CheckResult } from '../../jobs/job.js';
import type { Equation } from '../../model/model.js';
import type { Client } from '../client.js';
import { fileNameIn } from '../../protocol/paths.js';
import type { FinishedCheck } from '../../protocol/messages.js';
import { checkableNames, modelOf } from '../workspace/readings/reading.js';
import type { CheckService } from './check-service.js';
import type { FileState } from './file-state.js';
import { asksForEstimate, nameOf, statusOf } from './presentation.js';

const MAX_NAMED = 3;
const KIND_NAMES = {
    valid: 'valid',
    invalid: 'invalid',
    measured: 'measured',
    'probably-valid': 'probably valid',
    'probably-invalid': 'probably invalid',
    estimated: 'estimated',
    unknown: 'unknown',
    error: 'with an error',
    cancelled: 'cancelled'
};

/** Checks each property of a file, with progress meanwhile and a summary at the end. Throws at once if it cannot start. */
export function checkAll(file: FileState, checks: CheckService, client: Client): void {
    const { equations } = modelOf(file.reading);
    const tests = new Set(file.reading.properties.filter(({ isTest }) => isTest).map(({ name }) => name));
    if (tests.size === 0) {
        throw new Error('This model has no queries. To type one, use "PES: Check a Query".');
    }
    const checkable = checkableNames(file.reading);
    const indices = [...equations.keys()].filter(
        index => tests.has(equations[index].name) && checkable.has(equations[index].name)
    );
    const lifetime = checks.lifetimeOf(file);
    const running = indices.map(index => checks.check(file, index));
    void followProgress(file, running, checks, client).then(() => {
        if (!lifetime.aborted) {
            const { message, isWell } = summarise(file, tests);
            client.tell(message, isWell ? MessageType.Info : MessageType.Warning);
        }
    });
}

async function followProgress(
    file: FileState,
    running: readonly Promise<unknown>[],
    checks: CheckService,
    client: Client
): Promise<void> {
    const progress = await client.createProgress();
    let done = 0;
    progress?.begin(`Checking ${fileNameIn(file.uri)}`, 0, `0 of ${running.length}`, true);
    progress?.token.onCancellationRequested(() => checks.cancel(file.uri));
    await Promise.all(
        running.map(async check => {
            await check;
            done++;
            progress?.report(Math.round((100 * done) / running.length), `${done} of ${running.length}`);
        })
    );
    progress?.done();
}

function summarise(
    { uri, reading, checks }: FileState,
    tests: ReadonlySet<string>
): { message: string; isWell: boolean } {
    const checkable = checkableNames(reading);
    const equations = reading.model!.equations.filter(({ name }) => tests.has(name) && checkable.has(name));
    const results = equations.map(({ name }) => checks.get(name)?.result);
    const withStatus = (status: FinishedCheck['status']): Equation[] =>
        equations.filter((equation, index) => results[index] && statusOf(equation, results[index]) === status);

    const unreadable = Array.from({ length: tests.size - equations.length }, () => 'error');
    const kinds = [...results.map(kindOf), ...unreadable];
    const counts = Object.entries(KIND_NAMES)
        .filter(([kind]) => kinds.includes(kind))
        .map(([kind, name]) => `${kinds.filter(other => other === kind).length} ${name}`);

    const statesExpectations = equations.some(
        equation => equation.expected !== undefined && !asksForEstimate(equation)
    );
    const surprises = withStatus('unintended').map(
        equation => `${nameOf(equation)}${equation.statistical ? ' (by a statistical test)' : ''}`
    );
    const isWell = withStatus('intended').length === tests.size;
    const sentences = [`${fileNameIn(uri)}: ${counts.join(', ')}.`];
    if (surprises.length > 0) {
        const more = surprises.length > MAX_NAMED ? ` and ${surprises.length - MAX_NAMED} more` : '';
        sentences.push(
            `${statesExpectations ? 'Not as expected' : 'Invalid'}: ${surprises.slice(0, MAX_NAMED).join(', ')}${more}.`
        );
    } else if (isWell && statesExpectations) {
        sentences.push('All as expected.');
    }
    return { message: sentences.join(' '), isWell };
}

function kindOf(result: CheckResult | undefined): keyof typeof KIND_NAMES {
    if (!result) {
        return 'cancelled';
    }
    const { verdict, values, statistics } = result;
    if (statistics && (verdict === 'valid' || verdict === 'invalid')) {
        return statistics.test ? `probably-${verdict}` : 'estimated';
    }
    return values ? 'measured' : verdict;
}
