// The commands that give a model in another notation. Each result opens as a new, untitled document.

import * as vscode from 'vscode';
import { withoutLinks } from '../../../server/src/protocol/plain-message.js';
import { showUntitled } from '../files/new-files.js';
import type { Server } from '../server.js';
import { toTikz } from './tikz.js';

const NO_MODEL = 'Open a UPPAAL, TChecker or PES model first.';

export async function convertModel(server: Server, uri: string | undefined, to: 'pes' | 'uppaal'): Promise<void> {
    if (uri === undefined) {
        throw new Error(NO_MODEL);
    }
    const { text, warnings } = await server.request('pes/convert', { uri, to });
    await (to === 'pes' ? showUntitled(text) : showUntitledAs('xml', text));
    if (warnings.length > 0) {
        void showWarnings(warnings);
    }
}

export async function exportTikz(server: Server, uri: string | undefined): Promise<void> {
    if (uri === undefined) {
        throw new Error(NO_MODEL);
    }
    const answer = await server.request('pes/diagram', { uri });
    if ('refusal' in answer) {
        throw new Error(answer.refusal);
    }
    const choices = answer.diagram.templates.map(template => ({ label: template.name.text, template }));
    if (choices.length === 0) {
        throw new Error('This model has no template to draw.');
    }
    const options = { title: 'Export a Template as TikZ', placeHolder: 'Template' };
    const choice = choices.length === 1 ? choices[0] : await vscode.window.showQuickPick(choices, options);
    if (choice) {
        await showUntitledAs('latex', toTikz(choice.template));
    }
}

async function showUntitledAs(language: string, content: string): Promise<void> {
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language, content }));
}

async function showWarnings([first, ...others]: readonly string[]): Promise<void> {
    const buttons = others.length > 0 ? [`Show All ${others.length + 1} Warnings`] : [];
    if (await vscode.window.showWarningMessage(withoutLinks(first), ...buttons)) {
        await showUntitledAs('plaintext', [first, ...others].join('\n'));
    }
}
