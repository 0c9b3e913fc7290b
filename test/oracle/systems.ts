import fc from 'fast-check';
import { list, ORDERS, pick, rarely, record, upTo, weighted } from './arbitraries.ts';
import { formulas } from './formulas.ts';

function systemsOver(clocks, largest, { differences, copies }) {
    const clock = pick(clocks);
    const constraint = ops =>
        weighted(
            [4, record({ x: clock, op: pick(ops), k: upTo(largest) })],
            [
                differences ? 2 : 0,
                record({ x: clock, y: clock, op: pick(ops), k: fc.integer({ min: -largest, max: largest }) })
            ]
        );
    const openBox = fc.constant(
        clocks.slice(0, 2).flatMap(x => [
            { x, op: '>', k: 0 },
            { x, op: '<', k: 1 }
        ])
    );
    const location = upTo(2);
    const test = weighted(
        [3, record({ p: fc.constant('p'), op: pick(['==', '==', '!=', '<', '>=']), k: location })],
        [1, record({ p: fc.constant('q'), op: pick(['==', '!=', '<=', '>']), k: upTo(2) })]
    );
    const source = location.map(k => [[{ p: 'p', op: '==', k }]]);
    const condition = weighted(
        [5, source],
        [2, fc.tuple(source, list(test, 2, 1)).map(([first, more]) => [...first, more])],
        [1, list(list(test, 2, 1), 1)]
    );
    const changes = {
        assignments: fc
            .tuple(
                location,
                rarely(weighted([3, upTo(3)], [1, fc.constant('p')]), undefined, 2),
                rarely(fc.constant('q'), undefined, 20),
                upTo(6)
            )
            .map(([p, q, copied, stays]) =>
                [
                    ['p', stays === 6 ? undefined : (copied ?? p)],
                    ['q', q]
                ].filter(([, value]) => value !== undefined)
            ),
        resets: fc.subarray(clocks),
        copies: copies ? list(fc.tuple(clock, clock), 2) : fc.constant([])
    };
    return record({
        clocks: fc.constant(clocks),
        controls: record({ p: rarely(location, 0), q: rarely(upTo(1), 0) }),
        initially: rarely(
            weighted([3, list(constraint(['<', '<=', '<=', '==', '>=', '>']), 2, 1)], [1, openBox]),
            undefined,
            clocks.length > 2 ? 8 : 2
        ),
        invariants: list(
            record({
                condition,
                constraints: list(weighted([6, constraint(['<', '<=', '<='])], [1, constraint(ORDERS)]), 1, 1)
            }),
            3
        ),
        transitions: list(record({ condition, guard: list(constraint(ORDERS), 2), ...changes }), 7, 2),
        equations: formulas({
            largest,
            atom: weighted(
                [1, test.map(t => ({ kind: 'test', ...t }))],
                [1, constraint([...ORDERS, '!=']).map(c => ({ kind: 'clock', ...c }))]
            ),
            update: record(changes)
        })
    });
}

const family = features =>
    weighted(
        [2, systemsOver(['x'], 3, features)],
        [6, systemsOver(['x', 'y'], 2, features)],
        [1, systemsOver(['x', 'y'], 4, features)],
        [1, systemsOver(['x', 'y', 'z'], 1, features)]
    );

/** Copies of one process around a lock that holds their ids. */
function processesOf(count) {
    const ids = Array.from({ length: count }, (_, index) => index + 1);
    const guard = list(record({ op: pick(ORDERS), k: upTo(4 - count) }), 1);
    const edge = record({
        from: upTo(2),
        to: upTo(2),
        guard,
        resets: fc.boolean(),
        reads: pick(['', '', 'free', 'mine', 'other']),
        writes: pick(['', '', 'free', 'mine'])
    });
    const atom = fc
        .tuple(upTo(2), pick(['==', '!=']), pick(['and', 'or']), upTo(5), guard)
        .map(([k, op, kind, form, [limit]]) => {
            const of = id =>
                form % 2 && limit
                    ? {
                          kind: 'and',
                          a: { kind: 'test', p: `p${id}`, op, k },
                          b: { kind: 'clock', x: `x${id}`, ...limit }
                      }
                    : { kind: 'test', p: `p${id}`, op, k };
            return form === 5
                ? { kind: 'test', p: 'lock', op, k: 0 }
                : form === 4
                  ? of(1)
                  : ids.map(of).reduce((a, b) => ({ kind, a, b }));
        });
    return fc
        .tuple(
            list(edge, 5, 2),
            list(record({ at: upTo(2), op: pick(['<', '<=']), k: fc.integer({ min: 1, max: 4 - count }) }), 2),
            formulas({ atom, largest: 1 })
        )
        .map(([edges, limits, equations]) => ({
            clocks: ids.map(id => `x${id}`),
            controls: Object.fromEntries([...ids.map(id => [`p${id}`, 0]), ['lock', 0]]),
            invariants: ids.flatMap(id =>
                limits.map(({ at, op, k }) => ({
                    condition: [[{ p: `p${id}`, op: '==', k: at }]],
                    constraints: [{ x: `x${id}`, op, k }]
                }))
            ),
            transitions: ids.flatMap(id =>
                edges.map(({ from, to, guard, resets, reads, writes }, index) => ({
                    condition: [
                        [{ p: `p${id}`, op: '==', k: index === 0 ? 0 : from }],
                        ...(reads
                            ? [[{ p: 'lock', op: reads === 'other' ? '!=' : '==', k: reads === 'free' ? 0 : id }]]
                            : [])
                    ],
                    guard: guard.map(limit => ({ x: `x${id}`, ...limit })),
                    assignments: [[`p${id}`, to], ...(writes ? [['lock', writes === 'free' ? 0 : id]] : [])],
                    resets: resets ? [`x${id}`] : [],
                    copies: []
                }))
            ),
            // A further clock for a time bound would make three processes too slow to evaluate.
            equations:
                count > 2
                    ? JSON.parse(JSON.stringify(equations, (key, value) => (key === 'bound' ? undefined : value)))
                    : equations
        }));
}

const symmetric = weighted([5, processesOf(2)], [1, processesOf(3)]);

/** One constant, reset, atom, invariant or initial value of one process differs. */
const nearlySymmetric = fc.tuple(symmetric, fc.nat(), upTo(5)).map(([original, place, what]) => {
    const system = structuredClone(original);
    const transition = system.transitions[place % system.transitions.length];
    const clock = transition.assignments[0][0].replace('p', 'x');
    [
        () => {
            transition.guard = [
                { x: clock, op: transition.guard[0]?.op ?? '>=', k: transition.guard[0]?.k === 1 ? 0 : 1 }
            ];
        },
        () => {
            transition.resets = transition.resets.length > 0 ? [] : [clock];
        },
        () => {
            transition.condition.at(-1)[0].op = transition.condition.at(-1)[0].op === '==' ? '!=' : '==';
        },
        () => {
            transition.assignments.at(-1)[1] = (transition.assignments.at(-1)[1] + 1) % 3;
        },
        () => {
            system.invariants.pop();
        },
        () => {
            system.controls[place % 2 ? 'p1' : 'lock'] = 1;
        }
    ][what]();
    return system;
});

export const FAMILIES = {
    plain: family({}),
    'clock differences': family({ differences: true }),
    'clock copies': family({ copies: true }),
    'differences and copies': family({ differences: true, copies: true }),
    symmetric: symmetric,
    'nearly symmetric': nearlySymmetric
};
