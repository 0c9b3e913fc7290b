import type { Expression, Guard, Place, Range, Routine } from './expression.js';
import type { Span } from './span.js';

export interface Point {
    readonly x: number;
    readonly y: number;
}

/** A piece of a template as its author wrote it. `at` is its top left corner in the author's own drawing. */
export interface Label {
    readonly text: string;
    readonly at?: Point;
}

export interface TemplateLocation {
    /** Unique in its template. A location that has none in the file gets one that starts with `_`. */
    readonly name: string;
    readonly urgency?: 'urgent' | 'committed';
    readonly invariant?: Label;
    readonly span: Span;
    /** The centre in the author's own drawing. */
    readonly at?: Point;
    readonly nameAt?: Point;
}

export interface TemplateEdge {
    readonly from: number;
    readonly to: number;
    readonly select?: Label;
    readonly guard?: Label;
    readonly sync?: Label;
    readonly update?: Label;
    /** Set if it is the environment's: written with `-u->`, or with `controllable="false"`. */
    readonly uncontrollable?: boolean;
    readonly span: Span;
    readonly nails?: readonly Point[];
}

/** The graph that the processes of a template share. */
export interface Template {
    readonly name: string;
    readonly locations: readonly TemplateLocation[];
    readonly edges: readonly TemplateEdge[];
    /** Only TChecker's format allows several. */
    readonly initial: readonly number[];
}

export interface ClockRate {
    readonly clock: Place;
    readonly rate: Expression;
    readonly span: Span;
}

export interface ExitRate {
    readonly rate: Expression;
    readonly span: Span;
}

/** The control variable with the same number as a process holds its location, and has its name. */
export interface Process {
    readonly name: string;
    readonly template: number;
    /** Higher goes first. */
    readonly priority: number;
    /** By location. Once the data is known, each is false or a conjunction of clock constraints without `!=`. */
    readonly invariants: readonly Guard[];
    /** By location, the `x' == e` of its invariant. A clock that no present location gives a rate has the rate 1. */
    readonly clockRates?: readonly (readonly ClockRate[])[];
    /** By location, the rate of the exponential delay that a random run draws where no invariant bounds it. */
    readonly exitRates?: readonly (ExitRate | undefined)[];
    /** Its own control variables, apart from the location, and its own clocks, in the order of their declarations. */
    readonly variables: readonly number[];
    readonly clocks: readonly number[];
}

export interface Channel {
    readonly name: string;
    readonly broadcast: boolean;
    /** In an exact check, no edge on it tests a clock, except one that receives a broadcast. */
    readonly urgent: boolean;
    readonly priority: number;
}

export type Sync =
    | { readonly kind: 'send' | 'receive'; readonly channel: Place }
    /** The edge is taken only in a `Meeting` that names its process with this event. */
    | { readonly kind: 'event'; readonly event: string };

/** An edge of one process, for one choice of the values that it selects. */
export interface Edge {
    readonly process: number;
    /** Its number among the edges of the template. */
    readonly written: number;
    readonly selected?: Readonly<Record<string, number>>;
    readonly guard: Guard;
    readonly sync?: Sync;
    readonly updates: readonly Expression[];
    readonly branch?: Branch;
}

/** Marks an edge that passes through a branchpoint. A random run chooses among those of one fork by weight. */
export interface Branch {
    /** The same for those edges of a process that share the edge into the branchpoint, with the values that it selects. */
    readonly fork: number;
    /** How many of the updates are those of the edge into the branchpoint. The weights are read after them. */
    readonly sharedUpdates: number;
    readonly weight: Expression;
    readonly span: Span;
}

/** TChecker's `sync`. A weak part joins whenever its location has an edge with the event. Updates run in this order. */
export interface Meeting {
    readonly parts: readonly { readonly process: number; readonly event: string; readonly weak: boolean }[];
}

/** The row of cells that one declaration has in one space. A struct with both data and clocks has two. */
export interface Variable {
    readonly space: 'state' | 'local' | 'clock';
    readonly first: number;
    readonly size: number;
}

/**
 * A network of timed automata, with its processes in the order of the `system` line. Its clocks and its control
 * variables are those of the `Model`.
 */
export interface Network {
    readonly templates: readonly Template[];
    readonly processes: readonly Process[];
    /** In the order of their processes. */
    readonly edges: readonly Edge[];
    readonly channels: readonly Channel[];
    /** The priority of an action with no channel. */
    readonly defaultPriority: number;
    readonly meetings: readonly Meeting[];
    readonly routines: readonly Routine[];
    /** The constant arrays and structs that are indexed or passed at run time. */
    readonly constants: readonly number[];
    /** Those of `constants` that are doubles. */
    readonly realConstants?: readonly number[];
    readonly locals: readonly (Range & { readonly name: string })[];
    /** A cell that is in none of these, such as the location of a process, stands alone. */
    readonly variables: readonly Variable[];
    /** By clock, the value at which it starts, if that is not 0. */
    readonly clockStarts?: Readonly<Record<number, number>>;
    /** The clocks that are declared `hybrid`. */
    readonly hybridClocks?: readonly number[];
    /** The assignments of those first values that are random. Each run begins with them. */
    readonly firstDraws?: readonly Expression[];
}

export function templateOf(network: Network, process: number): Template {
    return network.templates[network.processes[process].template];
}

export function writtenEdge(network: Network, { process, written }: Edge): TemplateEdge {
    return templateOf(network, process).edges[written];
}

/** The edge with other updates. `change` gets those before and after a branchpoint apart. */
export function withUpdates(edge: Edge, change: (updates: readonly Expression[]) => Expression[]): Edge {
    const { updates, branch } = edge;
    if (!branch) {
        return { ...edge, updates: change(updates) };
    }
    const shared = change(updates.slice(0, branch.sharedUpdates));
    return {
        ...edge,
        updates: [...shared, ...change(updates.slice(branch.sharedUpdates))],
        branch: { ...branch, sharedUpdates: shared.length }
    };
}

/** The expressions that only random runs evaluate. */
export function ratesAndWeightsOf({ processes, edges }: Network): Expression[] {
    const clockRates = processes.flatMap(process => process.clockRates?.flat() ?? []);
    return [
        ...clockRates.flatMap(({ clock, rate }): Expression[] => [{ kind: 'address', place: clock }, rate]),
        ...processes.flatMap(({ exitRates = [] }) => exitRates.flatMap(exit => exit?.rate ?? [])),
        ...edges.flatMap(({ branch }) => branch?.weight ?? [])
    ];
}
