// The fragment of the logic that a forward search decides: the queries in which one truth value is shown by a single
// finite run. It also has what that search needs to know about their terms.

import type { Condition } from '../../model/automaton.js';
import { compare } from '../../model/conditions.js';
import { isChoice, Tier, type Query, type Term } from '../../query/terms.js';
import { hasDifferences } from '../../system/bounds/clock-operations.js';
import { systemOf } from '../../system/system-of.js';

/**
 * The truth value of the root that one finite run proves and that the lack of one refutes: false for safety, true for
 * reachability. Undefined if there is none, or if clock differences make LU abstraction inexact.
 */
export function soughtValue(query: Query): boolean | undefined {
    if (hasDifferences(systemOf(query.model).clockOperations(query))) {
        return undefined;
    }
    return [false, true].find(
        sought => needsNoLoop(query, sought) && query.terms.every(term => needsOneRun(term, sought, isCondition))
    );
}

/**
 * Whether the query says "always", and only a finite run can refute it, though the states on that run may be put to any
 * local test, such as `deadlock`.
 */
export function isLocalSafety(query: Query): boolean {
    const { body } = query.root;
    return (
        body.kind === 'time' &&
        body.universal &&
        needsNoLoop(query, false) &&
        query.terms.every(term => isLocal(term) || needsOneRun(term, false, isLocal))
    );
}

/** Whether the term's value follows from one state, its delays and its actions. */
export function isLocal(term: Term): boolean {
    return term.tier !== Tier.Open;
}

function needsNoLoop({ goals }: Query, sought: boolean): boolean {
    return goals.every(goal => !goal.recursive || goal.fixpoint?.greatest !== sought);
}

function needsOneRun(term: Term, sought: boolean, isTest: (term: Term) => boolean): boolean {
    switch (term.kind) {
        case 'wait':
            return term.able === sought;
        case 'act':
            return isChoice(term, sought);
        case 'time':
            return isChoice(term, sought) && (term.relative?.tier ?? Tier.Control) === Tier.Control;
        case 'junction':
            return isChoice(term, sought) || term.operands.filter(operand => !isTest(operand)).length <= 1;
        default:
            return true;
    }
}

/** Whether the term only narrows the clock values of the state at hand. */
export function isCondition(term: Term): boolean {
    return term.tier <= Tier.Plain || term.kind === 'wait' || term.kind === 'forced' || term.kind === 'table';
}

/** Whether the sought value after a delay implies it before, so that a state can be stored with all its delays. */
export function toleratesDelay(term: Term): boolean {
    switch (term.kind) {
        case 'control':
            return true;
        case 'time':
            return term.relative === undefined;
        case 'junction':
            return term.operands.every(toleratesDelay);
        default:
            return false;
    }
}

/** A guess at how many control tests have to change before the term gets the sought value with no further step, up to `most`. */
export function distanceToSought(term: Term, sought: boolean, values: Int32Array, most: number): number {
    switch (term.kind) {
        case 'control':
            return conditionDistance(term.condition, sought, values, most);
        case 'time':
            return distanceToSought(term.operand, sought, values, most);
        case 'act':
            return most;
        case 'junction':
            return isChoice(term, sought)
                ? term.operands.reduce((least, operand) => distanceToSought(operand, sought, values, least), most)
                : term.operands.reduce(
                      (sum, operand) => sum + distanceToSought(operand, sought, values, most - sum),
                      0
                  );
        default:
            return 0;
    }
}

function conditionDistance(condition: Condition, sought: boolean, values: Int32Array, most: number): number {
    if (condition.kind === 'data') {
        return Math.min(1, most);
    }
    if (condition.kind === 'test') {
        return most > 0 && compare(values[condition.variable], condition.op, condition.value) !== sought ? 1 : 0;
    }
    const { operands } = condition;
    const oneSuffices = (condition.kind === 'or') === sought;
    if (oneSuffices) {
        let least = most;
        for (let index = 0; index < operands.length && least !== 0; index++) {
            least = conditionDistance(operands[index], sought, values, least);
        }
        return least;
    }
    let sum = 0;
    for (let index = 0; index < operands.length && sum !== most; index++) {
        sum += conditionDistance(operands[index], sought, values, most - sum);
    }
    return sum;
}
