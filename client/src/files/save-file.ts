import * as vscode from 'vscode';
import { writeWholeFile } from './write-file.js';

/** Writes all of the text, or else throws and leaves the file as it was. */
export async function saveFile(target: vscode.Uri, text: string): Promise<void> {
    try {
        await writeWholeFile(target, new TextEncoder().encode(text));
    } catch (error) {
        throw new Error(`${vscode.workspace.asRelativePath(target)} was not saved: ${(error as Error).message}`, {
            cause: error
        });
    }
}
