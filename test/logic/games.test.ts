import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bound, check, checkAll, format, lint } from '../../server/src/api/library.js';
import { gameOf } from '../../server/src/model/games.ts';
import { tableOf } from '../../server/src/concrete/strategy-table.ts';
import { auditGame, gamesOver, playAtRandom } from '../oracle/random-games.ts';
import { chosenOf, seedsFor } from '../oracle/settings.ts';
import { FAMILIES } from '../oracle/systems.ts';
import { modelOf } from '../support/check.ts';

const CROSSING = fs.readFileSync('examples/networks/crossing-game.pes', 'utf8');
const flat = (formula, transitions, invariant = '') => `CLOCKS: {x}
CONTROL: {p}
EQUATIONS: { 1: nu X = ${formula} }
${invariant && `INVARIANT: ${invariant}`}
TRANSITIONS: ${transitions}`;
const RACE = '(p == 0, x >= 2)->(p = 1); (p == 0, x > 2)-u->(p = 2);';
const HELP = '(p == 0, x >= 1)-u->(p = 1);';
const network = (processes, query) => `NETWORK: { clock x; urgent chan now; ${processes} system P, Q; }
QUERIES: { ${query}
}`;
const process = (name, states, edges) => `process ${name}() { state ${states}; init a; ${edges && `trans ${edges};`} }`;
const IDLE = process('Q', 'a', '');
const messagesOf = (diagnostics, severity) =>
    diagnostics.filter(found => found.severity === severity).map(found => found.message);

describe('games', () => {
    it.each([
        [process('P', 'a { x <= 2 }, b', 'a -u-> b {}') + IDLE, 'control: A<> P.b', 'valid'],
        [process('P', 'a, b', 'a -u-> b {}') + process('Q', 'a { x <= 2 }', ''), 'control: A<> P.b', 'invalid'],
        [process('P', 'a { x <= 2 }, b, c', 'a -u-> b {}, a -> c {}') + IDLE, 'control: A<> P.b', 'invalid'],
        [
            process('P', 'a, b', 'a -u-> b { sync now?; }') + process('Q', 'a', 'a -> a { sync now!; }'),
            'control: A<> P.b',
            'valid'
        ],
        [process('P', 'a, b', 'a -u-> b {}') + IDLE, 'control: A[ P.a U P.b ]', 'invalid'],
        [process('P', 'a, b', 'a -u-> b {}') + IDLE, 'strategy S = control: A[ P.a W P.b ]', 'valid']
    ])('forces the environment only where its own process stops time: case %#', (processes, query, verdict) => {
        expect(check(network(processes, query), { trace: true })).toMatchObject({ verdict, traceError: undefined });
    });

    it.each([
        [flat('\\Control(\\AF(p == 1))', HELP, 'p == 0 -> x < 4'), 'invalid', ['strict invariant']],
        [flat('\\Control(\\AF(p == 2))', HELP, 'p == 0 -> x < 4'), 'invalid', []],
        [flat('\\Control(\\AG(p != 2))', RACE, 'p == 1 -> x <= 3'), 'valid', ['keeping time from passing']],
        [flat('\\Control(\\AG(x < 3))', '(p == 0)->(p = 0);'), 'valid', ['Zeno loop']],
        [flat('\\Control(\\AG(x < 3))', '(p == 0)->(p = 0){x}; (p == 0)-u->(p = 0);'), 'valid', []]
    ])('warns where time is to blame: case %#', (text, verdict, warnings) => {
        const report = check(text);
        const caveats = report.diagnostics.filter(({ code }) => code === 'timelock').map(({ message }) => message);
        expect([report.verdict, caveats]).toEqual([verdict, warnings.map(part => expect.stringContaining(part))]);
    });

    it.each([
        [flat('\\Control(\\EF(p == 1))', RACE), '\\Control takes one \\AG, \\AF or \\AU, not \\EF.'],
        [flat('\\Control(p == 1)', RACE), "not 'p == 1'"],
        [flat('\\Control[<= 2](\\AF(p == 1))', RACE), 'goes on the operator inside'],
        [CROSSING.replace('closed under Safe', 'closed under Other'), "There is no strategy 'Other'"],
        [CROSSING.replace('A[] Train.crossing imply Gate.closed under', 'sup: Train.x under'), "not supported 'under'"],
        [CROSSING.replace('control: A<>', 'control: E<>'), "After 'control:' comes"],
        [CROSSING.replace('control: A<>', 'control: A[] A<>'), 'recurring goal'],
        [CROSSING.replace('control: A<>', 'E<> control: A<>'), 'Cooperative'],
        [CROSSING.replace('control: A<>', 'control_t*(10, 0): A<>'), "ask 'pes bound'"]
    ])('names the cause of mistake %#', (text, message) => {
        expect(messagesOf(lint(text), 'error')).toEqual([expect.stringContaining(message)]);
    });

    it('explains a Zeno loop in a game inside another operator', () => {
        const text = flat(
            '\\AG(\\Control(\\AF(p == 1)))',
            '(p == 0)-u->(p = 0); (p == 0)->(p = 1);',
            'p == 0 -> x <= 1'
        );
        expect(check(text, { trace: true })).toMatchObject({ verdict: 'invalid', traceError: undefined });
    });

    it('finds the least time in which the controller can win', () => {
        expect(bound(flat('\\Control(\\AF[<= 9](p == 1))', RACE)).bound).toEqual({ op: '<=', value: 2 });
    });

    it('keeps its queries when it formats', () => {
        expect(format(CROSSING)).toContain('strategy Safe = control: A[] (Train.crossing');
        expect(format(flat('\\Control(\\AF(p == 1))', RACE))).toContain('\\Control(\\AF(p == 1))');
    });
});

describe('strategies', () => {
    const rowsOf = text =>
        tableOf(modelOf(text), check(text, { trace: true }).strategy, 40).rows.map(
            ({ when, what }) => `${when}: ${what}`
        );

    it('allow every choice that stays winning, or make progress', () => {
        const transitions = '(p == 0, x >= 1)->(p = 1); (p == 0, x > 2)-u->(p = 2);';
        const move = '(p == 0, x >= 1)->(p = 1);';
        expect(rowsOf(flat('\\Control(\\AG(p != 2))', transitions))).toEqual([
            'x < 2: wait',
            `x >= 1 && x <= 2: ${move}`
        ]);
        expect(rowsOf(flat('\\Control(\\AF(p == 1))', transitions))).toEqual([`x >= 1 && x <= 2: ${move}`]);
    });

    it('win the games of the example against random opponents', () => {
        const model = modelOf(CROSSING);
        const endings = checkAll(CROSSING, { trace: true }).flatMap(({ strategy }, index) => {
            const play = (_, seed) => playAtRandom(model, gameOf(model, index), strategy, seed);
            return strategy ? [[...new Set(Array.from({ length: 10 }, play))]] : [];
        });
        expect(endings).toEqual([['controller holds out'], ['controller wins'], ['environment wins']]);
    });
});

describe('a query under a strategy', () => {
    const WORK = query => `NETWORK: {
        process P() {
            clock x;
            state idle { x <= 4 }, busy, done, lost;
            init idle;
            trans idle -u-> busy { assign x = 0; }, busy -> done { guard x > 2; }, busy -> lost { }, done -> lost { };
        }
        system P;
    }
    QUERIES: {
        strategy Safe = control: A[] !P.lost && (P.busy imply P.x < 3)
        strategy Fast = control: A<> P.done
        strategy None = control: A[] P.idle
        Asked: ${query}
    }`;

    it.each([
        ['E<> P.lost under Safe', 'invalid'],
        ['E<> P.busy && P.x > 2 under Safe', 'valid'],
        ['E<> P.busy && P.x >= 3 under Safe', 'invalid'],
        ['P.busy --> P.done under Safe', 'valid'],
        ['A[] deadlock imply P.done under Safe', 'valid'],
        ['E<> deadlock && P.done under Safe', 'valid'],
        ['A<> P.done under Fast', 'valid'],
        ['E<> P.busy && P.x >= 3 under Fast', 'invalid'],
        ['E<> P.lost under Fast', 'valid'],
        ['E<> true under None', 'unknown']
    ])('%s is %s', (query, verdict) => {
        expect(check(WORK(query), { equation: 'Asked', trace: true })).toMatchObject({
            verdict,
            traceError: undefined
        });
    });

    it.each([
        ['Pr[<=20; 200](<> P.lost || P.busy && P.x >= 3) under Safe', 0, 0],
        ['Pr[<=7; 200](<> P.done) under Safe', 1, 0],
        // The environment moves at a uniform time up to 4, and the controller 2 later.
        ['Pr[<=3; 2000](<> P.done) under Fast', 0.25, 0.04]
    ])('%s is about %d', (query, chance, error) => {
        expect(Math.abs(check(WORK(query), { equation: 'Asked' }).estimate.value - chance)).toBeLessThanOrEqual(error);
    });
});

describe.each(chosenOf(FAMILIES))('random games on %s systems', (_, systems) => {
    it.each(seedsFor(FAMILIES, { quick: 180, batch: 300 }))(
        'agree with the region graph, and their strategies win (seed $seed)',
        ({ seed, count }) => {
            const met = new Set();
            fc.assert(
                fc.property(gamesOver(systems), system => auditGame(system).forEach(kind => met.add(kind))),
                { seed, numRuns: count, unbiased: true, includeErrorInReport: true }
            );
            expect([...met]).toEqual(expect.arrayContaining(['controller wins', 'environment wins']));
        }
    );
});
