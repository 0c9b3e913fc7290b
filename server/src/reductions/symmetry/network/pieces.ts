import { MIRRORED } from '../../../model/conditions.js';
import type { Comparison, Operator, Range } from '../../../model/expression.js';
import { ANY_INTEGER } from '../../../model/expression.js';
import { stretchesOf } from '../shape-table.js';
import { thresholdOf } from '../shapes.js';
import { cornerRange } from '../../../analysis/corner-range.js';
import type { Observed } from './effects.js';
import { bagOf, list, listOf, PLAIN, type Sketch, type Sort } from './sketch.js';

/** A sketched expression. */
export interface Piece {
    readonly sketch: Sketch;
    readonly sort: Sort;
    /** Holds every value that it can have. */
    readonly range: Range;
    /** For an address, the cells that it can point to. */
    readonly origins?: readonly number[];
}

export const TRUTH: Range = { min: 0, max: 1 };

export function plain(sketch: Sketch, range: Range): Piece {
    return { sketch, sort: PLAIN, range };
}

export function constantOf({ sketch }: Piece): number | undefined {
    return sketch.kind === 'value' ? sketch.value : undefined;
}

export function isWithin(inner: Range, outer: Range): boolean {
    return inner.min >= outer.min && inner.max <= outer.max;
}

/** `&&` or `||`. Only harmless operands that stand side by side may trade places. */
export function junctionOf(kind: 'and' | 'or', operands: readonly Observed<Sketch>[]): Sketch {
    const stretches = stretchesOf(operands, (first, second) => first.isHarmless && second.isHarmless).map(stretch =>
        bagOf(
            kind,
            stretch.map(({ result }) => result)
        )
    );
    return stretches.length === 1 ? stretches[0] : listOf(`${kind} in turn`, stretches);
}

/** A test of order against a constant leaves the other side free to be an id, as long as all ids lie on one side. */
export function thresholdTest(left: Piece, op: Comparison, right: Piece): Sketch | undefined {
    const isMirrored = constantOf(right) === undefined;
    const [subject, value] = isMirrored ? [right, constantOf(left)] : [left, constantOf(right)];
    const test = isMirrored ? MIRRORED[op] : op;
    return value === undefined
        ? undefined
        : list(test, subject.sketch, {
              kind: 'range',
              sort: subject.sort,
              min: thresholdOf({ op: test, value }),
              max: Infinity
          });
}

/** A harmless sum does not depend on the order of its terms, nor on its brackets. */
export function harmlessSum(terms: readonly Sketch[]): Sketch {
    return bagOf(
        'sum',
        terms.flatMap(term => (term.kind === 'bag' && term.tag === 'sum' ? term.parts : [term]))
    );
}

/** Undefined if the operation may fail. */
export function rangeAfter(left: Range, op: Operator, right: Range): Range | undefined {
    const range = cornerRange(left, op, right);
    if (range) {
        return isWithin(range, ANY_INTEGER) ? range : undefined;
    }
    switch (op) {
        case '%':
            return right.min > 0 ? { min: left.min < 0 ? 1 - right.max : 0, max: right.max - 1 } : undefined;
        case '&':
        case '|':
        case '^':
            return ANY_INTEGER;
        case '/':
        case '**':
        case '<<':
        case '>>':
            return undefined;
        default:
            return TRUTH;
    }
}
