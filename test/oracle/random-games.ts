// Random games, and random plays against their strategies.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import Fraction from 'fraction.js';
import { seededRandom } from '../../server/src/checker/space/random.ts';
import { valueOf } from '../../server/src/concrete/atoms.ts';
import { contains, earliest, latest, ZERO } from '../../server/src/concrete/intervals.ts';
import { Opponent } from '../../server/src/concrete/opponent.ts';
import { fromRunState } from '../../server/src/concrete/run-states.ts';
import { advance } from '../../server/src/concrete/simulator.ts';
import { allowedDelays } from '../../server/src/concrete/state.ts';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { compare } from '../../server/src/model/conditions.ts';
import { gameOf } from '../../server/src/model/games.ts';
import { systemOf } from '../../server/src/system/system-of.ts';
import { check } from '../support/check.ts';
import { ORDERS, pick, rarely, record, upTo, weighted } from './arbitraries.ts';
import { GameRegions } from './game-regions.ts';
import { print } from './print.ts';
import { recycleKernels } from './recycling.ts';

const PLAYS = 4;
const MOVES = 30;

/** The systems, with some transitions given to the environment, and a game in the place of their equations. */
export function gamesOver(systems) {
    return systems.chain(system => {
        const test = record({
            kind: fc.constant('test'),
            p: fc.constant(Object.keys(system.controls)[0]),
            op: pick(['==', '!=']),
            k: upTo(2)
        });
        const clock = record({ kind: fc.constant('clock'), x: pick(system.clocks), op: pick(ORDERS), k: upTo(1) });
        const plain = weighted([3, test], [2, record({ kind: pick(['and', 'or']), a: test, b: clock })]);
        const bound =
            system.clocks.length > 2 ? fc.constant(undefined) : rarely(record({ op: pick(ORDERS), k: upTo(2) }));
        const game = record({ kind: pick(['AG', 'AF', 'AU']), a: plain, b: plain, bound }).map(f => ({
            kind: 'Control',
            a: { ...f, b: f.kind === 'AU' ? f.b : undefined }
        }));
        const body = weighted([6, game], [1, record({ kind: pick(['not', 'AG', 'EF']), a: game })]);
        const marks = fc.array(fc.boolean(), {
            minLength: system.transitions.length,
            maxLength: system.transitions.length
        });
        return fc.tuple(body, marks).map(([formula, isEnvironments]) => ({
            ...system,
            transitions: system.transitions.map((t, index) => ({ ...t, uncontrollable: isEnvironments[index] })),
            equations: [{ name: 'X', block: 1, sign: 'nu', body: formula }]
        }));
    });
}

/** Compares the verdict with the region graph's, and plays the strategy. Gives the kinds of things that it met. */
export function auditGame(system) {
    recycleKernels();
    const { text } = print(system);
    const { verdict } = new GameRegions(system);
    if (verdict === 'error') {
        return [];
    }
    const { model } = readPesText(text);
    const result = check(model);
    assert.deepEqual([result.verdict, result.runError], [verdict, undefined], text);
    assert.ok(verdict === 'valid' || result.run, text);
    const game = gameOf(model, 0);
    if (!game) {
        return [verdict];
    }
    assert.equal(result.strategy.player, verdict === 'valid' ? 'controller' : 'environment', text);
    if (verdict === 'valid' && !game.bound && game.operator !== 'AU') {
        assert.equal(checkUnder(model, game, game.operator, game.operands[0]), 'valid', text);
        const broken = { kind: 'not', operand: game.operands[0], span: game.span };
        assert.equal(checkUnder(model, game, game.operator === 'AG' ? 'EF' : 'EG', broken), 'invalid', text);
    }
    const isStartKnown = result.run !== undefined || system.initially === undefined;
    const start = result.run ? fromRunState(model, result.run.states[0]) : undefined;
    const endings = Array.from({ length: isStartKnown ? PLAYS : 0 }, (_, seed) => {
        try {
            return playAtRandom(model, game, result.strategy, seed, start);
        } catch (error) {
            throw new Error(`${text}\n${JSON.stringify(result.strategy)}`, { cause: error });
        }
    });
    return [verdict, ...result.reductions, ...endings];
}

/** The verdict on a query under the game's strategy. Only networks have the words for that. */
function checkUnder(model, game, operator, operand) {
    const { span } = game;
    const query = {
        kind: 'shorthand',
        operator,
        operands: [operand],
        countsTimelocks: operator === 'AF' || operator === 'EG',
        span
    };
    const body = { kind: 'under', name: 'S', game, operand: query, span };
    const { verdict, runError } = check({ ...model, equations: [{ ...model.equations[0], body }] });
    assert.equal(runError, undefined, model.source);
    return verdict;
}

/** Plays at random against the strategy. The formula itself judges each state, not the strategy. */
export function playAtRandom(
    model,
    game,
    strategy,
    seed,
    start = { control: systemOf(model).starts[0], clocks: model.clocks.map(() => ZERO) }
) {
    const random = seededRandom(Math.imul(seed + 1, 0x9e3779b1));
    const opponent = new Opponent(model, strategy);
    const isController = strategy.player === 'controller';
    const mustEnd = isController === (game.operator === 'AF' || game.operator === 'AU');
    const someDelay = delays => {
        const [first, last] = [earliest(delays), latest(delays, delays.from.add(3))];
        const candidates = [
            delays.from,
            first,
            last,
            first.add(last).div(2),
            first.add(new Fraction(1, 3)),
            delays.to ?? last
        ];
        const allowed = candidates.filter(delay => contains(delays, delay));
        return allowed[random(allowed.length)];
    };
    let state = { ...start, clocks: [...start.clocks, ZERO] };
    for (let moves = 0; moves < (mustEnd ? 50 : 1) * MOVES; moves++) {
        assert.ok(opponent.covers(state), 'the strategy has no rule');
        const choices = opponent.otherFirings(state);
        const due = opponent.planAt(state);
        const choice = choices[random(Math.max(1, choices.length + (due ? 1 : 0)))];
        const wanted = someDelay(choice?.delays ?? allowedDelays(model, state));
        const plan = choice ? opponent.interruption(state, wanted, true) : due;
        const { firing, delay } = plan ?? { firing: choice, delay: wanted };
        const steps = opponent.hasWon(state) ? [] : advance(model, state, delay, firing);
        // The play may pass its end within the delay, so the moments of the delay are judged in order.
        const winner = winnerDuring(model, game, state, opponent.hasWon(state) ? ZERO : delay);
        if (winner) {
            assert.equal(winner, strategy.player);
            return `${winner} wins`;
        }
        assert.ok(!opponent.hasWon(state) && (firing || !plan), 'the strategy claims a win that is none');
        if (!firing) {
            break;
        }
        state = steps.at(-1).state;
    }
    assert.ok(!mustEnd, 'the strategy makes no progress');
    return `${strategy.player} holds out`;
}

function winnerDuring(model, { operator, operands, bound }, state, delay) {
    // The atoms change only where some clock has a whole value.
    const wholes = state.clocks.flatMap(value =>
        Array.from({ length: Number(delay.ceil()) + 1 }, (_, more) => value.ceil().add(more).sub(value))
    );
    const cuts = [...wholes.filter(moment => moment.lt(delay)), delay].sort((a, b) => a.compare(b));
    for (const moment of cuts.flatMap((cut, index) => [cut.add(cuts[index - 1] ?? cut).div(2), cut])) {
        const clocks = state.clocks.map((value, clock) => (clock === 0 ? ZERO : value.add(moment)));
        const [first, last] = [operands[0], operands.at(-1)].map(part => valueOf(model, part, { ...state, clocks }));
        const timeIs = op => !bound || compare(clocks.at(-1).compare(bound.value), op, 0);
        if (operator !== 'AG' && last && timeIs(bound?.op)) {
            return 'controller';
        }
        const isLate = bound && !bound.op.startsWith('>') && !timeIs(bound.op === '<' ? '<' : '<=');
        if (operator === 'AG' ? !first && timeIs(bound?.op) : isLate || (operator !== 'AF' && !first)) {
            return 'environment';
        }
    }
    return undefined;
}
