// The queries that can be decided with stopwatches: those in which one truth value is shown by a single finite run.
// Unlike in checker/reachability/fragment.ts, that run may end in `deadlock`, and clock differences may be tested.

import { isChoice, isStep, subterms, Tier, type Query, type Term } from '../query/terms.js';

/** The truth value that one finite run proves and that the lack of one refutes, if there is one. */
export function valueShownByRun({ root }: Query): boolean | undefined {
    return [false, true].find(sought => {
        const terms = new Set([root.body]);
        const goals = new Set([root]);
        for (const term of terms) {
            if (isStep(term)) {
                goals.add(term.target);
                terms.add(term.target.body);
            } else if (!isStateTest(term)) {
                subterms(term).forEach(inner => terms.add(inner));
            }
        }
        return (
            [...goals].every(goal => !goal.recursive || goal.fixpoint?.greatest !== sought) &&
            [...terms].every(term => isStateTest(term) || needsOneRun(term, sought))
        );
    });
}

function needsOneRun(term: Term, sought: boolean): boolean {
    switch (term.kind) {
        case 'act':
            return isChoice(term, sought);
        case 'time':
            return isChoice(term, sought) && (term.relative?.tier ?? Tier.Control) === Tier.Control;
        case 'junction':
            return isChoice(term, sought) || term.operands.filter(operand => !isStateTest(operand)).length <= 1;
        default:
            return term.kind === 'jump';
    }
}

/** Whether it is a Boolean combination of atoms and `deadlock`. */
export function isStateTest(term: Term): boolean {
    return (
        term.tier <= Tier.Plain || testsDeadlock(term) || (term.kind === 'junction' && term.operands.every(isStateTest))
    );
}

/** Whether it is `deadlock`, which is universal, or its negation. */
export function testsDeadlock(term: Term): boolean {
    if (term.kind !== 'time' || term.relative || term.operand.kind !== 'act') {
        return false;
    }
    const { universal, target, formula } = term.operand;
    const { formula: after, negated } = target.body;
    const isOfAllActions =
        !('actions' in formula && formula.actions) && !('only' in formula && formula.only !== undefined);
    return (
        universal === term.universal &&
        isOfAllActions &&
        after.kind === 'constant' &&
        (after.value !== negated) !== universal
    );
}
