import { DocumentState, URI, type TextDocument } from 'langium';
import type { DocumentUpdateHandler, LangiumSharedServices } from 'langium/lsp';
import { Event, type DidChangeWatchedFilesParams, type TextDocumentChangeEvent } from 'vscode-languageserver';
import type { Unopened } from '../../language/load/other-files.js';
import type { Syntax } from '../../language/pes/syntax/parser.js';
import type { OpenReadings } from './readings/open-readings.js';
import { LARGE_TEXT } from './building.js';
import type { CheckService } from '../checks/check-service.js';
import type { FileState } from '../checks/file-state.js';
import type { FileStates } from '../checks/file-states.js';
import type { LiveChecks } from '../checks/live-checks.js';
import type { Client } from '../client.js';
import { identityOnDisk } from './disk.js';
import type { Files } from './files.js';
import { InputPoller } from './input-poller.js';
import { fileNameIn, resolvePath } from '../../protocol/paths.js';
import { inputPathsOf } from './readings/read-document.js';
import type { Reading } from './readings/reading.js';
import { isSameFile, mayLieWithin, UriMap } from './uris.js';

interface Collaborators {
    readonly OpenReadings: OpenReadings;
    readonly Checks: CheckService;
    readonly Client: Client;
    readonly Files: Files;
    readonly LiveChecks: LiveChecks;
    readonly States: FileStates;
}

/** A file with a state, and the URIs of the files that it depends on: as it names them, and as they are open. */
interface Followed {
    readonly uri: string;
    readonly inputs: readonly string[];
}

const UNSAVED: Unopened = { error: 'Save this file first, since the path starts from its folder.' };

/** Follows the life of each file, and of those that it names. Only open files are built; others are read on demand. */
export class Documents implements DocumentUpdateHandler {
    readonly onWatchedFilesChange: Event<DidChangeWatchedFilesParams> = Event.None;
    private readonly followed = new UriMap<Followed>();
    /** The readings of one file take turns, so that a slow one cannot replace a newer. */
    private readonly turns = new UriMap<Promise<unknown>>();
    private readonly poller: InputPoller;

    constructor(
        private readonly shared: LangiumSharedServices,
        private readonly pes: Collaborators
    ) {
        this.poller = new InputPoller(
            pes.Files,
            () => this.closedFilesInUse(),
            uris => this.changedOnDisk(uris)
        );
        shared.workspace.DocumentBuilder.onDocumentPhase(DocumentState.Parsed, ({ uri, parseResult }) => {
            const open = this.openAt(uri.toString());
            // A large text that has changed again is read when the next pause comes. Other formats leave the tree empty.
            const parsedText = (parseResult as Syntax).lines.text;
            const isLagging = (text: string): boolean =>
                text.length > LARGE_TEXT && parsedText !== '' && parsedText !== text;
            if (open && !isLagging(open.getText())) {
                [open.uri, ...this.dependentsOf(open.uri)].forEach(affected => this.refresh(affected));
            }
        });
    }

    /** A file may name this one in another way. From now on, it gets the text in the editor. */
    didOpenDocument({ document }: TextDocumentChangeEvent<TextDocument>): void {
        const identity = identityOnDisk(document.uri);
        const isOtherName = (input: string): boolean =>
            !isSameFile(input, document.uri) && identityOnDisk(input) === identity;
        const affected = identity ? this.followed.values().filter(({ inputs }) => inputs.some(isOtherName)) : [];
        affected.forEach(({ uri }) => this.refresh(uri));
    }

    didChangeContent({ document }: TextDocumentChangeEvent<TextDocument>): void {
        const text = document.getText();
        for (const uri of [document.uri, ...this.dependentsOf(document.uri)]) {
            const reading = this.pes.States.get(uri)?.reading;
            const knownTexts = uri === document.uri ? [reading?.lines.text] : [...(reading?.inputs.values() ?? [])];
            if (!knownTexts.includes(text)) {
                this.pes.States.suspend(uri, text.length > LARGE_TEXT);
            }
        }
        const { LangiumDocuments, LangiumDocumentFactory } = this.shared.workspace;
        const uri = URI.parse(document.uri);
        if (!LangiumDocuments.hasDocument(uri)) {
            // A request may come before the build gets its turn, and must find the document.
            LangiumDocuments.addDocument(LangiumDocumentFactory.fromString('', uri));
        }
        this.rebuild(uri);
    }

    didSaveDocument({ document }: TextDocumentChangeEvent<TextDocument>): void {
        this.current(document.uri).then(
            file => this.pes.LiveChecks.saved(file),
            error => this.log(error)
        );
    }

    /** Its verdicts stay if the file on disk has the same model. */
    didCloseDocument({ document: { uri } }: TextDocumentChangeEvent<TextDocument>): void {
        this.pes.Checks.cancel(uri);
        this.pes.LiveChecks.closed(uri);
        this.pes.OpenReadings.forget(uri);
        this.pes.States.suspend(uri, false);
        this.pes.Client.clear(uri);
        [uri, ...this.dependentsOf(uri)].forEach(affected => this.refresh(affected));
        this.rebuild(URI.parse(uri));
    }

    didChangeWatchedFiles({ changes }: DidChangeWatchedFilesParams): void {
        this.changedOnDisk(changes.map(({ uri }) => uri));
    }

    /** The reading of the text in the editor, or else on disk. Rejects if that cannot be read. */
    readingOf(uri: string): Promise<Reading> {
        return this.inTurn(uri, () => this.read(uri));
    }

    /** The state for the texts as they are now. Rejects if the file cannot be read. */
    current(uri: string): Promise<FileState> {
        return this.inTurn(uri, async () => this.adopt(uri, await this.read(uri)));
    }

    /** Like `current`, but trusts that each change on disk has been noticed. Undefined if the file is not open. */
    async shown(uri: string): Promise<FileState | undefined> {
        await this.turns.get(uri);
        return this.openAt(uri) && (this.pes.States.get(uri) ?? this.current(uri).catch(() => undefined));
    }

    /** Waits for the readings that are under way. */
    async settled(): Promise<void> {
        await Promise.all(this.turns.values());
    }

    private changedOnDisk(uris: readonly string[]): void {
        // For a folder that is deleted or moved, an editor reports none of the files.
        const isReported = mayLieWithin(uris);
        const isTouched = (uri: string): boolean => !this.openAt(uri) && isReported(uri);
        const affected = this.followed.values().filter(({ uri, inputs }) => [uri, ...inputs].some(isTouched));
        affected.forEach(({ uri }) => this.refresh(uri));
    }

    /** The files on disk that an open file or a verdict depends on. */
    private closedFilesInUse(): string[] {
        return this.followed
            .values()
            .filter(({ uri }) => this.isWanted(uri))
            .flatMap(({ uri, inputs }) => [uri, ...inputs])
            .filter(uri => !this.openAt(uri));
    }

    private isWanted(uri: string): boolean {
        return this.openAt(uri) !== undefined || this.pes.States.hasWork(uri);
    }

    private refresh(uri: string): void {
        const isWanted = (): boolean => this.isWanted(uri);
        this.inTurn(uri, async () => {
            // A closed file that is gone or unreadable loses its verdicts.
            const reading = isWanted() && (await this.read(uri).catch(error => this.openAt(uri) && this.log(error)));
            if (reading) {
                this.adopt(uri, reading);
            } else {
                this.pes.Client.notify('pes/modelRead', { uri });
            }
            if (!reading || !isWanted()) {
                this.followed.delete(uri);
                this.pes.States.drop(uri);
            }
        }).catch(error => this.log(error));
    }

    private adopt(given: string, reading: Reading): FileState {
        const open = this.openAt(given);
        const uri = open?.uri ?? given;
        const { reading: oldReading, version: oldVersion } = this.pes.States.get(uri) ?? {};
        const file = this.pes.States.adopt(uri, reading, open?.version);
        const named = [...reading.inputs.keys()].flatMap(path => resolvePath(uri, path) ?? []);
        const opened = named.flatMap(target => this.openUnderAnyName(target)?.uri ?? []);
        this.followed.set(uri, { uri, inputs: [...named, ...opened] });
        this.poller.start();
        if (reading !== oldReading || file.version !== oldVersion) {
            this.pes.Client.read(file);
            if (open) {
                this.pes.LiveChecks.edited(file);
            }
        }
        return file;
    }

    private async read(uri: string): Promise<Reading> {
        const open = this.openAt(uri);
        const version = open?.version;
        const text = open?.getText() ?? (await this.pes.Files.read(uri));
        if (typeof text !== 'string') {
            throw new Error(`${fileNameIn(uri)} cannot be read. ${text.error}`);
        }
        const document = { name: fileNameIn(uri), text, languageId: open?.languageId };
        const places = inputPathsOf(document).map(path => ({ path, target: resolvePath(uri, path) }));
        const versionsOfInputs = (): string =>
            places.map(({ target }) => target && this.openUnderAnyName(target)?.version).join();
        const versions = versionsOfInputs();
        const contents = await Promise.all(
            places.map(({ target }) =>
                target === undefined
                    ? UNSAVED
                    : (this.openUnderAnyName(target)?.getText() ?? this.pes.Files.read(target))
            )
        );
        if (this.openAt(uri) !== open || open?.version !== version || versionsOfInputs() !== versions) {
            return this.read(uri);
        }
        const inputs = new Map(places.map(({ path }, index) => [path, contents[index]]));
        const parsed = this.shared.workspace.LangiumDocuments.getDocument(URI.parse(uri))?.parseResult as
            Syntax | undefined;
        return this.pes.OpenReadings.read(uri, document, inputs, { parsed, known: this.pes.States.lastReadingOf(uri) });
    }

    private inTurn<Result>(uri: string, action: () => Promise<Result>): Promise<Result> {
        const result = this.turns.get(uri)?.then(action) ?? action();
        const leave = (): void => (this.turns.get(uri) === turn ? this.turns.delete(uri) : undefined);
        const turn: Promise<void> = result.then(leave, leave);
        this.turns.set(uri, turn);
        return result;
    }

    private dependentsOf(uri: string): string[] {
        return this.followed
            .values()
            .filter(({ inputs }) => inputs.some(input => isSameFile(uri, input)))
            .map(file => file.uri);
    }

    private openAt(uri: string): TextDocument | undefined {
        return this.shared.workspace.TextDocuments.get(uri);
    }

    /** Also finds `gate.xta` for `Gate.xta` on a disk that ignores case, and a file for a link to it. */
    private openUnderAnyName(uri: string): TextDocument | undefined {
        const exact = this.openAt(uri);
        const identity = exact ? undefined : identityOnDisk(uri);
        return identity
            ? this.shared.workspace.TextDocuments.all().find(open => identityOnDisk(open.uri) === identity)
            : exact;
    }

    private rebuild(uri: URI): void {
        const { WorkspaceManager, WorkspaceLock, DocumentBuilder, TextDocuments } = this.shared.workspace;
        // By its turn, the document may have been closed or opened again.
        WorkspaceManager.ready
            .then(() =>
                WorkspaceLock.write(token =>
                    TextDocuments.get(uri)
                        ? DocumentBuilder.update([uri], [], token)
                        : DocumentBuilder.update([], [uri], token)
                )
            )
            .catch(error => this.log(error));
    }

    private log(error: unknown): void {
        this.shared.lsp.Connection!.console.error(`A document could not be read: ${String(error)}`);
    }
}
