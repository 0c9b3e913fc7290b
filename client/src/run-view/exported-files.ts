import * as vscode from 'vscode';
import { resolvePath } from '../../../server/src/protocol/paths.js';
import { showError } from '../server.js';

const SCHEME = 'pes-run';
const MAX_MODELS_STORED = 50;
const ID = /^[\da-f]{32}$/;

/** The files of one model: the text of each, by the path in its URI. */
type Texts = Readonly<Record<string, string>>;

/**
 * Holds the texts of exported runs whose model is in several files, so that these find each other by their paths.
 * The authority of a URI names the model. A copy in the extension's storage brings it back after a reload.
 */
export class ExportedFiles implements vscode.FileSystemProvider {
    readonly onDidChangeFile = new vscode.EventEmitter<vscode.FileChangeEvent[]>().event;
    readonly createDirectory = refuse;
    readonly writeFile = refuse;
    readonly delete = refuse;
    readonly rename = refuse;
    private readonly models = new Map<string, Texts>();
    private readonly folder: vscode.Uri;

    constructor(storage: vscode.Uri) {
        this.folder = vscode.Uri.joinPath(storage, 'exported-runs');
    }

    register(): vscode.Disposable {
        return vscode.workspace.registerFileSystemProvider(SCHEME, this, { isCaseSensitive: true, isReadonly: true });
    }

    /** Gives the URI of the main text, which is the same whenever the same model is added. */
    async add(fileName: string, source: string, otherSources: Readonly<Record<string, string>>): Promise<vscode.Uri> {
        const id = await idOf(JSON.stringify([fileName, source, otherSources]));
        const main = `${SCHEME}://${id}/${encodeURIComponent(fileName)}`;
        const texts: Record<string, string> = {};
        for (const [path, text] of Object.entries(otherSources)) {
            const uri = resolvePath(main, path);
            if (uri !== undefined) {
                texts[vscode.Uri.parse(uri).path] = text;
            }
        }
        texts[vscode.Uri.parse(main).path] = source;
        this.models.set(id, texts);
        await this.store(id, texts).catch((error: Error) =>
            showError(`After a reload, this run will have to be opened again: ${error.message}`)
        );
        return vscode.Uri.parse(main);
    }

    async readFile(uri: vscode.Uri): Promise<Uint8Array> {
        const texts = this.models.get(uri.authority) ?? (await this.load(uri.authority));
        if (!texts || !Object.hasOwn(texts, uri.path)) {
            throw vscode.FileSystemError.FileNotFound(uri);
        }
        // The byte-order mark overrules an encoding that an XML file declares.
        return new TextEncoder().encode(`\uFEFF${texts[uri.path]}`);
    }

    async stat(uri: vscode.Uri): Promise<vscode.FileStat> {
        const { length } = await this.readFile(uri);
        return { type: vscode.FileType.File, ctime: 0, mtime: 0, size: length };
    }

    readDirectory(): [string, vscode.FileType][] {
        return [];
    }

    watch(): vscode.Disposable {
        return vscode.Disposable.from();
    }

    private async store(id: string, texts: Texts): Promise<void> {
        const { fs } = vscode.workspace;
        await fs.createDirectory(this.folder);
        await fs.writeFile(this.copyOf(id), new TextEncoder().encode(JSON.stringify(texts)));
        const copies = (await fs.readDirectory(this.folder)).map(([name]) => vscode.Uri.joinPath(this.folder, name));
        if (copies.length > MAX_MODELS_STORED) {
            const times = await Promise.all(copies.map(async copy => (await fs.stat(copy)).mtime));
            await fs.delete(copies[times.indexOf(Math.min(...times))]);
        }
    }

    /** Undefined if the copy is gone or damaged. */
    private async load(id: string): Promise<Texts | undefined> {
        if (!ID.test(id)) {
            return undefined;
        }
        try {
            const bytes = await vscode.workspace.fs.readFile(this.copyOf(id));
            const texts = JSON.parse(new TextDecoder().decode(bytes)) as Texts;
            this.models.set(id, texts);
            return texts;
        } catch {
            return undefined;
        }
    }

    private copyOf(id: string): vscode.Uri {
        return vscode.Uri.joinPath(this.folder, `${id}.json`);
    }
}

async function idOf(content: string): Promise<string> {
    const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(content));
    return Array.from(new Uint8Array(digest, 0, 16), byte => byte.toString(16).padStart(2, '0')).join('');
}

function refuse(uri: vscode.Uri): never {
    throw vscode.FileSystemError.NoPermissions(uri);
}
