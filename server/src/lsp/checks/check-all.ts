import { MessageType } from 'vscode-languageserver';
import type { Model } from '../../model/model.js';
import type { Client } from '../client.js';
import { fileNameIn } from '../paths.js';
import { modelOf } from '../readings/reading.js';
import type { CheckService } from './check-service.js';
import type { FileState } from './file-state.js';
import { nameOf, statusOf } from './presentation.js';

const MAX_NAMED = 3;

/** Checks each property of a file, with progress meanwhile and a summary at the end. Throws at once if it cannot start. */
export function checkAll(file: FileState, checks: CheckService, client: Client): void {
    const { equations } = modelOf(file.reading);
    const tests = new Set(file.reading.properties.filter(({ isTest }) => isTest).map(({ name }) => name));
    if (tests.size === 0) {
        throw new Error('This model has no queries. To type one, use "PES: Check a Query".');
    }
    const indices = [...equations.keys()].filter(index => tests.has(equations[index].name));
    const lifetime = checks.lifetimeOf(file);
    const running = indices.map(index => checks.check(file, index));
    void followProgress(file, running, checks, client).then(() => {
        if (!lifetime.aborted) {
            const { message, isWell } = summarise(file, tests);
            client.tell(message, isWell ? MessageType.Info : MessageType.Warning);
        }
    });
}

async function followProgress(file: FileState, running: readonly Promise<unknown>[], checks: CheckService, client: Client): Promise<void> {
    const progress = await client.createProgress();
    let done = 0;
    progress?.begin(`Checking ${fileNameIn(file.uri)}`, 0, `0 of ${running.length}`, true);
    progress?.token.onCancellationRequested(() => checks.cancel(file.uri));
    await Promise.all(running.map(async check => {
        await check;
        done++;
        progress?.report(Math.round(100 * done / running.length), `${done} of ${running.length}`);
    }));
    progress?.done();
}

function summarise({ uri, reading, checks }: FileState, tests: ReadonlySet<string>): { message: string; isWell: boolean } {
    const model: Model = reading.model!;
    const checked = model.equations.filter(({ name }) => tests.has(name)).map(equation => {
        const result = checks.get(equation.name)?.result;
        return { equation, verdict: result?.values ? 'measured' : result?.verdict, status: result && statusOf(equation, result) };
    });
    const total = (verdict: string | undefined): number => checked.filter(check => check.verdict === verdict).length;
    const totals: [number, string][] = [
        [total('valid'), 'valid'], [total('invalid'), 'invalid'], [total('measured'), 'measured'], [total('unknown'), 'unknown'],
        [total('error') + tests.size - checked.length, 'with an error'], [total(undefined), 'cancelled']
    ];
    const counts = totals.filter(([number]) => number > 0).map(part => part.join(' ')).join(', ');
    const surprises = checked.filter(({ status }) => status === 'unintended').map(({ equation }) => nameOf(equation));
    const isWell = checked.filter(({ status }) => status === 'intended').length === tests.size;
    const named = [...surprises.slice(0, MAX_NAMED), ...surprises.length > MAX_NAMED ? [`and ${surprises.length - MAX_NAMED} more`] : []];
    const statesExpectations = checked.some(({ equation }) => equation.expected !== undefined);
    const heading = statesExpectations ? 'Not as expected' : 'Invalid';
    const remark = surprises.length > 0 ? ` ${heading}: ${named.join(', ')}.` : isWell && statesExpectations ? ' All as expected.' : '';
    return { message: `${fileNameIn(uri)}: ${counts}.${remark}`, isWell };
}
