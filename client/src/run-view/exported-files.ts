import * as vscode from 'vscode';
import { resolvePath } from '../../../server/src/lsp/paths.js';

const SCHEME = 'pes-run';

/** Holds the texts of exported runs whose model is in several files, so that these find each other by their paths. */
export class ExportedFiles implements vscode.FileSystemProvider {
    readonly onDidChangeFile = new vscode.EventEmitter<vscode.FileChangeEvent[]>().event;
    readonly createDirectory = refuse;
    readonly writeFile = refuse;
    readonly delete = refuse;
    readonly rename = refuse;
    private readonly files = new Map<string, Uint8Array>();

    register(): vscode.Disposable {
        return vscode.workspace.registerFileSystemProvider(SCHEME, this, { isCaseSensitive: true, isReadonly: true });
    }

    /** Gives the URI of the main text. */
    add(fileName: string, source: string, otherSources: Readonly<Record<string, string>>): vscode.Uri {
        const main = `${SCHEME}://${crypto.randomUUID()}/${encodeURIComponent(fileName)}`;
        const others = Object.entries(otherSources).map(([path, text]) => [resolvePath(main, path), text]);
        for (const [uri, text] of [...others, [main, source]]) {
            if (uri !== undefined) {
                // The mark overrules an encoding that an XML file declares.
                this.files.set(vscode.Uri.parse(uri).toString(), new TextEncoder().encode(`\uFEFF${text}`));
            }
        }
        return vscode.Uri.parse(main);
    }

    readFile(uri: vscode.Uri): Uint8Array {
        const bytes = this.files.get(uri.toString());
        if (!bytes) {
            throw vscode.FileSystemError.FileNotFound(uri);
        }
        return bytes;
    }

    stat(uri: vscode.Uri): vscode.FileStat {
        return { type: vscode.FileType.File, ctime: 0, mtime: 0, size: this.readFile(uri).length };
    }

    readDirectory(): [string, vscode.FileType][] {
        return [];
    }

    watch(): vscode.Disposable {
        return vscode.Disposable.from();
    }
}

function refuse(uri: vscode.Uri): never {
    throw vscode.FileSystemError.NoPermissions(uri);
}
