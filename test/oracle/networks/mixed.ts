// Networks of a template P with one or two processes, and a process Q, around shared data and channels.
import fc from 'fast-check';
import { list, ORDERS, pick, rarely, record, upTo, weighted } from '../arbitraries.ts';
import {
    arrayOf,
    automata,
    BOOL,
    channel,
    CLOCK,
    constraint,
    deadline,
    equationsOver,
    forChoices,
    INT,
    maybe,
    range,
    syncs,
    timing,
    tree
} from './parts.ts';

const [BIT, THREE] = [range(0, 1), range(0, 2)];
const PAIR = { name: 'pair_t', fields: { n: THREE, f: BOOL } };
const ROW = arrayOf(2, BIT);
const parameter = (name, type, isReference = false) => ({ name, type, isReference });
const at = (array, index) => ['[]', array, index];

const WRAP = {
    name: 'wrap',
    result: INT,
    parameters: [parameter('n', INT), parameter('m', INT)],
    body: [
        ['while', ['<', 'n', 0], [['+=', 'n', 'm']]],
        ['return', ['%', 'n', 'm']]
    ]
};

const DATA = [
    { typedef: PAIR },
    { name: 'a', type: ROW, initial: [0, 1] },
    {
        name: 'ps',
        type: arrayOf(2, PAIR),
        initial: [
            [1, false],
            [0, true]
        ]
    },
    {
        name: 'GRID',
        type: arrayOf(2, arrayOf(3, INT)),
        initial: [
            [2, 0, -1],
            [1, 3, 0]
        ],
        isConstant: true
    },
    WRAP,
    {
        name: 'swap',
        parameters: [parameter('p', BIT, true), parameter('q', BIT, true)],
        body: [
            ['let', parameter('old', BIT), 'p'],
            ['=', 'p', 'q'],
            ['=', 'q', 'old']
        ]
    },
    {
        name: 'find',
        result: THREE,
        parameters: [parameter('row', ROW), parameter('sought', INT)],
        body: [
            [
                'each',
                'j',
                BIT,
                [['if', ['==', at('row', 'j'), 'sought'], [['return', 'j']], [['^=', at('row', 'j'), 1]]]]
            ],
            ['return', 2]
        ]
    },
    {
        name: 'turn',
        result: THREE,
        parameters: [parameter('p', PAIR, true)],
        body: [
            ['=', ['.', 'p', 'f'], ['!', ['.', 'p', 'f']]],
            ['if', ['<', ['.', 'p', 'n'], 1], [['return', ['++', ['.', 'p', 'n']]]]],
            ['return', ['--', ['.', 'p', 'n']]]
        ]
    }
];

const FAULTY = [
    { name: 'two', type: ROW, initial: [1, 0] },
    {
        name: 'spin',
        result: BIT,
        parameters: [parameter('n', INT)],
        body: [
            ['while', ['==', 'n', 2], [['+=', 'n', 0]]],
            ['return', 'n']
        ]
    },
    { name: 'narrow', result: BIT, parameters: [parameter('n', INT)], body: [['return', 'n']] },
    { name: 'small', result: BOOL, parameters: [parameter('n', BIT)], body: [['return', ['==', 'n', 0]]] }
];

/** Expressions without side effects or errors. `bits` are the names at hand whose value is 0 or 1. */
function readings({ data }, bits) {
    const bit = pick([0, 1, ['%', 'v', 2], ...bits, ...bits]);
    const pair = tree('[]', 'ps', bit);
    const leaf = weighted(
        [3, pick(['v', 'v', ...bits])],
        [2, fc.integer({ min: -2, max: 3 })],
        [3, tree('[]', 'a', bit)],
        [2, tree('.', pair, 'n')],
        [1, tree('[]', tree('[]', 'GRID', bit), 'v')],
        [1, tree('call', 'find', 'a', bit)],
        [1, tree('sum', 'j', BIT, ['*', at('a', 'j'), ['+', 'j', 1]])]
    );
    const deeper = inner =>
        weighted(
            [4, leaf],
            [5, tree(pick(['+', '-', '-', '*', '<?', '>?', '&', '|', '^']), inner, inner)],
            [1, tree('minus', inner)],
            [2, tree(pick(['/', '%']), inner, pick([2, -2, 3, ['+', 'v', 1]]))],
            [1, tree(pick(['<<', '>>']), pick(['v', 3]), bit)],
            [1, tree('?', 'b', inner, inner)]
        );
    const number = deeper(deeper(leaf));
    const simple = weighted(
        [3, tree(pick(['==', '==', '!=', '<', '>=']), 'v', weighted([3, upTo(2)], [1, bit]))],
        [1, pick(['b', ['!', 'b']])]
    );
    const rich = weighted(
        [2, simple],
        [5, tree(pick([...ORDERS, '!=']), number, leaf)],
        [1, tree('.', pair, 'f')],
        [1, tree(pick(['==', '!=']), pair, pair)],
        [
            1,
            tree(
                pick(['forall', 'exists']),
                'j',
                BIT,
                tree(pick(['==', '<=']), at('a', 'j'), pick(['v', 'j', ['.', at('ps', 'j'), 'n']]))
            )
        ]
    );
    const single = data ? rich : simple;
    return {
        bit,
        pair,
        number,
        test: weighted(
            [5, single],
            [1, tree(pick(['&&', '||', 'imply']), single, single)],
            [data ? 1 : 0, tree('!', single)]
        )
    };
}

function dataWords(features, bits) {
    const { bit, pair, number, test } = readings(features, bits);
    const simple = weighted(
        [3, tree('=', 'v', weighted([2, upTo(2)], [1, bit]))],
        [
            2,
            pick([
                ['=', 'v', ['%', ['+', 'v', 1], 3]],
                ['=', 'v', ['-', 2, 'v']]
            ])
        ],
        [1, tree('=', 'b', pick([true, false, ['!', 'b'], ['==', 'v', 1]]))]
    );
    const rich = weighted(
        [3, tree('=', 'v', tree('call', 'wrap', number, 3))],
        [2, tree('=', tree('[]', 'a', bit), tree('call', 'wrap', number, 2))],
        [1, tree('=', 'b', test)],
        [1, tree('=', pair, pair)],
        [1, tree('=', tree('.', pair, 'n'), 'v')],
        [1, tree('^=', tree('[]', 'a', bit), 1)],
        [1, tree('call', 'swap', tree('[]', 'a', bit), tree('[]', 'a', bit))],
        [1, tree('=', 'v', tree('call', 'turn', pair))]
    );
    const overflows = [
        ['++', 'v'],
        ['--', 'v'],
        ['+=', 'v', 2],
        ['=', at('two', 'v'), 0],
        ['=', 'v', ['/', 2, 'v']],
        ['=', 'v', ['call', 'narrow', 'v']]
    ];
    // The checker needs long to give up on a loop.
    const riskyUpdate = weighted([40, pick(overflows)], [1, fc.constant(['=', 'v', ['call', 'spin', 'v']])]);
    const riskyTest = pick([
        ['==', at('two', 'v'), 0],
        ['==', ['%', 1, ['-', 'v', 2]], 0],
        ['call', 'small', 'v'],
        ['&&', ['<', 'v', 2], ['==', at('two', 'v'), 0]]
    ]);
    return {
        bit,
        test: weighted([5, test], [features.errors ? 1 : 0, riskyTest]),
        update: weighted([5, simple], [features.data ? 10 : 0, rich], [features.errors ? 1 : 0, riskyUpdate])
    };
}

/** `x` is the process's own clock, and `other` gives any clock. */
function clockWords({ clocks: isRich, errors }, x, other, bits) {
    const plain = readings(
        {},
        bits.filter(name => name !== 'e')
    );
    const bound = weighted(
        [4, upTo(2)],
        [isRich ? 4 : 1, weighted([3, pick(['v', ['-', 2, 'v'], ['-', 'v', 1], ['?', 'b', 2, 1]])], [1, plain.bit])]
    );
    const positive = weighted(
        [4, pick([1, 2])],
        [isRich ? 2 : 0, pick([['+', ['%', 'v', 2], 1], ['>?', 'v', 1], 'v'])],
        [errors ? 1 : 0, fc.constant(['+', at('two', 'v'), 1])]
    );
    if (!isRich) {
        const value = weighted([6, fc.constant(0)], [errors ? 1 : 0, fc.constant(['-', 1, 'v'])]);
        return { timing: timing(x, bound), setting: tree('=', x, value), invariant: deadline(x, positive) };
    }
    const clock = weighted([2, fc.constant(x)], [1, other]);
    const difference = ops =>
        constraint(record({ x: fc.constant(x), y: other }), ops, pick([-1, 0, 0, 1, ['-', 'v', 1]]));
    const single = weighted([5, constraint(record({ x: clock }), ORDERS, bound)], [1, difference(ORDERS)]);
    const newValue = weighted([3, fc.constant(0)], [2, pick([1, 1, 2])], [2, pick(['v', ['%', 'v', 2], ...bits])]);
    const upper = deadline(x, positive);
    return {
        timing: weighted(
            [5, single],
            [2, tree('&&', single, single)],
            [2, tree(pick(['||', 'imply']), plain.test, single)],
            [1, tree('||', single, plain.test)]
        ),
        setting: weighted([8, tree('=', clock, newValue)], [1, tree('copy', x, other)], [1, tree('copy', other, x)]),
        invariant: weighted(
            [8, upper],
            [2, tree('&&', upper, plain.test)],
            [2, tree(pick(['||', 'imply']), plain.test, upper)],
            [1, plain.test],
            [1, constraint(record({ x: clock }), ['>=', '>=', '>'], upTo(1))],
            [1, difference(['<', '<=', '>='])]
        )
    };
}

const CHANNELS = [
    channel('c'),
    channel('cs', { index: 2 }),
    channel('all', { broadcast: true }),
    channel('alls', { index: 2, broadcast: true }),
    channel('urgentOne', { urgent: true }),
    channel('urgentAll', { urgent: true, broadcast: true })
];

const channelPriorities = list(upTo(2), 8, 8).map(levels => {
    const items = ['default', 'c', at('cs', 0), at('cs', 1), 'all', 'alls', 'urgentOne', 'urgentAll'];
    return [0, 1, 2]
        .map(level => items.filter((_, index) => levels[index] === level))
        .filter(level => level.length > 0);
});

/** A few channels, so that senders and receivers meet. Each set is a function of the expressions for an index. */
const CHANNEL_SETS = [
    () => pick(['c', 'all']),
    () => pick(['all']),
    () => pick(['c', 'c', 'urgentOne']),
    () => pick(['c', 'all', 'urgentAll']),
    index => weighted([3, tree('[]', 'cs', index)], [1, pick(['all', 'urgentOne'])]),
    index => weighted([3, tree('[]', 'alls', index)], [1, pick(['c'])])
];

/**
 * `shape` says which processes and clocks there are. With `isExplicit`, P has a reference parameter and a variable
 * one, and its instances have names. With `isArray`, the clocks of P are the global `xs`.
 */
function networksOf(features, channelsOf, { count, isExplicit = false, isArray = false, hasGlobalClock = true }) {
    const ids = range(0, count - 1);
    const globalClocks = [...(hasGlobalClock ? ['g'] : []), ...(isArray ? [at('xs', 0), at('xs', ['%', 'v', 2])] : [])];
    const template = (x, bits, own = {}) => {
        const { bit, test, update } = dataWords(features, bits);
        const index = weighted([5, bit], [features.errors ? 1 : 0, fc.constant('v')]);
        return automata(
            {
                ...(x && clockWords(features, x, pick(globalClocks.length > 0 ? globalClocks : [x]), bits)),
                test: weighted([4, test], [own.test ? 1 : 0, own.test]),
                update: weighted([4, update], [own.update ? 1 : 0, own.update]),
                sync: syncs(channelsOf(index), features.data || features.clocks ? 2 : 0.7),
                selected: BIT
            },
            { sizes: count > 1 ? [2, 2, 3] : [2, 3, 3], urgencyOdds: features.clocks ? 14 : 7 }
        );
    };
    const own = isExplicit
        ? {
              test: tree('==', pick(['r', 'i']), upTo(1)),
              update: pick([
                  ['=', 'i', ['-', 1, 'i']],
                  ['=', 'r', 'i'],
                  ['=', 'r', 2]
              ])
          }
        : {};
    const names = ['A', 'B'].slice(0, count);
    const process = isExplicit ? pick(names.map(name => [name])) : tree('P', pick([0, count - 1, 'k', 'k']));
    const formulaClock = weighted(
        [3, isArray ? tree('[]', 'xs', pick([0, 'k'])) : tree('of', process, 'x')],
        [hasGlobalClock ? 1 : 0, fc.constant('g')],
        [features.updates ? 3 : 0, fc.constant('z')]
    );
    const atom = weighted(
        [5, tree('at', process, upTo(1))],
        [2, tree('at', ['Q'], upTo(1))],
        [4, readings(features, ['k']).test],
        [
            4,
            constraint(
                record({ x: formulaClock }),
                [...ORDERS, '!='],
                weighted([3, upTo(2)], [features.clocks ? 2 : 0, pick(['v', 'k'])])
            )
        ],
        [features.clocks ? 1 : 0, constraint(record({ x: formulaClock, y: formulaClock }), ORDERS, pick([-1, 0, 1]))]
    );
    const update = features.updates
        ? weighted(
              [3, record({ resets: fc.constant(['z']) })],
              [1, record({ assignments: upTo(2).map(value => [['v', value]]) })]
          )
        : undefined;
    const members = [...(isExplicit ? names : ['P']), 'Q'];
    return record({
        declarations: rarely(upTo(2), 0).map(initial => [
            { name: 'v', type: THREE, initial },
            { name: 'b', type: BOOL },
            ...(isExplicit ? [{ name: 'w', type: THREE }] : []),
            ...(hasGlobalClock ? [{ name: 'g', type: CLOCK }] : []),
            ...(isArray ? [{ name: 'xs', type: arrayOf(2, CLOCK) }] : []),
            ...CHANNELS,
            ...(features.data ? DATA : []),
            ...(features.errors ? FAULTY : [])
        ]),
        channelPriorities: features.priorities
            ? weighted([3, channelPriorities], [1, fc.constant(undefined)])
            : fc.constant(undefined),
        templates: fc
            .tuple(
                template(isArray ? at('xs', 'i') : 'x', ['i', 'i', 'e'], own),
                template(hasGlobalClock && 'g', ['e'])
            )
            .map(([p, q]) => [
                {
                    ...p,
                    name: 'P',
                    declarations: isArray ? [] : [{ name: 'x', type: CLOCK }],
                    parameters: isExplicit
                        ? [parameter('i', BIT), parameter('r', THREE, true)]
                        : [{ name: 'i', type: ids, isConstant: true }]
                },
                { ...q, name: 'Q', declarations: [], parameters: [] }
            ]),
        instances: fc.constant(
            isExplicit
                ? names.map((name, index) => ({ name, template: 'P', operands: [index, index ? 'w' : 'v'] }))
                : []
        ),
        system: fc
            .tuple(fc.shuffledSubarray(members, { minLength: members.length }), list(maybe(fc.constant(true), 1), 3, 3))
            .map(([order, rises]) =>
                order.reduce(
                    (levels, name, index) =>
                        index === 0 || (features.priorities && rises[index])
                            ? [...levels, [name]]
                            : [...levels.slice(0, -1), [...levels.at(-1), name]],
                    []
                )
            ),
        formulaClocks: fc.constant(features.updates ? ['z'] : []),
        equations: equationsOver(atom, { quantified: ids, update })
    });
}

const SHAPES = [
    { count: 1 },
    { count: 1 },
    { count: 2, hasGlobalClock: false },
    { count: 2, hasGlobalClock: false, isExplicit: true },
    { count: 2, hasGlobalClock: false, isArray: true },
    { count: 2 }
];

/** `features` may ask for `data`, `clocks`, `priorities`, `errors`, and `updates` in formulas. */
export function mixedNetworks(features) {
    return forChoices([CHANNEL_SETS, SHAPES], (channelsOf, shape) => networksOf(features, channelsOf, shape));
}
