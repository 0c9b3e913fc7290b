import type { ControlVariable } from '../../model/automaton.js';
import type { Expression, Guard, Place, Range } from '../../model/expression.js';
import type { Network } from '../../model/network.js';
import type { Span } from '../../model/span.js';
import type { TextRange } from '../common/problems.js';
import type { Settable } from '../common/settable.js';
import type * as ast from './generated/ast.js';
import type { Origin } from './source.js';
import { arrayOf, BOOL, boundedInt, CLOCK, describeType, type NumberType, type Store, type Type } from './types.js';

// What a name or an expression stands for while a network is lowered.

/**
 * What a function does beyond its own locals, or to the argument of one of its reference parameters. This is part of
 * its type, and goes by the text before any folding. Which cells lowered code touches is for analysis/effects.ts.
 */
export interface Effects {
    reads: boolean;
    writes: boolean;
}

export type Places = Readonly<Partial<Record<Store, Place>>>;

/** `test ? then : otherwise`. What is done to it is done to each side, so that the model needs no such place. */
export interface Choice {
    readonly test: Expression;
    readonly then: { readonly value: Value; readonly span: Span };
    readonly otherwise: Choice['then'];
}

export interface NumberValue {
    readonly kind: 'number';
    readonly type: NumberType;
    readonly expression: Expression;
    readonly choice?: Choice;
    /** The variable that an assignment or a `++n` stands for afterwards. */
    readonly assigned?: Stored;
    /** Set for a `sum` whose body ends in a comparison that has no parentheses. */
    readonly isSumOfTests?: boolean;
}

/** A variable, a constant array or struct, or a part of one. */
export interface Stored {
    readonly kind: 'stored';
    readonly type: Type;
    readonly places: Places;
    readonly isReadonly: boolean;
    /** Whose cells they are. For a reference parameter, it is the record of what the function does to the argument. */
    readonly owner: 'state' | 'constant' | 'local' | Effects;
    readonly choice?: Choice;
}

/** `clock - minus + offset`. */
export interface TimeValue {
    readonly kind: 'time';
    readonly clock?: Place;
    readonly minus?: Place;
    readonly offset: Expression;
}

/** A parameter of a function, as its callers see it. */
export interface FormalParameter {
    readonly name: string;
    readonly type: Type;
    readonly isConstant: boolean;
    /** Set for a reference parameter. */
    readonly effects?: Effects;
}

export interface FunctionValue {
    readonly kind: 'function';
    readonly name: string;
    /** Its number among the network's routines, or -1 while its body is lowered. */
    readonly routine: number;
    readonly parameters: readonly FormalParameter[];
    readonly result: Type;
    readonly effects: Effects;
    /** The longest chain of calls that begins with it. */
    readonly depth: number;
}

export interface ProcessValue {
    readonly kind: 'process';
    readonly name: string;
    readonly members: ReadonlyMap<string, Value>;
}

/** The processes that the system line makes of one template, with the last parameter changing fastest. */
export interface Family {
    readonly kind: 'family';
    readonly name: string;
    readonly parameters: readonly NumberType[];
    readonly processes: readonly ProcessValue[];
}

export type Value =
    | NumberValue
    | Stored
    | TimeValue
    | FunctionValue
    | ProcessValue
    | Family
    /** A condition that tests a clock. */
    | { readonly kind: 'guard'; readonly guard: Guard }
    /** A call or an assignment that gives no value. */
    | { readonly kind: 'effect'; readonly expression: Expression; readonly assigned?: Stored }
    /** A conditional between clocks or channels. */
    | { readonly kind: 'choice'; readonly choice: Choice }
    | { readonly kind: 'type'; readonly type: Type; readonly isConstant: boolean }
    | { readonly kind: 'template' }
    | { readonly kind: 'predicate'; readonly equation: number }
    /** A name whose declaration has an error. */
    | { readonly kind: 'broken' };

/** A variable that is declared `meta`: `size` control variables from `first` on. */
export interface MetaVariable {
    readonly name: string;
    readonly first: number;
    readonly size: number;
    readonly range: TextRange;
}

/** A network that is ready to be checked, and the names that a formula about it may use. */
export interface Instance {
    readonly origin: Origin;
    readonly clocks: readonly string[];
    readonly controls: readonly ControlVariable[];
    readonly network: Network;
    /** One of TChecker's names may hold dots. */
    readonly names: ReadonlyMap<string, Value>;
    readonly tree?: ast.Network;
    readonly settable?: readonly Settable[];
    readonly metas?: readonly MetaVariable[];
}

export function fixedPlace(space: Place['space'], offset: number): Place {
    return { space, offset, indices: [] };
}

/** A control variable, or with a `length` an array of them. */
export function variableValue(offset: number, { min, max }: Range, length?: number): Stored {
    return globalValue(boundedInt(min, max), { data: fixedPlace('state', offset) }, length);
}

export function clockValue(clock: number, length?: number): Stored {
    return globalValue(CLOCK, { clock: fixedPlace('clock', clock) }, length);
}

function globalValue(element: Type, places: Places, length: number | undefined): Stored {
    const type = length === undefined ? element : arrayOf(element, boundedInt(0, length - 1));
    return { kind: 'stored', type, places, isReadonly: false, owner: 'state' };
}

export function conditionValue(expression: Expression): NumberValue {
    return { kind: 'number', type: BOOL, expression };
}

/** A process whose location is the control variable `variable`. */
export function processValue(
    name: string,
    variable: number,
    locations: readonly string[],
    locals: Iterable<readonly [string, Value]> = []
): ProcessValue {
    const left: Expression = { kind: 'read', place: fixedPlace('state', variable) };
    // A comparison cannot fail, so its span is never shown.
    const span = { offset: 0, end: 0, line: 1, column: 1 };
    const isAt = (value: number): Value =>
        conditionValue({ kind: 'binary', op: '==', left, right: { kind: 'number', value }, span });
    return {
        kind: 'process',
        name,
        members: new Map([...locals, ...locations.map((location, index) => [location, isAt(index)] as const)])
    };
}

/** With its article, for messages. */
export function describeValue(value: Value): string {
    switch (value.kind) {
        case 'number':
        case 'stored':
            return describeType(value.type);
        case 'time':
            return 'a value of clocks';
        case 'guard':
            return 'a condition on clocks';
        case 'effect':
            return 'an action with no value';
        case 'choice':
            return 'a choice between clocks or channels';
        case 'family':
            return 'a set of processes';
        case 'predicate':
            return 'an equation';
        default:
            return `a ${value.kind}`;
    }
}
