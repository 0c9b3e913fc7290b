import * as vscode from 'vscode';
import type { Server } from '../server.js';

export async function showUntitled(content: string, viewColumn?: vscode.ViewColumn): Promise<vscode.TextDocument> {
    // VS Code names a new file after its first line. Our default for PES turns that off, but it is only looked up when
    // a document's language changes.
    const plain = await vscode.workspace.openTextDocument({ language: 'plaintext', content });
    const document = await vscode.languages.setTextDocumentLanguage(plain, 'pes');
    await vscode.window.showTextDocument(document, viewColumn);
    return document;
}

export async function newFile(context: vscode.ExtensionContext): Promise<void> {
    const bytes = await vscode.workspace.fs.readFile(
        vscode.Uri.joinPath(context.extensionUri, 'client', 'walkthrough', 'starter.pes')
    );
    // From the walkthrough, which is no text editor, the file opens beside it so that both stay in view.
    const isOverOtherView =
        !vscode.window.activeTextEditor && vscode.window.tabGroups.activeTabGroup.activeTab !== undefined;
    await showUntitled(new TextDecoder().decode(bytes), isOverOtherView ? vscode.ViewColumn.Beside : undefined);
}

export async function newBenchmark(server: Server): Promise<void> {
    const protocols = await server.request('pes/protocols', null);
    const protocol = await vscode.window.showQuickPick(
        protocols.map(found => ({ ...found, label: found.name, description: found.title })),
        { title: 'New Benchmark', placeHolder: 'Protocol' }
    );
    if (!protocol) {
        return;
    }
    const { name, members, minSize } = protocol;
    const forms = [
        {
            label: 'Network',
            description: 'processes and channels; short at any size',
            network: true,
            maxSize: protocol.maxNetworkSize
        },
        {
            label: 'Flat automaton',
            description: 'every transition written out',
            network: false,
            maxSize: protocol.maxSize
        }
    ];
    const form = await vscode.window.showQuickPick(forms, { title: 'New Benchmark', placeHolder: 'Form' });
    if (!form) {
        return;
    }
    const { network, maxSize } = form;
    const size = await vscode.window.showInputBox({
        title: 'New Benchmark',
        prompt: `The number of ${members}`,
        value: '3',
        validateInput: text =>
            /^\d+$/.test(text.trim()) && Number(text) >= minSize && Number(text) <= maxSize
                ? undefined
                : `Enter a whole number from ${minSize} to ${maxSize}.`
    });
    if (size !== undefined) {
        await showUntitled(await server.request('pes/generate', { protocol: name, size: Number(size), network }));
    }
}
