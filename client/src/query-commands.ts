import * as vscode from 'vscode';
import { withoutLinks } from '../../server/src/protocol/plain-message.js';
import type { Server } from './server.js';

const NO_MODEL = 'Open a UPPAAL, TChecker or PES model first.';

/** Checks queries that stand in no file. */
export class TypedQueries {
    private readonly lastOf = new Map<string, string>();

    constructor(private readonly server: Server) {}

    async check(uri: string | undefined): Promise<void> {
        if (uri === undefined) {
            throw new Error(NO_MODEL);
        }
        const errorIn = (query: string): Promise<string | null> =>
            this.server.request('pes/queryError', { uri, query });
        // A model that depends on real numbers takes only statistical queries.
        const obstacle = await errorIn('E<> true');
        if (obstacle !== null && (await errorIn('Pr[<=1](<> true)')) !== null) {
            throw new Error(obstacle);
        }
        const query = await vscode.window.showInputBox({
            title: 'Check a Query',
            prompt: 'A[] p, E<> p, A<> p, E[] p, p --> q, sup: e, inf: e, Pr[<=10](<> p), E[<=10; 100](max: e) or simulate [<=10] {e}. The file is not changed.',
            placeHolder: 'A[] not deadlock',
            value: this.lastOf.get(uri),
            ignoreFocusOut: true,
            validateInput: text => errorIn(text).then(error => error && withoutLinks(error))
        });
        if (query === undefined) {
            return;
        }
        this.lastOf.set(uri, query);
        const title = withoutLinks(`Checking ${query}`);
        const answer = await vscode.window.withProgress(
            { location: vscode.ProgressLocation.Notification, title, cancellable: true },
            (_, token) => this.server.request('pes/checkQuery', { uri, query }, token)
        );
        void vscode.window.showInformationMessage(withoutLinks(answer ?? 'The check of the query was stopped.'));
    }
}

/** Writes a PES file beside a model, under a name that is free, and opens it. */
export async function newNetworkFile(server: Server, uri: string | undefined): Promise<void> {
    if (uri === undefined) {
        throw new Error(NO_MODEL);
    }
    const text = await server.request('pes/networkFile', { uri });
    const target = await freeNameBeside(vscode.Uri.parse(uri));
    const edit = new vscode.WorkspaceEdit();
    edit.createFile(target, { contents: new TextEncoder().encode(text) });
    if (!(await vscode.workspace.applyEdit(edit))) {
        throw new Error(`${vscode.workspace.asRelativePath(target)} could not be written.`);
    }
    await vscode.window.showTextDocument(target);
}

async function freeNameBeside(model: vscode.Uri): Promise<vscode.Uri> {
    const stem = model.path.replace(/\.[^./]*$/, '');
    for (let number = 1; ; number++) {
        const candidate = model.with({ path: `${stem}${number === 1 ? '' : `-${number}`}.pes` });
        const isFree = await vscode.workspace.fs.stat(candidate).then(
            () => false,
            () => true
        );
        if (isFree) {
            return candidate;
        }
    }
}
