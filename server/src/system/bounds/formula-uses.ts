// Finds where a formula reads and sets clocks, so that the LU analysis can treat it like the guards of the model.
import { ZERO_CLOCK, type ClockConstraint, type Condition, type Update } from '../../model/automaton.js';
import { ALWAYS, negate, NEGATED } from '../../model/conditions.js';
import { Tier, type ClockTerm, type Goal, type Query, type Term } from '../../query/terms.js';

/** Something that reads or changes clocks in the control states that meet `condition`. */
export interface ClockUse extends Update {
    readonly condition: Condition;
    readonly guard: readonly ClockConstraint[];
}

/** A larger condition would cost more to analyse than it saves, so the enclosing one is used in its place. */
const MAX_CONTEXT_SIZE = 200;

/** The guard that a search for the truth value `sought` has to pass at a constraint. Without one, either outcome counts. */
export function asGuard(constraint: ClockConstraint, sought: boolean | undefined): ClockConstraint {
    if (sought === undefined) {
        return { ...constraint, op: '==' };
    }
    return { ...constraint, op: sought ? constraint.op : NEGATED[constraint.op] };
}

/**
 * The formula's clock constraints and updates, each with a condition on the control state outside which it cannot
 * affect the result. In `p == 1 && x > 5`, the clock matters only where `p == 1`. `constraintsOf` gives all the
 * constraints that a term can stand for.
 */
export function formulaUses(
    query: Query,
    sought: boolean | undefined,
    constraintsOf: (term: ClockTerm) => ClockConstraint[]
): (ClockUse & { readonly goal: Goal })[] {
    const uses: ReturnType<typeof formulaUses> = [];
    const visit = (term: Term, condition: Condition, goal: Goal): void => {
        switch (term.kind) {
            case 'clock':
                uses.push({
                    goal,
                    condition,
                    guard: constraintsOf(term).map(each => asGuard(each, sought)),
                    assignments: [],
                    copies: []
                });
                break;
            case 'table':
                term.constraints.forEach(inner => visit(inner, condition, goal));
                break;
            case 'jump':
                uses.push({ goal, condition, guard: [], ...term.update });
                break;
            case 'time':
                [term.operand, term.relative].forEach(inner => inner && visit(inner, condition, goal));
                break;
            case 'junction': {
                const undecided = join('and', [
                    condition,
                    ...term.operands.map(operand => controlPart(operand, term.universal))
                ]);
                const context = sizeOf(undecided) <= MAX_CONTEXT_SIZE ? undecided : condition;
                term.operands.forEach(operand => visit(operand, context, goal));
            }
        }
    };
    query.goals.forEach(goal => visit(goal.body, ALWAYS, goal));
    return uses;
}

/** A condition that must hold for the term to have this value. */
function controlPart(term: Term, value: boolean): Condition {
    if (term.kind === 'control') {
        return value ? term.condition : negate(term.condition);
    }
    if (term.kind === 'junction' && term.tier === Tier.Plain) {
        return join(
            term.universal === value ? 'and' : 'or',
            term.operands.map(operand => controlPart(operand, value))
        );
    }
    return ALWAYS;
}

/** Operands that say nothing about the control state leave no trace, since there may be thousands of them. */
function join(kind: 'and' | 'or', parts: readonly Condition[]): Condition {
    const operands = parts.filter(part => part !== ALWAYS);
    const isAlways = kind === 'and' ? operands.length === 0 : operands.length < parts.length;
    return isAlways ? ALWAYS : { kind, operands };
}

function sizeOf(condition: Condition): number {
    return !('operands' in condition) ? 1 : condition.operands.reduce((size, operand) => size + sizeOf(operand), 1);
}

/** Whether it gives some clock the value of another, as opposed to resetting it. */
export function copiesAClock(update: Update): boolean {
    return update.copies.some(copy => copy.source !== ZERO_CLOCK);
}
