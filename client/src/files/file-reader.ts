import * as vscode from 'vscode';
import type { ClientRequests } from '../../../server/src/protocol/messages.js';

type ReadFile = ClientRequests['pes/readFile'];

const CHUNK_BYTES = 8192;

/** Reads files for the server. The workspace is watched anyway; a file outside it is watched from its first reading on. */
export class FileReader implements vscode.Disposable {
    private readonly watchers = new Map<string, vscode.FileSystemWatcher>();

    constructor(private readonly onChanged: (uri: vscode.Uri) => void) {}

    async read({ uri: given, maxBytes }: ReadFile[0]): Promise<ReadFile[1]> {
        const uri = vscode.Uri.parse(given);
        if (uri.scheme === 'untitled') {
            return null;
        }
        this.watch(uri);
        try {
            const { size, mtime, type } = await vscode.workspace.fs.stat(uri);
            if (!(type & vscode.FileType.File)) {
                throw new Error(type & vscode.FileType.Directory ? 'It is a folder.' : 'It is not an ordinary file.');
            }
            return { size, mtime, bytes: size > maxBytes ? '' : toCharacters(await vscode.workspace.fs.readFile(uri)) };
        } catch (error) {
            if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') {
                return null;
            }
            throw error;
        }
    }

    dispose(): void {
        this.watchers.forEach(watcher => watcher.dispose());
    }

    private watch(uri: vscode.Uri): void {
        const folder = vscode.Uri.joinPath(uri, '..');
        if (!vscode.workspace.getWorkspaceFolder(uri) && !this.watchers.has(folder.toString())) {
            const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, '*'));
            [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete].forEach(event => event(this.onChanged));
            this.watchers.set(folder.toString(), watcher);
        }
    }
}

function toCharacters(bytes: Uint8Array): string {
    const chunks: string[] = [];
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
        chunks.push(String.fromCharCode(...bytes.subarray(start, start + CHUNK_BYTES)));
    }
    return chunks.join('');
}
