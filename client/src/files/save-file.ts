import * as vscode from 'vscode';
import { writeWholeFile } from './write-file.js';

/** Asks where to save an export, and suggests the name of the model's file with another extension. */
export async function exportBeside(
    model: string,
    extension: 'run.json' | 'strategy.json' | 'svg' | 'tex' | 'csv',
    text: string
): Promise<void> {
    const source = vscode.Uri.parse(model);
    const isInFolder = vscode.workspace.fs.isWritableFileSystem(source.scheme) === true;
    const format = extension.split('.').at(-1)!;
    const target = await vscode.window.showSaveDialog({
        defaultUri: isInFolder
            ? source.with({ path: `${source.path.replace(/\.[^./]*$/, '')}.${extension}` })
            : undefined,
        filters: { [format.toUpperCase()]: [format] }
    });
    if (target) {
        await saveFile(target, text);
    }
}

/** Writes all of the text, or else throws and leaves the file as it was. */
async function saveFile(target: vscode.Uri, text: string): Promise<void> {
    try {
        await writeWholeFile(target, new TextEncoder().encode(text));
    } catch (error) {
        throw new Error(`${vscode.workspace.asRelativePath(target)} was not saved: ${(error as Error).message}`, {
            cause: error
        });
    }
}
