// What the families of random networks are built from. Each family gives its own words; the shapes are the same.
import fc from 'fast-check';
import { list, ORDERS, pick, rarely, record, upTo, weighted } from '../arbitraries.ts';
import { formulas } from '../formulas.ts';

export const BOOL = { name: 'bool', min: 0, max: 1 };
export const CLOCK = { kind: 'clock' };
export const INT = { name: 'int', min: -32768, max: 32767 };
export const range = (min, max) => ({ min, max });
export const arrayOf = (index, of) => ({ index: typeof index === 'number' ? range(0, index - 1) : index, of });
export const channel = (name, { index = undefined, ...kind } = {}) => {
    const type = { kind: 'chan', ...kind };
    return { name, type: index ? arrayOf(index, type) : type };
};

/** A random tree. Each part is a value or an arbitrary. */
export const tree = (...parts) =>
    fc.tuple(...parts.map(part => (part instanceof fc.Arbitrary ? part : fc.constant(part))));
export const maybe = (arbitrary, odds) => rarely(arbitrary, undefined, odds);
export const both = (a, b) => (a === undefined || b === undefined ? (a ?? b) : ['&&', a, b]);

/** `clocks` gives { x } or { x, y }. */
export const constraint = (clocks, ops, bound) =>
    fc
        .tuple(clocks, pick(ops), bound, rarely(fc.constant(true), false, 6))
        .map(([compared, op, limit, isMirrored]) => ['clock', { ...compared, op, bound: limit, isMirrored }]);

export const deadline = (x, bound) => constraint(fc.constant({ x }), ['<', '<=', '<='], bound);
export const timing = (x, bound) => constraint(fc.constant({ x }), ORDERS, bound);

export const mentions = (value, name) => new RegExp(`"${name}"(?!:)`).test(JSON.stringify(value));

/** One of the arbitraries that `make` gives for these choices. They are many and large, so each is made when it is first drawn. */
export function forChoices(choices, make) {
    const made = new Map();
    return fc.tuple(...choices.map(options => upTo(options.length - 1))).chain(picks => {
        if (!made.has(`${picks}`)) {
            made.set(`${picks}`, make(...picks.map((at, index) => choices[index][at])));
        }
        return made.get(`${picks}`);
    });
}

const withSelect = (edge, type) => ({ ...edge, select: mentions(edge, 'e') ? { name: 'e', type } : undefined });

/**
 * The locations and edges of a template. The first edges form a ring, so that most locations are reached.
 * `words` has arbitraries for `test`, `timing`, `update`, `setting`, `invariant` and `sync`, and the type of the
 * selected name `e`. A sync on a channel whose name starts with `urgent` loses the clock guards that it may not have.
 */
export function automata(words, { sizes = [2, 3, 3], extraEdges = 3, urgencyOdds = 7 } = {}) {
    const labels = record({
        test: words.test ? maybe(words.test, 3) : fc.constant(undefined),
        timing: words.timing ? maybe(words.timing, 1) : fc.constant(undefined),
        sync: words.sync,
        updates: fc
            .tuple(
                words.update ? list(words.update, 2) : fc.constant([]),
                words.setting ? maybe(words.setting, 1) : fc.constant(undefined),
                fc.boolean()
            )
            .map(([updates, setting, isFirst]) =>
                (isFirst ? [setting, ...updates] : [...updates, setting]).filter(Boolean)
            )
    }).map(({ test, timing: timed, sync, updates }) => {
        const name = `${sync?.channel}`;
        const mayBeTimed = !name.includes('urgent') || (name.includes('urgentAll') && !sync.sends);
        const edge = { guard: both(test, mayBeTimed ? timed : undefined), sync, updates };
        return withSelect(edge, words.selected);
    });
    const location = record({
        invariant: words.invariant ? maybe(words.invariant, 1) : fc.constant(undefined),
        urgency:
            urgencyOdds < Infinity ? maybe(pick(['urgent', 'commit', 'commit']), urgencyOdds) : fc.constant(undefined)
    });
    const automaton = fc.oneof(
        ...sizes.map(size =>
            record({
                locations: list(location, size, size),
                initial: rarely(upTo(size - 1), 0),
                edges: fc
                    .tuple(list(labels, size, size), list(fc.tuple(upTo(size - 1), upTo(size - 1), labels), extraEdges))
                    .map(([ring, more]) => [
                        ...ring.map((edge, from) => ({ from, to: (from + 1) % size, ...edge })),
                        ...more.map(([from, to, edge]) => ({ from, to, ...edge }))
                    ])
            })
        )
    );
    return fc
        .tuple(automaton, fc.boolean())
        .map(([one, isPaired]) => (isPaired && words.selected ? withCounterpart(one, words.selected) : one));
}

/** Gives the first edge with a channel a counterpart, so that two processes of the template can meet. */
function withCounterpart(automaton, selected) {
    const edge = automaton.edges.find(({ sync }) => sync);
    const counterpart = edge && {
        ...automaton.edges.at(-1),
        from: edge.from,
        select: undefined,
        guard: undefined,
        sync: { ...edge.sync, sends: !edge.sync.sends }
    };
    if (!counterpart) {
        return automaton;
    }
    if (Array.isArray(edge.sync.channel)) {
        counterpart.sync.channel = ['[]', edge.sync.channel[1], 'e'];
    }
    return { ...automaton, edges: [...automaton.edges, withSelect(counterpart, selected)] };
}

export const syncs = (channels, odds = 0.7) =>
    weighted([Math.round(odds * 10), fc.constant(undefined)], [10, record({ channel: channels, sends: fc.boolean() })]);

/** Puts a quantifier for `k` above each use of it. `choices` says how far above, and which quantifier. */
function quantify(formula, type, choices) {
    if (!formula || !mentions(formula, 'k')) {
        return formula;
    }
    const choice = choices.pop() ?? 0;
    if (formula.kind === 'atom' || choice % 3 === 0) {
        return { kind: choice % 2 ? 'some' : 'all', name: 'k', type, a: formula };
    }
    const [a, b, r] = [formula.a, formula.b, formula.r].map(part => quantify(part, type, choices));
    return { ...formula, a, b, r };
}

/** Equations over these expressions, which may use a `k` of the type `quantified`. `plainShare` of ten ask for safety or reachability; if all do, without `deadlock`. */
export function equationsOver(expression, { quantified, update = undefined, largest = 2, plainShare = 2 }) {
    const state = record({ kind: fc.constant('atom'), expression });
    const atom = weighted([14, state], [plainShare < 10 ? 1 : 0, record({ kind: fc.constant('deadlock') })]);
    const joint = (kind, parts) => parts.reduce((a, b) => ({ kind, a, b }));
    const plain = fc.tuple(fc.boolean(), list(atom, 3, 2)).map(([isSafety, parts]) => {
        const goal = joint('and', parts);
        const body = isSafety ? { kind: 'AG', a: { kind: 'not', a: goal } } : { kind: 'EF', a: goal };
        return [{ name: 'X', block: 1, sign: 'nu', body }];
    });
    return fc
        .tuple(
            weighted([plainShare, plain], [10 - plainShare, formulas({ atom, update, largest })]),
            list(upTo(5), 8, 8)
        )
        .map(([equations, choices]) => {
            const left = [...choices];
            return equations.map(equation => ({ ...equation, body: quantify(equation.body, quantified, left) }));
        });
}
