import * as vscode from 'vscode';

export async function writeWholeFile(target: vscode.Uri, bytes: Uint8Array): Promise<void> {
    await vscode.workspace.fs.writeFile(target, bytes);
}
