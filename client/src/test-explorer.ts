import * as vscode from 'vscode';
import type { Outcome } from '../../server/src/lsp/protocol.js';
import { showError, type Server } from './server.js';
import { childrenOf, equationOf, TestTree } from './test-tree.js';

/** Runs properties as tests. It uses the server's own checks and mirrors all others, so it always agrees with the lenses. */
export class TestExplorer implements vscode.Disposable {
    private readonly controller = vscode.tests.createTestController('pes', 'PES');
    private readonly tree: TestTree;
    private readonly disposables: vscode.Disposable[];
    /** The tests whose outcomes a run of this explorer is waiting for. */
    private readonly awaited = new Set<string>();
    private readonly withVerdicts = new Map<string, vscode.TestItem>();
    /** By file, how often its verdicts were dropped. */
    private readonly drops = new Map<string, number>();

    constructor(private readonly server: Server) {
        this.tree = new TestTree(this.controller, server);
        this.controller.createRunProfile(
            'Check',
            vscode.TestRunProfileKind.Run,
            (request, token) => this.run(request, token),
            true
        );
        this.disposables = [
            this.controller,
            this.tree,
            server.on('pes/outcome', outcome => void this.mirror(outcome)),
            server.on('pes/verdictsDropped', ({ uri }) => {
                this.drops.set(uri, (this.drops.get(uri) ?? 0) + 1);
                this.withdraw(test => test.uri!.toString() === uri);
            }),
            server.onStopped(() => this.withdraw(() => true))
        ];
    }

    dispose(): void {
        this.disposables.forEach(disposable => disposable.dispose());
    }

    private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
        const run = this.controller.createTestRun(request, undefined, false);
        const isIncluded = (item: vscode.TestItem): boolean => !request.exclude?.includes(item);
        const running = new Set<vscode.TestItem>();
        let hasShownRun = false;
        const cancel = (test: vscode.TestItem): void =>
            void vscode.commands.executeCommand('pes.cancel', test.parent!.id, equationOf(test));
        const cancellation = token.onCancellationRequested(() => running.forEach(cancel));
        const runTest = async (test: vscode.TestItem): Promise<void> => {
            running.add(test);
            this.awaited.add(test.id);
            run.started(test);
            try {
                const property = { uri: test.parent!.id, equation: equationOf(test) };
                const outcome = token.isCancellationRequested ? null : await this.server.request('pes/check', property);
                this.report(run, test, outcome, outcome ? [new vscode.TestMessage(outcome.message)] : []);
                if (outcome?.hasRun && outcome.status !== 'intended' && !hasShownRun) {
                    hasShownRun = true;
                    await vscode.window.showTextDocument(test.uri!, {
                        preserveFocus: true,
                        viewColumn: vscode.ViewColumn.One
                    });
                    await vscode.commands.executeCommand('pes.showRun', outcome.uri, outcome.equation);
                }
            } catch (error) {
                this.withVerdicts.set(test.id, test);
                run.errored(test, new vscode.TestMessage((error as Error).message));
            } finally {
                running.delete(test);
                this.awaited.delete(test.id);
            }
        };
        try {
            if (!request.include) {
                await this.tree.findFiles();
            }
            await Promise.all(
                (request.include ?? childrenOf(this.controller.items)).filter(isIncluded).map(async item => {
                    if (!item.parent) {
                        await this.tree.list(item);
                    }
                    const tests = item.parent ? [item] : childrenOf(item.children).filter(isIncluded);
                    await (item.error
                        ? run.errored(item, new vscode.TestMessage(item.error))
                        : Promise.all(tests.map(runTest)));
                })
            );
        } catch (error) {
            showError(error);
        } finally {
            cancellation.dispose();
            run.end();
        }
    }

    /** Records a check that was started elsewhere: by a lens, or by an edit. */
    private async mirror(outcome: Outcome): Promise<void> {
        const { uri, equation } = outcome;
        const drops = this.drops.get(uri);
        const test = this.awaited.has(`${uri}#${equation}`) ? undefined : await this.tree.testFor(uri, equation);
        if (test && drops === this.drops.get(uri)) {
            this.record([test], test.label, outcome);
        }
    }

    /** A result that is merely invalidated keeps its tick in the gutter, so it is replaced with "skipped". */
    private withdraw(isStale: (test: vscode.TestItem) => boolean): void {
        const stale = [...this.withVerdicts.values()].filter(isStale);
        const listed = stale.filter(test => this.tree.isListed(test));
        stale.forEach(({ id }) => this.withVerdicts.delete(id));
        if (listed.length > 0) {
            this.record(listed, 'Verdicts withdrawn', null);
        }
    }

    private record(tests: vscode.TestItem[], name: string, outcome: Outcome | null): void {
        const run = this.controller.createTestRun(
            new vscode.TestRunRequest(tests, undefined, undefined, false, true),
            name,
            false
        );
        // The diagnostic already shows the message in the text, and a test's message would repeat it there.
        tests.forEach(test => this.report(run, test, outcome, []));
        run.end();
    }

    private report(
        run: vscode.TestRun,
        test: vscode.TestItem,
        outcome: Outcome | null,
        messages: vscode.TestMessage[]
    ): void {
        if (!outcome) {
            this.withVerdicts.delete(test.id);
            run.skipped(test);
            return;
        }
        this.withVerdicts.set(test.id, test);
        run.appendOutput(outputOf(test, outcome), undefined, test);
        if (outcome.status === 'intended') {
            run.passed(test, outcome.checkMs);
        } else {
            run[outcome.status === 'unintended' ? 'failed' : 'errored'](test, messages, outcome.checkMs);
        }
    }
}

/** It goes to a terminal, where a control character from the model would be obeyed. */
function outputOf(test: vscode.TestItem, { message, steps }: Outcome): string {
    const lines = [`${test.parent?.label}: ${message}`, ...steps.map(step => `  ${step}`)];
    return lines.map(line => `${line.replace(/\p{Cc}/gu, ' ')}\r\n`).join('');
}
