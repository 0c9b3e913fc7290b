// Networks of alike processes, and of processes that hardly meet: the ground on which reductions work.
import fc from 'fast-check';
import { list, ORDERS, pick, record, upTo, weighted } from '../arbitraries.ts';
import {
    arrayOf,
    automata,
    BOOL,
    both,
    channel,
    CLOCK,
    constraint,
    deadline,
    equationsOver,
    forChoices,
    maybe,
    range,
    syncs,
    timing,
    tree
} from './parts.ts';

const at = (array, index) => ['[]', array, index];
const call = (name, ...operands) => ['call', name, ...operands];
const idsUpTo = count => ({ name: 'id_t', min: 1, max: count });

/** Ways in which processes share their ids, from 1, with 0 for nobody. `me` is the process's own id or a selected one. */
const SHARING = {
    lock: (ids, me) => ({
        declarations: [{ name: 'lock', type: range(0, ids.max) }],
        test: tree(pick(['==', '==', '!=']), 'lock', weighted([1, fc.constant(0)], [2, me])),
        update: tree('=', 'lock', weighted([1, fc.constant(0)], [2, me])),
        atom: tree(pick(['==', '!=']), 'lock', pick([0, 'k']))
    }),
    flags: (ids, me) => ({
        declarations: [{ name: 'flag', type: arrayOf(ids, BOOL) }],
        test: weighted(
            [2, tree('==', tree('[]', 'flag', me), fc.boolean())],
            [1, tree('forall', 'j', ids, tree('||', tree('==', 'j', me), ['!', at('flag', 'j')]))],
            [1, tree(pick(['==', '<']), ['sum', 'j', ids, ['?', at('flag', 'j'), 1, 0]], pick([1, 2]))]
        ),
        update: tree('=', tree('[]', 'flag', me), fc.boolean()),
        atom: pick([at('flag', 'k'), ['!', at('flag', 'k')]])
    }),
    peers: (ids, me) => ({
        declarations: [{ name: 'peer', type: arrayOf(ids, range(0, ids.max)) }],
        test: tree(pick(['==', '!=']), tree('[]', 'peer', me), weighted([1, fc.constant(0)], [1, me])),
        update: tree('=', tree('[]', 'peer', me), weighted([2, fc.constant(0)], [1, me])),
        atom: tree(pick(['==', '!=']), at('peer', 'k'), pick([0, 'k']))
    }),
    queue: (ids, me) => ({
        declarations: [
            { name: 'queue', type: arrayOf(2, range(0, ids.max)) },
            {
                name: 'push',
                parameters: [{ name: 'who', type: ids }],
                body: [['=', at('queue', ['?', ['==', at('queue', 0), 0], 0, 1]), 'who']]
            },
            {
                name: 'pop',
                parameters: [],
                body: [
                    ['=', at('queue', 0), at('queue', 1)],
                    ['=', at('queue', 1), 0]
                ]
            }
        ],
        test: tree(pick(['==', '!=']), tree('[]', 'queue', upTo(1)), weighted([1, fc.constant(0)], [2, me])),
        update: weighted([1, tree('call', 'push', me)], [1, fc.constant(call('pop'))]),
        atom: tree('==', tree('[]', 'queue', upTo(1)), pick([0, 'k']))
    })
};

/** Instances of one template, perhaps with a server. Only the order of a broadcast's updates can tell them apart. */
function alike(count, sharing, hasServer, channelNames) {
    const ids = idsUpTo(count);
    const bound = upTo(count > 2 ? 1 : 2);
    const template = (me, own) => {
        const { test, update } = SHARING[sharing](ids, me);
        const channels = fc.oneof(
            ...channelNames.map(name => (name === 'go' ? tree('[]', name, me) : fc.constant(name)))
        );
        return automata(
            { test, update, sync: syncs(channels, 1.2), selected: ids, ...own },
            { sizes: count > 2 ? [2] : [2, 3], extraEdges: 2, urgencyOdds: 12 }
        );
    };
    const timed = {
        timing: timing('x', bound),
        setting: fc.constant(['=', 'x', 0]),
        invariant: deadline(
            'x',
            bound.map(k => k || 1)
        )
    };
    const { declarations, atom: shared } = SHARING[sharing](ids, fc.constant('i'));
    const process = tree('P', pick(['k', 'k', 'k', 'k', 'k', 1]));
    const together = upTo(1).map(location => [
        'exists',
        'j',
        ids,
        ['&&', ['&&', ['!=', 'j', 'k'], ['at', ['P', 'j'], location]], ['at', ['P', 'k'], location]]
    ]);
    const atom = weighted(
        [5, tree('at', process, upTo(1))],
        [3, shared],
        [1, together],
        [hasServer ? 2 : 0, tree('at', ['Q'], upTo(1))],
        [2, constraint(record({ x: tree('of', process, 'x') }), ORDERS, bound)]
    );
    return record({
        declarations: fc.constant([
            { typedef: ids },
            ...declarations,
            channel('c'),
            channel('go', { index: ids }),
            channel('all', { broadcast: true }),
            channel('urgentOne', { urgent: true })
        ]),
        templates: fc.tuple(template(pick(['i', 'i', 'i', 'e']), timed), template(pick(['e']), {})).map(([p, q]) => [
            {
                ...p,
                name: 'P',
                parameters: [{ name: 'i', type: ids, isConstant: true }],
                declarations: [{ name: 'x', type: CLOCK }]
            },
            ...(hasServer ? [{ ...q, name: 'Q', parameters: [], declarations: [] }] : [])
        ]),
        system: pick(hasServer ? [[['P', 'Q']], [['Q', 'P']], [['P', 'Q']], [['P'], ['Q']]] : [[['P']]]),
        equations: equationsOver(atom, { quantified: ids, largest: 1, plainShare: 4 })
    });
}

export const symmetricNetworks = forChoices(
    [[2, 2, 3], Object.keys(SHARING), [false, true], [['go'], ['go'], ['c'], ['all'], ['all', 'go'], ['urgentOne']]],
    alike
);

/** Small changes that single out a process, or put the processes in an order. */
function asymmetries(network, edge, location) {
    const [{ typedef: ids }, shared] = network.declarations;
    const next = ['+', ['%', 'i', ids.max], 1];
    const isFlag = shared.name === 'flag';
    const cellOf = id => (shared.name === 'lock' ? 'lock' : at(shared.name, shared.name === 'queue' ? 0 : id));
    const guard = test => () => {
        edge.guard = both(test, edge.guard);
    };
    const update = (id, value) => () => {
        edge.updates = [...edge.updates, ['=', cellOf(id), isFlag ? true : value]];
    };
    return [
        guard(['==', 'i', 1]),
        guard(['!=', 'i', ids.max]),
        guard(isFlag ? ['forall', 'j', ids, ['imply', ['<', 'j', 'i'], ['!', cellOf('j')]]] : ['<', cellOf('i'), 'i']),
        guard(['!=', cellOf(1), isFlag ? true : 1]),
        update(next, next),
        update(1, 1),
        () => {
            location.invariant = ['clock', { x: 'x', op: '<=', bound: ['<?', 'i', 2] }];
        },
        () => {
            edge.updates = [...edge.updates, ['=', 'x', ['%', 'i', 2]]];
        },
        () => {
            shared.initial = shared.type.index
                ? [isFlag || 1, ...Array(shared.type.index.max - shared.type.index.min).fill(isFlag ? false : 0)]
                : 1;
        },
        () => {
            network.channelPriorities = [['default'], [at('go', 1)]];
        },
        () => {
            edge.sync = { channel: at('go', next), sends: true };
        },
        () => {
            const body = [
                ['each', 'j', ids, [['if', ['!=', cellOf('j'), isFlag ? true : 'j'], [['return', 'j']]]]],
                ['return', 0]
            ];
            network.declarations.push({ name: 'first', result: range(0, ids.max), parameters: [], body });
            guard(['==', call('first'), 'i'])();
        }
    ];
}

export const nearlySymmetricNetworks = fc
    .tuple(symmetricNetworks, fc.nat(), fc.nat())
    .map(([original, place, what]) => {
        const network = structuredClone(original);
        const [{ edges, locations }] = network.templates;
        const changes = asymmetries(network, edges[place % edges.length], locations[place % locations.length]);
        changes[what % changes.length]();
        return network;
    });

/** Processes with their own clocks and data, which meet only now and then. `isPure` leaves only what local time allows. */
function apart(count, { largest, clocked, channels, urgencyOdds = Infinity, isPure = false, hasData = true }) {
    const names = ['P', 'Q', 'R', 'S'].slice(0, count);
    const bound = upTo(largest);
    const timed = {
        timing: timing('x', bound),
        setting: tree('=', 'x', pick(isPure ? [0] : [0, 0, 0, 0, 1])),
        invariant: deadline(
            'x',
            bound.map(k => k || 1)
        )
    };
    const data = {
        test: pick(['n', ['!', 'n'], true, true]),
        update: pick([
            ['=', 'n', ['!', 'n']],
            ['=', 'n', false],
            ['=', 'n', false]
        ])
    };
    const words = { ...(hasData && data), sync: syncs(pick(channels), 1.5) };
    const template = (name, index) =>
        automata(
            { ...words, ...(index < clocked && timed) },
            { sizes: count > 3 ? [2] : [2, 2, 3], extraEdges: 1, urgencyOdds }
        ).map(automaton => ({
            ...automaton,
            name,
            parameters: [],
            declarations: [{ name: 'n', type: BOOL }, ...(index < clocked ? [{ name: 'x', type: CLOCK }] : [])]
        }));
    const process = pick(names.map(name => [name]));
    const clock = pick(names.slice(0, clocked).map(name => ['of', [name], 'x']));
    const atom = weighted(
        [8, tree('at', process, upTo(1))],
        [isPure ? 0 : 2, tree('of', process, 'n')],
        [isPure ? 0 : 2, constraint(record({ x: clock }), ORDERS, bound)]
    );
    // Without the edge that closes its ring, a process runs once, and then it matters when the others did what.
    const once = fc
        .tuple(fc.tuple(...names.map(template)), list(maybe(fc.constant(true), 1), count, count))
        .map(([templates, cuts]) =>
            templates.map((one, index) =>
                cuts[index] ? { ...one, initial: 0, edges: one.edges.toSpliced(one.locations.length - 1, 1) } : one
            )
        );
    return record({
        declarations: fc.constant([
            channel('c'),
            channel('d'),
            ...(isPure ? [] : [channel('all', { broadcast: true }), channel('urgentOne', { urgent: true })])
        ]),
        templates: once,
        system: fc.constant([names]),
        equations: equationsOver(atom, { quantified: undefined, largest: 1, plainShare: isPure ? 10 : 7 })
    });
}

export const looseNetworks = fc.oneof(
    apart(2, { largest: 3, clocked: 2, channels: ['c'], urgencyOdds: 100 }),
    apart(3, { largest: 1, clocked: 3, channels: ['c', 'd'], urgencyOdds: 100 }),
    apart(3, { largest: 2, clocked: 3, channels: ['c'], urgencyOdds: 100 }),
    apart(3, { largest: 2, clocked: 2, channels: ['c', 'c', 'all', 'urgentOne'], urgencyOdds: 12 }),
    apart(4, { largest: 2, clocked: 2, channels: ['c', 'd'], urgencyOdds: 100 })
);

export const localNetworks = fc.oneof(
    ...[false, true].flatMap(hasData => [
        apart(2, { largest: 4, clocked: 2, channels: ['c', 'd'], isPure: true, hasData }),
        apart(3, { largest: 2, clocked: 3, channels: ['c', 'd'], isPure: true, hasData }),
        apart(4, { largest: 1, clocked: hasData ? 2 : 3, channels: ['c', 'd'], isPure: true, hasData })
    ])
);
