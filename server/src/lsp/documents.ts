import { DocumentState, URI, type TextDocument } from 'langium';
import type { DocumentUpdateHandler, LangiumSharedServices } from 'langium/lsp';
import { Event, type DidChangeWatchedFilesParams, type TextDocumentChangeEvent } from 'vscode-languageserver';
import { decodeSource } from '../language/encoding.js';
import type { Analysis } from '../language/analysis.js';
import type { FileState } from './checks/file-state.js';
import { readDisk } from './disk.js';
import type { PesServices } from './services.js';

/** Follows the life of each file. Files refer to no others, so only open ones are built, and others read on demand. */
export class Documents implements DocumentUpdateHandler {
    readonly onWatchedFilesChange: Event<DidChangeWatchedFilesParams> = Event.None;

    constructor(private readonly shared: LangiumSharedServices, private readonly pes: PesServices['pes']) {
        shared.workspace.DocumentBuilder.onDocumentPhase(DocumentState.Parsed, document => {
            const open = shared.workspace.TextDocuments.get(document.uri);
            if (open && open.getText() === document.parseResult.value.$cstNode?.root.fullText) {
                const file = pes.Checks.adopt(open.uri, pes.Analyses.of(document), open.version);
                pes.Client.publish(file);
                pes.LiveChecks.edited(file);
            }
        });
    }

    didChangeContent({ document }: TextDocumentChangeEvent<TextDocument>): void {
        this.pes.Checks.dropUnless(document.uri, document.getText());
        const { LangiumDocuments, LangiumDocumentFactory } = this.shared.workspace;
        const uri = URI.parse(document.uri);
        if (!LangiumDocuments.hasDocument(uri)) {
            // A request may come before the build gets its turn, and must find the document.
            LangiumDocuments.addDocument(LangiumDocumentFactory.fromString('', uri));
        }
        this.rebuild(uri);
    }

    didSaveDocument({ document }: TextDocumentChangeEvent<TextDocument>): void {
        this.pes.LiveChecks.saved(this.current(document.uri));
    }

    didCloseDocument({ document: { uri } }: TextDocumentChangeEvent<TextDocument>): void {
        this.pes.Checks.dropUnless(uri);
        this.pes.LiveChecks.closed(uri);
        this.pes.Analyses.forget(uri);
        this.pes.Client.clear(uri);
        this.rebuild(URI.parse(uri));
    }

    didChangeWatchedFiles({ changes }: DidChangeWatchedFilesParams): void {
        // For a folder that is deleted or moved, an editor reports none of the files.
        const touched = changes.flatMap(change => this.pes.Checks.statesWithin(change.uri));
        for (const { uri } of touched.filter(file => !this.shared.workspace.TextDocuments.get(file.uri))) {
            let text: string | undefined;
            try {
                text = readFromDisk(uri);
            } catch {
                // It is gone or unreadable, and so are its verdicts.
            }
            this.pes.Checks.dropUnless(uri, text);
        }
    }

    /** The analysis of the text in the editor, or else on disk. Throws if that cannot be read. */
    analysisOf(uri: string): Analysis {
        const open = this.shared.workspace.TextDocuments.get(uri);
        const analysis = this.pes.Analyses.ofText(open?.uri ?? uri, open?.getText() ?? readFromDisk(uri));
        if (!open) {
            this.pes.Analyses.forget(uri);
        }
        return analysis;
    }

    current(uri: string): FileState {
        const open = this.shared.workspace.TextDocuments.get(uri);
        const known = open ? undefined : this.pes.Checks.stateOf(uri);
        return known && known.analysis.syntax.lines.text === readFromDisk(uri) ? known : this.pes.Checks.adopt(open?.uri ?? uri, this.analysisOf(uri), open?.version);
    }

    private rebuild(uri: URI): void {
        const { WorkspaceManager, WorkspaceLock, DocumentBuilder, TextDocuments } = this.shared.workspace;
        // By its turn, the document may have been closed or opened again.
        WorkspaceManager.ready.then(() => WorkspaceLock.write(token => TextDocuments.get(uri) ? DocumentBuilder.update([uri], [], token) : DocumentBuilder.update([], [uri], token)))
            .catch((error: unknown) => this.shared.lsp.Connection!.console.error(`A document could not be read: ${String(error)}`));
    }
}

function readFromDisk(uri: string): string {
    return withEvenLineEnds(decodeSource(readDisk(uri)).text);
}

/** The text as VS Code will hold it, so that opening the file is no edit: with CRLF if most line ends have a CR, else LF. */
function withEvenLineEnds(text: string): string {
    if (!text.includes('\r')) {
        return text;
    }
    const lines = text.split(/\r\n?|\n/);
    const withCarriageReturn = text.split('\r').length - 1;
    return lines.join(2 * withCarriageReturn > lines.length - 1 ? '\r\n' : '\n');
}
