import { MIRRORED } from '../../../model/conditions.js';
import type { Comparison, Range } from '../../../model/expression.js';
import { stretchesOf } from '../canonical-forms.js';
import { thresholdOf } from '../renamed-forms.js';
import type { Observed } from './effect-log.js';
import { bagOf, list, listOf, PLAIN, type CodeTree, type Sort } from './code-tree.js';

/** A translated expression, with what is known of its value. */
export interface TypedTree {
    readonly tree: CodeTree;
    readonly sort: Sort;
    /** Holds every value that it can have. */
    readonly range: Range;
    /** For an address, the cells that it can point to. */
    readonly origins?: readonly number[];
}

/** A number that is calculated with, and so is no id. */
export function plain(tree: CodeTree, range: Range): TypedTree {
    return { tree, sort: PLAIN, range };
}

export function constantOf({ tree }: TypedTree): number | undefined {
    return tree.kind === 'value' ? tree.value : undefined;
}

/** `&&` or `||`. Only harmless operands that stand side by side may trade places. */
export function junctionOf(kind: 'and' | 'or', operands: readonly Observed<CodeTree>[]): CodeTree {
    const stretches = stretchesOf(operands, (first, second) => first.isHarmless && second.isHarmless).map(stretch =>
        bagOf(
            kind,
            stretch.map(({ result }) => result)
        )
    );
    return stretches.length === 1 ? stretches[0] : listOf(`${kind} in turn`, stretches);
}

/** A test of order against a constant leaves the other side free to be an id, as long as all ids lie on one side. */
export function thresholdTest(left: TypedTree, op: Comparison, right: TypedTree): CodeTree | undefined {
    const isMirrored = constantOf(right) === undefined;
    const [subject, value] = isMirrored ? [right, constantOf(left)] : [left, constantOf(right)];
    const test = isMirrored ? MIRRORED[op] : op;
    return value === undefined
        ? undefined
        : list(test, subject.tree, {
              kind: 'range',
              sort: subject.sort,
              min: thresholdOf({ op: test, value }),
              max: Infinity
          });
}

/** A harmless sum does not depend on the order of its terms, nor on its brackets. */
export function harmlessSum(terms: readonly CodeTree[]): CodeTree {
    return bagOf(
        'sum',
        terms.flatMap(term => (term.kind === 'bag' && term.tag === 'sum' ? term.parts : [term]))
    );
}
