import * as vscode from 'vscode';
import { newBenchmark, newFile } from './new-files.js';
import { RunViews } from './run-view/run-views.js';
import { Server, showError, targetOf } from './server.js';
import { TestExplorer } from './test-explorer.js';

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
    const started = server = new Server(context);
    const views = new RunViews(context, started);
    const command = (name: string, action: (argument: unknown) => Promise<unknown>): vscode.Disposable =>
        vscode.commands.registerCommand(name, (argument: unknown) => action(argument).catch(showError));
    context.subscriptions.push(
        views,
        new TestExplorer(started),
        started.onStopped(() => started.clearDiagnostics()),
        command('pes.newFile', () => newFile(context)),
        command('pes.newBenchmark', () => newBenchmark(started)),
        command('pes.showDiagram', argument => views.showModel(targetOf(argument), 'diagram')),
        command('pes.simulate', argument => views.showModel(targetOf(argument), 'simulate')),
        command('pes.openRun', argument => views.openExported(argument instanceof vscode.Uri ? argument : undefined)));
    await started.start();
}

export function deactivate(): Promise<void> | undefined {
    return server?.dispose();
}
