import {
    Cancellation,
    DefaultAsyncParser,
    DefaultDocumentBuilder,
    interruptAndCheck,
    OperationCancelled,
    type AstNode,
    type BuildOptions,
    type DocumentState,
    type LangiumDocument,
    type ParseResult,
    type URI
} from 'langium';
import { Emitter, LSPErrorCodes, ResponseError, type Disposable } from 'vscode-languageserver';
import { detectFormat } from '../../model/formats.js';

export const LARGE_TEXT = 200_000;
const LARGE_TEXT_PAUSE_MS = 400;

/** Reads a large text only once typing pauses: a further edit cancels the wait, but could not cancel the reading. */
export class DebouncedParser extends DefaultAsyncParser {
    override async parse<T extends AstNode>(
        text: string,
        cancelToken: Cancellation.CancellationToken
    ): Promise<ParseResult<T>> {
        if (text.length > LARGE_TEXT) {
            await new Promise(resume => {
                setTimeout(resume, LARGE_TEXT_PAUSE_MS);
                cancelToken.onCancellationRequested(resume);
            });
            await interruptAndCheck(cancelToken);
        }
        // Other formats have readers of their own, and need no tree.
        return super.parse(detectFormat(text) === 'pes' ? text : '', cancelToken);
    }
}

/** A change to any file cancels the build of all. This builder sees to it that no listener or request is lost by that. */
export class PesDocumentBuilder extends DefaultDocumentBuilder {
    /** Diagnostics come from the analysis, and a reference is linked when someone follows it. */
    override updateBuildOptions: BuildOptions = { validation: false, eagerLinking: false };
    private readonly closing = new Emitter<LangiumDocument>();

    /** The document has its new state by now, so no later build would call the listeners. */
    protected override notifyDocumentPhase(document: LangiumDocument, state: DocumentState): Promise<void> {
        return super.notifyDocumentPhase(document, state, Cancellation.CancellationToken.None);
    }

    /** Ends also if the document is closed, and so never gets there. */
    protected override async awaitDocumentState(
        state: DocumentState,
        uri: URI,
        cancelToken: Cancellation.CancellationToken
    ): Promise<URI> {
        const document = this.langiumDocuments.getDocument(uri);
        const listeners: Disposable[] = [];
        return new Promise<URI>((resolve, reject) => {
            const refuse = (): void => reject(new ResponseError(LSPErrorCodes.ContentModified, 'The file was closed.'));
            if (!document) {
                refuse();
            } else if (document.state >= state) {
                resolve(uri);
            } else {
                listeners.push(
                    this.onDocumentPhase(state, built => (built === document ? resolve(uri) : undefined)),
                    this.closing.event(closed => closed === document && refuse()),
                    cancelToken.onCancellationRequested(() => reject(OperationCancelled))
                );
            }
        }).finally(() => listeners.forEach(listener => listener.dispose()));
    }

    protected override cleanUpDeleted(document: LangiumDocument): void {
        super.cleanUpDeleted(document);
        this.closing.fire(document);
    }

    /** Told of a closed file, Langium would clear its diagnostics again: late, and under its own spelling of the URI. */
    protected override emitUpdate(changed: URI[]): Promise<void> {
        return super.emitUpdate(changed, []);
    }

    /** Small files do not wait for the pause before a large one. */
    protected override sortDocuments(documents: LangiumDocument[]): LangiumDocument[] {
        const lengthOf = ({ uri }: LangiumDocument): number => this.textDocuments?.get(uri)?.getText().length ?? 0;
        return documents.sort((a, b) => lengthOf(a) - lengthOf(b));
    }
}
