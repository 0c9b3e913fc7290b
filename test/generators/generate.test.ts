import { describe, expect, test } from 'vitest';
import { checkAll, format, lint } from '../../server/src/api/library.ts';
import { generate, PROTOCOLS } from '../../server/src/generators/generate.ts';
import { check, modelOf } from '../support/check.ts';
import { EXAMPLES } from '../support/fixtures.ts';

/** The 33 verdicts of Fontana and Cleaveland's report, in the order as, bs, al, bl, m1, m2, m3, m4, m4ap. A pair is for four and for five processes. */
const REPORT = {
    csma: ['valid', 'invalid', 'valid', 'invalid', 'invalid', 'valid', 'invalid', 'valid'],
    fischer: ['valid', ['valid', 'invalid'], 'valid', 'invalid', 'invalid', 'invalid', 'invalid', 'invalid'],
    grc: ['valid', 'invalid', 'valid', 'invalid', 'invalid', 'invalid', 'invalid', 'valid', 'invalid'],
    leader: ['valid', 'invalid', 'valid', 'invalid', 'invalid', 'valid', 'valid', ['valid', 'invalid']]
};

const SPECS = ['as', 'bs', 'al', 'bl', 'm1', 'm2', 'm3', 'm4', 'm4ap'];
const ROWS = Object.entries(REPORT).flatMap(([protocol, verdicts]) =>
    verdicts.map((verdict, index) => [protocol, SPECS[index], verdict])
);

describe("the report's verdicts", () => {
    test('are 33', () => {
        expect(ROWS).toHaveLength(33);
    });

    test.each(ROWS)('%s %s is %s', (protocol, spec, verdict) => {
        for (const reduce of [true, false]) {
            const results = [4, 5].map(size => check(generate(protocol, size, { spec }), { reduce }));
            expect(results.map(result => result.verdict)).toEqual(
                Array.isArray(verdict) ? verdict : [verdict, verdict]
            );
            expect(results.filter(result => result.verdict === 'invalid' && !result.run)).toEqual([]);
        }
    });

    test.each(Object.entries(REPORT))('hold for %s as a network', (protocol, verdicts) => {
        (verdicts.some(Array.isArray) ? [4, 5] : [4]).forEach((size, index) => {
            const reports = checkAll(generate(protocol, size, { network: true }));
            expect(reports.map(report => report.verdict)).toEqual(
                verdicts.map(verdict => (Array.isArray(verdict) ? verdict[index] : verdict))
            );
        });
    });
});

describe.each([...PROTOCOLS])('%s as a network', (protocol, { minSize, network: { maxSize } }) => {
    const networkOf = size => generate(protocol, size, { network: true });

    test.each([...new Set([minSize, 3])])(
        'with %i, has no warning, and the equations and verdicts of the flat form',
        size => {
            const flat = modelOf(generate(protocol, size)).equations.map(({ name, expected }) => [
                name,
                expected,
                expected
            ]);
            expect(lint(networkOf(size))).toEqual([]);
            expect(format(networkOf(size))).toBe(networkOf(size));
            expect(
                checkAll(networkOf(size)).map(({ equation, expected, verdict }) => [equation, expected, verdict])
            ).toEqual(flat);
        }
    );

    test('is short, and differs between sizes only in N', () => {
        expect(networkOf(20).length).toBeLessThan(4000);
        expect(networkOf(20)).toBe(networkOf(5).replace('N = 5;', 'N = 20;'));
    });

    test('is readable at its largest size, and refuses a larger one', () => {
        expect(lint(networkOf(maxSize))).toEqual([]);
        expect(() => networkOf(maxSize + 1)).toThrow(`from ${minSize} to ${maxSize}`);
    });
});

describe.each([...PROTOCOLS])('%s', (protocol, { minSize, maxSize }) => {
    test.each([1, 2, 3, 4, 5].filter(size => size >= minSize))(
        'with %i, has no warning, meets its expectations, and agrees with its classic files',
        size => {
            const text = generate(protocol, size);
            const specs = [...text.matchAll(/\/\/ (\w+): .*\n.*expect/g)].map(match => match[1]);
            const reports = checkAll(text);
            expect(lint(text)).toEqual([]);
            expect(reports.map(report => report.verdict)).toEqual(reports.map(report => report.expected));
            expect(specs.map(spec => check(generate(protocol, size, { spec }), { trace: false }).verdict)).toEqual(
                reports.map(report => report.verdict)
            );
        }
    );

    test('is readable at its largest size, and refuses a larger one', () => {
        expect(lint(generate(protocol, maxSize))).toEqual([]);
        expect(() => generate(protocol, maxSize + 1)).toThrow(`from ${minSize} to ${maxSize}`);
    });

    test('is among the examples as it is generated', () => {
        const { text } = EXAMPLES.find(({ name }) => name === `${protocol}.pes`);
        expect(text).toBe(generate(protocol, Number(/with (\d+)/.exec(text)[1])));
    });
});

test.each([
    ['csma', 30, 5],
    ['fischer', 10, 2],
    ['grc', 26, 9],
    ['leader', 2, 2]
])(
    "%s with two has the %i transitions and %i invariants of the report's listing",
    (protocol, transitions, invariants) => {
        const model = modelOf(generate(protocol, 2, { spec: 'as' }));
        expect([model.transitions.length, model.invariants.length]).toEqual([transitions, invariants]);
    }
);

test('timing parameters can be set', () => {
    expect([10, 9].map(CB => check(generate('fischer', 2, { spec: 'as', set: { CB } })).verdict)).toEqual([
        'valid',
        'invalid'
    ]);
    expect([10, 9].map(CB => check(generate('fischer', 2, { network: true, set: { CB } })).verdict)).toEqual([
        'valid',
        'invalid'
    ]);
});

test('a long equation is broken at its outermost operators', () => {
    const lines = generate('fischer', 30).split('INVARIANT:')[0].split('EQUATIONS:')[1].split('\n');
    expect(Math.max(...lines.map(line => line.length))).toBeLessThanOrEqual(120);
    expect(generate('fischer', 3)).toContain('p3 == CRITICAL)\n    || \\AllAct(');
    expect(format(generate('fischer', 30))).toBe(generate('fischer', 30));
});

test.each([
    [['token', 3], 'no protocol'],
    [['csma', 9], 'With --network it may be up to 200'],
    [['csma', 3, { network: true, spec: 'as' }], 'Leave out --spec'],
    [['fischer', 2.5], 'whole number'],
    [['fischer', 3, { spec: 'm4ap' }], 'no specification'],
    [['fischer', 2, { spec: 'm2' }], 'at least 3 processes'],
    [['fischer', 2, { set: { CC: 1 } }], 'The parameters are CA'],
    [['fischer', 2, { set: { CA: -1 } }], 'from 0 to']
])('%j is refused', (args, words) => {
    expect(() => generate(...args)).toThrow(words);
});
