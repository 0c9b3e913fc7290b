// Networks that strain what the reductions assume. Indices and divisions are protected by variables that other
// processes write, invariants read data, and there are urgency, broadcasts and priorities. A few are not protected.
import fc from 'fast-check';
import { list, ORDERS, pick, record, upTo, weighted } from '../arbitraries.ts';
import {
    arrayOf,
    automata,
    BOOL,
    both,
    channel,
    CLOCK,
    equationsOver,
    forChoices,
    INT,
    maybe,
    range,
    syncs,
    tree
} from './parts.ts';

const THREE = range(0, 2);
const at = (array, index) => ['[]', array, index];
const clock = (op, bound) => tree('clock', record({ x: fc.constant('x'), op, bound }));
const below = bound => clock(pick(['<=', '<=', '<']), fc.constant(bound));
const next = name => ['=', name, ['%', ['+', name, 1], 3]];

/** LIMIT has two cells, and `k` goes up to 2. Each of these is false for that value, whatever the shared `u` is. */
const protection = pick([
    ['<', 'k', 'u'],
    ['<', 'k', 'u'],
    ['&&', ['==', 'u', 1], ['!=', 'k', 2]],
    ['<', ['+', 'k', 'u'], 2],
    ['call', 'fits', 'k']
]);
/** These have no value where `k` is 2. */
const fragile = pick([at('LIMIT', 'k'), ['/', 2, ['-', 2, 'k']], ['call', 'limitAt', 'k']]);

const DECLARATIONS = [
    { name: 'b', type: BOOL },
    { name: 'LIMIT', type: arrayOf(2, INT), initial: [1, 2], isConstant: true },
    {
        name: 'fits',
        result: BOOL,
        parameters: [{ name: 'n', type: THREE }],
        body: [['return', ['<', 'n', 'u']]]
    },
    { name: 'limitAt', result: THREE, parameters: [{ name: 'n', type: THREE }], body: [['return', at('LIMIT', 'n')]] },
    { name: 'bump', parameters: [{ name: 'n', type: THREE, isReference: true }], body: [next('n')] },
    channel('c'),
    channel('cs', { index: 2 }),
    channel('all', { broadcast: true }),
    channel('urgentOne', { urgent: true }),
    channel('urgentAll', { urgent: true, broadcast: true })
];

const plainTest = pick([['==', 'k', 2], ['==', 'k', 0], ['==', 'u', 0], ['!=', 'u', 1], 'b', ['!', 'b']]);
const fragileTest = tree(pick(['==', '>=']), fragile, pick([1, 2]));
const protectedTest = tree('&&', protection, fragileTest);
const test = weighted(
    [30, plainTest],
    [10, protectedTest],
    [20, tree('||', protectedTest, plainTest)],
    [10, tree('||', tree('!', protection), fragileTest)],
    [1, fragileTest]
);

const plainTiming = clock(pick(ORDERS), upTo(2));
const protectedTiming = tree('&&', protection, clock(pick(ORDERS), fragile));
const protectedDeadline = tree('&&', protection, fragile.chain(below));
const TIMED = {
    timing: weighted(
        [4, plainTiming],
        [1, clock(pick(ORDERS), pick(['u', 'k']))],
        [1, protectedTiming],
        [3, tree('||', protectedTiming, weighted([1, plainTiming], [1, plainTest]))],
        [1, tree('imply', protection, clock(pick(ORDERS), fragile))]
    ),
    setting: tree('=', 'x', pick([0, 0, 0, 0, 1])),
    invariant: weighted(
        [4, pick([1, 2]).chain(below)],
        [3, tree('||', protectedDeadline, pick([['==', 'k', 2], ['>=', 'k', 'u'], true]))],
        [1, tree('imply', protection, fragile.chain(below))],
        [1, tree('||', plainTest, below(1))],
        [1, below(['>?', 'u', 1])],
        [1, tree('&&', tree('||', plainTest, plainTest), below(2))]
    )
};
const UNTIMED = {
    invariant: maybe(
        tree(
            '||',
            protectedTest,
            pick([
                ['==', 'k', 2],
                ['!=', 'u', 2]
            ])
        ),
        2
    )
};

const ownUpdate = weighted(
    [3, tree('=', 'k', pick([0, 1, 2, 2]))],
    [2, pick([next('k'), ['call', 'bump', 'k']])],
    [1, fc.constant(['=', 'k', 'u'])]
);
const sharedUpdate = pick([next('u'), next('u'), ['=', 'u', 0], ['=', 'u', 'k'], ['call', 'bump', 'u']]);
const flagUpdate = tree('=', 'b', pick([true, false, ['==', 'k', 2]]));

/** Makes an edge's guard protect its update or its channel. */
function withProtectedUse(edge, protects, use) {
    const guard = both(protects, edge.guard);
    if (use === 'update') {
        return { ...edge, guard, updates: [['=', 'k', at('LIMIT', 'k')], ...edge.updates] };
    }
    return { ...edge, guard, sync: { channel: at('cs', 'k'), sends: use === 'send' } };
}

function template({ isTimed, update, channels, sizes }) {
    const words = { ...(isTimed ? TIMED : UNTIMED), test, update, sync: syncs(pick(channels), 2.5) };
    const protectedUse = maybe(fc.tuple(protection, pick(['update', 'send', 'receive'])), 2);
    return fc
        .tuple(automata(words, { sizes, extraEdges: 1, urgencyOdds: 14 }), pick([0, 1, 2, 2]), protectedUse)
        .map(([automaton, initial, use]) => {
            const last = automaton.edges.at(-1);
            // A receiver's update runs after the sender's, where its guard may no longer hold.
            const isUsable = use && (use[1] !== 'update' || !last.sync);
            return {
                ...automaton,
                edges: isUsable ? automaton.edges.with(-1, withProtectedUse(last, ...use)) : automaton.edges,
                parameters: [],
                declarations: [{ name: 'k', type: THREE, initial }, ...(isTimed ? [{ name: 'x', type: CLOCK }] : [])]
            };
        });
}

const CHANNEL_SETS = [['c'], ['c', 'all'], ['all'], ['c', 'urgentOne'], ['all', 'urgentAll']];

function networksOf(templates, system, atom) {
    const priorities = pick([
        [['c'], ['default']],
        [['default'], ['all']],
        [['all'], ['default'], ['c']]
    ]);
    return record({
        declarations: upTo(2).map(initial => [{ name: 'u', type: THREE, initial }, ...DECLARATIONS]),
        channelPriorities: maybe(priorities, 7),
        templates,
        system,
        equations: equationsOver(atom, { quantified: undefined, largest: 1, plainShare: 5 })
    });
}

/** P mostly reads what Q and R write. */
function different(channels, count, clocks) {
    const names = ['P', 'Q', 'R'].slice(0, count);
    const updates = [
        weighted([8, ownUpdate], [1, flagUpdate]),
        weighted([1, ownUpdate], [4, sharedUpdate]),
        weighted([1, ownUpdate], [1, sharedUpdate], [2, flagUpdate])
    ];
    const templates = names.map((name, index) =>
        template({
            isTimed: index < clocks,
            update: updates[index],
            channels,
            sizes: index === 0 ? [3, 4] : [2]
        }).map(automaton => ({ ...automaton, name }))
    );
    const system = weighted([7, fc.constant([names])], [1, fc.constant(names.map(name => [name]))]);
    const atom = weighted([4, tree('at', pick(names.map(name => [name])), upTo(1))], [1, tree('==', 'u', upTo(2))]);
    return networksOf(fc.tuple(...templates), system, atom);
}

export const strainedNetworks = forChoices([CHANNEL_SETS, [2, 2, 3], [1, 2, 2]], different);

/** Ways to single out one copy of a template. The last two only seem to. */
const SLIPS = [
    edge => ({ ...edge, guard: both(['!=', 'i', 1], edge.guard) }),
    edge => ({ ...edge, guard: both(['<', 'k', 'i'], edge.guard) }),
    edge => ({ ...edge, updates: [...edge.updates, ['=', 'u', ['%', 'i', 2]]] }),
    edge => ({ ...edge, updates: [...edge.updates, ['=', 'b', ['==', 'i', 2]]] }),
    edge => ({ ...edge, guard: both(['>=', 'i', 1], edge.guard) }),
    edge => ({ ...edge, updates: [...edge.updates, ['=', 'b', ['>', 'i', 0]]] })
];

/** Copies of one template, of which one may differ a little. */
function alike(channels, count, isTimed) {
    const ids = range(1, count);
    const update = weighted([count > 2 ? 1 : 3, tree('=', 'k', pick([0, 2]))], [4, sharedUpdate], [1, flagUpdate]);
    const copies = fc
        .tuple(template({ isTimed, update, channels, sizes: count > 3 ? [2] : [2, 3] }), list(pick(SLIPS), 1))
        .map(([automaton, slips]) => [
            {
                ...automaton,
                name: 'P',
                parameters: [{ name: 'i', type: ids, isConstant: true }],
                edges: automaton.edges.map((edge, index) => (index === 1 ? (slips[0]?.(edge) ?? edge) : edge))
            }
        ]);
    const atom = weighted([4, tree('at', ['P', 1], upTo(1))], [3, tree('==', 'u', upTo(2))]);
    return networksOf(copies, fc.constant([['P']]), atom);
}

export const strainedCopies = fc.oneof(
    forChoices([CHANNEL_SETS, [2, 3], [true]], alike),
    forChoices([CHANNEL_SETS, [3, 4], [false]], alike)
);
