import type { Automaton } from './automaton.js';
import { namedEquations, type Formula } from './formula.js';
import type { Measure } from './measure.js';
import type { Network } from './network.js';
import type { Span } from './span.js';
import type { StatisticalQuery } from './statistical-query.js';

/** What keeps an exact check from an answer: a place that depends on real numbers or rates, and a sentence about it. */
export interface Obstacle {
    readonly span: Span;
    readonly message: string;
    /** Set if nothing stands in the way but clocks whose rates are all 0 or 1. */
    readonly isStopwatch?: boolean;
}

export interface Equation {
    readonly name: string;
    readonly sign: 'mu' | 'nu';
    readonly block: number;
    readonly body: Formula;
    /** The verdict that an `// expect:` comment states. */
    readonly expected?: 'valid' | 'invalid';
    /** The span of the name. */
    readonly span: Span;
    /** For a query of UPPAAL's, its text as written. */
    readonly query?: string;
    /** It is valid if it holds in some initial state, as an `E` query is. */
    readonly someStart?: boolean;
    /** Set for a `sup` or `inf` query, which has values in place of a verdict. Its `body` is `\EF(condition)`. */
    readonly measure?: Measure;
    /** Set for a query that random runs answer. Its `body` is then TRUE. */
    readonly statistical?: StatisticalQuery;
    /** Set if the property itself depends on what an exact check ignores. Its `body` then means nothing. */
    readonly obstacle?: Obstacle;
}

/** Everything a file says, as plain data that can be sent to a worker or a webview. */
export interface Model extends Automaton {
    readonly source: string;
    /** The texts of the other files that spans point into, by `Span.file`. */
    readonly otherSources?: Readonly<Record<string, string>>;
    /** With a network, there are no flat invariants or transitions, and `initially` sets every clock to 0. */
    readonly network?: Network;
    readonly equations: readonly Equation[];
    readonly start: number;
    /** Set if real numbers, rates or weights were removed for exact checks. Statistical queries speak of these parts. */
    readonly whole?: Pick<Model, 'clocks' | 'controls' | 'initially' | 'network'>;
    /** Set if the network depends on what was removed. Then only `whole` has runs. */
    readonly obstacle?: Obstacle;
}

/** The model as it is written, which random runs work on. */
export function wholeModelOf(model: Model): Model {
    return model.whole ? { ...model, ...model.whole, whole: undefined, obstacle: undefined } : model;
}

/** Whether it is a query that its author has not named, so that its text is the way to speak of it. */
export function isUnnamedQuery({ name, query }: Pick<Equation, 'name' | 'query'>): boolean {
    return query !== undefined && /^Query\d+$/.test(name);
}

/** Why an equation cannot be checked. A statistical query always can. */
export function obstacleTo(model: Model, equation: number): Obstacle | undefined {
    const { statistical, obstacle } = model.equations[equation];
    const obstacles = statistical ? [] : [model.obstacle ?? [], obstacle ?? []].flat();
    return obstacles.find(({ isStopwatch }) => !isStopwatch) ?? obstacles[0];
}

/** Whether some clock of a model for exact checks can stand still. Zones then hold more than runs reach. */
export function hasStopwatches({ network }: Model): boolean {
    return network?.processes.some(({ clockRates }) => clockRates) ?? false;
}

/** The first so many control variables hold the locations of processes. */
export function processCountOf(model: Model): number {
    return model.network?.processes.length ?? 0;
}

/** Whether the model is of the kind that UPPAAL checks, so that its user may expect UPPAAL's answers. */
export function isComparableWithUppaal(model: Model): boolean {
    return model.network !== undefined;
}

export function intendedVerdict(equation: Equation): 'valid' | 'invalid' {
    return equation.expected ?? 'valid';
}

/** The equations that are properties in their own right: START, those with an expectation, and those no other names. */
export function propertiesOf(model: Model): number[] {
    const named = new Set(
        model.equations.flatMap((equation, index) => namedEquations(equation.body).filter(other => other !== index))
    );
    return [...model.equations.keys()].filter(
        index => index === model.start || model.equations[index].expected !== undefined || !named.has(index)
    );
}

/** The sentence of an obstacle, after its place. */
export function describeObstacle({ span: { file, line }, message }: Obstacle): string {
    return `${file === undefined ? 'Line' : `${file}, line`} ${line}: ${message}`;
}

/** Throws a message for the user unless the model has exact runs. */
export function requireExactRuns({ obstacle }: Model): void {
    if (obstacle) {
        throw new Error(describeObstacle(obstacle));
    }
}
