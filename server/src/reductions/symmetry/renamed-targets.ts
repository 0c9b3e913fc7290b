import type { Condition } from '../../model/automaton.js';
import { hasData, negate, testsOf } from '../../model/conditions.js';
import type { Formula } from '../../model/formula.js';
import type { Span } from '../../model/span.js';
import { buildQuery } from '../../query/build-query.js';
import { allSubterms, subterms, Tier, type Query, type Term } from '../../query/terms.js';
import { NO_REDUCTIONS, type ProcessGroup, type Symmetries } from '../reductions.js';
import { Renaming } from './renaming.js';
import { CanonicalForms } from './canonical-forms.js';
import { RenamedForms } from './renamed-forms.js';

// A target is one of its own renamings, so if no renaming of it is reachable, it is not. If one is, nothing follows.
// See "Renamed targets" in docs/reductions.md.

/**
 * For a search that only looks for a control state, such as one with `P1.cs && P2.cs`, the query that no renaming of
 * that state is reached either. It tells no processes apart, so it has far fewer states.
 * Undefined if there are fewer than `minRenamings`, or too many to test.
 */
export function renamedTargetsQuery(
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
        (term.kind === 'act' && term.target === root && !term.among);
    const [test, ...others] = modal.flatMap(subterms).filter(term => term.tier <= Tier.Plain);
    const isSole =
        modal.every(onlyMoves) && others.length === 0 && test?.kind === 'control' && !hasData(test.condition);
    return isSole ? test.condition : undefined;
}

/** The logarithm of the number of ways to order the processes within each group. */
function logOfOrders(groups: readonly ProcessGroup[]): number {
    return groups.flatMap(group => group.map((_, index) => Math.log(index + 1))).reduce((sum, term) => sum + term, 0);
}

/** All renamings of the condition. Undefined if they have more forms than meanings, and so outnumber `limit`. */
function orbitOf(condition: Condition, groups: readonly ProcessGroup[], limit: number): Condition[] | undefined {
    const generators = groups.flatMap(group => [new Renaming(group.slice(0, 2)), new Renaming(group)]);
    const forms = new RenamedForms(new CanonicalForms(), NO_REDUCTIONS.representative);
    const byForm = new Map([[forms.proposition(condition), condition]]);
    for (const known of byForm.values()) {
        for (const image of generators.map(renaming => renamed(known, renaming))) {
            byForm.set(forms.proposition(image), image);
        }
        if (byForm.size > limit) {
            return undefined;
        }
    }
    return [...byForm.values()];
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
