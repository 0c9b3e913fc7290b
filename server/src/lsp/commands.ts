import { AbstractExecuteCommandHandler, type ExecuteCommandAcceptor } from 'langium/lsp';
import { MessageType, type TextEdit } from 'vscode-languageserver';
import { summariseStep } from '../explain/describe.js';
import { isError, quote } from '../language/problems.js';
import { propertiesOf, type Model } from '../model/model.js';
import type { FileState } from './checks/file-state.js';
import { runName } from './checks/presentation.js';
import { APPLY_FIX } from './features/edits.js';
import type { PesServices } from './services.js';
import { showingOf } from './showing.js';

const MAX_STEPS_IN_MESSAGE = 40;

/** The model of a file. Throws a message for the user if there is none. */
export function modelOf({ analysis: { model, problems, syntax } }: FileState): Model {
    if (!model) {
        const first = problems.find(isError)!;
        throw new Error(`The file has errors, so it cannot be checked. Line ${syntax.lines.lineAt(first.offset)}: ${first.message}`);
    }
    return model;
}

export function equationIndex(model: Model, name: string | undefined): number {
    const index = name === undefined ? model.start : model.equations.findIndex(equation => equation.name === name);
    if (index < 0) {
        throw new Error(`There is no equation ${quote(name!)}.`);
    }
    return index;
}

/** Each command takes a file's URI, and some the name of an equation. None waits for the work that it starts. */
export class Commands extends AbstractExecuteCommandHandler {
    constructor(private readonly pes: PesServices['pes']) {
        super();
    }

    registerCommands(accept: ExecuteCommandAcceptor): void {
        const register = (name: string, action: (uri: string, ...rest: (string | undefined)[]) => void): void => accept(name, (args: unknown[] = []) => {
            const [uri, ...rest] = args.map(arg => typeof arg === 'string' ? arg : undefined);
            try {
                if (uri === undefined && name !== 'pes.cancel') {
                    throw new Error(`${name} needs the URI of a PES file.`);
                }
                action(uri!, ...rest);
            } catch (error) {
                this.pes.Client.tell((error as Error).message);
            }
            return null;
        });
        const checkEach = (uri: string, choose: (model: Model) => number[]): void => {
            const file = this.pes.Documents.current(uri);
            choose(modelOf(file)).forEach(index => void this.pes.Checks.check(file, index));
        };
        register('pes.check', (uri, name) => checkEach(uri, model => [equationIndex(model, name)]));
        register('pes.checkAll', uri => checkEach(uri, propertiesOf));
        register('pes.cancel', (uri, name) => this.pes.Checks.cancel(uri, name));
        register('pes.checkHealth', uri => {
            const file = this.pes.Documents.current(uri);
            modelOf(file);
            this.pes.Checks.checkHealth(file);
        });
        register('pes.cancelHealth', uri => this.pes.Checks.cancelHealth(uri));
        register(APPLY_FIX, (uri, version, edits) => {
            if (`${this.pes.Documents.current(uri).version}` !== version) {
                throw new Error('The file has changed since this fix was offered.');
            }
            void this.pes.Client.apply({ changes: { [uri]: JSON.parse(edits ?? '[]') as TextEdit[] } });
        });
        register('pes.showRun', (uri, name, finding) => this.showRun(this.pes.Documents.current(uri), name, finding));
    }

    /** An empty name stands for the model's health. */
    private showRun(file: FileState, name: string | undefined, finding: string | undefined): void {
        const model = modelOf(file);
        const equation = name === '' ? undefined : model.equations[equationIndex(model, name)].name;
        const result = file.checks.get(equation ?? '')?.result;
        const run = equation === undefined ? file.health?.result?.[finding === 'timelock' ? 'timelock' : 'deadlock'].run : finding ? result?.caveat?.run : result?.run;
        if (!run) {
            throw new Error('There is no run to show for the present text. Check it first.');
        }
        const title = equation === undefined ? `A reachable ${finding}` : `${equation}: ${finding ?? runName(result!)}`;
        if (this.pes.Client.hasRunView) {
            this.pes.Client.notify('pes/showRun', showingOf(file.uri, model, title, run, finding ? undefined : equation));
        } else {
            const steps = run.steps.slice(0, MAX_STEPS_IN_MESSAGE).map((step, index) => `${index + 1}. ${summariseStep(model, step, run.states[index], run.states[index + 1])}`);
            this.pes.Client.tell([title, ...steps, ...run.steps.length > steps.length ? ['…'] : [], run.end.message].join('\n'), MessageType.Info);
        }
    }
}
