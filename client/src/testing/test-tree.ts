import * as vscode from 'vscode';
import type { PropertyList } from '../../../server/src/protocol/messages.js';
import { seemsToHaveQueries } from '../files/model-files.js';
import { showError, type Server } from '../server.js';

const RELIST_PAUSE_MS = 300;
const NOT_SEARCHED = '**/node_modules/**';
const OTHER_EXTENSIONS = ['xml', 'xta', 'ta', 'q', 'tck', 'txt'];
/** A larger file of these extensions is hardly a model, and becomes a test only once it is checked. */
const MAX_PEEKED_BYTES = 4 * 2 ** 20;
const PEEKS_AT_ONCE = 16;

export function childrenOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
    return [...collection].map(([, item]) => item);
}

/** The name by which the server knows a test's equation or query. */
export function equationOf(test: vscode.TestItem): string {
    return test.id.slice(test.parent!.id.length + 1);
}

/** Undefined if nothing is there. */
async function statOf(uri: vscode.Uri): Promise<vscode.FileStat | undefined> {
    return vscode.workspace.fs.stat(uri).then(
        stat => stat,
        () => undefined
    );
}

function mayHaveTests({ path }: vscode.Uri): boolean {
    return (
        ['pes', ...OTHER_EXTENSIONS].some(extension => path.endsWith(`.${extension}`)) &&
        !path.includes('/node_modules/')
    );
}

async function hasTests(uri: vscode.Uri): Promise<boolean> {
    if (uri.path.endsWith('.pes')) {
        return true;
    }
    const isSmall = ((await statOf(uri))?.size ?? Infinity) <= MAX_PEEKED_BYTES;
    const bytes =
        isSmall &&
        (await vscode.workspace.fs.readFile(uri).then(
            content => content,
            () => undefined
        ));
    // The marks that tell a model are ASCII, which in UTF-16 has zeros in between.
    return !!bytes && seemsToHaveQueries(uri.path, new TextDecoder().decode(bytes).replace(/^\uFFFD+|\0/g, ''));
}

/** Keeps the tests in step with the workspace: an item for each file, with one for each of its properties. */
export class TestTree implements vscode.Disposable {
    private readonly disposables: vscode.Disposable[];
    private readonly relistTimers = new Map<string, ReturnType<typeof setTimeout>>();
    private searchTimer: ReturnType<typeof setTimeout> | undefined;

    constructor(
        private readonly controller: vscode.TestController,
        private readonly server: Server
    ) {
        // A folder that comes, goes or moves is reported alone, without the files in it.
        const watcher = vscode.workspace.createFileSystemWatcher('**');
        controller.resolveHandler = item => (item ? this.list(item) : this.findFiles());
        controller.refreshHandler = () => this.findFiles();
        this.disposables = [
            watcher,
            watcher.onDidCreate(uri => this.add(uri)),
            watcher.onDidChange(uri => this.update(uri)),
            watcher.onDidDelete(uri => this.remove(uri)),
            vscode.workspace.onDidChangeWorkspaceFolders(() => this.findFiles()),
            server.on('pes/modelRead', ({ uri }) => this.relistSoon(controller.items.get(uri)))
        ];
    }

    dispose(): void {
        clearTimeout(this.searchTimer);
        this.relistTimers.forEach(timer => clearTimeout(timer));
        this.disposables.forEach(disposable => disposable.dispose());
    }

    async findFiles(): Promise<void> {
        const candidates = await vscode.workspace.findFiles(`**/*.{pes,${OTHER_EXTENSIONS.join(',')}}`, NOT_SEARCHED);
        const found: vscode.Uri[] = [];
        await Promise.all(
            Array.from({ length: PEEKS_AT_ONCE }, async () => {
                for (let uri = candidates.pop(); uri; uri = candidates.pop()) {
                    if (this.controller.items.get(uri.toString())?.children.size || (await hasTests(uri))) {
                        found.push(uri);
                    }
                }
            })
        );
        this.controller.items.replace(found.map(uri => this.fileItem(uri)));
    }

    async list(file: vscode.TestItem): Promise<void> {
        const unreadable = ({ message }: Error): PropertyList => ({
            properties: [],
            error: { message, range: new vscode.Range(0, 0, 0, 0) }
        });
        const listed = await this.server.request('pes/properties', { uri: file.id }).catch(unreadable);
        const { error } = listed;
        // An estimate can neither pass nor fail, and a test's tick beside it would make it look proved.
        const properties = listed.properties.filter(property => !property.isEstimate);
        file.error = error && `Line ${error.range.start.line + 1}: ${error.message}`;
        if (file.children.size === 0 && properties.length === 1) {
            // VS Code redraws an item's children when one goes or a second comes, but not when the first comes.
            // It gets all these changes at once, so this child is never seen.
            file.children.add(this.controller.createTestItem(`${file.id}#`, ''));
        }
        file.children.replace(
            properties.map(({ name, query, isStatistical, range: { start, end } }, index) => {
                const id = `${file.id}#${name}`;
                const item = file.children.get(id) ?? this.controller.createTestItem(id, name, file.uri);
                // In a label, `$(name)` would turn into an icon.
                item.label = query?.replaceAll('$(', '\\$(') || name;
                item.description = isStatistical ? 'statistical test' : undefined;
                item.range = new vscode.Range(start.line, start.character, end.line, end.character);
                item.sortText = `${index}`.padStart(6, '0');
                return item;
            })
        );
    }

    /** Undefined unless it is a property of a file in the workspace. */
    async testFor(given: string, equation: string): Promise<vscode.TestItem | undefined> {
        const uri = vscode.Uri.parse(given);
        const isListable = mayHaveTests(uri) && vscode.workspace.getWorkspaceFolder(uri) !== undefined;
        // A deleted file can stay open, and be checked.
        if (!this.controller.items.get(uri.toString()) && !(isListable && (await statOf(uri)))) {
            return undefined;
        }
        const file = this.fileItem(uri);
        const id = `${file.id}#${equation}`;
        if (!file.children.get(id)) {
            await this.list(file);
        }
        return file.children.get(id);
    }

    isListed({ id, parent }: vscode.TestItem): boolean {
        return parent !== undefined && this.controller.items.get(parent.id)?.children.get(id) !== undefined;
    }

    private async add(uri: vscode.Uri): Promise<void> {
        const type = uri.path.includes('/node_modules/') ? undefined : (await statOf(uri))?.type;
        if (type && type & vscode.FileType.Directory) {
            clearTimeout(this.searchTimer);
            this.searchTimer = setTimeout(() => this.findFiles().catch(showError), RELIST_PAUSE_MS);
        } else if (type && mayHaveTests(uri) && (this.controller.items.get(uri.toString()) || (await hasTests(uri)))) {
            this.relistSoon(this.fileItem(uri));
        }
    }

    /** A model may gain its first query. A text file that changes is more likely a log, and is not read each time. */
    private async update(uri: vscode.Uri): Promise<void> {
        if (this.controller.items.get(uri.toString()) || (mayHaveTests(uri) && !uri.path.endsWith('.txt'))) {
            await this.add(uri);
        }
    }

    private remove(fileOrFolder: vscode.Uri): void {
        const prefix = `${fileOrFolder.toString()}/`;
        const gone = childrenOf(this.controller.items).filter(({ id }) => `${id}/`.startsWith(prefix));
        gone.forEach(({ id }) => this.controller.items.delete(id));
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
            this.relistTimers.set(
                file.id,
                setTimeout(() => void this.list(file), RELIST_PAUSE_MS)
            );
        }
    }
}
