// Explains a failed `\EF`. No run can show that something is unreachable, so the run ends where the search began, and
// its message says which parts of the target can be reached alone.

import type { DecideOptions } from '../checker/decide.js';
import { buildQuery } from '../query/build-query.js';
import type { Goal } from '../query/terms.js';
import { recogniseShorthand } from '../model/recognise-shorthand.js';
import { namedEquations, type Formula, type TimeBound } from '../model/formula.js';
import { describeBound } from '../explain/endings.js';
import { endAbout, quoted } from '../concrete/run-end.js';
import type { Explanation } from '../explain/explain.js';
import { runAlong, withJoinedDelays } from '../concrete/taken-steps.js';
import type { Game } from '../explain/game.js';
import { fromRunState } from '../concrete/run-states.js';
import type { Run } from '../concrete/run.js';
import { withinWork } from './side-checks.js';

const MAX_PARTS = 8;

/** What an `\EF` looks for. */
interface Target {
    readonly operand: Formula;
    readonly bound: TimeBound | undefined;
}

/**
 * If the run comes to an `\EF` that fails, it ends there and says so: no further step could show that.
 * `maxWork` is for each check of one of its parts. Without it, they are not looked at.
 */
export function endAtUnreachable(
    { run, game, walk }: Explanation,
    maxWork: number | undefined,
    options: DecideOptions
): Run | undefined {
    const { model } = game;
    for (const [goal, entry] of walk.entries) {
        const target = failingTarget(game, goal);
        if (!target) {
            continue;
        }
        const takenSteps = withJoinedDelays(walk.takenSteps.slice(0, entry.stepsBefore));
        const isAtStart = takenSteps.length === 0;
        const where =
            isAtStart && game.space.hasOneInitialState()
                ? 'No reachable state'
                : 'No state that can be reached from here';
        const when = target.bound ? ` ${describeBound(target.bound)}` : '';
        const endsHere = entry.stepsBefore === walk.takenSteps.length && run.end.kind !== 'loop';
        const message = [
            `${where} has ${quoted(model, target.operand.span)}${when}.`,
            ...(endsHere && ['stuck', 'diverges'].includes(run.end.kind) ? [run.end.message] : []),
            ...(isAtStart && maxWork ? describeParts(game, target, maxWork, options) : [])
        ].join(' ');
        const state = takenSteps.at(-1)?.state ?? fromRunState(model, run.states[0]);
        const kind = endsHere ? run.end.kind : 'state';
        const end = { ...endAbout(kind, model, target.operand, state, message), unreachable: true };
        if (endsHere && !run.deadline) {
            return { ...run, end: { ...run.end, ...end } };
        }
        return { ...runAlong(model, run.states[0], takenSteps), end };
    }
    return undefined;
}

function failingTarget({ model, claim }: Game, { fixpoint }: Goal): Target | undefined {
    // An \EF is a least fixpoint that the claim says is false, or under a negation a greatest that is true.
    if (fixpoint?.greatest !== claim || fixpoint.game) {
        return undefined;
    }
    const encoding = fixpoint.shorthand ?? recogniseShorthand(model, fixpoint.equation!);
    return encoding?.operator === 'EF'
        ? { operand: encoding.operands[0], bound: fixpoint.shorthand?.bound }
        : undefined;
}

/** What has to hold together. The alternatives of an `||` are all out of reach, so only their own parts count. */
function partsOf(formula: Formula): Formula[] {
    const conjuncts = (part: Formula): Formula[] => (part.kind === 'and' ? part.operands.flatMap(conjuncts) : [part]);
    if (formula.kind === 'and') {
        return conjuncts(formula);
    }
    return formula.kind === 'or' ? formula.operands.flatMap(partsOf) : [];
}

/** Sentences that say which parts can be reached from the start, each on its own. */
function describeParts(
    { model, space }: Game,
    { operand, bound }: Target,
    maxWork: number,
    options: DecideOptions
): string[] {
    const parts = [...new Map(partsOf(operand).map(part => [quoted(model, part.span), part]))];
    const isReachable = (part: Formula): boolean | undefined =>
        withinWork(maxWork, options, decide => {
            const reach: Formula = { kind: 'shorthand', operator: 'EF', operands: [part], bound, span: part.span };
            const holds = (formula: Formula): boolean => decide(buildQuery(model, formula)).valid;
            const always = holds(reach);
            if (always || space.hasOneInitialState()) {
                return always;
            }
            // It fails in some initial state. To see that it fails in all, negate it, unless it names an equation.
            return namedEquations(part).length === 0 && holds({ kind: 'not', operand: reach, span: part.span })
                ? false
                : undefined;
        });
    const answers = parts.slice(0, MAX_PARTS).map(([, part]) => isReachable(part));
    const sentence = (answer: boolean | undefined, heading: string): string[] => {
        const texts = parts.filter((_, index) => index < MAX_PARTS && answers[index] === answer).map(([text]) => text);
        return texts.length === 0 ? [] : [`${heading}: ${texts.join(', ')}.`];
    };
    return [
        ...sentence(false, 'Out of reach even alone'),
        ...sentence(true, 'Reachable alone'),
        ...sentence(undefined, 'Not decided alone'),
        ...(parts.length > MAX_PARTS ? [`Only the first ${MAX_PARTS} of its ${parts.length} parts were tried.`] : [])
    ];
}
