// The run of a lost game: one play in which the environment keeps to its strategy, and the controller tries each
// control state once.

import { describeEnding } from '../../concrete/play-endings.js';
import { canMove, type PossibleFiring } from '../../concrete/firings.js';
import { earliest, latest, ZERO } from '../../concrete/intervals.js';
import { Opponent } from '../../concrete/opponent.js';
import { Regions } from '../../concrete/regions.js';
import { findReplayFault } from '../../concrete/replay.js';
import { endAbout } from '../../concrete/run-end.js';
import { timesOf, toRunState } from '../../concrete/run-states.js';
import type { Run, RunEnd } from '../../concrete/run.js';
import { advance } from '../../concrete/simulator.js';
import { allowedDelays, canWaitForEver, type State } from '../../concrete/state.js';
import type { Strategy } from '../../concrete/strategy.js';
import { runAlong, withJoinedDelays, type TakenStep } from '../../concrete/taken-steps.js';
import type { GameFormula } from '../../model/formula.js';
import { isSafetyGame } from '../../model/games.js';
import type { Model } from '../../model/model.js';
import type { Query } from '../../query/terms.js';

/** If a goal has to come, a play may take very long to come round. It is cut off after this many steps. */
const MAX_STEPS_WITHOUT_GOAL = 200;

export function lostPlay(query: Query, game: GameFormula, strategy: Strategy, start: State, tick: () => void): Run {
    const { model } = query;
    const regions = new Regions(query);
    const environment = new Opponent(model, strategy);
    const takenSteps: TakenStep[] = [];
    const stepsTo = new Map<string, number>();
    const visited = new Set<string>();
    let state = start;
    const finish = (kind: RunEnd['kind'], message: string, more: Partial<RunEnd> = {}): Run => {
        const subject = kind === 'state' && environment.hasWon(state) ? game.operands[0] : game.operands.at(-1)!;
        const end = { ...endAbout(kind, model, subject, state, message), ...more };
        const steps = kind === 'loop' ? takenSteps : withJoinedDelays(takenSteps);
        const run = { ...runAlong(model, toRunState(model, start), steps), end };
        // The time of the game is no part of a run's states.
        const keyOf = (at: State): string =>
            regions.keyOf({ ...at, clocks: [...at.clocks, ...state.clocks.slice(at.clocks.length)] });
        const fault = findReplayFault(model, run, (a, b) => keyOf(a) === keyOf(b));
        if (fault) {
            throw new Error(`The play that was found does not replay: ${fault}.`);
        }
        return run;
    };

    while (!environment.hasWon(state)) {
        tick();
        const loopStart = isSafetyGame(game) ? undefined : stepsTo.get(regions.keyOf(state));
        if (loopStart !== undefined) {
            const zeno = timesOf(takenSteps.slice(loopStart).map(({ step }) => step))
                .at(-1)!
                .equals(0);
            const steps =
                loopStart + 1 === takenSteps.length
                    ? `step ${loopStart + 1}`
                    : `steps ${loopStart + 1} to ${takenSteps.length}`;
            const repeats = `The play can repeat ${steps} for ever${zeno ? ' in no time (a Zeno loop)' : ''}.`;
            return finish('loop', `${repeats} ${describeEnding(model, game, 'goes on')}`, { loopStart, zeno });
        }
        if (!isSafetyGame(game) && takenSteps.length > MAX_STEPS_WITHOUT_GOAL) {
            return finish('state', describeEnding(model, game, 'goes on'));
        }
        stepsTo.set(regions.keyOf(state), takenSteps.length);
        visited.add(state.control.join());
        const next = nextSteps(model, environment, state, visited);
        if (!next) {
            const last = allowedDelays(model, state)!;
            takenSteps.push(...advance(model, state, last.to && !last.toOpen ? last.to : ZERO)!);
            state = takenSteps.at(-1)?.state ?? state;
            if (canWaitForEver(model, state)) {
                return finish('diverges', describeEnding(model, game, 'waits for ever'));
            }
            return finish(canMove(model, state) ? 'state' : 'stuck', describeEnding(model, game, 'runs out', state));
        }
        takenSteps.push(...next);
        state = next.at(-1)!.state;
    }
    return finish('state', describeEnding(model, game, 'environment has won', state));
}

/** Undefined if neither player moves any more. */
function nextSteps(
    model: Model,
    environment: Opponent,
    state: State,
    visited: ReadonlySet<string>
): TakenStep[] | undefined {
    const soonest = ({ delays }: PossibleFiring): State['clocks'][number] =>
        delays.fromOpen ? earliest(delays) : delays.from;
    const choices = environment
        .otherFirings(state)
        .filter(firing => !environment.interruption(state, soonest(firing), true));
    const untried = choices.find(({ control }) => !visited.has(control.join()));
    if (untried) {
        return advance(model, state, soonest(untried), untried);
    }
    const plan = environment.planAt(state);
    if (plan) {
        return advance(model, state, plan.delay, plan.firing);
    }
    // Where time runs out, the controller must move if it can.
    const end = allowedDelays(model, state)!.to;
    const due = choices.find(({ delays }) => end && delays.to?.equals(end));
    return due && advance(model, state, latest(due.delays, ZERO), due);
}
