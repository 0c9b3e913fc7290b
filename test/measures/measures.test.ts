import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bound, check, checkAll, generate, sweep } from '../../server/src/api/library.ts';
import { assess } from '../../server/src/measures/assess.ts';
import { findTightest } from '../../server/src/measures/bound.ts';
import { findDeadline } from '../../server/src/measures/deadline.ts';
import { LimitReached } from '../../server/src/model/limits.ts';
import { readSource } from '../../server/src/api/sources.ts';
import { modelOf } from '../support/check.ts';

/** A job is queued for at most 3 time units, and then works for 2 to `WORK`, which it never quite needs. */
const job = body => `#define WORK 4
CLOCKS: {x, age}  CONTROL: {p}
EQUATIONS: { 1: nu X = ${body} }
INVARIANT: p == 1 -> x <= 3  p == 2 -> x < WORK
TRANSITIONS: (p == 0)->(p=1){x, age}; (p == 1)->(p=2){x}; (p == 2, x >= 2)->(p=0);`;
const network = (declarations, body = 'TRUE') => `NETWORK: { ${declarations} }\nEQUATIONS: { 1: nu X = ${body} }`;
/** It ticks 50 times, every 7 time units, while `t` runs on. */
const TICKER = `const int N = 50; clock t; int n;
    process P() { clock x; state on { x <= 7 }, off; init on;
        trans on -> on { guard x == 7 && n < N; assign x = 0, n++; }, on -> off { guard n == N; }; }
    system P;`;
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code).filter(code => code !== 'unused-name');
const stopsAfter = calls => () => {
    if (calls-- <= 0) {
        throw new LimitReached('time', 'time is up');
    }
};

describe('bound', () => {
    test.each([
        ['\\AG(p == 1 -> \\AF[<= 100](p == 0))', { op: '<', value: 7 }],
        ['\\AG(p == 1 -> \\AF[< 1](p == 2))', { op: '<=', value: 3 }],
        ['\\AG(p == 1 -> \\AU[< 0](p != 0, p == 0))', { op: '<', value: 7 }],
        ['\\AG(p == 1 -> \\EF[<= 9](p == 0))', { op: '<=', value: 2 }],
        ['\\AG(p == 1 -> !\\EF[<= 9](p == 0))', { op: '<', value: 2 }],
        ['\\AG(p == 1 -> Y) 2: nu Y = \\AF[<= 1](p == 2)', { op: '<=', value: 3 }],
        ['\\AG[<= 5](p == 1 -> \\AF[<= 1](p == 2))', { op: '<=', value: 3 }],
        ['\\AF[<= 9](p == 1)', null],
        ['!\\EF[<= 9](p == 3)', undefined]
    ])('of %s is %j', (body, expected) => {
        const report = bound(job(body));
        expect([report.bound, report.status]).toEqual([
            expected,
            expected ? 'found' : expected === null ? 'none' : 'any'
        ]);
    });

    test('may lie far above every constant, and is one for all values of a quantifier', () => {
        expect(bound(network(TICKER, 'forall (i : int[0, 2]) \\AF[<= 1](P.off && n > i)')).bound).toEqual({
            op: '<=',
            value: 357
        });
    });

    test('comes with the run that comes closest', () => {
        const { trace } = bound(job('\\AG(p == 1 -> \\AF[<= 9](p == 2))'), { trace: true });
        expect([trace.deadline, trace.states.at(-1).clocks.age]).toEqual([{ start: 1, bound: 3 }, '3']);
    });

    test.each([
        [job('\\AF[>= 3](p == 1)'), 'X has no deadline'],
        [job('\\AF[<= 3](p == 1) && \\EF[< 2](p == 2)'), 'X has 2 deadlines (at 3:24, 3:45)'],
        [network(TICKER, 'forall (i : int[1, 2]) \\AF[<= i](n > 0)'), 'depends on a quantified name']
    ])('needs exactly one deadline (%#)', (text, message) => {
        const { status, diagnostics } = bound(text);
        expect([status, diagnostics.at(-1)]).toMatchObject([
            'error',
            { code: 'no-deadline', message: expect.stringContaining(message) }
        ]);
    });

    test('is unknown at a limit, with what is known so far', () => {
        const model = modelOf(network(TICKER, '\\AF[<= 1](P.off)'));
        let calls = 0;
        findTightest(model, 0, { reduce: true, trace: false, monitor: () => calls++ });
        const { status, known, message } = findTightest(model, 0, {
            reduce: true,
            trace: false,
            monitor: stopsAfter((calls * 2) / 3)
        });
        expect([status, known.invalid.value <= 357, known.valid.value >= 357]).toEqual(['unknown', true, true]);
        expect(message).toMatch(/time is up\. So far, X is invalid with <=? \d+ and valid with <=? \d+\.$/);
    });

    test('knows the text to replace', () => {
        const model = modelOf(job('\\AF /* [ */\n [ <= WORK + 1 ](p == 1)'));
        const { offset, end, line, column } = findDeadline(model, 0).boundSpan;
        expect([model.source.slice(offset, end), line, column]).toEqual([' <= WORK + 1 ', 4, 3]);
    });
});

describe('sup and inf', () => {
    const valuesOf = (text, query) =>
        check(text, { query }).values.map(({ value, attained }) =>
            attained || typeof value !== 'number' ? value : `~${value}`
        );
    const FOREVER = network(TICKER.replace('&& n < N', '').replace(', n++', ''));

    test.each([
        [job('TRUE'), 'sup{p == 2}: age, x, p, age - x', ['~7', '~4', 2, 3]],
        [job('TRUE'), 'inf{p == 2 && x > 1}: age, x - age', ['~1', -3]],
        [job('TRUE'), 'sup: age', ['unbounded']],
        [job('TRUE'), 'sup{p == 3}: x, p', [null, null]],
        [network(TICKER), 'sup{P.on}: t, n, 3 - 2 * n', [357, 50, 3]],
        [network(TICKER), 'inf{P.off}: t, n, -n', [350, 50, -50]],
        [network(TICKER), 'sup{!deadlock}: t, n', [357, 50]],
        [network(TICKER), 'inf{deadlock}: t', [350]],
        [FOREVER, 'sup{P.x < 1}: t, t - P.x', ['unbounded', 'unbounded']],
        [FOREVER, 'inf: P.x - t', ['unbounded']],
        [FOREVER, 'sup{t < 1000}: t', ['~1000']]
    ])('case %#', (text, query, expected) => {
        expect(valuesOf(text, query)).toEqual(expected);
    });

    test('is not unbounded for a Zeno loop, nor for growth that never leads to the condition', () => {
        const text = network(`clock t; int late; process P() { clock x; state a { x <= 2 }, b { t <= 9 }; init a;
            trans a -> a { guard x == 2; assign x = 0, late = 1; }, a -> b { guard !late; }, b -> b { }; } system P;`);
        expect([valuesOf(text, 'sup{P.b}: t'), valuesOf(text, 'sup{P.a}: t')]).toEqual([[9], ['unbounded']]);
    });

    test('sees an initial value that has no bound, though time stops', () => {
        const text =
            'CLOCKS: {x, y} INITIALLY: x >= 1 && y == 0 EQUATIONS: { 1: nu X = TRUE } INVARIANT: TRUE -> y <= 2';
        expect(valuesOf(text, 'sup: x, y')).toEqual(['unbounded', 2]);
    });

    test.each([0, 1, 2])('is that of the very clock that it names, though the processes are alike (%i)', process => {
        const text =
            network(`int done; process P(const int[0, 2] me) { clock x; state a { x <= 5 }, b { x <= 9 }; init a;
            trans a -> b { guard done == 0 && x >= 2; assign x = 0, done = 1; }; } system P;`);
        const [x, at] = [`P(${process}).x`, `P(${process}).a`];
        const queries = [
            `inf{done == 1}: ${x}`,
            `inf{done == 1 && ${at}}: ${x}`,
            `sup{done == 1 && ${x} < 5}: ${x}`,
            `sup{done == 1 && !${at} && ${x} < 9}: ${x}`
        ];
        expect(queries.flatMap(query => valuesOf(text, query))).toEqual([0, 2, '~5', 3]);
    });

    test('gives each value a run that ends at it', () => {
        const { trace, values } = check(network(TICKER), { query: 'sup{!deadlock && n < 2}: t, n', trace: true });
        expect([trace.states.at(-1).clocks.t, values[1].trace.states.at(-1).control.n]).toEqual(['14', 1]);
    });

    test('reports an expression that has no value, with the run there', () => {
        const report = check(network(TICKER), { query: 'sup: 1 / (n - 2)', trace: true });
        expect([report.verdict, codesOf(report), report.trace.states.at(-1).control.n]).toEqual([
            'error',
            ['runtime-error'],
            2
        ]);
    });

    test('is unknown at a limit, with what is known so far', () => {
        const { model } = readSource(network(TICKER), { query: 'sup: n', set: { N: 30_000 } });
        expect(assess(model, 0, { reduce: true, trace: false, monitor: stopsAfter(5) })).toMatchObject({
            verdict: 'unknown',
            reason: expect.stringMatching(/^time is up; so far, sup n is at least [1-9]\d*$/)
        });
    });

    test('is the only kind of query that a flat file takes', () => {
        const reports = checkAll(job('TRUE'), {
            query: ['A[] p == 1', 'sup: q', 'sup{\\EF(p == 1)}: x', 'sup: x + 1', 'sup: p']
        });
        expect(reports.map(codesOf)).toEqual([['unsupported'], ['unknown-name'], ['unsupported'], ['unsupported'], []]);
    });
});

describe('vacuity', () => {
    const premisesOf = (text, options) => {
        const { verdict, diagnostics } = check(text, options);
        expect(verdict).toBe('valid');
        return diagnostics
            .filter(({ code }) => code === 'vacuous')
            .map(({ line, column, endColumn }) =>
                (options?.query ?? text).split('\n')[line - 1].slice(column - 1, endColumn - 1)
            );
    };

    test.each([
        ['\\AG(p == 1 && x > 3 -> p == 2)', ['p == 1 && x > 3']],
        ['\\AG(p == 1 && x >= 3 -> age == 3)', []],
        ['\\AG(p == 1 && x > 3 -> FALSE)', []],
        ['\\AG((p == 1 -> x <= 3) && (p == 2 && age > 7 -> \\AG(x > 9 -> p == 0)))', ['p == 2 && age > 7']],
        ['\\AG(p == 1 -> (x > 5 -> p == 0))', ['x > 5']],
        ['\\AG[< 2](age > 2 -> p == 1)', ['age > 2']],
        ['\\forall time((p == 2 && x > 4 -> p == 0) && \\AllAct(X))', ['p == 2 && x > 4']],
        ['\\EF(p == 2 && x > 4 -> p == 0)', []]
    ])('of %s lies in %j', (body, premises) => {
        expect(premisesOf(job(body))).toEqual(premises);
    });

    test('names the premises of a chain as what they are', () => {
        expect(check(job('\\AG(p == 1 -> x > 5 -> p == 0)')).diagnostics.at(-1).message).toContain(
            "'p == 1' together with 'x > 5' holds in no"
        );
    });

    test('is found in a leads-to query, and only if no value of a quantifier meets the premise', () => {
        expect(premisesOf(network(TICKER), { query: 'n > N --> P.off' })).toEqual(['n > N']);
        expect(premisesOf(network(TICKER), { query: 'A[] forall (i : int[50, 52]) n == i imply t > 9' })).toEqual([]);
        expect(premisesOf(network(TICKER), { query: 'A[] forall (i : int[51, 52]) n == i imply t > 9' })).toEqual([
            'n == i'
        ]);
    });

    test('is not seen in mutual exclusion', () => {
        expect(checkAll(generate('fischer', 3, { network: true })).flatMap(codesOf)).not.toContain('vacuous');
    });

    test('comes after the verdict, which a limit then leaves alone', () => {
        const model = modelOf(network(TICKER.replace('50', '900'), '\\AG(n > N -> P.off)'));
        let monitor = () => {};
        const result = assess(model, 0, {
            reduce: true,
            trace: false,
            monitor: () => monitor(),
            onVerdict: () => {
                monitor = stopsAfter(0);
            }
        });
        expect([result.verdict, result.vacuous]).toEqual(['valid', undefined]);
    });
});

describe('set and sweep', () => {
    test.each([[readFileSync('examples/fischer.pes')], [generate('fischer', 3, { network: true })]])(
        "show Fischer's step at CB = CA (%#)",
        text => {
            const verdicts = CA =>
                sweep(text, { constant: 'CB', from: 4, to: 6, set: { CA } }).map(({ set, verdict }) => [
                    set.CB,
                    verdict
                ]);
            expect(verdicts(5)).toEqual([
                [4, 'invalid'],
                [5, 'valid'],
                [6, 'valid']
            ]);
            expect(verdicts(6)).toEqual([
                [4, 'invalid'],
                [5, 'invalid'],
                [6, 'valid']
            ]);
        }
    );

    test('assume no monotony, and make an error that of one value', () => {
        const text = network(`const int K = 12 / 4; const int SHARE = 12 / K; ${TICKER}`, 'K * SHARE == 12');
        expect(
            sweep(text, { constant: 'K', from: -1, to: 6 })
                .map(({ verdict }) => verdict[0])
                .join('')
        ).toBe('vevvvviv');
    });

    test.each([
        [{ constant: 'WROK', from: 1, to: 2 }, 'unknown-constant', "Did you mean 'WORK'?"],
        [{ constant: 'WORK', from: 1, to: 2, set: { x: 1 } }, 'unknown-constant', 'The file has WORK.'],
        [{ constant: 'WORK', from: 1, to: 2, equation: 'Nope' }, 'unknown-equation', 'The file has X.'],
        [{ constant: 'WORK', from: 2, to: 1 }, 'invalid-range', 'is empty'],
        [{ constant: 'WORK', from: 0, to: 10_000 }, 'invalid-range', 'the limit is 10,000'],
        [{ constant: 'WORK', from: 0.5, to: 1 }, 'invalid-range', 'whole numbers']
    ])('refuse %j once', (options, code, message) => {
        expect(sweep(job('TRUE'), options)).toMatchObject([
            { verdict: 'error', diagnostics: [{ code, message: expect.stringContaining(message) }] }
        ]);
    });
});
