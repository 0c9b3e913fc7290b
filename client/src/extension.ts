import * as vscode from 'vscode';
import { convertModel, exportTikz } from './convert/commands.js';
import { DrawingEditors, editAsDrawing, showTextBeside } from './drawing/drawing-editors.js';
import { InlineVerdicts } from './inline-verdicts.js';
import { ModelDocuments } from './files/model-documents.js';
import { isModel, targetOf } from './files/model-files.js';
import { newBenchmark, newFile } from './files/new-files.js';
import { PlotViews } from './plots/plot-views.js';
import { newNetworkFile, TypedQueries } from './query-commands.js';
import { RunViews } from './run-view/run-views.js';
import { Server, showError } from './server.js';
import { SweepView } from './sweep/sweep-view.js';
import { TestExplorer } from './testing/test-explorer.js';

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
    const server = new Server(context);
    running = server;
    const views = new RunViews(context, server);
    const sweeps = new SweepView(context, server);
    const queries = new TypedQueries(server);
    const command = (name: string, action: (...args: unknown[]) => Promise<unknown>): vscode.Disposable =>
        vscode.commands.registerCommand(name, (...args: unknown[]) => action(...args).catch(showError));
    context.subscriptions.push(
        views,
        sweeps,
        new PlotViews(context, server, views),
        new DrawingEditors(context, server),
        new InlineVerdicts(server),
        server.onFirstStart(() => context.subscriptions.push(new TestExplorer(server))),
        server.onStopped(() => server.clearDiagnostics()),
        command('pes.newFile', () => newFile(context)),
        command('pes.newBenchmark', () => newBenchmark(server)),
        command('pes.newNetworkFile', argument => newNetworkFile(server, targetOf(argument))),
        command('pes.convertToPes', argument => convertModel(server, targetOf(argument), 'pes')),
        command('pes.convertToUppaal', argument => convertModel(server, targetOf(argument), 'uppaal')),
        command('pes.exportTikz', argument => exportTikz(server, targetOf(argument))),
        command('pes.checkQuery', argument => queries.check(targetOf(argument))),
        command('pes.sweep', (argument, name) =>
            sweeps.offer(targetOf(argument), typeof name === 'string' ? name : undefined)
        ),
        command('pes.showDiagram', argument => views.showModel(targetOf(argument), 'diagram')),
        command('pes.editDrawing', argument => editAsDrawing(targetOf(argument))),
        command('pes.showText', argument => showTextBeside(targetOf(argument))),
        command('pes.simulate', argument => views.showModel(targetOf(argument), 'simulate')),
        command('pes.openRun', argument => views.openExported(argument instanceof vscode.Uri ? argument : undefined)),
        new ModelDocuments(server)
    );
    if (!(await hasNoModelYet())) {
        await server.start();
    }
}

export function deactivate(): Promise<void> | undefined {
    return running?.dispose();
}

/** Any XML or text file wakes the extension, since it may be a model. The server then waits until one is. */
async function hasNoModelYet(): Promise<boolean> {
    const { textDocuments } = vscode.workspace;
    const hasOtherFile = textDocuments.some(({ languageId }) => languageId === 'xml' || languageId === 'plaintext');
    if (!hasOtherFile || textDocuments.some(isModel)) {
        return false;
    }
    const found = await vscode.workspace.findFiles('**/*.{pes,xta,tck}', '**/node_modules/**', 1);
    return found.length === 0;
}
