// Reads the winner's strategy off the solved graph of a game (see model/games.ts).
//
// If the winner also wins a play that goes on for ever, it only has to stay among its winning states. Otherwise it has
// to make progress. The graph is then solved in synchronous rounds, a state's rank is the first round that gives it to
// the winner, and the winner acts only to reach a lower rank. Waiting never raises the rank, and every action of the
// loser's lowers it, so the play comes to its end.

import { History } from '../../checker/fixpoint/history.js';
import { Solver } from '../../checker/fixpoint/solver.js';
import { partWhere } from '../../checker/fixpoint/truth.js';
import type { DiscreteState } from '../../checker/space/discrete-states.js';
import { Evaluator } from '../../checker/space/evaluator.js';
import type { Edge, Graph, GraphNode } from '../../checker/space/graph.js';
import type { StateSpace } from '../../checker/space/state-space.js';
import { stepOf } from '../../concrete/firings.js';
import { playerOf } from '../../concrete/opponent.js';
import { toRunState } from '../../concrete/run-states.js';
import type { State } from '../../concrete/state.js';
import {
    STRATEGY_FORMAT,
    STRATEGY_VERSION,
    type Player,
    type Strategy,
    type StrategyRule,
    type StrategyState
} from '../../concrete/strategy.js';
import { ZERO } from '../../concrete/intervals.js';
import { tally } from '../../model/heap-tally.js';
import { allSubterms, type Goal, type Term } from '../../query/terms.js';
import type { Action } from '../../system/action.js';
import { UNBOUNDED } from '../../zones/bounds.js';
import type { Zone } from '../../zones/kernels.js';
import { EMPTY, hull, intersect, merge, past, subtract, unite, type Union } from '../../zones/unions.js';
import { initialStateIn } from '../guide.js';
import { shortZones } from './short-zones.js';

/** The strategy at one control state. Its zones are kept in the pool. */
interface Entry {
    /** Around all clock values that a play can have here. */
    context: Union;
    covered: Union;
    won: Union;
    waits: Union;
    /** By the edges of the action. */
    readonly moves: Map<string, { readonly action: Action; zones: Union }>;
    readonly next: Set<DiscreteState>;
}

/** A rough figure for the heap that an entry and its JSON take. */
const ENTRY_BYTES = 1500;

export class Synthesis {
    private readonly player: Player;
    private readonly goal: Goal;
    private readonly parts: Readonly<Record<'kept' | 'goal' | 'move', Term>>;
    private readonly forced: Term;
    private readonly history = new History();
    private readonly evaluator: Evaluator;
    private readonly entries = new Map<DiscreteState, Entry>();
    /** The round whose values the successors have. */
    private round = 0;

    /** The root of the graph is a game, or leads to one at once. The space has no reductions. */
    constructor(
        private readonly space: StateSpace,
        private readonly graph: Graph,
        private readonly isWon: boolean
    ) {
        this.player = isWon ? 'controller' : 'environment';
        this.goal = this.first.goal;
        const game = this.goal.fixpoint!.game!;
        const terms = allSubterms(this.goal.body);
        const termOf = (part: 'kept' | 'goal' | 'move'): Term => terms.find(term => term.formula === game[part])!;
        this.parts = { kept: termOf('kept'), goal: termOf('goal'), move: termOf('move') };
        this.forced = terms.find(term => term.kind === 'forced')!;
        this.evaluator = new Evaluator(space, (node, value) => this.partOf(node, value, this.round));
        new Solver(space, graph, { frontier: !isWon, history: this.history }).solve();
    }

    /** An initial state from which the strategy wins. */
    get start(): State {
        const { space, history, graph } = this;
        const [zone] = intersect(space.pool, this.partOf(graph[0], this.isWon, history.round), [space.initialZone]);
        return initialStateIn(space, zone);
    }

    strategy(): Strategy {
        const { history } = this;
        const nodes = this.graph.filter(node => node.goal === this.goal && history.truthAt(node, history.round));
        // A node's first round only gives it the value that the iteration starts from.
        const layers = this.mayGoOnForEver
            ? nodes.map(node => ({ node, round: history.round }))
            : nodes.flatMap(node =>
                  history
                      .roundsOf(node)
                      .slice(1)
                      .map(round => ({ node, round }))
              );
        layers.sort((a, b) => a.round - b.round).forEach(({ node, round }) => this.addRules(node, round));

        const reached = new Set([this.first.discrete]);
        for (const discrete of reached) {
            this.entries.get(discrete)?.next.forEach(next => reached.add(next));
        }
        return {
            format: STRATEGY_FORMAT,
            version: STRATEGY_VERSION,
            player: this.player,
            isMostPermissive: this.isMostPermissive,
            states: [...reached].flatMap(discrete => this.stateOf(discrete) ?? [])
        };
    }

    private get first(): GraphNode {
        let [node] = this.graph;
        while (!node.goal.fixpoint?.game) {
            node = node.edges![0].target;
        }
        return node;
    }

    private get mayGoOnForEver(): boolean {
        return this.goal.fixpoint!.greatest === this.isWon;
    }

    private get isMostPermissive(): boolean {
        return this.isWon && this.mayGoOnForEver;
    }

    /** Gives rules to the states that the winner has at this node in this round, unless they have some. */
    private addRules(node: GraphNode, round: number): void {
        const { evaluator, isWon, parts } = this;
        const { pool } = this.space;
        const mark = pool.draftCount;
        this.round = this.mayGoOnForEver ? round : round - 1;
        evaluator.moveToNode(node);
        const domain = evaluator.future(node.zone);
        const winning = node.delayed
            ? this.partOf(node, isWon, round)
            : evaluator.select(this.goal.body, domain, isWon);
        const entry = this.entryAt(node.discrete);
        const fresh = subtract(pool, winning, entry.covered);
        entry.context = this.keep([hull(pool, [...entry.context, domain])], entry.context);
        if (fresh.length > 0) {
            const over = isWon
                ? evaluator.select(parts.goal, domain, true)
                : evaluator.selectAll([parts.kept, parts.goal], domain, false);
            const open = subtract(pool, fresh, over);
            const idle = this.addMoves(node, entry, open, this.whereToAct(open, domain));
            const mayWait = this.isMostPermissive ? this.whereWaitingIsSafe(node, winning, domain) : EMPTY;
            entry.won = this.extend(entry.won, intersect(pool, fresh, over));
            entry.waits = this.extend(entry.waits, unite(pool, idle, intersect(pool, open, mayWait)));
            entry.covered = this.extend(entry.covered, winning);
        }
        pool.discardDrafts(mark);
    }

    /** To keep a goal from coming, the environment acts only where the controller would win if it did not. */
    private whereToAct(open: Union, domain: Zone): Union {
        if (this.isWon || !this.mayGoOnForEver) {
            return open;
        }
        const { pool } = this.space;
        const threats = [this.parts.goal, this.parts.move].flatMap(term => this.evaluator.select(term, domain, true));
        return intersect(pool, open, past(pool, threats, domain));
    }

    /** Records the winner's actions from `acting`, and where all actions lead. Returns the open states that have none. */
    private addMoves(node: GraphNode, entry: Entry, open: Union, acting: Union): Union {
        const { pool, query } = this.space;
        let idle = open;
        for (const edge of node.edges!) {
            const { action } = edge.transform;
            if (!action || edge.target.goal !== this.goal) {
                continue;
            }
            const isOwn = playerOf(query.model, action.edges) === this.player;
            const sources = isOwn && !this.isMostPermissive ? intersect(pool, acting, idle) : open;
            const zones = this.leadingToWin(edge, sources);
            if (zones.length > 0) {
                entry.next.add(edge.target.discrete);
            }
            if (zones.length > 0 && isOwn) {
                const move = entry.moves.get(action.edges.join()) ?? { action, zones: EMPTY };
                move.zones = this.extend(move.zones, zones);
                entry.moves.set(action.edges.join(), move);
                idle = subtract(pool, idle, zones);
            }
        }
        return idle;
    }

    private leadingToWin({ transform, permutation, target }: Edge, sources: Union): Union {
        const { space } = this;
        const guarded = sources.map(zone => space.pool.restrict(zone, transform.guard)).filter(zone => zone !== 0);
        return this.partOf(target, this.isWon, this.round)
            .flatMap(wanted => guarded.map(zone => space.before(wanted, transform, permutation, zone)))
            .filter(zone => zone !== 0);
    }

    /** Where some time can pass among the winning states, or the environment has to move. */
    private whereWaitingIsSafe(node: GraphNode, winning: Union, domain: Zone): Union {
        const { pool, discreteStates } = this.space;
        const delaying = discreteStates.invariantOf(node.discrete).urgent ? EMPTY : winning;
        const justBefore = delaying.flatMap(zone => {
            // A short delay leads into the zone from where its lower bounds are reached, and its upper bounds not yet.
            const before = pool.draftOf(domain);
            for (let i = 0; i < pool.dimension; i++) {
                for (let j = 0; j < pool.dimension; j++) {
                    const bound = pool.boundOf(zone, i, j);
                    if (
                        i !== j &&
                        bound !== UNBOUNDED &&
                        !pool.kernels.constrain(before, i, j, justBeforeBound(i, j, bound))
                    ) {
                        return [];
                    }
                }
            }
            return [before];
        });
        return unite(pool, justBefore, this.evaluator.select(this.forced, domain, true));
    }

    private stateOf(discrete: DiscreteState): StrategyState | undefined {
        const entry = this.entries.get(discrete);
        if (!entry) {
            return undefined;
        }
        const { space } = this;
        const { model } = space.query;
        const [context] = entry.context;
        const rules: StrategyRule[] = [...entry.moves.values()].map(({ action, zones }) => ({
            zones: shortZones(space, zones, context),
            action: stepOf(model, action)
        }));
        if (entry.waits.length > 0) {
            rules.unshift({ zones: shortZones(space, entry.waits, context), action: 'wait' });
        }
        const values = [...space.discreteStates.read(discrete)].slice(0, -1);
        const { locations, control } = toRunState(model, { control: values, clocks: model.clocks.map(() => ZERO) });
        return { ...(locations && { locations }), control, rules, won: shortZones(space, entry.won, context) };
    }

    private entryAt(discrete: DiscreteState): Entry {
        if (!this.entries.has(discrete)) {
            tally(ENTRY_BYTES);
            this.entries.set(discrete, {
                context: EMPTY,
                covered: EMPTY,
                won: EMPTY,
                waits: EMPTY,
                moves: new Map(),
                next: new Set()
            });
        }
        return this.entries.get(discrete)!;
    }

    private extend(kept: Union, drafts: Union): Union {
        const { pool } = this.space;
        return drafts.length === 0 ? kept : this.keep(merge(pool, unite(pool, kept, drafts)), kept);
    }

    /** Keeps a copy of the drafts in the place of the `old` zones. */
    private keep(drafts: Union, old: Union): Union {
        const { pool } = this.space;
        const kept = drafts.map(zone => pool.keep(zone));
        old.forEach(zone => pool.free(zone));
        return kept;
    }

    /** A node that was never solved counts against the winner. */
    private partOf(node: GraphNode, value: boolean, round: number): Union {
        const truth = this.history.truthAt(node, round);
        if (truth) {
            return partWhere(this.space.pool, truth, value, node.zone);
        }
        return value === this.isWon ? EMPTY : [node.zone];
    }
}

/** Makes a lower bound weak and an upper bound strict. A difference does not change as time passes. */
function justBeforeBound(i: number, j: number, bound: number): number {
    if (i === 0) {
        return bound | 1;
    }
    return j === 0 ? bound & ~1 : bound;
}
