// What the VS Code client and the server exchange beyond standard LSP. A request is typed as [parameters, answer].

import type { Position, Range } from 'vscode-languageserver';
import type { LocationFacts } from '../certify/location-facts.js';
import type { OpenRun, Run, RunState } from '../concrete/run.js';
import type { Strategy } from '../concrete/strategy.js';
import type { GameFormula } from '../model/formula.js';
import type { Model } from '../model/model.js';
import type { PlotContent, PlotNotifications, PlotSubject } from './plots.js';
import type { FeedbackRequests } from './diagram-feedback.js';
import type { DiagramRequests } from './diagram.js';
import type { SweepNotifications, SweepRequests } from './sweep.js';

export interface InitializationOptions {
    /** The client has a run view, and the commands `pes.showDiagram` and `pes.simulate`. */
    readonly runView?: boolean;
    /** The client has the command `pes.sweep`. */
    readonly sweeps?: boolean;
    /** The client shows plots, when it gets `pes/showPlot`. */
    readonly plots?: boolean;
    /** The client answers `pes/readFile`. */
    readonly readsFiles?: boolean;
}

export interface SolvedGame {
    readonly formula: GameFormula;
    readonly strategy: Strategy;
}

/** What the run view shows. */
export interface ViewContent {
    readonly uri: string;
    readonly title: string;
    /** In a very large model, only the run's own transitions are there, and `isPartial` is set. */
    readonly model: Model;
    readonly isPartial: boolean;
    /** Set if `model` has its real numbers and rates, as random runs do. It then has no exact steps to simulate or replay. */
    readonly isInexact?: boolean;
    readonly initial: RunState;
    readonly run?: OpenRun;
    /** The user plays against its strategy in the simulator. */
    readonly game?: SolvedGame;
    /** The equation whose run this is, for following its branches. */
    readonly equation?: string;
    /** For a run of a sweep, the constant that has another value than the text says. An export has to keep it. */
    readonly set?: Readonly<Record<string, number>>;
    /** A sentence on what the run shows, which comes before that of its ending. */
    readonly summary?: string;
    /** The arguments of `pes.showRun` after the URI, by which `pes/run` finds the run again. */
    readonly origin?: readonly string[];
}

export interface ListedProperty {
    readonly name: string;
    readonly range: Range;
    /** A query's text, on one line. */
    readonly query?: string;
    /** Set if its answer rests on random runs. */
    readonly isStatistical?: boolean;
    /** Set if that answer is a number or a plot, and no verdict. */
    readonly isEstimate?: boolean;
}

export interface PropertyList {
    readonly properties: readonly ListedProperty[];
    /** The first error, if the file has any. */
    readonly error?: { readonly message: string; readonly range: Range };
}

/** The end of a check. */
export interface FinishedCheck {
    readonly uri: string;
    readonly equation: string;
    readonly status: 'intended' | 'unintended' | 'unknown' | 'error';
    readonly message: string;
    readonly checkMs: number;
    readonly hasRun: boolean;
    /** The first steps of the run, a line for each. */
    readonly steps: readonly string[];
}

/** A verdict to draw in the text. */
export interface InlineVerdict {
    readonly position: Position;
    readonly label: string;
    readonly kind: 'valid' | 'invalid' | 'value' | 'estimate' | 'unknown' | 'error';
    readonly tooltip: string;
}

/** What the certificate of a property says of each location. */
export interface CertifiedFacts {
    readonly property: string;
    readonly locations: readonly LocationFacts[];
}

export interface ListedProtocol {
    readonly name: string;
    readonly title: string;
    readonly members: string;
    readonly minSize: number;
    readonly maxSize: number;
    readonly maxNetworkSize: number;
}

export interface Requests extends DiagramRequests, FeedbackRequests, SweepRequests {
    'pes/properties': [{ readonly uri: string }, PropertyList];
    /**
     * Like the command `pes.check`, but sends `pes/checkStarted` once the check has a worker, and answers when it ends:
     * with null if it was stopped.
     */
    'pes/check': [{ readonly uri: string; readonly equation: string }, FinishedCheck | null];
    /** Null if the file has errors. With `isInexact`, it is the model of a random run, and else the exact one if there is one. */
    'pes/model': [{ readonly uri: string; readonly isInexact?: boolean }, ViewContent | null];
    /**
     * What `pes.showRun` would show now, once a running check has ended. If nothing is checked, `check` starts that,
     * and else the answer is null. A result that has no run comes with only its summary.
     */
    'pes/run': [
        { readonly uri: string; readonly origin: readonly string[]; readonly check: boolean },
        ViewContent | null
    ];
    /** Null unless a property about all reachable states is certified for the file's present model. */
    'pes/certifiedFacts': [{ readonly uri: string }, CertifiedFacts | null];
    /** What is wrong with a query that is not in the file, or null. */
    'pes/queryError': [{ readonly uri: string; readonly query: string }, string | null];
    /** Checks such a query, shows its run, and gives the verdict as a sentence. Null if it was stopped. */
    'pes/checkQuery': [{ readonly uri: string; readonly query: string }, string | null];
    /** The model and its queries in the other format, with a sentence for each warning. */
    'pes/convert': [
        { readonly uri: string; readonly to: 'pes' | 'uppaal' },
        { readonly text: string; readonly warnings: readonly string[] }
    ];
    /** The text of a PES file that names this model and states its queries. */
    'pes/networkFile': [{ readonly uri: string }, string];
    'pes/followBranch': [
        { readonly uri: string; readonly equation: string; readonly branches: readonly number[] },
        Run
    ];
    /** Replays an exported run on an open document. Of a random run, which is rounded, it checks only the edges. */
    'pes/importRun': [
        { readonly uri: string; readonly title: string; readonly run: OpenRun } & Pick<ViewContent, 'set'>,
        ViewContent
    ];
    /** Null if the query is not checked on the file's present model. */
    'pes/plot': [PlotSubject, PlotContent | null];
    /** One of a plot's runs. Null if the file changes meanwhile. */
    'pes/plotRun': [PlotSubject & { readonly run: string }, ViewContent | null];
    /** Starts the check of a plot's query, and does not wait for it. */
    'pes/plotCheck': [PlotSubject, null];
    'pes/plotCancel': [PlotSubject, null];
    'pes/protocols': [null, readonly ListedProtocol[]];
    'pes/generate': [{ readonly protocol: string; readonly size: number; readonly network?: boolean }, string];
}

export interface Notifications extends SweepNotifications, PlotNotifications {
    'pes/showRun': ViewContent;
    'pes/checkStarted': { readonly uri: string; readonly equation: string };
    'pes/outcome': FinishedCheck;
    /** The certifying of one of the file's verdicts has ended. */
    'pes/certified': { readonly uri: string };
    /** The file's model has changed or is gone, and its verdicts with it. */
    'pes/verdictsDropped': { readonly uri: string };
    /** The file was read anew, because it or a file that it names has changed. */
    'pes/modelRead': { readonly uri: string };
    /** All the verdicts of an open file, in place of the earlier ones. */
    'pes/inlineVerdicts': {
        readonly uri: string;
        readonly version?: number;
        readonly verdicts: readonly InlineVerdict[];
    };
}

/** What the server asks of the client. */
export interface ClientRequests {
    /** Null if there is no such file. Each character stands for a byte; a file that is too large gives none. */
    'pes/readFile': [
        { readonly uri: string; readonly maxBytes: number },
        { readonly size: number; readonly bytes: string; readonly mtime?: number } | null
    ];
}
