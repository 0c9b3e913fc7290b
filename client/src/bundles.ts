import * as vscode from 'vscode';

/** The text of a file that the build wrote. In a browser it lies on a web server, so the editor fetches it. */
export async function readBundle(context: vscode.ExtensionContext, name: string): Promise<string> {
    return new TextDecoder().decode(
        await vscode.workspace.fs.readFile(vscode.Uri.joinPath(context.extensionUri, 'out', name))
    );
}
