// What describes a protocol of the benchmark suite, and the helpers with which the protocols write their text.

import type { Property } from './properties.js';

/** The suite's names: `as` and `bs` are safety properties, `al` and `bl` liveness properties, and the rest are further ones. */
export type SpecName = 'as' | 'bs' | 'al' | 'bl' | 'm1' | 'm2' | 'm3' | 'm4' | 'm4ap';

export interface Parameter {
    readonly name: string;
    readonly value: number;
    readonly meaning: string;
}

export interface Specification {
    /** The equation's name in a file with all properties. */
    readonly name: string;
    readonly sentence: string;
    /** The verdict at the default timing. */
    readonly valid: boolean;
    readonly property: Property;
    readonly minSize?: number;
}

/** A line of a section, or a comment on the lines after it. */
export type Line = string | { readonly comment: string };

/** The protocol as one flat automaton of a given size. */
export interface FlatForm {
    readonly clocks: readonly string[];
    readonly controls: readonly string[];
    /** A comment that says what the clocks and control variables stand for. */
    readonly legend: string;
    readonly initially?: readonly string[];
    readonly invariants: readonly string[];
    readonly transitions: readonly Line[];
    readonly specs: Readonly<Partial<Record<SpecName, Specification>>>;
}

/** The protocol as a network, in a text that is the same at every size. */
export interface NetworkForm {
    readonly maxSize: number;
    /** The parameters whose defaults depend on the size `N`. */
    readonly derived?: Readonly<Record<string, string>>;
    /** What follows the declarations of `N` and the parameters. It starts with a line break. */
    readonly text: string;
    /** The name and the verdict of each are those of the flat form. So is its sentence, unless it has one of its own. */
    readonly properties: Readonly<Partial<Record<SpecName, Property & { readonly sentence?: string }>>>;
}

/** `State` names the values of control variables. */
export interface Protocol<State extends string = string> {
    readonly title: string;
    /** What model health finds at the default timing, and why it is left so. One string to a line. */
    readonly healthNote?: readonly string[];
    /** What the size counts. */
    readonly members: string;
    readonly minSize: number;
    /** Beyond it, the file would break a limit of the reader. */
    readonly maxSize: number;
    readonly network: NetworkForm;
    readonly states: Readonly<Record<State, number>>;
    parameters(size: number): readonly Parameter[];
    /** `states` spells each value, as a name or as a number. */
    instantiate(size: number, states: Readonly<Record<State, string>>): FlatForm;
}

/** 1 to `count`. */
export function upTo(count: number): number[] {
    return Array.from({ length: count }, (_, index) => index + 1);
}

export function all(parts: readonly string[]): string {
    return parts.join(' && ');
}

export function any(parts: readonly string[]): string {
    return parts.join(' || ');
}

export function transition(
    tests: readonly string[],
    guard: readonly string[],
    assignments: readonly string[],
    resets: readonly string[] = [],
    copy?: string
): string {
    const condition = [all(tests), all(guard)].filter(half => half !== '').join(', ');
    const resetPart = resets.length > 0 ? `{${resets.join(', ')}}` : '';
    const copyPart = copy ? `[[${copy}]]` : '';
    return `(${condition})->(${assignments.join(', ')})${resetPart}${copyPart};`;
}

/** The ways to choose `count` of the members, each in their order. */
export function choices(members: readonly number[], count: number): number[][] {
    return count === 0
        ? [[]]
        : members.flatMap((first, index) => choices(members.slice(index + 1), count - 1).map(rest => [first, ...rest]));
}
