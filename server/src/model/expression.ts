import type { Comparison } from './comparison.js';
import type { RealOperation } from './real-operations.js';
import type { Span } from './span.js';

// The data language of networks after type checking and instantiation. Everything is a number in a numbered cell:
// false is 0, true is 1, and an array or a struct is a row of cells. Real numbers, which are marked `isReal` or come
// from `math`, occur only in random runs: an exact check works on a model from which they have been removed.

/**
 * `state` numbers `Model.controls`, `clock` numbers `Model.clocks`, and the others number the lists of `Network`.
 * Functions cannot recur, so each of their parameters and locals has a fixed `local` cell.
 */
export type Space = 'state' | 'constant' | 'local' | 'clock' | 'channel';

/** An index that is not known before the run. It moves a place by `(value - low) * stride` cells. */
export interface Index {
    readonly value: Expression;
    readonly low: number;
    readonly high: number;
    readonly stride: number;
    readonly span: Span;
}

/** A cell, or the first of a row. Fields and constant indices are part of `offset`. */
export interface Place {
    /** With a `base`, the address may lie in `state`, `constant` or `local`, whichever of them is named here. */
    readonly space: Space;
    /** An `address` that the offset counts from, as the cell of a reference parameter holds. */
    readonly base?: Expression;
    readonly offset: number;
    readonly indices: readonly Index[];
}

export type { Comparison };

export type Operator = Comparison | '+' | '-' | '*' | '/' | '%' | '**' | '<<' | '>>' | '&' | '|' | '^' | 'min' | 'max';

/** Operands are evaluated from left to right. A `span` is where an error at run time is reported. */
export type Expression =
    | { readonly kind: 'number'; readonly value: number; readonly isReal?: boolean }
    /** With `isReal`, it reads a `double`, or a clock if that is the place's space. */
    | { readonly kind: 'read'; readonly place: Place; readonly isReal?: boolean }
    | { readonly kind: 'address'; readonly place: Place }
    | { readonly kind: 'not'; readonly operand: Expression }
    | {
          readonly kind: 'binary';
          readonly op: Operator;
          readonly left: Expression;
          readonly right: Expression;
          readonly span: Span;
      }
    /** Any operation with a real operand or result, comparisons too. */
    | {
          readonly kind: 'math';
          readonly op: RealOperation;
          readonly operands: readonly Expression[];
          readonly span: Span;
      }
    /** Both stop at the first operand that settles them, and give 0 or 1. */
    | { readonly kind: 'and' | 'or'; readonly operands: readonly Expression[] }
    /** Gives the value of the last operand. */
    | { readonly kind: 'sequence'; readonly operands: readonly Expression[] }
    | {
          readonly kind: 'conditional';
          readonly test: Expression;
          readonly then: Expression;
          readonly otherwise: Expression;
      }
    /** `place op= value`, within the cell's range. It gives the new value, or with `givesOld` the old, as `n++` does. */
    | {
          readonly kind: 'assign';
          readonly place: Place;
          readonly op?: Operator;
          readonly value: Expression;
          readonly givesOld?: boolean;
          /** The place is a `double`, and `op` is one of `+`, `-`, `*` and `/`. */
          readonly isReal?: boolean;
          readonly span: Span;
      }
    /** Assigns a row of `size` cells, and gives the address of `to`. */
    | {
          readonly kind: 'copy';
          readonly to: Place;
          readonly from: Place;
          readonly size: number;
          /** Some of the cells are doubles. */
          readonly hasReals?: boolean;
          readonly span: Span;
      }
    /** `clock = value`, or `clock = source + value`. */
    | {
          readonly kind: 'setClock';
          readonly clock: Place;
          readonly source?: Place;
          readonly value: Expression;
          readonly span: Span;
      }
    /** Evaluates all arguments, and then stores them in the routine's parameters. */
    | { readonly kind: 'call'; readonly routine: number; readonly operands: readonly Expression[]; readonly span: Span }
    | ({ readonly kind: 'forall' | 'exists' | 'sum'; readonly body: Expression; readonly isReal?: boolean } & Counter);

/** Gives the local cell `cell` each value from `low` to `high`. */
export interface Counter {
    readonly cell: number;
    readonly low: number;
    readonly high: number;
    readonly span: Span;
}

/** A local keeps its value from the last call, so its declaration must become an assignment. */
export type Statement =
    | { readonly kind: 'evaluate'; readonly expression: Expression }
    | { readonly kind: 'block'; readonly statements: readonly Statement[] }
    | { readonly kind: 'if'; readonly test: Expression; readonly then: Statement; readonly otherwise?: Statement }
    /** `while` and `for`, or with `testsLast`, `do`. */
    | {
          readonly kind: 'loop';
          readonly test: Expression;
          readonly body: Statement;
          readonly step?: Expression;
          readonly testsLast?: boolean;
          readonly span: Span;
      }
    | ({ readonly kind: 'each'; readonly body: Statement } & Counter)
    | { readonly kind: 'return'; readonly value?: Expression; readonly span: Span }
    | { readonly kind: 'break' | 'continue' }
    | { readonly kind: 'assert'; readonly test: Expression; readonly span: Span };

export interface Range {
    readonly min: number;
    readonly max: number;
    readonly isReal?: boolean;
}

/** A function. One that a template declares exists once for each process. */
export interface Routine {
    readonly name: string;
    /** Local cells. A reference, an array or a struct comes as an address; the body copies what is passed by value. */
    readonly parameters: readonly number[];
    readonly body: Statement;
    /** Undefined if it returns nothing, and ANY_REAL for a `double`. */
    readonly result?: Range;
    readonly span: Span;
}

/** `clock - minus op bound`, where the clocks and the bound may depend on data. */
export interface ClockTest {
    readonly kind: 'clockTest';
    readonly clock: Place;
    readonly minus?: Place;
    readonly op: Comparison;
    readonly bound: Expression;
    readonly span: Span;
}

/** Holds where the expression, which has no side effect, is not 0. */
export interface DataTest {
    readonly kind: 'data';
    readonly expression: Expression;
}

/** A negation-free condition on data and clocks. Data that settles an `and` or an `or` hides the operands after it. */
export type Guard = DataTest | ClockTest | { readonly kind: 'and' | 'or'; readonly operands: readonly Guard[] };

export const ANY_INTEGER: Range = { min: -(2 ** 31), max: 2 ** 31 - 1 };

/** The range of a cell or a result that is a `double`. */
export const ANY_REAL: Range = { min: -Infinity, max: Infinity, isReal: true };

/** Whether a place is the same cell in every state. */
export function isFixed(place: Place): boolean {
    return place.base === undefined && place.indices.length === 0;
}

/** The control variable that an expression reads, if it does no more than that. */
export function variableOf(expression: Expression): number | undefined {
    const isVariable = expression.kind === 'read' && expression.place.space === 'state' && isFixed(expression.place);
    return isVariable ? expression.place.offset : undefined;
}

function partsOfPlace(place: Place | undefined): Expression[] {
    return place ? [...(place.base ? [place.base] : []), ...place.indices.map(index => index.value)] : [];
}

/** The expressions directly inside one. The body of a routine is not inside its call. */
export function subexpressions(expression: Expression): readonly Expression[] {
    switch (expression.kind) {
        case 'number':
            return [];
        case 'read':
        case 'address':
            return partsOfPlace(expression.place);
        case 'not':
            return [expression.operand];
        case 'binary':
            return [expression.left, expression.right];
        case 'and':
        case 'or':
        case 'sequence':
        case 'math':
        case 'call':
            return expression.operands;
        case 'conditional':
            return [expression.test, expression.then, expression.otherwise];
        case 'assign':
            return [...partsOfPlace(expression.place), expression.value];
        case 'copy':
            return [...partsOfPlace(expression.to), ...partsOfPlace(expression.from)];
        case 'setClock':
            return [...partsOfPlace(expression.clock), ...partsOfPlace(expression.source), expression.value];
        case 'forall':
        case 'exists':
        case 'sum':
            return [expression.body];
    }
}

/** The outermost expressions of a statement and of those inside it. */
export function expressionsOf(statement: Statement | undefined): Expression[] {
    switch (statement?.kind) {
        case 'evaluate':
            return [statement.expression];
        case 'block':
            return statement.statements.flatMap(expressionsOf);
        case 'if':
            return [statement.test, ...expressionsOf(statement.then), ...expressionsOf(statement.otherwise)];
        case 'loop':
            return [statement.test, ...expressionsOf(statement.body), ...(statement.step ? [statement.step] : [])];
        case 'each':
            return expressionsOf(statement.body);
        case 'return':
            return statement.value ? [statement.value] : [];
        case 'assert':
            return [statement.test];
        default:
            return [];
    }
}

/** The expressions and all that is inside them, along with the bodies of those `routines` that they call. */
export function allExpressions(roots: Iterable<Expression>, routines?: readonly Routine[]): Set<Expression> {
    const found = new Set(roots);
    const called = new Set<number>();
    for (const expression of found) {
        subexpressions(expression).forEach(inner => found.add(inner));
        if (routines && expression.kind === 'call' && !called.has(expression.routine)) {
            called.add(expression.routine);
            expressionsOf(routines[expression.routine].body).forEach(inner => found.add(inner));
        }
    }
    return found;
}

/** The tests of a guard, from left to right. */
export function atomsOf(guard: Guard): (DataTest | ClockTest)[] {
    return guard.kind === 'data' || guard.kind === 'clockTest' ? [guard] : guard.operands.flatMap(atomsOf);
}

export function expressionsOfTest(test: DataTest | ClockTest): Expression[] {
    return test.kind === 'data'
        ? [test.expression]
        : [...partsOfPlace(test.clock), ...partsOfPlace(test.minus), test.bound];
}
