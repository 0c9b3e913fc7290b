// Shortcuts start only on models too large for a region graph, so here they are run directly on small ones.
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { decide } from '../../server/src/checker/decide.ts';
import { asksOnlyForState, hasLead } from '../../server/src/checker/shortcuts/local-time.ts';
import { LocalZones } from '../../server/src/checker/shortcuts/local-zones.ts';
import { soughtValue } from '../../server/src/checker/search/reachability-shape.ts';
import { ReachabilitySearch } from '../../server/src/checker/search/reachability.ts';
import { Explorer } from '../../server/src/checker/solver/explorer.ts';
import { solveGraph } from '../../server/src/checker/solver/solve-graph.ts';
import { StateSpace } from '../../server/src/checker/space/state-space.ts';
import { analyseText } from '../../server/src/language/pes-module.ts';
import { buildQuery, predicateOf } from '../../server/src/query/build-query.ts';
import { slicesOf } from '../../server/src/system/network/slices.ts';
import { timelinesOf } from '../../server/src/system/network/timelines.ts';
import { NO_REDUCTIONS } from '../../server/src/system/reductions.ts';
import { NETWORK_FAMILIES } from '../oracle/networks/families.ts';
import { graphOf } from '../oracle/networks/graph.ts';
import { printNetwork } from '../oracle/networks/print.ts';
import { recycleKernels } from '../oracle/recycling.ts';
import { firstSeed, totalOr } from '../oracle/settings.ts';
import { check } from '../support/check.ts';

const FAMILIES = [
    'channels',
    'priorities',
    'data',
    'clocks',
    'errors',
    'symmetric',
    'loosely coupled',
    'local clocks',
    'two speeds'
];
const idle = () => {};
const spaceOf = (query, sought) =>
    new StateSpace(query, { reductions: NO_REDUCTIONS, sought, faults: 'drop', tick: idle });

function finished(search) {
    search.run(Infinity);
    return search;
}

/** That the first and the last process are never in some two locations, perhaps with a clock past 1. */
function safetyQueries(model) {
    const { span } = model.equations[0];
    const awayFrom = variable =>
        model.network.templates[model.network.processes[variable].template].locations.map((_, value) => ({
            kind: 'test',
            variable,
            op: '!=',
            value,
            span
        }));
    const early = { kind: 'constraint', constraint: { clock: 1, minus: 0, op: '<=', bound: 1 }, span };
    const [first, last] = [awayFrom(0), awayFrom(model.network.processes.length - 1)];
    const bodies = [
        ...first.map(one => [one]),
        ...first.flatMap((one, index) =>
            last.map((other, place) =>
                model.clocks.length > 1 && (index + place) % 2 ? [one, other, early] : [one, other]
            )
        )
    ];
    return bodies.map(operands =>
        buildQuery(model, { kind: 'shorthand', operator: 'AG', operands: [{ kind: 'or', operands, span }], span })
    );
}

describe('on random networks', () => {
    const seen = {};
    const tally = kind => {
        seen[kind] = (seen[kind] ?? 0) + 1;
    };

    function compareShortcuts(query, isValid, hasFault) {
        recycleKernels();
        const sought = soughtValue(query);
        if (sought === undefined) {
            return;
        }
        const hasPath = isValid() === sought;
        for (const slice of slicesOf(query, query.model.network)) {
            const { exhausted } = finished(
                new ReachabilitySearch(spaceOf(slice, sought), sought, { order: 'breadth' })
            );
            expect(hasFault || (exhausted && hasPath), 'a slice hides a run').toBe(false);
            tally(exhausted ? 'proofs on a slice' : 'slices with a path');
        }
        const timelines = timelinesOf(query.model, query.model.network);
        if (asksOnlyForState(query, sought) && timelines) {
            const space = spaceOf(query, sought);
            const search = new ReachabilitySearch(space, sought, {
                order: 'breadth',
                stepper: new LocalZones(space, timelines, idle)
            });
            const exhausted = !hasLead(search, Infinity) && search.exhausted;
            expect(exhausted, 'local time finds nothing').toBe(!hasPath && !hasFault);
            tally(exhausted ? 'proofs in local time' : 'targets in local time');
        }
    }

    test('slices, local time and convex hulls agree with the region graph and with the plain search', () => {
        const networks = fc.oneof(...FAMILIES.map(name => NETWORK_FAMILIES[name]));
        const { failed, errorInstance, counterexample } = fc.check(
            fc.property(networks, network => {
                recycleKernels();
                const graph = graphOf(network);
                fc.pre(graph !== undefined);
                const { model, problems } = analyseText(printNetwork(network).text);
                fc.pre(!problems.some(({ message }) => message.includes('no initial state')));
                const own = buildQuery(model, predicateOf(model, 0));
                if (
                    !graph.hasFault &&
                    !own.terms.some(term => term.formula.kind === 'data' || term.formula.kind === 'clockTest')
                ) {
                    compareShortcuts(own, () => graph.verdict === 'valid', false);
                    const space = spaceOf(own);
                    expect(solveGraph(space, finished(new Explorer(space, 'breadth', 'hulls')))).toBe(
                        graph.verdict === 'valid'
                    );
                }
                safetyQueries(model).forEach(query =>
                    compareShortcuts(
                        query,
                        () => decide(query, { reduce: false, monitor: idle, faults: 'drop' }).valid,
                        graph.hasFault
                    )
                );
            }),
            { seed: firstSeed, numRuns: totalOr(100), unbiased: true, endOnFailure: true }
        );
        expect(failed && `${errorInstance?.stack}\n${printNetwork(counterexample[0]).text}`).toBe(false);
        expect(Object.keys(seen)).toHaveLength(4);
    });

    afterAll(() => totalOr(0) > 0 && console.log(seen));
});

const philosophers = (count, property) => `NETWORK: {
    typedef int[0, ${count - 1}] id_t;
    chan take[id_t], drop[id_t];
    process P(const id_t me) {
        clock x;
        state thinking, hungry { x <= 3 }, eating { x <= 10 }, done { x <= 0 };
        init thinking;
        trans
            thinking -> hungry { sync take[me]!; assign x = 0; },
            hungry -> thinking { guard x >= 3; sync drop[me]!; },
            hungry -> eating { sync take[(me + 1) % ${count}]!; assign x = 0; },
            eating -> done { guard x >= 10; sync drop[(me + 1) % ${count}]!; assign x = 0; },
            done -> thinking { sync drop[me]!; };
    }
    process Fork(const id_t me) {
        state free, held;
        init free;
        trans free -> held { sync take[me]?; }, held -> free { sync drop[me]?; };
    }
    system P, Fork;
}
EQUATIONS: { 1: nu X = ${property} }`;

test('a property of two neighbours is proved without the rest of the ring', () => {
    const result = check(philosophers(30, '\\AG(!(P(0).eating && P(1).eating))'));
    expect(result).toMatchObject({ verdict: 'valid', reductions: ['slicing'] });
    expect(result.states).toBeLessThan(200);
});

test('a property of the whole ring is proved in local time, with fewer states', () => {
    const text = philosophers(6, '\\AG(!forall (i : id_t) P(i).eating)');
    const [reduced, plain] = [check(text), check(text, { reduce: false })];
    expect([reduced.verdict, reduced.reductions, plain.verdict]).toEqual(['valid', ['local time'], 'valid']);
    expect(4 * reduced.states).toBeLessThan(plain.states);
});

test('a slice does not hide an error in a process that it leaves out', () => {
    const text = philosophers(6, '\\AG(!(P(0).eating && P(1).eating))').replace(
        'system P,',
        'process Counter() { int[0, 40] n; clock y; state on; init on; trans on -> on { guard y > 1; assign n++, y = 0; }; }\nsystem Counter, P,'
    );
    expect(check(text, { trace: false })).toMatchObject({
        verdict: 'error',
        fault: { message: expect.stringContaining('41') }
    });
});

const polling = (guard, property) => `CLOCKS: {x, y}  CONTROL: {p}  EQUATIONS: { 1: mu X = ${property} }
    INVARIANT: p == 0 -> x <= 10
    TRANSITIONS: (p == 0, x >= 5 ${guard})->{x}; (p == 0, y >= 900000)->(p = 1);`;

test('a loop that ignores a slow clock is found without counting it up, and shown as a short run', () => {
    const { verdict, states, run } = check(polling('', '\\AF(p == 1)'));
    expect([verdict, run.steps.length, run.end]).toMatchObject([
        'invalid',
        2,
        { kind: 'loop', zeno: false, idleClocks: ['y'] }
    ]);
    expect(states).toBeLessThan(100);
});

test('a loop that a slow clock ends is no loop', () => {
    const { verdict, run } = check(
        polling('&& y < 4000', '\\AF(p == 1)').replace('y >= 900000)->(p = 1)', 'y >= 4000)->(p = 2)')
    );
    expect([verdict, run.end.kind, run.states.at(-1).control.p]).toEqual(['invalid', 'diverges', 2]);
});
