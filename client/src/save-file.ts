import { randomUUID } from 'node:crypto';
import { access, chmod, constants, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';

/** Writes all of the text, or else throws and leaves the file as it was. */
export async function saveFile(target: vscode.Uri, text: string): Promise<void> {
    try {
        // On a disk, VS Code's own writeFile empties the file first, and takes a short write for success.
        await (target.scheme === 'file' ? replaceOnDisk(target.fsPath, text) : vscode.workspace.fs.writeFile(target, Buffer.from(text)));
    } catch (error) {
        throw new Error(`${vscode.workspace.asRelativePath(target)} was not saved: ${(error as Error).message}`, { cause: error });
    }
}

async function replaceOnDisk(given: string, text: string): Promise<void> {
    const path = await realpath(given).catch(() => given);
    const old = await stat(path).catch(() => undefined);
    if (old) {
        // A rename would replace even a file that is read-only.
        await access(path, constants.W_OK);
    }
    const draft = join(dirname(path), `.pes-${randomUUID()}`);
    try {
        await writeFile(draft, text, { flag: 'wx' });
        await (old && chmod(draft, old.mode));
        await rename(draft, path);
    } finally {
        await rm(draft, { force: true });
    }
}
