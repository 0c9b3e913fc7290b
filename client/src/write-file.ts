import { randomUUID } from 'node:crypto';
import { access, chmod, constants, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';

export async function writeWholeFile(target: vscode.Uri, bytes: Uint8Array): Promise<void> {
    // On a disk, VS Code's own writeFile empties the file first, and takes a short write for success.
    await (target.scheme === 'file' ? replaceOnDisk(target.fsPath, bytes) : vscode.workspace.fs.writeFile(target, bytes));
}

async function replaceOnDisk(given: string, bytes: Uint8Array): Promise<void> {
    const path = await realpath(given).catch(() => given);
    const old = await stat(path).catch(() => undefined);
    if (old) {
        // A rename would replace even a file that is read-only.
        await access(path, constants.W_OK);
    }
    const draft = join(dirname(path), `.pes-${randomUUID()}`);
    try {
        await writeFile(draft, bytes, { flag: 'wx' });
        await (old && chmod(draft, old.mode));
        await rename(draft, path);
    } finally {
        await rm(draft, { force: true });
    }
}
