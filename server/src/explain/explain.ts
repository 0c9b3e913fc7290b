// Turns a decision into a run. It shortens the evidence, plays the game of game.ts on it, words the ending, and
// replays the result on the model as written.

import type { Decision, Evidence } from '../checker/decide.js';
import { LimitReached } from '../model/limits.js';
import { Tier, type Goal, type Query, type Term } from '../query/terms.js';
import { graphOfPath } from '../checker/space/graph.js';
import { bestWalk, hasFractions, MAX_RUN_STEPS } from './best-walk.js';
import { allowedDelays, type State } from '../concrete/state.js';
import { branchingEnd, deadlineEnd, loopEnd, settledEnd } from './endings.js';
import { fairRun, noFairRunEnd } from './fair-endings.js';
import { Game, type Position } from './game.js';
import { GraphGuide, guideWithoutChoices } from './guide.js';
import { Regions } from '../concrete/regions.js';
import { findReplayFault } from '../concrete/replay.js';
import { timesOf, toRunState } from '../concrete/run-states.js';
import { placeOf, type Run, type RunEnd } from '../concrete/run.js';
import { runAlong, takeDelay, withJoinedDelays, type TakenStep } from '../concrete/taken-steps.js';
import { shortened } from './shorten.js';
import type { Walk } from './walk.js';
import { isZeno } from './zeno.js';

/** There is a verdict, but no run to show for it. The message says why. */
export class NoRun extends Error {}

export function describeRunError(error: unknown): string {
    if (error instanceof LimitReached) {
        return `The verdict stands, but ${error.message} before its run was found.`;
    }
    return error instanceof NoRun
        ? error.message
        : `Internal error, please report it: ${error instanceof Error ? error.message : String(error)}`;
}

export interface ExplainOptions {
    /** At each point where the run branches, the number of the branch to follow. It ends at the first point left over. */
    readonly branches: readonly number[];
    readonly tick: () => void;
}

export interface Explanation {
    readonly run: Run;
    readonly game: Game;
    /** The play since the last fork. */
    readonly walk: Walk;
    /** The steps up to that fork and through it. */
    readonly before: readonly TakenStep[];
    /** The goal whose loop or deadline ends the run. */
    readonly goal: Goal;
}

/** The run behind a verdict, replayed and found sound. Undefined for a valid verdict that rests on all runs, not on one. */
export function explain(decision: Decision, options: ExplainOptions): Run | undefined {
    return explainFully(decision, options)?.run;
}

export function explainFully(decision: Decision, { branches, tick }: ExplainOptions): Explanation | undefined {
    if (decision.valid && !mayRestOnOneRun(decision.space.query)) {
        return undefined;
    }
    const { game, start, first } = firstWalk(decision, shortened(decision), tick);
    const isEndless = first.outcome.kind === 'loop' || (first.outcome.kind === 'settled' && first.outcome.waits);
    if (decision.valid && !first.chose && !isEndless) {
        return undefined;
    }
    let before: TakenStep[] = [];
    let walk = first;
    let boundStart = first.boundStart ?? 0;
    for (const choice of branches) {
        const branch = walk.outcome.kind === 'branches' ? walk.outcome.branches[choice] : undefined;
        if (!branch) {
            throw new NoRun(`The run has no branch ${choice + 1} at that point.`);
        }
        before = [...before, ...walk.takenSteps, ...branch.takenSteps];
        walk = walkFrom(game, branch.position, tick);
        boundStart = walk.boundStart === undefined ? boundStart : before.length + walk.boundStart;
    }
    const regions = new Regions(game.space.query);
    const run = assemble(game, regions, start.state, before, walk, boundStart);
    const idle = walk.outcome.kind === 'loop' ? walk.outcome.idle : [];
    // A run into the crashed state is cut short by its caller, and shows no state of the model at its end.
    const fault = walk.takenSteps.some(taken => taken.fault)
        ? undefined
        : findReplayFault(game.model, run, (a, b) => regions.keyOf(a, idle) === regions.keyOf(b, idle));
    if (fault) {
        throw new Error(`The run that was found does not replay: ${fault}.`);
    }
    return { run, game, walk, before, goal: walk.outcome.kind === 'loop' ? walk.outcome.goal : walk.last.goal };
}

/** Whether, to make the root true, a delay or a transition is picked before all of them have to be considered. */
export function mayRestOnOneRun({ root }: Query): boolean {
    const reached = new Set([root.body]);
    for (const term of reached) {
        if (term.kind === 'wait' ? term.able : (term.kind === 'time' || term.kind === 'act') && !term.universal) {
            return true;
        }
        termsBeforeAnyStep(term).forEach(inner => reached.add(inner));
    }
    return false;
}

/** The terms that a play can go on to with no delay or transition. A conjunction's open operands hide its others. */
function termsBeforeAnyStep(term: Term): readonly Term[] {
    if (term.kind === 'jump') {
        return [term.target.body];
    }
    if (term.kind !== 'junction') {
        return [];
    }
    const open = term.operands.filter(operand => operand.tier === Tier.Open);
    return term.universal && open.length > 0 ? open : term.operands;
}

function walkFrom(game: Game, from: Position, tick: () => void): Walk {
    const walk = bestWalk(game, from, tick);
    if (!walk) {
        throw new NoRun(`The run has more than ${MAX_RUN_STEPS.toLocaleString('en-US')} steps, which is the limit.`);
    }
    return walk;
}

function firstWalk(
    { space, valid }: Decision,
    evidence: Evidence,
    tick: () => void
): { game: Game; start: Position; first: Walk } {
    const play = (guide: Game['guide']): ReturnType<typeof firstWalk> => {
        const game = new Game(space, guide, valid);
        const start = game.start();
        return { game, start, first: walkFrom(game, start, tick) };
    };
    if (evidence.kind !== 'path') {
        return play(
            evidence.kind === 'graph' ? new GraphGuide(space, evidence.graph, valid) : guideWithoutChoices(space)
        );
    }
    const graph = graphOfPath(space, evidence.path);
    const plain = play(new GraphGuide(space, graph, valid, { only: valid }));
    const whole = hasFractions(plain.first)
        ? new GraphGuide(space, graph, valid, { only: valid, wholeDelays: true })
        : undefined;
    return whole && whole.starts.length > 0 ? play(whole) : plain;
}

function assemble(
    game: Game,
    regions: Regions,
    initial: State,
    before: readonly TakenStep[],
    walk: Walk,
    boundStart: number
): Run {
    const { model } = game;
    const { outcome, last } = walk;
    const all = [...before, ...walk.takenSteps];
    // Delays are joined, but not across the state in which a loop or a time bound begins.
    let cut = all.length;
    if (outcome.kind === 'loop') {
        cut = before.length + outcome.start;
    } else if (outcome.kind === 'deadline') {
        cut = boundStart;
    }
    const lead = withJoinedDelays(all.slice(0, cut));
    let takenSteps = [...lead, ...withJoinedDelays(all.slice(cut))];
    let end: RunEnd;
    if (outcome.kind === 'loop') {
        const fixpoint = outcome.goal.fixpoint!;
        const approach = before.length + (walk.entries.get(outcome.goal)?.stepsBefore ?? 0);
        const fair = fixpoint.fair && fairRun(model, fixpoint, initial, all.slice(0, cut), all.slice(cut), approach);
        takenSteps = fair?.takenSteps ?? takenSteps;
        end =
            fair?.end ?? loopEnd(game, outcome.goal, last.state, lead.length, takenSteps.length, isZeno(regions, walk));
        const idleClocks = outcome.idle.flatMap(clock => model.clocks[clock] ?? []);
        end = idleClocks.length > 0 ? { ...end, idleClocks } : end;
    } else if (last.goal.fixpoint?.fair) {
        end = noFairRunEnd(model, last.goal.fixpoint, last.state);
    } else if (outcome.kind === 'deadline') {
        end = deadlineEnd(game, walk, outcome.deadline, lead.length, timesOf(lead.map(({ step }) => step)).at(-1)!);
    } else if (outcome.kind === 'branches') {
        end = branchingEnd(
            game,
            walk,
            outcome.branches.map(({ label, span }) => ({ label, ...placeOf(span) }))
        );
    } else {
        end = settledEnd(game, walk);
        const remaining =
            end.kind === 'stuck' && last.term.kind === 'time' && !last.term.relative
                ? allowedDelays(model, last.state)
                : undefined;
        if (remaining?.to?.gt(0) && !remaining.toOpen) {
            takenSteps = withJoinedDelays([...takenSteps, takeDelay(last.state, remaining.to)]);
        }
    }
    const run = { ...runAlong(model, toRunState(model, initial), takenSteps), end };
    return outcome.kind === 'deadline'
        ? { ...run, deadline: { start: lead.length, bound: outcome.deadline.late.bound } }
        : run;
}
