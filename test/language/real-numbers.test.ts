import { describe, expect, test } from 'vitest';
import { check, checkAll, format, lint, toPes } from '../../server/src/api/library.js';
import { readSource } from '../../server/src/api/sources.js';
import { wholeModelOf } from '../../server/src/model/model.js';

const PROCESS = 'process P() { clock x; state a { x <= 8 }, b; init a; trans a -> b { guard x >= 2; }; } system P;';
const read = (text, query = []) => readSource(text, { file: 'model.xta', query });
const errorsOf = (text, query = []) =>
    lint(text, { file: 'model.xta', query }).filter(({ severity }) => severity === 'error');
const statisticOf = query =>
    read(`const int T = 5; clock c; int n, U, X; ${PROCESS}`, query).model.equations[0].statistical;

test.each([
    ['', '7 / 2', 3],
    ['', '7 / 2.0 + 1e1', 13.5],
    ['const double TWO = 2;', '7 / TWO', 3.5],
    ['', '(true ? 7 : 1.0) / 2', 3.5],
    ['', 'abs(-1.5) + (2.5 <? 3) + 4 ** 0.5', 6],
    ['', 'fint(M_PI) + floor(2.5)', 5],
    ['const int M_PI = 1; int sqrt(int n) { return n; }', 'sqrt(9) + M_PI', 10],
    [
        'const double A[2] = {1, 2.5}; double half(double v) { v /= 2; return v; }',
        'half(sum (i : int[0, 1]) A[i])',
        1.75
    ]
])('%s %s is %d', (declarations, expression, value) => {
    const { controls } = wholeModelOf(read(`${declarations} double d = ${expression}; ${PROCESS}`).model);
    expect(controls.find(({ name }) => name === 'd').initial).toBe(value);
});

test.each([
    ['int n = 1.5;', "'1.5' is a double, but an integer is needed here. fint"],
    ['double d = 5.5 % 2;', 'Write fmod(a, b).'],
    ['double d = pow(2);', "'pow' takes 2 arguments"],
    ['double d = sqrt(-1);', 'not a number'],
    ['const double D = random(1);', "'random' draws a random number"],
    ['hybrid int n;', 'Only a clock can be hybrid'],
    ['int n; void f(double &d) { d = 1; } void g() { f(n); }', 'a double is needed here'],
    ["double d; process Q() { state a { d' == 1 }; init a; }", 'Only a clock has a rate'],
    ["clock c; process Q() { state a; init a; trans a -> a { guard c' == 1; }; }", 'only in an invariant']
])('%s is an error', (declarations, message) => {
    expect(errorsOf(`${declarations} ${PROCESS}`)[0].message).toContain(message);
});

test('rates and weights reach the model', () => {
    const { network } = wholeModelOf(
        read(`clock c[2]; int n;
        process P() { state a { forall (i : int[0, 1]) c[i]' == i + 2 ; 1 : 4 }, b; branchpoint p; init a;
            trans a -> p { select i : int[0, 1]; assign n = i; }, p -> a { probability 0.5; }, p -> b { assign n = 2; }; }
        system P;`).model
    );
    const [{ clockRates, exitRates }] = network.processes;
    expect(clockRates[0].map(({ clock, rate }) => [clock.offset, rate.value])).toEqual([
        [1, 2],
        [2, 3]
    ]);
    expect(exitRates[0].rate.value).toBe(0.25);
    expect(network.edges.map(({ branch }) => [branch.fork, branch.sharedUpdates, branch.weight.value])).toEqual([
        [0, 1, 0.5],
        [1, 1, 0.5],
        [0, 1, 1],
        [1, 1, 1]
    ]);
});

describe('statistical queries', () => {
    test.each([
        ['Pr[<=2 * T; 50](<> P.b)', { runs: 50, property: { kind: 'eventually', bound: { kind: 'time', limit: 10 } } }],
        [
            'Pr[#<=3]([] P.a) <= 0.25',
            { kind: 'test', op: '<=', threshold: 0.25, property: { bound: { kind: 'actions' } } }
        ],
        [
            'Pr[c<=1.5](U == 0 U X == 1)',
            { property: { kind: 'until', bound: { kind: 'clock', clock: 1, limit: 1.5 } } }
        ],
        ['Pr[<=1](<> P.b) <= Pr[<=2](<> P.b)', { kind: 'comparison', first: { bound: { limit: 2 } } }],
        ['E[<=9; 7](min: c * 2)', { kind: 'mean', extremum: 'min', runs: 7, observable: { text: 'c * 2' } }],
        ['simulate 4 [<=9] { n, P.x }', { runs: 4, observables: [{ text: 'n' }, { text: 'P.x' }] }],
        ['simulate [<=9; 8] { n } : 2 : P.b', { runs: 8, filter: { kept: 2 } }],
        [
            'Pr (P.a U[1, T] (X P.b))',
            { property: { formula: { kind: 'until', from: 1, to: 5, goal: { kind: 'next' } } } }
        ],
        [
            'Pr ((<>[0, 1] P.b) || ([][0, 2] P.a))',
            { property: { formula: { kind: 'or', operands: [{ kind: 'until' }, { kind: 'not' }] } } }
        ]
    ])('%s', (query, expected) => expect(statisticOf(query)).toMatchObject(expected));

    test.each([
        ['Pr(<> P.b)', 'A random run needs an end'],
        ['Pr[<=1](P.b)', 'After a bound comes'],
        ['Pr[<=1](<> P.b) >= 90', 'A probability is from 0 to 1'],
        ['Pr[10](<> P.b)', 'Runs are bounded by'],
        ['E[<=1; 0](max: P.x)', 'The number of runs'],
        ['E[<=1; 5](avg: P.x)', "Write 'min' or 'max'"],
        ['simulate [<=1] { P.x } under S', "There is no strategy 'S'"],
        ['strategy S = minE(P.x) [<=5] : <> P.b', 'Learning queries']
    ])('%s is an error', (query, message) => expect(errorsOf(PROCESS, query)[0].message).toContain(message));

    test("a query's saved options win over its file's", () => {
        const xml = `<nta><template><name>P</name><location id="a"/><init ref="a"/></template><system>system P;</system>
            <queries><option key="--alpha" value="0.01"/><option key="--epsilon" value="0.2"/>
            <query><formula>Pr[&lt;=1](&lt;&gt; true)</formula><option key="--epsilon" value="0.1"/></query></queries></nta>`;
        expect(readSource(xml).model.equations[0].statistical.options).toEqual({ alpha: 0.01, epsilon: 0.1 });
    });

    test.each([
        ['CONTROL: {p} EQUATIONS: { 1: nu X = p == 0 }', 'needs a NETWORK'],
        ['system:s\nevent:e\nprocess:P\nlocation:P:a{initial:}\n', "TChecker's models"]
    ])('one about %j is refused', (text, message) => {
        const [error] = check(text, { query: 'Pr[<=1](<> true)' }).diagnostics.filter(
            ({ code }) => code === 'unsupported'
        );
        expect(error.message).toContain(message);
    });
});

test('a statistical query becomes no equation', () => {
    expect(toPes(PROCESS, { file: 'model.xta', query: 'Pr[<=1](<> P.b)' })).toContain('it asks for a value');
});

describe('a QUERIES section', () => {
    const network = `#define T 2\nNETWORK: { ${PROCESS} }\n`;
    const queries =
        'QUERIES: {\n A<> P.b\n // expect: invalid\n Early: E<> P.b && \\\n P.x < T // so\n Broken: E<> nope\n sup{P.a}: P.x }\n';
    const summaryOf = reports => reports.map(({ equation, verdict, expected }) => `${equation} ${verdict} ${expected}`);
    const ofQueries = ['Query1 valid valid', 'Early invalid invalid', 'Broken error valid', 'Query4 valid valid'];

    test('needs no equations, and each query stands alone', () => {
        expect(summaryOf(checkAll(network + queries))).toEqual(ofQueries);
        expect(lint(network + queries).map(({ code, line }) => [code, line])).toEqual([['unknown-name', 8]]);
        expect(check(network + queries, { equation: 'Early' }).query).toMatch(/^E<> P.b/);
    });

    test('comes after the equations', () => {
        const text = `${network}${queries}EQUATIONS: { 1: nu Safe = \\AG(P.a || P.b) }`;
        expect(check(text).equation).toBe('Safe');
        expect(summaryOf(checkAll(text))).toEqual(['Safe valid valid', ...ofQueries]);
    });

    test('is indented, and keeps its lines', () => {
        const formatted = format(network + queries);
        expect(formatted).toContain(
            'QUERIES: {\n  A<> P.b\n  // expect: invalid\n  Early: E<> P.b && \\\n    P.x < T // so\n  Broken: E<> nope\n  sup{P.a}: P.x\n}\n'
        );
        expect(format(formatted)).toBe(formatted);
    });

    test.each([
        [`${network}QUERIES: {\n A: E<> P.b\n A: E<> P.a\n}`, "also called 'A'"],
        [`${network}QUERIES: {\n E<> P.b\n`, "'}' is missing"],
        [`${network}QUERIES: { }`, 'nothing to check'],
        ['CONTROL: {p} EQUATIONS: { 1: nu X = p == 0 } QUERIES: { sup: p }', 'with a NETWORK']
    ])('%j is an error', (text, message) =>
        expect(
            lint(text)
                .map(found => found.message)
                .join()
        ).toContain(message)
    );

    test('leaves the word free as a name', () => {
        expect(check('CONTROL: {queries} EQUATIONS: { 1: nu Queries = queries == 0 }').verdict).toBe('valid');
    });
});
