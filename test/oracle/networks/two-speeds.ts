// A fast periodic process beside a slow one with large constants: the ground on which acceleration works.
import fc from 'fast-check';
import { ORDERS, pick, record, upTo, weighted } from '../arbitraries.ts';
import {
    BOOL,
    both,
    channel,
    CLOCK,
    constraint,
    deadline,
    equationsOver,
    forChoices,
    maybe,
    timing,
    tree
} from './parts.ts';

const RESET = ['=', 'x', 0];
const process = (name, declarations) => automaton => ({ ...automaton, name, parameters: [], declarations });

/** P goes round a cycle whose length is fixed or lies in a window. It may leave it when Q says so, or when it is late. */
function fast(length, late) {
    const stage = fc
        .tuple(pick([1, 2, 3]), pick([0, 0, 1, 2]), pick(['<=', '<=', '<=', '<']), pick(['>=', '>=', '>=', '>']))
        .map(([upper, slack, below, above]) => {
            const lower = Math.max(0, upper - slack);
            const test = (op, bound) => ['clock', { x: 'x', op: lower === upper ? `${op[0]}=` : op, bound }];
            return { invariant: test(below, upper), guard: test(above, lower) };
        });
    const exit = record({
        from: upTo(length - 1),
        to: weighted([3, fc.constant(length)], [1, fc.constant(0)]),
        guard: fc
            .tuple(
                maybe(timing('x', upTo(3)), 1),
                weighted([2, timing('g', late)], [2, fc.constant('b')], [1, fc.constant(undefined)])
            )
            .map(([own, shared]) => both(own, shared)),
        sync: maybe(record({ channel: pick(['c', 'all']), sends: fc.constant(false) }), 2),
        updates: pick([[], [], [RESET], [['=', 'g', 0]]])
    });
    const extra = maybe(
        pick([
            ['=', 'b', false],
            ['=', 'b', ['!', 'b']]
        ]),
        8
    );
    return fc
        .tuple(fc.array(stage, { minLength: length, maxLength: length }), exit, extra)
        .map(([stages, leaving, update]) => ({
            locations: [...stages.map(({ invariant }) => ({ invariant })), {}],
            edges: [
                ...stages.map(({ guard }, from) => ({
                    from,
                    to: (from + 1) % length,
                    guard,
                    updates: [RESET, ...(from === 0 && update ? [update] : [])]
                })),
                leaving
            ]
        }))
        .map(process('P', [{ name: 'x', type: CLOCK }]));
}

/** Q waits for long, acts, and may start again. */
function slow(late) {
    const waiting = record({ invariant: maybe(deadline('g', late), 1) });
    const edge = (from, to) =>
        record({
            from: fc.constant(from),
            to: fc.constant(to),
            guard: constraint(fc.constant({ x: 'g' }), ['>=', '>=', '==', '>'], late),
            sync: maybe(record({ channel: pick(['c', 'all']), sends: fc.constant(true) }), 2),
            updates: pick([
                [],
                [['=', 'b', true]],
                [['=', 'b', true]],
                [['=', 'g', 0]],
                [
                    ['=', 'b', ['!', 'b']],
                    ['=', 'g', 0]
                ]
            ])
        });
    return record({
        locations: fc.tuple(
            waiting,
            weighted([2, fc.constant({})], [1, waiting], [1, fc.constant({ urgency: 'urgent' })])
        ),
        edges: fc.tuple(edge(0, 1), maybe(edge(1, 0), 1)).map(edges => edges.filter(Boolean))
    }).map(process('Q', []));
}

function twoSpeeds(length, large) {
    const late = pick([large, large, large, large - 1, large - 3]);
    const atom = weighted(
        [4, tree('at', ['P'], upTo(length))],
        [3, tree('at', ['Q'], upTo(1))],
        [1, fc.constant('b')],
        [2, constraint(record({ x: fc.constant(['of', ['P'], 'x']) }), ORDERS, upTo(3))],
        [3, timing('g', late)]
    );
    return record({
        declarations: fc.constant([
            { name: 'b', type: BOOL },
            { name: 'g', type: CLOCK },
            channel('c'),
            channel('all', { broadcast: true })
        ]),
        templates: fc.tuple(fast(length, late), slow(late)),
        system: fc.constant([['P', 'Q']]),
        equations: equationsOver(atom, { quantified: undefined, largest: 1, plainShare: 7 }),
        maxRegions: fc.constant(4000)
    });
}

export const twoSpeedNetworks = forChoices(
    [
        [1, 1, 2],
        [17, 24, 41, 70, 131]
    ],
    twoSpeeds
);
