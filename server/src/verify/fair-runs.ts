// What a user should know about fairness: that no run is fair, or that a counterexample is not.

import type { DecideOptions } from '../checker/decide.js';
import { Stretch } from '../concrete/demands.js';
import type { Explanation } from '../explain/explain.js';
import { allSubformulas, type Formula, type ActionSet, type Demand, type Fairness } from '../model/formula.js';
import { processCountOf, type Model } from '../model/model.js';
import { equationsBehind } from '../model/rewrite.js';
import type { Span } from '../model/span.js';
import { buildQuery } from '../query/build-query.js';
import { withinWork } from './side-checks.js';

/** How fairness would rule out a counterexample. */
export interface FairnessAdvice {
    readonly message: string;
    /** None if the run is only a Zeno loop. */
    readonly demands: readonly string[];
    /** The operator that the run refutes. */
    readonly span: Span;
    /** The `\Fair` around it, if there is one. */
    readonly fairSpan?: Span;
}

/** A process that never moves again, with the weakest demand that the run thus breaks. */
interface Starved {
    readonly name: string;
    readonly kind: 'weak' | 'strong';
}

const MAX_PROCESSES_NAMED = 4;

/** The sets of demands that the equation depends on, each once. */
export function fairnessesOf(model: Model, equation: number): Fairness[] {
    const all = equationsBehind(model, equation)
        .flatMap(each => allSubformulas(model.equations[each].body))
        .flatMap(part => (part.kind === 'shorthand' ? (part.fairness ?? []) : []));
    return [...new Map(all.map(fairness => [fairness.demands.map(({ text }) => text).join(), fairness])).values()];
}

/** A warning if no fair run starts in some initial state. `maxWork` is for each check. */
export function warnOfNoFairRun(
    model: Model,
    fairness: Fairness,
    span: Span,
    maxWork: number,
    options: DecideOptions
): string | undefined {
    const hasRun = (demands: readonly Demand[]): boolean | undefined => {
        const operands: Formula[] = [{ kind: 'constant', value: true, span }];
        const formula: Formula = { kind: 'shorthand', operator: 'EG', operands, fairness: { demands }, span };
        return withinWork(maxWork, options, decide => decide(buildQuery(model, formula)).valid);
    };
    const { demands } = fairness;
    const exists = hasRun(demands);
    if (exists !== false) {
        return exists
            ? undefined
            : 'A limit stopped the search for a fair run. If there is none, the verdict says nothing.';
    }
    const warning = 'No fair run starts in an initial state, so the verdict says nothing';
    if (demands.length === 0 || hasRun([]) === false) {
        return `${warning}: there is no run on which time grows without bound.`;
    }
    const culprit = demands.length === 1 ? demands[0] : demands.find(demand => hasRun([demand]) === false);
    return `${warning}: no run meets ${culprit ? `'${culprit.text}'` : 'all the demands together'}.`;
}

/** For a counterexample that goes on for ever, if it is a Zeno loop or leaves out a process that is ready to move. */
export function adviseFairness({ run, game, walk, goal }: Explanation, isQuery: boolean): FairnessAdvice | undefined {
    const { model } = game;
    const shorthand = goal.fixpoint?.shorthand;
    const isEndless = run.end.kind === 'loop' || run.end.kind === 'diverges';
    const isInevitable = shorthand !== undefined && ['AF', 'AU', 'EG'].includes(shorthand.operator);
    if (!isEndless || !isInevitable || goal.fixpoint!.greatest !== game.claim) {
        return undefined;
    }
    // No demand excuses a missed deadline, and a process that waits for ever misses it.
    const starved = goal.fixpoint!.deadline ? [] : starvedProcesses(model, walk, run.end.kind === 'loop');
    if (starved.length === 0 && !run.end.zeno) {
        return undefined;
    }
    const demands = starved.map(({ name, kind }) => `${kind} ${name}`);
    const listed =
        demands.slice(0, MAX_PROCESSES_NAMED).join(', ') + (demands.length > MAX_PROCESSES_NAMED ? ', …' : '');
    const cause =
        starved.length > 0
            ? `The counterexample never lets ${describeStarved(starved)}.`
            : 'The counterexample is a Zeno loop.';
    const inEquation = shorthand.fairness
        ? `add '${listed}' to the demands`
        : `put \\${shorthand.operator} inside \\Fair${listed && `[${listed}]`}(…)`;
    const remedy = isQuery ? `write 'fair: ${listed || 'often true'}' in the query's comment` : inEquation;
    const message = `${cause} To leave out such runs, ${remedy}.`;
    return { message, demands, span: shorthand.span, fairSpan: shorthand.fairness?.span };
}

function describeStarved(starved: readonly Starved[]): string {
    const names = starved.map(({ name }) => name);
    const readiness = starved.every(({ kind }) => kind === 'weak') ? 'stays ready' : 'is ready again and again';
    if (names.length === 1) {
        return `${names[0]} move, though it ${readiness}`;
    }
    const named = names.slice(0, Math.min(MAX_PROCESSES_NAMED, names.length - 1));
    const rest = names.length - named.length;
    return `${named.join(', ')} or ${rest === 1 ? names.at(-1) : `${rest} others`} move, though each ${readiness}`;
}

function starvedProcesses(model: Model, { takenSteps, outcome, last }: Explanation['walk'], loops: boolean): Starved[] {
    const repeated = loops && outcome.kind === 'loop' ? takenSteps.slice(outcome.start) : [];
    const stretch = new Stretch(model, [], last.state, repeated);
    return model.controls.slice(0, processCountOf(model)).flatMap(({ name }, process) => {
        const actions: ActionSet = { kind: 'processes', processes: [process] };
        if (stretch.stepTaking(actions) >= 0 || stretch.stepWhereEnabled(actions, true) < 0) {
            return [];
        }
        return [{ name, kind: stretch.stepWhereEnabled(actions, false) < 0 ? 'weak' : 'strong' }];
    });
}
