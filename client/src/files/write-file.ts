import * as vscode from 'vscode';
import { replaceFile } from '../../../server/src/disk/replace-file.js';

export async function writeWholeFile(target: vscode.Uri, bytes: Uint8Array): Promise<void> {
    if (target.scheme === 'file') {
        // On a disk, VS Code's own writeFile empties the file first, and takes a short write for success.
        replaceFile(target.fsPath, bytes);
    } else {
        await vscode.workspace.fs.writeFile(target, bytes);
    }
}
