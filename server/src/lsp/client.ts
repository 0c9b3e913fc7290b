import {
    MessageType,
    Range,
    ShowMessageNotification,
    type ClientCapabilities,
    type Connection,
    type InitializeParams,
    type WorkDoneProgressServerReporter,
    type WorkspaceEdit
} from 'vscode-languageserver';
import type { CheckResult } from '../jobs/job.js';
import type { Equation } from '../model/model.js';
import type { CheckObserver } from './checks/check-service.js';
import { jobsOf, type FileState } from './checks/file-state.js';
import { inlineVerdictsOf, nameOf, finishedCheckOf, statusOf, verdictMessage } from './checks/presentation.js';
import { diagnosticsOf } from './diagnostics.js';
import { fileNameIn } from '../protocol/paths.js';
import { withoutLinks } from '../protocol/plain-message.js';
import type { InitializationOptions, InlineVerdict, Notifications, FinishedCheck } from '../protocol/messages.js';
import { Publisher } from './publisher.js';
import { UriMap } from './workspace/uris.js';

const REFRESH_REPEATS = 3;

/**
 * The least time between two requests to refresh the lenses, in milliseconds. VS Code redraws them only once the requests
 * pause, and waits longer in a large file.
 */
function refreshGapOf({ reading }: FileState): number {
    return 700 + reading.lines.text.length / 2000;
}

/** The editor at the other end: what it can do, and all that the server tells it unasked. */
export class Client implements CheckObserver {
    hasRunView: boolean = false;
    hasSweeps: boolean = false;
    hasPlots: boolean = false;
    capabilities: ClientCapabilities = {};
    private lastRefresh = 0;
    private isRefreshPending = false;
    private repeatTimer?: NodeJS.Timeout;
    private readonly publisher: Publisher;
    private readonly withInline = new UriMap<true>();
    private readonly announced = new WeakMap<FileState, WeakMap<object, FinishedCheck['status']>>();

    constructor(private readonly connection: Connection) {
        this.publisher = new Publisher(connection);
    }

    initialize({ capabilities, initializationOptions }: InitializeParams): void {
        this.capabilities = capabilities;
        const options = initializationOptions as InitializationOptions | undefined;
        this.hasRunView = options?.runView === true;
        this.hasSweeps = options?.sweeps === true;
        this.hasPlots = options?.plots === true;
    }

    /** The file has a new text or new inputs, and perhaps its old verdicts. */
    read(file: FileState): void {
        if (file.version !== undefined || this.publisher.has(file.uri)) {
            this.publish(file);
        }
        // An editor asks again by itself only after an edit to the file that it shows.
        if (jobsOf(file).length > 0 || file.reading.inputs.size > 0) {
            this.refreshRepeatedly(refreshGapOf(file));
        }
        this.announce(file);
        this.notify('pes/modelRead', { uri: file.uri });
    }

    clear(uri: string): void {
        this.publisher.withdraw(uri);
        this.showInline(uri, undefined, []);
    }

    changed(file: FileState, onlyProgress: boolean): void {
        if (!onlyProgress) {
            this.publish(file);
            this.announce(file);
            this.refreshRepeatedly(refreshGapOf(file));
        } else if (performance.now() - this.lastRefresh > refreshGapOf(file)) {
            this.refresh();
        }
    }

    sampled(file: FileState, equation: string): void {
        if (file.version !== undefined) {
            this.showInline(file.uri, file.version, inlineVerdictsOf(file));
        }
        this.notify('pes/statisticsChanged', { uri: file.uri, equation });
    }

    finished(_: FileState, equation: Equation, result: CheckResult): void {
        if (result.isRefuted) {
            this.tell(verdictMessage(equation, result), MessageType.Error);
        } else if (
            result.verdict === 'unknown' &&
            result.limit === undefined &&
            result.statistics?.stopped === undefined
        ) {
            this.tell(
                `The check of ${nameOf(equation)} did not finish: ${result.reason}. The next one starts afresh.`,
                MessageType.Error
            );
        }
    }

    certified({ uri }: FileState): void {
        this.notify('pes/certified', { uri });
    }

    /** The new text may take a while to read, and the verdicts must not stay that long. */
    withdraw(file: FileState): void {
        const { uri, version } = file;
        if (jobsOf(file).length > 0 || (version === undefined && this.publisher.has(uri))) {
            this.clear(uri);
            this.refreshRepeatedly(refreshGapOf(file));
        }
        this.announced.delete(file);
        this.notify('pes/verdictsDropped', { uri });
    }

    /** A client that shows no progress gets a reporter that does nothing. */
    createProgress(): Promise<WorkDoneProgressServerReporter | undefined> {
        return this.connection.window.createWorkDoneProgress().catch(() => undefined);
    }

    async open(uri: string, line?: number): Promise<void> {
        const selection = line === undefined ? undefined : Range.create(line - 1, 0, line - 1, 0);
        const answer = await this.connection.window
            .showDocument({ uri, selection, takeFocus: true })
            .catch(() => undefined);
        if (!answer?.success) {
            this.tell(`The editor did not open ${fileNameIn(uri)}.`);
        }
    }

    tell(message: string, type: MessageType = MessageType.Warning): void {
        void this.connection.sendNotification(ShowMessageNotification.type, { type, message: withoutLinks(message) });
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

    private publish(file: FileState): void {
        const declinesSteps = this.capabilities.textDocument?.publishDiagnostics?.relatedInformation === false;
        const diagnostics = diagnosticsOf(file).map(found =>
            declinesSteps ? { ...found, relatedInformation: undefined } : found
        );
        this.publisher.publish(file.uri, file.version, diagnostics);
        if (file.version !== undefined) {
            this.showInline(file.uri, file.version, inlineVerdictsOf(file));
        }
    }

    private showInline(uri: string, version: number | undefined, verdicts: readonly InlineVerdict[]): void {
        if (verdicts.length > 0) {
            this.withInline.set(uri, true);
        } else if (this.withInline.get(uri)) {
            this.withInline.delete(uri);
        } else {
            return;
        }
        this.notify('pes/inlineVerdicts', { uri, version, verdicts });
    }

    /** Reports each check that has ended, and again when an edit changes whether its verdict is the intended one. */
    private announce(file: FileState): void {
        const announced = this.announced.get(file) ?? new WeakMap<object, FinishedCheck['status']>();
        this.announced.set(file, announced);
        for (const equation of file.checks.size > 0 ? file.reading.model!.equations : []) {
            const jobState = file.checks.get(equation.name);
            if (
                jobState?.result &&
                !jobState.abort &&
                announced.get(jobState) !== statusOf(equation, jobState.result)
            ) {
                announced.set(jobState, statusOf(equation, jobState.result));
                this.notify('pes/outcome', finishedCheckOf(file, equation, jobState.result));
            }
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
            const wanted = {
                'workspace/codeLens/refresh': workspace?.codeLens,
                'workspace/inlayHint/refresh': workspace?.inlayHint
            };
            for (const [method] of Object.entries(wanted).filter(([, capability]) => capability?.refreshSupport)) {
                // A client that is shutting down may refuse, which changes nothing here.
                this.connection.sendRequest(method).catch(() => {});
            }
        });
    }
}
