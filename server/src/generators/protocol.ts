import type { Property } from './properties.js';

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

export interface Instance {
    readonly clocks: readonly string[];
    readonly controls: readonly string[];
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
    /** Each has the name and the verdict of its flat form, and its sentence unless it says more. */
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
    instantiate(size: number, states: Readonly<Record<State, string>>): Instance;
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
    return `(${condition})->(${assignments.join(', ')})${resets.length > 0 ? `{${resets.join(', ')}}` : ''}${copy ? `[[${copy}]]` : ''};`;
}

/** The ways to choose `count` of the members, each in their order. */
export function choices(members: readonly number[], count: number): number[][] {
    return count === 0
        ? [[]]
        : members.flatMap((first, index) => choices(members.slice(index + 1), count - 1).map(rest => [first, ...rest]));
}
