// These types are the JSON of `pes check --trace`. Fields may be added, but never changed or removed.

export interface Place {
    readonly line: number;
    readonly column: number;
    /** Set if it lies in another file than the one that was checked. */
    readonly file?: string;
}

export interface RunState {
    /** In a network, the location of each process. */
    readonly locations?: Readonly<Record<string, string>>;
    readonly control: Readonly<Record<string, number>>;
    /** Exact: "2" or "3/2". */
    readonly clocks: Readonly<Record<string, string>>;
}

/** One process's part in a step. */
export interface RunEdge extends Place {
    readonly process: string;
    readonly from: string;
    readonly to: string;
    readonly selected?: Readonly<Record<string, number>>;
    /** Its number among the edges of all processes. */
    readonly index: number;
}

export interface TransitionStep extends Place {
    readonly kind: 'transition';
    /** The number of the transition, or in a network that of the first edge. */
    readonly index: number;
    /** In a network, in the order in which their updates run. */
    readonly edges?: readonly RunEdge[];
    readonly channel?: string;
}

export type RunStep =
    { readonly kind: 'delay'; readonly duration: string } | TransitionStep | ({ readonly kind: 'update' } & Place);

/** How a fair run meets one demand. */
export interface RunDemand {
    /** Such as `weak P(1)`. */
    readonly demand: string;
    /** The step of the loop that meets it, or at which it asks nothing. Step 1 leads to state 1. */
    readonly step?: number;
    /** Words that follow the demand, such as "is met by step 4". */
    readonly message: string;
}

export interface RunEnd extends Place {
    readonly kind: 'state' | 'loop' | 'diverges' | 'stuck' | 'branches';
    readonly message: string;
    /** The length of the deciding subformula's text. */
    readonly length: number;
    /** The processes, variables and clocks that the deciding subformula names. */
    readonly names?: readonly string[];
    /** For a loop, the index of the state that the last one is equivalent to. */
    readonly loopStart?: number;
    readonly zeno?: boolean;
    /** Clocks in which those two states may differ, because nothing reads them before their next reset. */
    readonly idleClocks?: readonly string[];
    /** For a fair run that loops or waits for ever, how it meets each demand. */
    readonly demands?: readonly RunDemand[];
    /** For `branches`, the ways on. */
    readonly branches?: readonly (Place & { readonly label: string })[];
    /** Set if the message says that something cannot be reached from the last state. */
    readonly unreachable?: boolean;
}

/** A time bound that a run outlasts. */
export interface RunDeadline {
    /** The index of the state from which it counts. */
    readonly start: number;
    readonly bound: number;
}

/** Marks a random run. Its clocks and delays are rounded decimals, so it cannot be replayed exactly. */
export interface RunSampling {
    readonly seed: number;
    /** Its number among the runs of that seed, from 0. */
    readonly number: number;
    /** Of a long run only the end is kept. These are the actions, and the time, before its first state here. */
    readonly omitted?: { readonly actions: number; readonly time: number };
}

/** Step i leads from state i to state i + 1. */
export interface Run {
    readonly states: readonly RunState[];
    readonly steps: readonly RunStep[];
    readonly end: RunEnd;
    readonly deadline?: RunDeadline;
    readonly sampled?: RunSampling;
}

/** A run that may have no ending, as a simulated one has not. */
export type OpenRun = Omit<Run, 'end'> & Partial<Run>;

export function placeOf({ line, column, file }: Place): Place {
    return file === undefined ? { line, column } : { line, column, file };
}
