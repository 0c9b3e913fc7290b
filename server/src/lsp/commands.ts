import { AbstractExecuteCommandHandler, type ExecuteCommandAcceptor } from 'langium/lsp';
import { MessageType, type TextEdit } from 'vscode-languageserver';
import type { Run } from '../concrete/run.js';
import { tableOf } from '../concrete/strategy-table.js';
import { certificationMessage } from './checks/certified.js';
import { checkAll } from './checks/check-all.js';
import type { CheckService } from './checks/check-service.js';
import type { FileState } from './checks/file-state.js';
import { listSteps } from './checks/presentation.js';
import { viewContentOfRun } from './checks/runs.js';
import type { Client } from './client.js';
import type { Documents } from './workspace/documents.js';
import { fileNameIn, resolvePath } from '../protocol/paths.js';
import type { PlotService } from './plots/plot-service.js';
import { APPLY_FIX } from './quick-fixes.js';
import { equationIndex, modelOf } from './workspace/readings/reading.js';

type Arguments = (string | undefined)[];

const MAX_STEPS_IN_MESSAGE = 40;

/** Each command takes a file's URI, and some the name of an equation. None waits for the checks that it starts. */
export class Commands extends AbstractExecuteCommandHandler {
    constructor(
        private readonly pes: {
            readonly Checks: CheckService;
            readonly Client: Client;
            readonly Documents: Documents;
            readonly Plots: PlotService;
        }
    ) {
        super();
    }

    registerCommands(accept: ExecuteCommandAcceptor): void {
        const register = (name: string, action: (uri: string, ...rest: Arguments) => unknown): void =>
            accept(name, async (args: unknown[] = []) => {
                const [uri, ...rest] = args.map(arg => (typeof arg === 'string' ? arg : undefined));
                try {
                    if (uri === undefined && name !== 'pes.cancel') {
                        throw new Error(`${name} needs the URI of a PES file.`);
                    }
                    await action(uri!, ...rest);
                } catch (error) {
                    this.pes.Client.tell((error as Error).message);
                }
                return null;
            });
        const onFile = (name: string, action: (file: FileState, ...rest: Arguments) => unknown): void =>
            register(name, async (uri, ...rest) => action(await this.pes.Documents.current(uri), ...rest));
        // A cancel waits for the file's reading, as the check that it is meant for may.
        const inOrder = (name: string, action: (uri: string, ...rest: Arguments) => void): void =>
            register(name, async (uri, ...rest) => {
                await this.pes.Documents.settled();
                action(uri, ...rest);
            });

        onFile('pes.check', (file, name) => {
            const hasNoStart = name === undefined && file.reading.format !== 'pes';
            return hasNoStart
                ? this.checkAll(file)
                : void this.pes.Checks.check(file, equationIndex(file.reading, name));
        });
        onFile('pes.checkAll', file => this.checkAll(file));
        onFile('pes.checkHealth', file => this.pes.Checks.checkHealth(file));
        onFile('pes.findBound', (file, name) => this.pes.Checks.findBound(file, equationIndex(file.reading, name)));
        onFile('pes.certify', (file, name) => this.certify(file, equationIndex(file.reading, name)));
        inOrder('pes.cancelBound', (uri, name) => this.pes.Checks.cancelBound(uri, name ?? ''));
        inOrder('pes.cancel', (uri, name) => this.pes.Checks.cancel(uri, name));
        inOrder('pes.cancelHealth', uri => this.pes.Checks.cancelHealth(uri));
        onFile(APPLY_FIX, (file, version, edits) => {
            if (`${file.version}` !== version) {
                throw new Error('The file has changed since this fix was offered.');
            }
            void this.pes.Client.apply({ changes: { [file.uri]: JSON.parse(edits ?? '[]') as TextEdit[] } });
        });
        onFile('pes.showRun', (file, name, finding) => this.showRun(file, name, finding));
        onFile('pes.showPlot', (file, name) => this.pes.Plots.show(file, equationIndex(file.reading, name)));
        register('pes.open', (uri, line) => void this.pes.Client.open(uri, Number(line) || undefined));
    }

    /** The queries of a `.q` file are checked there. */
    private async checkAll(file: FileState): Promise<void> {
        const {
            uri,
            reading: { format, partner, model }
        } = file;
        const hasQueryFile = model !== undefined && format !== 'queries' && partner !== undefined;
        const owner = hasQueryFile ? await this.pes.Documents.current(resolvePath(uri, partner)!) : file;
        if (hasQueryFile && owner.reading.partner !== fileNameIn(uri)) {
            throw new Error(
                `The queries of ${partner} go to ${owner.reading.partner ?? 'no model'}, not to this file.`
            );
        }
        checkAll(owner, this.pes.Checks, this.pes.Client);
    }

    /** It does not wait for the end. The lens shows a success by itself, so only a second click puts that in words. */
    private certify(file: FileState, index: number): void {
        const { Checks, Client } = this.pes;
        const equation = modelOf(file.reading).equations[index];
        const wasCertified = file.certifications.get(equation.name)?.result?.status === 'certified';
        Checks.certify(file, index).then(
            result => {
                if (result && (wasCertified || result.status === 'uncovered' || result.status === 'stopped')) {
                    Client.tell(certificationMessage(equation, result), MessageType.Info);
                }
            },
            (error: Error) => Client.tell(error.message)
        );
    }

    /** An empty name stands for the model's health. */
    private async showRun(file: FileState, name: string | undefined, finding: string | undefined): Promise<void> {
        const model = modelOf(file.reading);
        const origin = [name === '' ? '' : model.equations[equationIndex(file.reading, name)].name, finding] as const;
        const content = await viewContentOfRun(file, origin, this.pes.Checks);
        if (!content?.run && !content?.game) {
            throw new Error('There is no run to show for the present text. Check it first.');
        }
        if (this.pes.Client.hasRunView) {
            this.pes.Client.notify('pes/showRun', content);
        } else if (!content.run) {
            const { caption, rows, note } = tableOf(model, content.game!.strategy, MAX_STEPS_IN_MESSAGE);
            const rules = rows.map(({ where, when, what }) => `${where && `In ${where}: `}${what} (${when})`);
            this.pes.Client.tell([content.title, caption, ...rules, note ?? ''].join('\n').trim(), MessageType.Info);
        } else {
            const { title, summary } = content;
            const run = content.run as Run;
            const lines = [
                title,
                ...(summary ? [summary] : []),
                ...listSteps(model, run, MAX_STEPS_IN_MESSAGE),
                run.end.message
            ];
            this.pes.Client.tell(lines.join('\n'), MessageType.Info);
        }
    }
}
