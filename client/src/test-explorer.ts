import * as vscode from 'vscode';
import type { Range } from 'vscode-languageclient';
import type { Outcome, PropertyList } from '../../server/src/lsp/protocol.js';
import { PES_FILES, showError, type Server } from './server.js';

const RELIST_PAUSE_MS = 300;
const NOT_SEARCHED = '**/node_modules/**';

function toRange({ start, end }: Range): vscode.Range {
    return new vscode.Range(start.line, start.character, end.line, end.character);
}

function childrenOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
    return [...collection].map(([, item]) => item);
}

/** Undefined if nothing is there. */
async function typeOf(uri: vscode.Uri): Promise<vscode.FileType | undefined> {
    return vscode.workspace.fs.stat(uri).then(({ type }) => type, () => undefined);
}

/** Lists each file's properties as tests. It runs the server's own checks and mirrors all others, so it always agrees with the lenses. */
export class TestExplorer implements vscode.Disposable {
    private readonly controller = vscode.tests.createTestController('pes', 'PES');
    private readonly disposables: vscode.Disposable[] = [this.controller];
    /** The tests whose outcomes a run of this explorer is waiting for. */
    private readonly awaited = new Set<string>();
    private readonly withVerdicts = new Map<string, vscode.TestItem>();
    private readonly relistTimers = new Map<string, NodeJS.Timeout>();
    private searchTimer: NodeJS.Timeout | undefined;

    constructor(private readonly server: Server) {
        // A folder that comes, goes or moves is reported alone, without the files in it.
        const watcher = vscode.workspace.createFileSystemWatcher('**');
        const { controller } = this;
        controller.resolveHandler = async item => { await (item ? this.list(item) : this.findFiles()); };
        controller.refreshHandler = () => this.findFiles();
        controller.createRunProfile('Check', vscode.TestRunProfileKind.Run, (request, token) => this.run(request, token), true);
        this.disposables.push(
            watcher,
            watcher.onDidCreate(uri => this.add(uri)),
            watcher.onDidChange(uri => this.relistSoon(controller.items.get(uri.toString()))),
            watcher.onDidDelete(uri => this.remove(uri)),
            vscode.workspace.onDidChangeWorkspaceFolders(() => this.findFiles()),
            vscode.workspace.onDidChangeTextDocument(({ document }) => this.relistSoon(controller.items.get(document.uri.toString()))),
            server.on('pes/outcome', outcome => void this.mirror(outcome)),
            server.on('pes/verdictsDropped', ({ uri }) => this.withdraw(test => test.uri!.toString() === uri)),
            server.onStopped(() => this.withdraw(() => true)));
    }

    dispose(): void {
        clearTimeout(this.searchTimer);
        this.relistTimers.forEach(timer => clearTimeout(timer));
        this.disposables.forEach(disposable => disposable.dispose());
    }

    private async findFiles(): Promise<void> {
        const found = await vscode.workspace.findFiles(PES_FILES, NOT_SEARCHED);
        this.controller.items.replace(found.map(uri => this.fileItem(uri)));
    }

    private async add(uri: vscode.Uri): Promise<void> {
        const type = uri.path.includes('/node_modules/') ? undefined : await typeOf(uri);
        if (type && type & vscode.FileType.Directory) {
            clearTimeout(this.searchTimer);
            this.searchTimer = setTimeout(() => this.findFiles().catch(showError), RELIST_PAUSE_MS);
        } else if (type && uri.path.endsWith('.pes')) {
            this.relistSoon(this.fileItem(uri));
        }
    }

    private remove(fileOrFolder: vscode.Uri): void {
        const prefix = `${fileOrFolder.toString()}/`;
        for (const file of childrenOf(this.controller.items).filter(({ id }) => `${id}/`.startsWith(prefix))) {
            file.children.forEach(test => this.withVerdicts.delete(test.id));
            this.controller.items.delete(file.id);
        }
    }

    private fileItem(uri: vscode.Uri): vscode.TestItem {
        let item = this.controller.items.get(uri.toString());
        if (!item) {
            item = this.controller.createTestItem(uri.toString(), vscode.workspace.asRelativePath(uri), uri);
            item.canResolveChildren = true;
            this.controller.items.add(item);
        }
        return item;
    }

    /** Files that nobody has looked into stay unread: they may be huge. */
    private relistSoon(file: vscode.TestItem | undefined): void {
        if (file && (file.children.size > 0 || file.error !== undefined)) {
            clearTimeout(this.relistTimers.get(file.id));
            this.relistTimers.set(file.id, setTimeout(() => void this.list(file), RELIST_PAUSE_MS));
        }
    }

    private async list(file: vscode.TestItem): Promise<void> {
        const { properties, error } = await this.server.request('pes/properties', { uri: file.id })
            .catch((failure: Error): PropertyList => ({ properties: [], error: { message: failure.message, range: new vscode.Range(0, 0, 0, 0) } }));
        file.error = error && `Line ${error.range.start.line + 1}: ${error.message}`;
        file.children.replace(properties.map(({ name, range }, index) => {
            const item = file.children.get(`${file.id}#${name}`) ?? this.controller.createTestItem(`${file.id}#${name}`, name, file.uri);
            item.range = toRange(range);
            item.sortText = `${index}`.padStart(6, '0');
            return item;
        }));
    }

    private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
        const run = this.controller.createTestRun(request, undefined, false);
        const isIncluded = (item: vscode.TestItem): boolean => !request.exclude?.includes(item);
        const running = new Set<vscode.TestItem>();
        let hasShownRun = false;
        const cancellation = token.onCancellationRequested(() => running.forEach(test => void vscode.commands.executeCommand('pes.cancel', test.parent!.id, test.label)));
        const runTest = async (test: vscode.TestItem): Promise<void> => {
            running.add(test);
            this.awaited.add(test.id);
            run.started(test);
            try {
                const outcome = token.isCancellationRequested ? null : await this.server.request('pes/check', { uri: test.parent!.id, equation: test.label });
                this.report(run, test, outcome, outcome ? [new vscode.TestMessage(outcome.message)] : []);
                if (outcome?.status === 'unintended' && outcome.hasRun && !hasShownRun) {
                    hasShownRun = true;
                    await vscode.window.showTextDocument(test.uri!, { preserveFocus: true, viewColumn: vscode.ViewColumn.One });
                    await vscode.commands.executeCommand('pes.showRun', outcome.uri, outcome.equation);
                }
            } catch (error) {
                run.errored(test, new vscode.TestMessage((error as Error).message));
            } finally {
                running.delete(test);
                this.awaited.delete(test.id);
            }
        };
        try {
            if (!request.include) {
                await this.findFiles();
            }
            await Promise.all((request.include ?? childrenOf(this.controller.items)).filter(isIncluded).map(async item => {
                if (!item.parent) {
                    await this.list(item);
                }
                await (item.error ? run.errored(item, new vscode.TestMessage(item.error)) : Promise.all((item.parent ? [item] : childrenOf(item.children).filter(isIncluded)).map(runTest)));
            }));
        } catch (error) {
            showError(error);
        } finally {
            cancellation.dispose();
            run.end();
        }
    }

    /** Records a check that was started elsewhere: by a lens, or by an edit. */
    private async mirror(outcome: Outcome): Promise<void> {
        const id = `${outcome.uri}#${outcome.equation}`;
        const uri = vscode.Uri.parse(outcome.uri);
        if (this.awaited.has(id) || !uri.path.endsWith('.pes') || !vscode.workspace.getWorkspaceFolder(uri)) {
            return;
        }
        const versionOf = (): number | undefined => vscode.workspace.textDocuments.find(document => document.uri.toString() === outcome.uri)?.version;
        const version = versionOf();
        // A deleted file can stay open, and be checked.
        if (!this.controller.items.get(outcome.uri) && await typeOf(uri) === undefined) {
            return;
        }
        const file = this.fileItem(uri);
        if (!file.children.get(id)) {
            await this.list(file);
        }
        const test = file.children.get(id);
        if (test && version === versionOf()) {
            this.record([test], outcome.equation, outcome);
        }
    }

    /** A result that is merely invalidated keeps its tick in the gutter, so it is replaced with "skipped". */
    private withdraw(isStale: (test: vscode.TestItem) => boolean): void {
        const stale = [...this.withVerdicts.values()].filter(isStale);
        if (stale.length > 0) {
            this.record(stale, 'Verdicts withdrawn', null);
        }
    }

    private record(tests: vscode.TestItem[], name: string, outcome: Outcome | null): void {
        const run = this.controller.createTestRun(new vscode.TestRunRequest(tests, undefined, undefined, false, true), name, false);
        // The diagnostic already shows the message in the text, and a test's message would repeat it there.
        tests.forEach(test => this.report(run, test, outcome, []));
        run.end();
    }

    private report(run: vscode.TestRun, test: vscode.TestItem, outcome: Outcome | null, messages: vscode.TestMessage[]): void {
        this.withVerdicts.set(test.id, test);
        if (!outcome) {
            this.withVerdicts.delete(test.id);
            run.skipped(test);
        } else if (outcome.status === 'intended') {
            run.passed(test, outcome.checkMs);
        } else {
            run[outcome.status === 'unknown' ? 'errored' : 'failed'](test, messages, outcome.checkMs);
        }
    }
}
