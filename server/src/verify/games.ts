// What follows the verdict on a game: the warnings, the winner's strategy, and for a lost game a run.

import { decide, tickOf, type DecideOptions, type Decision, type Monitor } from '../checker/decide.js';
import { Explorer } from '../checker/fixpoint/explorer.js';
import type { Graph } from '../checker/space/graph.js';
import type { Strategy } from '../concrete/strategy.js';
import { describeRunError, NoRun } from '../explain/explain.js';
import { lostPlay } from '../explain/games/lost-play.js';
import { Synthesis } from '../explain/games/synthesis.js';
import type { Formula, GameFormula } from '../model/formula.js';
import { isSafetyGame } from '../model/games.js';
import type { Model } from '../model/model.js';
import { buildQuery } from '../query/build-query.js';
import { extremeConstants } from './divergence.js';
import { withoutFalseFaults } from './runtime-errors.js';
import { withinWork } from './side-checks.js';
import type { Caveat, Verification, VerifyOptions } from './verification.js';

/** In zone operations, beyond a multiple of the verdict's own: what the question behind a warning may take. */
const WARNING_WORK = 2_000_000;

const STOPS_TIME: Caveat = {
    code: 'timelock',
    message:
        'The controller wins only by keeping time from passing: it has to steer into a timelock, or to act infinitely often in a finite time (a Zeno loop).'
};
const STRICT_INVARIANT: Caveat = {
    code: 'timelock',
    message:
        "The controller loses because a strict invariant forces nothing: the bound of 'x < k' is never reached, so the environment need not move. With 'x <= k' it has to."
};

/** `root` is the formula that was decided, and consists of the game. */
export function explainGame(
    root: Formula,
    game: GameFormula,
    decision: Decision,
    options: VerifyOptions
): Pick<Verification, 'caveat' | 'strategy' | 'run' | 'runError'> {
    const { pool } = decision.space;
    const side: DecideOptions = {
        reduce: options.reduce,
        monitor: (_, zoneBytes) => options.monitor(decision.states, pool.bytes + zoneBytes),
        faults: 'drop'
    };
    const caveat = findCaveat(root, game, decision, WARNING_WORK + (options.trace ? 10 * pool.work : 0), side);
    if (!options.trace) {
        return { caveat };
    }
    try {
        const plain =
            decision.space.reductions.names.length === 0
                ? decision
                : decide(decision.space.query, { ...side, reduce: false });
        const { space, valid } = plain;
        if (valid && space.system.starts.length > 1) {
            throw new NoRun('The verdict stands, but a strategy needs a model with one initial control state.');
        }
        const synthesis = new Synthesis(space, graphFor(plain, game), valid);
        const strategy = synthesis.strategy();
        const run = valid
            ? undefined
            : lostPlay(space.query, game, strategy, synthesis.start, tickOf(plain, options.monitor));
        return { caveat, strategy, run };
    } catch (error) {
        return { caveat, runError: describeRunError(error) };
    }
}

/** The controller's strategy, or undefined if it loses. It may throw a `RuntimeError`, or reach a limit. */
export function winningStrategy(model: Model, game: GameFormula, monitor: Monitor): Strategy | undefined {
    const query = buildQuery(model, game);
    const decision = withoutFalseFaults(model, { reduce: false, monitor }, false, sound => decide(query, sound));
    return decision.valid ? new Synthesis(decision.space, graphFor(decision, game), true).strategy() : undefined;
}

/** A part of the graph may settle the verdict, but the most permissive strategy needs all of it. */
function graphFor({ space, valid, evidence }: Decision, game: GameFormula): Graph {
    const isEnough = (graph: Graph): boolean =>
        !(valid && isSafetyGame(game)) || graph.every(node => node.edges ?? node.coveredBy);
    if (evidence.kind === 'graph' && isEnough(evidence.graph)) {
        return evidence.graph;
    }
    const explorer = new Explorer(space, 'breadth');
    explorer.run(Infinity);
    return explorer.graph();
}

function findCaveat(
    root: Formula,
    game: GameFormula,
    decision: Decision,
    maxWork: number,
    options: DecideOptions
): Caveat | undefined {
    const { valid, space } = decision;
    if (space.pool.work > maxWork) {
        // The second game is seldom easier than the first.
        return undefined;
    }
    const verdictWith = (rules: Parameters<typeof buildQuery>[2]): boolean | undefined =>
        withinWork(maxWork, options, decideHere => decideHere(buildQuery(space.query.model, root, rules)).valid);
    if (valid) {
        const period = extremeConstants(space.query).at(-1)!;
        return isSafetyGame(game) && verdictWith({ timeDivergesIn: { game, period } }) === false
            ? STOPS_TIME
            : undefined;
    }
    return meetsStrictInvariant(decision) && verdictWith({ strictBoundsForce: true }) ? STRICT_INVARIANT : undefined;
}

function meetsStrictInvariant({ space, evidence }: Decision): boolean {
    const graph = evidence.kind === 'graph' ? evidence.graph : [];
    const invariants = new Set(
        graph.map(({ discrete }) => space.system.invariantAt(space.discreteStates.read(discrete)))
    );
    return [...invariants].some(({ constraints }) => constraints.some(({ op }) => op === '<'));
}
