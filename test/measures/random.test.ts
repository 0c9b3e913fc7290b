import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { assess } from '../../server/src/measures/assess.ts';
import { findTightest } from '../../server/src/measures/bound.ts';
import { check } from '../../server/src/api/library.ts';
import { clockExtremes, integerExtremes } from '../oracle/networks/extremes.ts';
import { NETWORK_FAMILIES } from '../oracle/networks/families.ts';
import { graphOf } from '../oracle/networks/graph.ts';
import { expression, printNetwork } from '../oracle/networks/print.ts';
import { print } from '../oracle/print.ts';
import { RegionGraph } from '../oracle/region-evaluator.ts';
import { FAMILIES } from '../oracle/systems.ts';

// `npm run test:random` sets these.
const numRuns = Math.ceil(Number(process.env.PES_RANDOM_SYSTEMS ?? 1800) / 120);
const seed = Number(process.env.PES_RANDOM_SEED ?? 1);
const options = { reduce: true, trace: true, monitor: () => {} };
/** Far above the constants of the random systems. */
const HORIZON = 9;

const pick = (...values) => fc.constantFrom(...values);
const only = body => [{ name: 'X', block: 1, sign: 'nu', body }];
const small = name => FAMILIES[name].filter(system => system.clocks.length < 3);

/** Time drives `p` round its three values, with one random transition besides. Few other systems have real deadlines. */
const stages = fc.array(fc.record({ least: fc.nat(1), op: pick('<', '<='), slack: fc.nat(1) }), {
    minLength: 3,
    maxLength: 3
});
const rings = fc.tuple(small('plain'), stages).map(([system, limits]) => {
    const at = k => [[{ p: 'p', op: '==', k }]];
    const steps = limits.map(({ least }, k) => ({
        condition: at(k),
        guard: [{ x: 'x', op: '>=', k: least }],
        assignments: [['p', (k + 1) % 3]],
        resets: k === 0 ? system.clocks : ['x'],
        copies: []
    }));
    const invariants = limits.map(({ least, op, slack }, k) => ({
        condition: at(k),
        constraints: [{ x: 'x', op, k: least + slack + Number(op === '<') }]
    }));
    return { ...system, invariants, transitions: [...steps, system.transitions[0]] };
});
const flatFamilies = [
    ['ring', rings],
    ...['plain', 'differences and copies', 'symmetric'].map(name => [name, small(name)])
];

/** Each run of `compare` names its kind of answer, and the `wanted` kinds have to occur. */
function forAll(arbitraries, wanted, compare) {
    const tally = {};
    const property = fc.property(...arbitraries, (...values) =>
        [compare(...values)].flat().forEach(kind => (tally[kind] = (tally[kind] ?? 0) + 1))
    );
    fc.assert(property, { seed, numRuns, unbiased: true, includeErrorInReport: true, endOnFailure: true });
    if (process.env.PES_RANDOM_SYSTEMS) {
        console.log(expect.getState().currentTestName, JSON.stringify(tally));
    }
    expect(Object.keys(tally)).toEqual(expect.arrayContaining(wanted));
}

const deadlineShapes = fc.record({
    kind: pick('AF', 'AF', 'AU', 'EF', 'EF', 'EU'),
    place: pick('alone', 'response', 'response', 'negated'),
    op: pick('<', '<='),
    k: fc.nat(4)
});

/** The formula of a shape over three atoms, for any bound. */
function withDeadline({ kind, place }, [goal, kept, premise], bound) {
    const inner = kind.endsWith('U') ? { kind, bound, a: { kind: 'not', a: kept }, b: goal } : { kind, bound, a: goal };
    return {
        alone: inner,
        negated: { kind: 'not', a: inner },
        response: { kind: 'AG', a: { kind: 'implies', a: premise, b: inner } }
    }[place];
}

/** `oracle` gives the verdict at a bound, or undefined if its graph is too large. */
function confirmBound(model, { place }, oracle) {
    const { status, bound, run, runError, message } = findTightest(model, 0, options);
    const context = `${model.source}\n${message}`;
    const confirm = (at, verdict) =>
        expect(oracle(at) ?? verdict, `${context}\nat ${JSON.stringify(at)}`).toBe(verdict);
    expect(runError, context).toBeUndefined();
    if (status === 'found' && message.includes('every deadline')) {
        confirm({ op: '<', k: 0 }, 'valid');
        return 'needless';
    }
    if (status === 'found') {
        const rung = 2 * bound.value + Number(bound.op === '<=') + (place === 'negated' ? 1 : -1);
        confirm({ op: bound.op, k: bound.value }, 'valid');
        confirm({ op: rung % 2 ? '<=' : '<', k: rung >> 1 }, 'invalid');
        expect(run, context).toBeDefined();
        return [`found ${bound.op}`, ...(bound.value > 0 ? ['found above 0'] : [])];
    }
    expect(['none', 'any'], context).toContain(status);
    [undefined, { op: '<=', k: 6 }, { op: '<', k: 0 }].forEach(at =>
        confirm(at, status === 'none' ? 'invalid' : 'valid')
    );
    return status;
}

const kindOf = ({ value, attained }) =>
    typeof value === 'number' ? (attained ? 'attained' : 'approached') : String(value);

describe.each(flatFamilies)('%s systems', (family, systems) => {
    const atom = fc.record({
        k: fc.nat(2),
        clock: pick(0, -1),
        op: pick('<', '<=', '>=', '>'),
        limit: fc.nat(2),
        isTimed: pick(false, false, true)
    });
    const atoms = fc.tuple(atom, atom, atom);
    const atomOf = (system, { k, clock, op, limit, isTimed }) => {
        // A test of the lock leaves the processes alike.
        const at =
            family === 'symmetric' && k === 2
                ? { kind: 'test', p: 'lock', op: '!=', k: 0 }
                : { kind: 'test', p: Object.keys(system.controls)[0], op: '==', k };
        return isTimed ? { kind: 'and', a: at, b: { kind: 'clock', x: system.clocks.at(clock), op, k: limit } } : at;
    };
    const modelWith = (system, body) => {
        const { model } = readPesText(print({ ...system, equations: only(body) }).text);
        fc.pre(model !== undefined);
        return model;
    };

    test('are valid at their tightest deadline, and invalid just inside it', () => {
        forAll(
            [systems, deadlineShapes, atoms],
            [family === 'ring' ? 'found above 0' : 'none'],
            (system, shape, drawn) => {
                const body = bound =>
                    withDeadline(
                        shape,
                        drawn.map(atom => atomOf(system, atom)),
                        bound
                    );
                const isAffordable = bound => (bound?.k ?? 0) <= (system.clocks.length === 1 ? HORIZON : 4);
                return confirmBound(modelWith(system, body(shape)), shape, bound =>
                    isAffordable(bound)
                        ? new RegionGraph({ ...system, equations: only(body(bound)) }).verdict
                        : undefined
                );
            }
        );
    });

    test('have the sup and inf of their region graphs', () => {
        forAll(
            [systems, atoms, pick('sup', 'sup', 'inf'), pick('integer', 'clock', 'clock', 'difference')],
            ['attained'],
            (system, [drawn], kind, form) => {
                const [x, y] = form === 'difference' ? system.clocks : system.clocks.slice(0, 1);
                const variable = Object.keys(system.controls)[1];
                const condition = atomOf(system, drawn);
                const model = modelWith(system, condition);
                const { body } = model.equations[0];
                const place = (space, offset) => ({ space, offset, indices: [] });
                const quantity =
                    form === 'integer'
                        ? { kind: 'integer', expression: { kind: 'read', place: place('state', 1) } }
                        : { kind: 'clock', clock: place('clock', 1), minus: y && place('clock', 2) };
                const measure = { kind, condition: body, quantities: [{ text: 'e', span: body.span, ...quantity }] };
                const result = assess({ ...model, equations: [{ ...model.equations[0], measure }] }, 0, options);
                const context = `${model.source}\n${kind} ${form} ${JSON.stringify(result)}`;
                expect([result.verdict, result.runError], context).toEqual(['valid', undefined]);

                const [{ value, attained, run }] = result.values;
                const horizon = typeof value === 'number' ? Math.abs(value) + 1 : y ? 5 : HORIZON;
                const graph = new RegionGraph({
                    ...system,
                    equations: only({
                        kind: 'and',
                        a: condition,
                        b: { kind: 'clock', x, y, op: '<=', k: value === null ? 0 : horizon }
                    })
                });
                const holds = graph.evaluate(condition, {});
                const states = [...graph.distances().keys()].filter(s => holds[s]).map(s => graph.states[s]);
                const sign = kind === 'sup' ? 1 : -1;
                const read = ({ control, clocks }) =>
                    form === 'integer' ? control[variable] : (clocks[x] - (y ? clocks[y] : 0)) / graph.scale;
                const top = states.reduce((most, state) => Math.max(most, sign * read(state)), -Infinity);
                const expected =
                    states.length === 0
                        ? [null, false]
                        : top > horizon
                          ? ['unbounded', false]
                          : [sign * Math.ceil(top) || 0, Number.isInteger(top)];
                expect([value, attained], context).toEqual(expected);
                expect(run !== undefined, context).toBe(value !== null);
                if (attained) {
                    expect(run.end.message, context).toContain(`Here e is ${value},`);
                }
                return kindOf({ value, attained });
            }
        );
    });

    test('are called vacuous exactly if the premise is out of reach', () => {
        forAll([systems, atoms], ['vacuous'], (system, drawn) => {
            const [premise, other] = drawn.map(atom => atomOf(system, atom));
            const model = modelWith(system, {
                kind: 'AG',
                a: { kind: 'implies', a: premise, b: { kind: 'or', a: other, b: premise } }
            });
            const isVacuous =
                new RegionGraph({ ...system, equations: only({ kind: 'AG', a: { kind: 'not', a: premise } }) })
                    .verdict === 'valid';
            const { verdict, vacuous } = assess(model, 0, options);
            expect([verdict, vacuous?.length ?? 0], model.source).toEqual(['valid', Number(isVacuous)]);
            return isVacuous ? 'vacuous' : 'sound';
        });
    });
});

describe('networks', () => {
    const at = (process, location) => ['at', [process], location];
    const atom = tree => ({ kind: 'atom', expression: tree });
    const conditions = pick(true, at('Q', 0), at('Q', 1));
    const ask = (network, kind, condition, tree) => {
        const report = check(printNetwork(network).text, {
            query: `${kind}{${expression(condition)}}: ${expression(tree)}`,
            trace: true
        });
        expect([report.verdict, report.traceError], JSON.stringify(report.diagnostics)).toEqual(['valid', undefined]);
        return report.values[0];
    };
    const expectExtreme = (found, { value, attained = false }, network) => {
        const isBeyond = found.value === 'unbounded' || found.value > HORIZON;
        expect(value === 'beyond' ? isBeyond : [found.value, found.attained], printNetwork(network).text).toEqual(
            value === 'beyond' || [value, attained]
        );
        return kindOf(found);
    };

    test('are valid at their tightest deadline, and invalid just inside it', () => {
        forAll(
            [NETWORK_FAMILIES['loosely coupled'], deadlineShapes, fc.nat(1)],
            ['none'],
            (network, shape, location) => {
                const atoms = [at('Q', location), at('P', 1), at('Q', 1 - location)].map(atom);
                const withBound = bound => ({ ...network, equations: only(withDeadline(shape, atoms, bound)) });
                const { model } = readPesText(printNetwork(withBound(shape)).text);
                const graph = graphOf(withBound(undefined));
                fc.pre(model !== undefined && graph !== undefined && !graph.hasFault);
                return confirmBound(model, shape, bound => graphOf(withBound(bound))?.verdict);
            }
        );
    });

    test('have the sup and inf of an integer that their region graphs show', () => {
        forAll([NETWORK_FAMILIES.channels, conditions], ['attained'], (network, condition) => {
            const expected = integerExtremes(network, condition, 'v');
            fc.pre(expected !== undefined);
            return ['sup', 'inf'].map(kind =>
                expectExtreme(ask(network, kind, condition, 'v'), expected[kind], network)
            );
        });
    });

    test('have the sup and inf of a clock that their region graphs show', () => {
        forAll(
            [NETWORK_FAMILIES['loosely coupled'], conditions, pick('P', 'Q')],
            ['attained', 'unbounded'],
            (network, condition, process) => {
                const clock = ['of', [process], 'x'];
                const expected = clockExtremes(network, condition, clock, HORIZON);
                fc.pre(expected !== undefined);
                return ['sup', 'inf'].map(kind =>
                    expectExtreme(ask(network, kind, condition, clock), expected[kind], network)
                );
            }
        );
    });
});
