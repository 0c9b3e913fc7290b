import * as vscode from 'vscode';
import type { FinishedCheck } from '../../../server/src/protocol/messages.js';
import { showError, type Server } from '../server.js';
import { childrenOf, equationOf, TestTree } from './test-tree.js';

type TestResult = Pick<FinishedCheck, 'status' | 'message' | 'hasRun' | 'steps'> & { readonly checkMs?: number };

/** Runs properties as tests. It uses the server's own checks and mirrors all others, so it always agrees with the lenses. */
export class TestExplorer implements vscode.Disposable {
    private readonly controller = vscode.tests.createTestController('pes', 'PES');
    private readonly tree: TestTree;
    private readonly disposables: vscode.Disposable[];
    /** The runs of this explorer that have not ended, each with the ids of the tests that it has reported. */
    private readonly liveRuns = new Map<vscode.TestRunRequest, Set<string>>();
    private readonly withVerdicts = new Map<string, vscode.TestItem>();
    /** The ids of the tests whose verdicts have a run to show. */
    private readonly withRuns = new Set<string>();
    /** By file, how often its verdicts were dropped. */
    private readonly drops = new Map<string, number>();

    constructor(private readonly server: Server) {
        this.tree = new TestTree(this.controller, server);
        this.controller.createRunProfile('Check', vscode.TestRunProfileKind.Run, request => this.run(request), true);
        this.disposables = [
            this.controller,
            this.tree,
            // The menu of a test gives the test, and the button on a failure's message gives an object that holds it.
            vscode.commands.registerCommand('pes.showTestRun', (target: vscode.TestItem | { test: vscode.TestItem }) =>
                showRunOf('test' in target ? target.test : target).catch(showError)
            ),
            server.on('pes/outcome', finished => void this.mirror(finished)),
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

    private async run(request: vscode.TestRunRequest): Promise<void> {
        const run = this.controller.createTestRun(request, undefined, false);
        // The run's own token also fires when it alone is cancelled, in the Test Results.
        const { token } = run;
        const isIncluded = (item: vscode.TestItem): boolean => !request.exclude?.includes(item);
        const pending = new Map<string, vscode.TestItem>();
        const reported = new Set<string>();
        this.liveRuns.set(request, reported);
        let hasShownRun = false;
        let isUserAtWork = false;
        const cancel = (test: vscode.TestItem): void =>
            void vscode.commands.executeCommand('pes.cancel', test.parent!.id, equationOf(test));
        const subscriptions = vscode.Disposable.from(
            token.onCancellationRequested(() => pending.forEach(cancel)),
            this.server.on('pes/checkStarted', ({ uri, equation }) => {
                const test = pending.get(`${uri}#${equation}`);
                if (test) {
                    run.started(test);
                }
            }),
            onWorkInEditor(() => {
                isUserAtWork = true;
            })
        );
        const runTest = async (test: vscode.TestItem): Promise<void> => {
            pending.set(test.id, test);
            run.enqueued(test);
            const answer = token.isCancellationRequested ? null : await this.check(test);
            // A statistical test that is cancelled ends as unknown, which is no error of the test.
            const finished = token.isCancellationRequested && answer?.status === 'unknown' ? null : answer;
            pending.delete(test.id);
            reported.add(test.id);
            const mayInterrupt = !isUserAtWork;
            this.report(run, test, finished, mayInterrupt);
            if (mayInterrupt && finished?.hasRun && finished.status !== 'intended' && !hasShownRun) {
                hasShownRun = true;
                await showRunOf(test).catch(showError);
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
            this.liveRuns.delete(request);
            subscriptions.dispose();
            run.end();
        }
    }

    /** Null if the check is stopped. */
    private check(test: vscode.TestItem): Promise<TestResult | null> {
        return this.server
            .request('pes/check', { uri: test.parent!.id, equation: equationOf(test) })
            .catch(({ message }: Error): TestResult => ({ status: 'error', message, hasRun: false, steps: [] }));
    }

    /** Records a check that was started elsewhere: by a lens, or by an edit. */
    private async mirror(finished: FinishedCheck): Promise<void> {
        const { uri, equation } = finished;
        const drops = this.drops.get(uri);
        const test = this.isAwaited(uri, equation) ? undefined : await this.tree.testFor(uri, equation);
        if (test && !this.isAwaited(uri, equation) && drops === this.drops.get(uri)) {
            this.record([test], test.label, finished);
        }
    }

    /**
     * Whether a run of this explorer has yet to report the test. VS Code shows the output of the run that began last, so a
     * recheck that ends while the user's run is listing its tests must not be recorded on top of it.
     */
    private isAwaited(uri: string, equation: string): boolean {
        const testId = `${uri}#${equation}`;
        const holdsTest = ({ id }: vscode.TestItem): boolean => id === uri || id === testId;
        return [...this.liveRuns].some(
            ([{ include, exclude }, reported]) =>
                (include?.some(holdsTest) ?? true) && !exclude?.some(holdsTest) && !reported.has(testId)
        );
    }

    /** A result that is merely invalidated keeps its tick in the gutter, so it is replaced with "skipped". */
    private withdraw(isStale: (test: vscode.TestItem) => boolean): void {
        const stale = [...this.withVerdicts.values()].filter(isStale);
        const listed = stale.filter(test => this.tree.isListed(test));
        for (const test of stale) {
            this.withVerdicts.delete(test.id);
            this.offerRun(test, false);
        }
        if (listed.length > 0) {
            this.record(listed, 'Verdicts withdrawn', null);
        }
    }

    private record(tests: vscode.TestItem[], name: string, finished: FinishedCheck | null): void {
        const run = this.controller.createTestRun(
            new vscode.TestRunRequest(tests, undefined, undefined, false, true),
            name,
            false
        );
        tests.forEach(test => this.report(run, test, finished, false));
        run.end();
    }

    /**
     * If a test has a message or any output at the moment that it fails, VS Code may open a peek and select the property,
     * so that the next key replaces it. Hence the output follows the state, and a message is given only with `mayPeek`.
     */
    private report(run: vscode.TestRun, test: vscode.TestItem, finished: TestResult | null, mayPeek: boolean): void {
        this.offerRun(test, finished?.hasRun === true);
        if (!finished) {
            this.withVerdicts.delete(test.id);
            run.skipped(test);
            return;
        }
        this.withVerdicts.set(test.id, test);
        const messages = mayPeek ? [messageOf(finished)] : [];
        if (finished.status === 'intended') {
            run.passed(test, finished.checkMs);
        } else if (finished.status === 'unintended') {
            run.failed(test, messages, finished.checkMs);
        } else {
            run.errored(test, messages, finished.checkMs);
        }
        run.appendOutput(outputOf(test, finished), undefined, test);
    }

    /** Adds "Show Run" to the menus of a test, or removes it. */
    private offerRun({ id }: vscode.TestItem, hasRun: boolean): void {
        if (hasRun === this.withRuns.has(id)) {
            return;
        }
        if (hasRun) {
            this.withRuns.add(id);
        } else {
            this.withRuns.delete(id);
        }
        void vscode.commands.executeCommand('setContext', 'pes.testsWithRuns', [...this.withRuns]);
    }
}

/** Fires when the user types, moves the cursor, or turns to another editor. */
function onWorkInEditor(listener: () => void): vscode.Disposable {
    const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
    return vscode.Disposable.from(
        vscode.window.onDidChangeActiveTextEditor(editor => editor && listener()),
        vscode.window.onDidChangeTextEditorSelection(({ kind }) => (kind === Keyboard || kind === Mouse) && listener()),
        vscode.workspace.onDidChangeTextDocument(
            ({ document, contentChanges }) =>
                contentChanges.length > 0 && document === vscode.window.activeTextEditor?.document && listener()
        )
    );
}

/** Opens a test's run beside its file. */
async function showRunOf(test: vscode.TestItem): Promise<void> {
    await vscode.window.showTextDocument(test.uri!, { preserveFocus: true, viewColumn: vscode.ViewColumn.One });
    await vscode.commands.executeCommand('pes.showRun', test.parent!.id, equationOf(test));
}

function messageOf({ message, hasRun }: TestResult): vscode.TestMessage {
    const testMessage = new vscode.TestMessage(message);
    testMessage.contextValue = hasRun ? 'pes.hasRun' : undefined;
    return testMessage;
}

/** It goes to a terminal, where a control character from the model would be obeyed. */
function outputOf(test: vscode.TestItem, { message, steps }: TestResult): string {
    const lines = [`${test.parent?.label}: ${message}`, ...steps.map(step => `  ${step}`)];
    return lines.map(line => `${line.replace(/\p{Cc}/gu, ' ')}\r\n`).join('');
}
