import type { LangiumDocument } from 'langium';
import type { DefinitionProvider, DocumentHighlightProvider, ReferencesProvider, RenameProvider } from 'langium/lsp';
import {
    DocumentHighlightKind,
    LSPErrorCodes,
    ResponseError,
    type DefinitionParams,
    type DocumentHighlight,
    type Location,
    type LocationLink,
    type Position,
    type Range,
    type ReferenceParams,
    type RenameParams,
    type TextDocumentPositionParams,
    type TextEdit,
    type WorkspaceEdit
} from 'vscode-languageserver';
import type { Origin } from '../../language/network/source.js';
import { at, type TextRange } from '../../language/common/problems.js';
import type { OpenReadings } from '../workspace/readings/open-readings.js';
import type { Client } from '../client.js';
import { resolvePath } from '../../protocol/paths.js';
import { toOffset, toRange } from '../positions.js';
import { declares, namesOf, type Names, type Occurrence } from './names.js';
import { objectionToAnyRenaming, objectionToName, objectionToRenaming } from './renaming.js';

const MAX_HIGHLIGHTS = 5000;

function locate(uri: string, { file, lines }: Origin, range: TextRange): Location[] {
    const target = file === undefined ? uri : resolvePath(uri, file);
    return target === undefined ? [] : [{ uri: target, range: toRange(lines, range) }];
}

function refuse(objection: string | undefined): void {
    if (objection) {
        throw new ResponseError(LSPErrorCodes.RequestFailed, objection);
    }
}

export class Navigation implements DefinitionProvider, ReferencesProvider, DocumentHighlightProvider, RenameProvider {
    constructor(
        private readonly readings: OpenReadings,
        private readonly client: Client
    ) {}

    getDefinition(
        document: LangiumDocument,
        { position, textDocument: { uri } }: DefinitionParams
    ): LocationLink[] | undefined {
        const { names, found } = this.lookAt(document, position);
        const { lines, analysis, foreign } = names.reading;
        const offset = toOffset(lines, position);
        const path = analysis?.syntax.tokens.find(
            token => lines.text[token.offset] === '"' && token.offset <= offset && offset < token.end
        );
        // The path after NETWORK leads to the start of its file.
        const namedFile = path && foreign ? locate(uri, foreign.origin, at(0)) : [];
        const targets = found ? locate(uri, found.declared.origin, found.declared.range) : namedFile;
        if (targets.length === 0) {
            return undefined;
        }
        if (!this.client.capabilities.textDocument?.definition?.linkSupport) {
            // Langium's type is narrower than the protocol's, but it passes the answer on as it is.
            return targets as unknown as LocationLink[];
        }
        const originSelectionRange = toRange(lines, found ?? path!);
        return targets.map(({ uri: targetUri, range }) => ({
            originSelectionRange,
            targetUri,
            targetRange: range,
            targetSelectionRange: range
        }));
    }

    findReferences(
        document: LangiumDocument,
        { position, context, textDocument: { uri } }: ReferenceParams
    ): Location[] {
        const wanted = this.occurrencesAt(document, position).filter(
            found => context.includeDeclaration || !declares(found)
        );
        return wanted.flatMap(found => locate(uri, found.origin, found));
    }

    getDocumentHighlight(document: LangiumDocument, { position }: TextDocumentPositionParams): DocumentHighlight[] {
        const own = this.occurrencesAt(document, position)
            .filter(({ origin }) => origin.file === undefined)
            .slice(0, MAX_HIGHLIGHTS);
        return own.map(found => ({
            range: toRange(found.origin.lines, found),
            kind: declares(found) ? DocumentHighlightKind.Write : DocumentHighlightKind.Read
        }));
    }

    prepareRename(document: LangiumDocument, { position }: TextDocumentPositionParams): Range | undefined {
        const { names, found } = this.lookAt(document, position);
        refuse(found ? objectionToRenaming(names, found.declared) : objectionToAnyRenaming(names));
        return found && toRange(found.origin.lines, found);
    }

    rename(
        document: LangiumDocument,
        { position, newName, textDocument: { uri } }: RenameParams
    ): WorkspaceEdit | undefined {
        const { names, found } = this.lookAt(document, position);
        if (!found) {
            refuse(objectionToAnyRenaming(names));
            return undefined;
        }
        refuse(objectionToRenaming(names, found.declared) ?? objectionToName(names, found.declared, newName));
        const changes: Record<string, TextEdit[]> = {};
        for (const location of names.occurrencesOf(found.declared).flatMap(use => locate(uri, use.origin, use))) {
            changes[location.uri] ??= [];
            changes[location.uri].push({ range: location.range, newText: newName });
        }
        return { changes };
    }

    private lookAt(document: LangiumDocument, position: Position): { names: Names; found: Occurrence | undefined } {
        const names = namesOf(this.readings.readingOf(document));
        return { names, found: names.at(toOffset(names.reading.lines, position)) };
    }

    private occurrencesAt(document: LangiumDocument, position: Position): Occurrence[] {
        const { names, found } = this.lookAt(document, position);
        return found ? names.occurrencesOf(found.declared) : [];
    }
}
