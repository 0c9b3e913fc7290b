import type { Range } from 'vscode-languageserver';
import type { OpenRun, Run, RunState } from '../explain/run.js';
import type { Model } from '../model/model.js';

// What the VS Code client uses beyond standard LSP. It has no imports with code, so the client may import it.

export interface InitializationOptions {
    /** The client has a run view, and the commands `pes.showDiagram` and `pes.simulate`. */
    readonly runView?: boolean;
}

/** What the run view shows. */
export interface Showing {
    readonly uri: string;
    readonly title: string;
    /** In a very large model, only the run's own transitions are there, and `isPartial` is set. */
    readonly model: Model;
    readonly isPartial: boolean;
    readonly initial: RunState;
    readonly run?: OpenRun;
    /** The equation whose run this is, for following its branches. */
    readonly equation?: string;
}

export interface PropertyList {
    readonly properties: readonly { readonly name: string; readonly range: Range }[];
    /** The first error, if the file has any. */
    readonly error?: { readonly message: string; readonly range: Range };
}

/** The end of a check. */
export interface Outcome {
    readonly uri: string;
    readonly equation: string;
    readonly status: 'intended' | 'unintended' | 'unknown';
    readonly message: string;
    readonly checkMs: number;
    readonly hasRun: boolean;
}

export interface Requests {
    'pes/properties': [{ readonly uri: string }, PropertyList];
    /** Like the command `pes.check`, but answers when the check ends: with null if it was stopped. */
    'pes/check': [{ readonly uri: string; readonly equation: string }, Outcome | null];
    /** Null if the file has errors. */
    'pes/model': [{ readonly uri: string }, Showing | null];
    'pes/followBranch': [{ readonly uri: string; readonly equation: string; readonly branches: readonly number[] }, Run];
    /** Replays an exported run on an open document. */
    'pes/importRun': [{ readonly uri: string; readonly title: string; readonly run: OpenRun }, Showing];
    'pes/protocols': [null, readonly { readonly name: string; readonly title: string; readonly members: string; readonly minSize: number; readonly maxSize: number }[]];
    'pes/generate': [{ readonly protocol: string; readonly size: number }, string];
}

export interface Notifications {
    'pes/showRun': Showing;
    'pes/outcome': Outcome;
    /** The file's text has changed or is gone, and its verdicts with it. */
    'pes/verdictsDropped': { readonly uri: string };
}
