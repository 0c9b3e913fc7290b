// The site's own extension: a folder with the examples, which is kept in the browser. The server bundles it.
import * as vscode from 'vscode';
import { add, copyExamples, copyOlderFiles, EXAMPLES } from './copying.js';
import { Database } from './database.js';
import { BrowserFileSystem, SCHEME } from './file-system.js';
import { findFiles, findText } from './search.js';

function showFailure(what, error) {
    void vscode.window.showErrorMessage(`${what}: ${error.message}`);
}

export async function activate({ extensionUri, globalStorageUri, subscriptions }) {
    const site = vscode.Uri.joinPath(extensionUri, '..');
    const database = await Database.open();
    const fileSystem = new BrowserFileSystem(database);
    const reportNew = paths => fileSystem.report(paths.map(path => ({ type: vscode.FileChangeType.Created, path })));
    const showFetchFailure = error => showFailure('The examples could not be fetched', error);

    async function restoreExamples() {
        const made = await copyExamples(site, database, { again: true });
        reportNew(made);
        void vscode.window.showInformationMessage(
            made.length > 0
                ? 'The missing examples are back.'
                : 'No example is missing. To get one as it first was, rename or delete your copy, and restore it then.'
        );
    }

    await database.write(files => add(files, EXAMPLES));
    // The user's older files come first, so that no fresh example takes the name of an edited one.
    await copyOlderFiles(globalStorageUri, database).then(reportNew, error =>
        showFailure('Your earlier files are still stored, but could not be brought here', error)
    );
    await copyExamples(site, database).then(reportNew, showFetchFailure);
    subscriptions.push(
        fileSystem,
        vscode.workspace.registerFileSystemProvider(SCHEME, fileSystem, { isCaseSensitive: true }),
        vscode.workspace.registerFileSearchProvider(SCHEME, {
            provideFileSearchResults: (_query, options) => findFiles(options)
        }),
        vscode.workspace.registerTextSearchProvider(SCHEME, { provideTextSearchResults: findText }),
        vscode.commands.registerCommand('pes.restoreExamples', () => restoreExamples().catch(showFetchFailure))
    );
}
