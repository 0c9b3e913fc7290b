import type { Condition } from '../../model/automaton.js';
import { hasData, negate, testsOf } from '../../model/conditions.js';
import type { Formula } from '../../model/formula.js';
import type { Span } from '../../model/span.js';
import { buildQuery } from '../../query/build-query.js';
import { allSubterms, subterms, Tier, type Query, type Term } from '../../query/terms.js';
import { NO_REDUCTIONS, type ProcessGroup, type Symmetries } from '../reductions.js';
import { Renaming } from './renaming.js';
import { ShapeTable } from './shape-table.js';
import { Shapes } from './shapes.js';

/**
 * For a search that only looks for a control state, such as one with `P1.cs && P2.cs`, the query that no renaming of
 * that state is reached either. It tells no processes apart, so it has far fewer states. If it is valid, the search
 * finds nothing, because the state itself is one of its renamings. Undefined if there are fewer than `minRenamings`.
 */
export function widerSafety(
    query: Query,
    sought: boolean,
    { groups, peers }: Symmetries,
    minRenamings: number
): Query | undefined {
    const condition = soleCondition(query);
    if (!condition || groups.length === 0) {
        return undefined;
    }
    const renamings = Math.round(Math.exp(logOfOrders(groups) - logOfOrders(peers[query.root.id])));
    // Testing them all should not cost more than a few steps of a zone do.
    const maxTests = 2000 + 2 * query.dimension ** 2;
    if (renamings < minRenamings || renamings * testsOf(condition).length > maxTests) {
        return undefined;
    }
    const { span } = query.root.body.formula;
    const operands = orbitOf(sought ? negate(condition) : condition, groups, renamings);
    if (!operands || operands.length < minRenamings) {
        return undefined;
    }
    const invariant = formulaOf({ kind: 'and', operands }, span);
    return buildQuery(query.model, { kind: 'shorthand', operator: 'AG', operands: [invariant], span });
}

/** The one test of a formula that otherwise only follows delays and transitions. */
function soleCondition({ root }: Query): Condition | undefined {
    const modal = allSubterms(root.body).filter(term => term.tier > Tier.Plain);
    const onlyMoves = (term: Term): boolean =>
        term.kind === 'junction' ||
        (term.kind === 'time' && !term.relative) ||
        (term.kind === 'act' && term.target === root);
    const [test, ...others] = modal.flatMap(subterms).filter(term => term.tier <= Tier.Plain);
    const isSole =
        modal.every(onlyMoves) && others.length === 0 && test?.kind === 'control' && !hasData(test.condition);
    return isSole ? test.condition : undefined;
}

function logOfOrders(groups: readonly ProcessGroup[]): number {
    return groups.flatMap(group => group.map((_, index) => Math.log(index + 1))).reduce((sum, term) => sum + term, 0);
}

/** Undefined if its renamings have more forms than meanings, and so outnumber `limit`. */
function orbitOf(condition: Condition, groups: readonly ProcessGroup[], limit: number): Condition[] | undefined {
    const generators = groups.flatMap(group => [new Renaming(group.slice(0, 2)), new Renaming(group)]);
    const shapes = new Shapes(new ShapeTable(), NO_REDUCTIONS.representative);
    const byShape = new Map([[shapes.proposition(condition), condition]]);
    for (const known of byShape.values()) {
        for (const image of generators.map(renaming => renamed(known, renaming))) {
            byShape.set(shapes.proposition(image), image);
        }
        if (byShape.size > limit) {
            return undefined;
        }
    }
    return [...byShape.values()];
}

function renamed(condition: Condition, renaming: Renaming): Condition {
    if (condition.kind !== 'test') {
        return condition.kind === 'data'
            ? condition
            : { ...condition, operands: condition.operands.map(operand => renamed(operand, renaming)) };
    }
    const { variable, op, value } = condition;
    const image = op === '==' || op === '!=' ? renaming.value(variable, value) : value;
    return { ...condition, variable: renaming.variable(variable), value: image };
}

function formulaOf(condition: Condition, span: Span): Formula {
    return 'operands' in condition
        ? { kind: condition.kind, operands: condition.operands.map(operand => formulaOf(operand, span)), span }
        : { ...condition, span };
}
