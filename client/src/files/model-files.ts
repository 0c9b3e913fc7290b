import * as vscode from 'vscode';
import { detectFormat } from '../../../server/src/model/formats.js';

export const OWN_LANGUAGES = ['pes', 'uppaal', 'tchecker'];
export const DRAWING_EDITOR = 'pes.drawing';

const QUERY =
    /^\s*(?:[AE]\s*(?:\[\]|<>)|(?:sup|inf)\s*[:{]|Pr\s*[[(]|E\s*\[[^\]\n]*<=|simulate\s*\d*\s*\[)|\S\s*-->\s*\S/m;

/** UPPAAL's XML keeps its language, so only its text tells it from other XML. */
export function isUppaalXml(document: vscode.TextDocument): boolean {
    return document.languageId === 'xml' && detectFormat(document.getText()) === 'uppaal-xml';
}

export function isModel(document: vscode.TextDocument): boolean {
    return OWN_LANGUAGES.includes(document.languageId) || isUppaalXml(document);
}

/** The language of a file whose extension means other things too: `.q`, `.ta` and `.txt`. */
export function betterLanguageFor(document: vscode.TextDocument): string | undefined {
    const {
        languageId,
        uri: { path }
    } = document;
    const isPlain = languageId === 'plaintext';
    if (isPlain && /\.q$/i.test(path)) {
        return QUERY.test(document.getText()) ? 'uppaal' : undefined;
    }
    const mayBeTChecker = isPlain ? /\.txt$/i.test(path) : languageId === 'uppaal';
    return mayBeTChecker && detectFormat(document.getText()) === 'tchecker' ? 'tchecker' : undefined;
}

/** A quick look at a file that is not PES, which spares the server from reading every XML file. */
export function seemsToHaveQueries(path: string, text: string): boolean {
    switch (detectFormat(text)) {
        case 'uppaal-xml':
            return /<formula>\s*(?:[^\s<]|<!\[)/.test(text);
        case 'tchecker':
            return /#\s*(?:query\s*:|labels\s*=)/.test(text);
        case 'xta':
            return /\bquery\s*\{/.test(text);
        case 'pes':
            return /\.q$/i.test(path) && QUERY.test(text);
        default:
            return false;
    }
}

/** The model that a command is about: the one that it was given, or else the one in front of the user. */
export function targetOf(given: unknown): string | undefined {
    if (typeof given === 'string' || given instanceof vscode.Uri) {
        return given.toString();
    }
    const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
    if (input instanceof vscode.TabInputCustom && input.viewType === DRAWING_EDITOR) {
        return input.uri.toString();
    }
    const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
    return editors.find(editor => editor && isModel(editor.document))?.document.uri.toString();
}
