import * as vscode from 'vscode';
import type { TextEdit } from 'vscode-languageserver';
import { BLANK_XML, NOT_DRAWABLE, OUTDATED, type Gesture, type Refused } from '../../../server/src/protocol/diagram.js';
import { isModel, isUppaalXml } from '../files/model-files.js';
import { exportBeside } from '../files/save-file.js';
import { loadPage } from '../run-view/page.js';
import { showError, type Server } from '../server.js';
import type { FromDrawing, Performed, Question, ToDrawing } from './messages.js';
import { showText, TextLink } from './text-link.js';

/** The server may hear of a text a moment after it is asked about it. */
const RETRY_MS = 25;
const RETRIES = 8;
const PROGRESS_MS = 400;
const NEWS = ['pes/modelRead', 'pes/verdictsDropped', 'pes/outcome', 'pes/inlineVerdicts'] as const;

/** One open drawing. It keeps its page up with the document, and applies the page's gestures to that document. */
export class DrawingPanel {
    private readonly uri: string;
    private readonly textLink: TextLink;
    private readonly sendDiagram = coalesced(() => this.fetchDiagram());
    private readonly sendFindings = coalesced(() => this.fetchFindings());
    private isReady = false;
    private isDisposed = false;
    /** A gesture brings its own diagram, so its edit needs no new one. */
    private isApplying = false;
    private progressTimer: ReturnType<typeof setTimeout> | undefined;

    constructor(
        private readonly document: vscode.TextDocument,
        private readonly panel: vscode.WebviewPanel,
        private readonly server: Server
    ) {
        this.uri = document.uri.toString();
        this.textLink = new TextLink(document, offset => this.post({ kind: 'cursor', offset }));
        const subscriptions = vscode.Disposable.from(
            this.textLink,
            panel.webview.onDidReceiveMessage((message: FromDrawing) => this.receive(message).catch(showError)),
            vscode.workspace.onDidChangeTextDocument(event => {
                if (event.document === document && event.contentChanges.length > 0 && !this.isApplying) {
                    this.sendDiagram();
                }
            }),
            // News of any file counts, since the queries may stand in another.
            ...NEWS.map(news => server.on(news, this.sendFindings))
        );
        panel.onDidDispose(() => {
            this.isDisposed = true;
            subscriptions.dispose();
        });
    }

    load(page: string): void {
        loadPage(this.panel, page, () => this.isReady || this.isDisposed);
    }

    private async receive(message: FromDrawing): Promise<unknown> {
        switch (message.kind) {
            case 'ready':
                this.isReady = true;
                return this.sendDiagram();
            case 'ask': {
                const answer = await this.answer(message).catch((error: Error) => ({ refusal: error.message }));
                return this.post({ kind: 'answer', id: message.id, answer });
            }
            case 'run':
                return this.run(message.command.command, message.command.arguments ?? []);
            case 'checkAll':
                return this.run('pes.checkAll', [this.uri]);
            case 'save':
                return this.document.save();
            case 'mark':
                return this.textLink.mark(message.ranges);
            case 'showText':
                return showText(this.document, message.offset);
            case 'export':
                return exportBeside(this.uri, message.extension, message.text);
        }
    }

    private answer(question: Question): Promise<unknown> {
        const { uri } = this;
        return question.topic === 'gesture'
            ? this.perform(question.about.version, question.about.gesture)
            : this.server.request(`pes/${question.topic}`, { uri, gesture: question.about });
    }

    private async run(command: string, args: readonly unknown[]): Promise<void> {
        if (command.startsWith('pes.')) {
            await vscode.commands.executeCommand(command, ...args);
            this.sendFindings();
        }
    }

    private async perform(version: number, gesture: Gesture): Promise<Performed | Refused> {
        const { document, uri } = this;
        const answer = await this.server.request('pes/gesture', { uri, version, gesture });
        if ('refusal' in answer) {
            return answer;
        }
        if (document.version !== version) {
            return OUTDATED;
        }
        const { edits, otherEdits, diagram, added } = answer;
        if (edits.length === 0) {
            return { version, diagram, added };
        }
        this.isApplying = true;
        try {
            // VS Code itself refuses the edit if the text has changed on the way there.
            if (!(await vscode.workspace.applyEdit(workspaceEditOf({ ...otherEdits, [uri]: edits })))) {
                return {
                    refusal: 'The editor did not make the change. The file may be read-only, or may just have changed.'
                };
            }
            return { version: version + 1, diagram, added };
        } finally {
            this.isApplying = false;
            if (document.version !== version + 1) {
                this.sendDiagram();
            }
        }
    }

    private async fetchDiagram(): Promise<void> {
        const { document, server, uri } = this;
        const isBlank = document.languageId === 'xml' && BLANK_XML.test(document.getText());
        if (!isBlank && !isModel(document)) {
            return this.post({ kind: 'diagram', version: document.version, refusal: NOT_DRAWABLE });
        }
        if (isBlank || isUppaalXml(document)) {
            server.serveXml(document.uri);
        }
        for (let attempt = 0; !this.isDisposed; attempt++) {
            const { version } = document;
            const answer = await server
                .request('pes/diagram', { uri })
                .catch((error: Error) => ({ version: -1, refusal: error.message }));
            if (answer.version >= version || attempt === RETRIES) {
                this.post({ kind: 'diagram', ...answer });
                return this.sendFindings();
            }
            await new Promise(resume => setTimeout(resume, RETRY_MS * 2 ** attempt));
        }
    }

    private async fetchFindings(): Promise<void> {
        clearTimeout(this.progressTimer);
        const isWanted = this.isReady && !this.isDisposed && isModel(this.document);
        const findings = isWanted && (await this.server.request('pes/findings', { uri: this.uri }).catch(() => null));
        if (findings) {
            this.post({ kind: 'findings', findings });
            this.progressTimer = findings.isChecking ? setTimeout(this.sendFindings, PROGRESS_MS) : undefined;
        }
    }

    private post(message: ToDrawing): void {
        if (this.isReady && !this.isDisposed) {
            void this.panel.webview.postMessage(message);
        }
    }
}

function workspaceEditOf(editsByUri: Readonly<Record<string, readonly TextEdit[]>>): vscode.WorkspaceEdit {
    const edit = new vscode.WorkspaceEdit();
    for (const [uri, edits] of Object.entries(editsByUri)) {
        for (const { range, newText } of edits) {
            const { start, end } = range;
            edit.replace(
                vscode.Uri.parse(uri),
                new vscode.Range(start.line, start.character, end.line, end.character),
                newText
            );
        }
    }
    return edit;
}

/** Calls that come while the action runs make it run once more, however many they are. */
function coalesced(action: () => Promise<void>): () => void {
    let isRunning = false;
    let isWanted = false;
    const run = async (): Promise<void> => {
        isRunning = true;
        while (isWanted) {
            isWanted = false;
            await action().catch(showError);
        }
        isRunning = false;
    };
    return () => {
        isWanted = true;
        if (!isRunning) {
            void run();
        }
    };
}
