import type { LangiumDocument } from 'langium';
import type { CodeActionProvider } from 'langium/lsp';
import {
    CodeActionKind,
    type CodeAction,
    type CodeActionParams,
    type Command,
    type TextEdit
} from 'vscode-languageserver';
import type { Fix, TextRange } from '../language/common/problems.js';
import type { FileState } from './checks/file-state.js';
import { resultFixes } from './checks/result-fixes.js';
import type { Client } from './client.js';
import { problemDiagnostic } from './diagnostics.js';
import type { Documents } from './workspace/documents.js';
import { namesOf } from './features/names.js';
import { declarationFixes } from './features/network/declaring.js';
import { toOffset, toTextEdits } from './positions.js';

/** A fix for a client that knows only commands. It takes the URI, the version, and the edits as JSON. */
export const APPLY_FIX = 'pes.applyFix';

export function fixCommand(title: string, { uri, version }: FileState, edits: readonly TextEdit[]): Command {
    return { title, command: APPLY_FIX, arguments: [uri, `${version}`, JSON.stringify(edits)] };
}

export class QuickFixes implements CodeActionProvider {
    constructor(
        private readonly documents: Documents,
        private readonly client: Client
    ) {}

    async getCodeActions(_: LangiumDocument, params: CodeActionParams): Promise<(CodeAction | Command)[]> {
        const {
            context: { only },
            textDocument: { uri }
        } = params;
        const { textDocument, workspace } = this.client.capabilities;
        const isWanted = only?.some(kind => kind === CodeActionKind.QuickFix || kind === CodeActionKind.Empty) ?? true;
        const file = isWanted && (await this.documents.shown(uri));
        if (!file) {
            return [];
        }
        const fixes = fixesAt(file, params);
        if (textDocument?.codeAction?.codeActionLiteralSupport) {
            return fixes;
        }
        return workspace?.applyEdit ? fixes.map(({ title, edit }) => fixCommand(title, file, edit!.changes![uri])) : [];
    }
}

function fixesAt(file: FileState, { range, textDocument: { uri } }: CodeActionParams): CodeAction[] {
    const { problems, lines } = file.reading;
    const [from, to] = [toOffset(lines, range.start), toOffset(lines, range.end)];
    // A missing token has no width, so anywhere on its line will do.
    const isNear = ({ offset, end }: TextRange): boolean =>
        (offset <= to && end >= from) || (offset === end && lines.lineAt(offset) === lines.lineAt(from));
    const toAction = ({ title, edits }: Fix): CodeAction => ({
        title,
        kind: CodeActionKind.QuickFix,
        edit: { changes: { [uri]: toTextEdits(lines, edits) } }
    });
    const forProblems = problems.filter(isNear).flatMap(problem =>
        [...problem.fixes, ...declarationFixes(namesOf(file.reading), problem)].map((fix, index) => ({
            ...toAction(fix),
            isPreferred: index === 0,
            diagnostics: [problemDiagnostic(problem, lines)]
        }))
    );
    // Whether the model or the expectation is wrong is for the user to say, so these are never preferred.
    return [...forProblems, ...resultFixes(file, isNear).map(toAction)];
}
