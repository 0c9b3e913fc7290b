import {
    MessageType, ShowMessageNotification, type ClientCapabilities, type Connection, type InitializeParams, type WorkspaceEdit
} from 'vscode-languageserver';
import type { CheckResult } from '../jobs/job.js';
import type { Equation } from '../model/model.js';
import type { CheckObserver } from './checks/check-service.js';
import type { FileState } from './checks/file-state.js';
import { outcomeOf } from './checks/presentation.js';
import { diagnosticsOf } from './diagnostics.js';
import type { InitializationOptions, Notifications } from './protocol.js';

const REFRESH_REPEATS = 3;

/** In milliseconds. An editor redraws only after a pause in requests to refresh, and wants a longer one where lenses are slow to come. */
function refreshGapOf({ analysis }: FileState): number {
    return 700 + analysis.syntax.lines.text.length / 2000;
}

/** The editor at the other end: what it can do, and all that the server tells it unasked. */
export class Client implements CheckObserver {
    hasRunView: boolean = false;
    capabilities: ClientCapabilities = {};
    private lastRefresh = 0;
    private isRefreshPending = false;
    private repeatTimer?: NodeJS.Timeout;

    constructor(private readonly connection: Connection) { }

    initialize({ capabilities, initializationOptions }: InitializeParams): void {
        this.capabilities = capabilities;
        this.hasRunView = (initializationOptions as InitializationOptions | undefined)?.runView === true;
    }

    publish(file: FileState): void {
        const declinesSteps = this.capabilities.textDocument?.publishDiagnostics?.relatedInformation === false;
        const diagnostics = diagnosticsOf(file).map(found => declinesSteps ? { ...found, relatedInformation: undefined } : found);
        void this.connection.sendDiagnostics({ uri: file.uri, version: file.version, diagnostics });
    }

    clear(uri: string): void {
        void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    }

    changed(file: FileState, onlyProgress: boolean): void {
        if (!onlyProgress) {
            this.publish(file);
            this.refreshRepeatedly(refreshGapOf(file));
        } else if (performance.now() - this.lastRefresh > refreshGapOf(file)) {
            this.refresh();
        }
    }

    finished({ uri }: FileState, equation: Equation, result: CheckResult): void {
        this.notify('pes/outcome', outcomeOf(uri, equation, result));
        if (result.verdict === 'unknown' && result.limit === undefined) {
            this.tell(`The check of ${equation.name} did not finish: ${result.reason}. The next one starts afresh.`, MessageType.Error);
        }
    }

    /** The new text may take a while to read, and the verdicts must not stay that long. */
    dropped(file: FileState): void {
        const { uri, checks, health, version } = file;
        if (checks.size > 0 || health || version === undefined) {
            this.clear(uri);
            this.refreshRepeatedly(refreshGapOf(file));
        }
        this.notify('pes/verdictsDropped', { uri });
    }

    tell(message: string, type: MessageType = MessageType.Warning): void {
        // Editors turn [label](target) in a message into a link, and the message may quote the user's text.
        void this.connection.sendNotification(ShowMessageNotification.type, { type, message: message.replaceAll('](', '] (') });
    }

    async apply(edit: WorkspaceEdit): Promise<void> {
        const answer = await this.connection.workspace.applyEdit({ edit }).catch(() => undefined);
        if (!answer?.applied) {
            this.tell('The editor did not make the change.');
        }
    }

    notify<Method extends keyof Notifications>(method: Method, params: Notifications[Method]): void {
        if (this.hasRunView) {
            void this.connection.sendNotification(method, params);
        }
    }

    /** VS Code forgets a redraw of the lenses if the editor loses the focus first, which would leave an old verdict there. */
    private refreshRepeatedly(gap: number, repeats: number = REFRESH_REPEATS): void {
        this.refresh();
        clearTimeout(this.repeatTimer);
        if (repeats > 0) {
            this.repeatTimer = setTimeout(() => this.refreshRepeatedly(2 * gap, repeats - 1), gap);
        }
    }

    private refresh(): void {
        this.lastRefresh = performance.now();
        if (this.isRefreshPending) {
            return;
        }
        this.isRefreshPending = true;
        setTimeout(() => {
            this.isRefreshPending = false;
            const { workspace } = this.capabilities;
            const wanted = { 'workspace/codeLens/refresh': workspace?.codeLens, 'workspace/inlayHint/refresh': workspace?.inlayHint };
            for (const [method] of Object.entries(wanted).filter(([, capability]) => capability?.refreshSupport)) {
                // A client that is shutting down may refuse, which changes nothing here.
                this.connection.sendRequest(method).catch(() => { });
            }
        });
    }
}
