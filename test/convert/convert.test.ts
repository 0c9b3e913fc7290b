import { describe, expect, test } from 'vitest';
import { checkAll, convert, toPes } from '../../server/src/api/library.ts';
import { diagramOf } from '../../server/src/diagram/diagram.ts';

function converted(text, to, files = {}) {
    const report = convert(text, { to, file: 'model.xta', readFile: path => files[path] });
    expect(report.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    return report.text;
}
const verdicts = text => checkAll(text).map(({ verdict }) => verdict);
const formulas = xml => diagramOf(xml, 'uppaal-xml').queries.map(({ formula }) => formula.text);
const messages = (text, to, code) =>
    convert(text, { to })
        .diagnostics.filter(diagnostic => diagnostic.code === code)
        .map(({ line, message }) => `${line}: ${message}`);

const LAMP = `NETWORK: {
  int[0, 3] n;
  process P() {
    clock x;
    state off /*@ 0,0 name -10,-34 */, on { x <= 5 } /*@ 204,0 */; // health: final
    init off;
    trans
      // Is 1 < 2 && "</label>" text?
      off -> on { guard n < 3; assign x = 0, n++; } /*@ 102,-51 guard 70,-90 */,
      on -u-> off { guard x > 5; };
  }
  system P;
}
`;
const withEquations = (...bodies) =>
    `${LAMP}CLOCKS: {z}\nEQUATIONS: {\n${bodies.map((body, index) => `${index + 1}: nu X${index} = ${body}`).join('\n')}\n}`;

describe('a PES network', () => {
    test('keeps its layout, comments and queries, there and back', () => {
        const queries =
            '  // Too early.\n  // expect: invalid\n  Early: E<> P.on && n == 0\n\n  sup: n\n\n  A<> P.on\n';
        const source = `// A lamp.\n#define N 2\n#define M 2 * N\n${LAMP}QUERIES: {\n${queries}}\n`;
        const xml = converted(source, 'uppaal');
        const { declarations, templates } = diagramOf(xml, 'uppaal-xml');
        expect(declarations.text).toBe('// A lamp.\nconst int N = 2;\nconst int M = 2 * N;\n\nint[0, 3] n;');
        const back = converted(xml, 'pes');
        for (const { locations, edges } of [templates[0], diagramOf(back, 'pes').templates[0]]) {
            expect(locations).toMatchObject([
                { at: { x: 0, y: 0 }, labels: { name: { text: 'off', at: { x: -10, y: -34 } } } },
                { at: { x: 204, y: 0 }, labels: { comments: { text: 'health: final' } } }
            ]);
            const labels = { guard: { at: { x: 70, y: -90 } }, comments: { text: 'Is 1 < 2 && "</label>" text?' } };
            expect(edges).toMatchObject([{ nails: [{ x: 102, y: -51 }], labels }, { isEnvironment: true }]);
        }
        expect(back).toContain(`QUERIES: {\n${queries}}\n`);
        expect(verdicts(xml)).toEqual(verdicts(source));
    });

    test.each([
        ['\\AG(!n == 2 -> P.on || TRUE)', 'A[] (!(n == 2)) imply (P.on || true)'],
        ['\\Control(\\AF(P.on))', 'control: A<> P.on'],
        ['!\\EF(deadlock)', 'A[] !deadlock'],
        ['\\AG(n < 3) && forall (i : int[0, 1]) \\AG(n != i)', 'A[] (n < 3) && (forall (i : int[0, 1]) n != i)'],
        ['\\EF(n == 2) || !\\AG(P.off)', 'E<> (n == 2) || (!P.off)']
    ])('states %s as a query', (body, query) => {
        const xml = converted(withEquations(body), 'uppaal');
        expect(formulas(xml)).toEqual([query]);
        expect(verdicts(xml)).toEqual(verdicts(withEquations(body)));
    });

    test('writes out an equation that names a condition, but not under a quantifier that would capture it', () => {
        expect(formulas(converted(withEquations('\\AG(X1 || P.on)', 'n == 2'), 'uppaal'))).toEqual([
            'A[] (n == 2) || P.on'
        ]);
        const captured = withEquations('\\AG(forall (n : int[0, 1]) X1)', 'n == 2');
        expect(formulas(converted(captured, 'uppaal'))).toEqual(['', '']);
    });

    test.each([
        '\\AF(P.on)',
        '\\EG(P.off)',
        '\\Fair[weak P](\\AF(P.on))',
        '\\AG(P.on -> \\AF(P.off))',
        '\\EF[<= 2](P.on)',
        '\\EF(z > 1)',
        '\\AG(P.on[P.x])',
        '\\AG(AbleWaitInf)',
        '\\EF(P.on) && \\EF(P.off)',
        '\\AG(X0)'
    ])('keeps %s as a comment, with a warning', body => {
        const [query] = diagramOf(converted(withEquations(body), 'uppaal'), 'uppaal-xml').queries;
        expect(query).toMatchObject({ formula: { text: '' }, comment: `1: nu X0 = ${body}` });
        expect(messages(withEquations(body), 'uppaal', 'ignored')).toEqual([
            expect.stringContaining("16: No UPPAAL query says exactly what 'X0'")
        ]);
    });

    test('that names its model gets back the queries that toPes made equations of', () => {
        const xta = LAMP.slice('NETWORK: {'.length, -2);
        const query = ['A<> P.on', 'E[] n < 2', 'P.on --> P.off'];
        const named = toPes(xta, { file: 'lamp.xta', query });
        expect(formulas(converted(named, 'uppaal', { 'lamp.xta': xta }))).toEqual(query);
    });

    test('keeps the demands of a query, and says that UPPAAL ignores them', () => {
        const source = `${LAMP}QUERIES: {\n// fair: weak P\nA<> P.on\n}`;
        expect(verdicts(converted(source, 'uppaal'))).toEqual(['valid']);
        expect(messages(source, 'uppaal', 'ignored')).toEqual([expect.stringContaining('which UPPAAL ignores')]);
    });

    test('has no equality of clocks in an invariant, but keeps rates', () => {
        const xml = converted(
            `${LAMP.replace('x <= 5', "x == 0 && n == 1 && x' == 1")}QUERIES: { E<> P.on }`,
            'uppaal'
        );
        const { invariant } = diagramOf(xml, 'uppaal-xml').templates[0].locations[1].labels;
        expect(invariant.text).toBe("(x <= 0 && x >= 0) && n == 1 && x' == 1");
    });

    test('gives the number of simulations as UPPAAL 5 does', () => {
        const source = `${LAMP}QUERIES: { simulate 3 [<=10] { n } }`;
        expect(formulas(converted(source, 'uppaal'))).toEqual(['simulate [<=10; 3] { n }']);
    });

    test('is rewritten where UPPAAL is stricter', () => {
        const source = `NETWORK: {
          int log, log_;
          int f() { log = 1, log_ = 2; int k = log; return k }
          process P() { state exit, X; init exit; trans exit -> X { assign log = f() + abs(-1); }; }
          One = P();
          int late;
          process Q() { state a; init a; }
          system One, Q;
        }
        QUERIES: { E<> One.X && log == 2 }`;
        const xml = converted(source, 'uppaal');
        const { declarations, system } = diagramOf(xml, 'uppaal-xml');
        expect(declarations.text).toContain('int f() { { log_2 = 1; log_ = 2; } { int k = log_2; return k; } }');
        expect(system.text).toBe('One = P();\nsystem One, Q;');
        expect(formulas(xml)).toEqual(['E<> One.X_ && log_2 == 2']);
        expect(verdicts(xml)).toEqual(['valid']);
        expect(messages(source, 'uppaal', 'renamed')).toContain("2: UPPAAL reserves 'log', so it becomes 'log_2'.");
    });

    test.each([
        [LAMP.replace('x > 5', 'x > 5 || x < 1'), /^10: .* a choice between conditions on clocks/],
        [LAMP.replace('x > 5', '!(x > 5)'), /^10: .* a negated condition on clocks/],
        [LAMP.replace('x > 5', 'x != 5'), /^10: .* '!=' on clocks/],
        [LAMP.replace('n;', 'n; void f() { while (true) break; }'), /^2: UPPAAL has no 'break'/],
        ['CONTROL: {a}\nTRANSITIONS:\n(a == 0) -> (a = 1);\n', /flat automaton/]
    ])('is refused by name where UPPAAL cannot follow (%#)', (network, message) => {
        const source = `${network}EQUATIONS: { 1: nu X = TRUE }`;
        expect(messages(source, 'uppaal', 'unsupported')).toEqual([expect.stringMatching(message)]);
        expect(convert(source, { to: 'uppaal' }).text).toBeUndefined();
    });
});

describe('a UPPAAL model', () => {
    const OLD = `const N 2; int v; clock c, d;
process P(clock x, y; int shared; const k) {
  state a { x =< 3, y <= 4 }, b; init a;
  trans a -> b { guard x => k, v == 0 or v == 1; assign shared := N; };
}
One := P(c, d, v, 1);
system One;`;

    test('loses its old syntax, and takes the queries of its .q file along', () => {
        const pes = converted(OLD, 'pes', { 'model.q': '/* Shared. */\nE<> v == 2\nA[] \\\n v == 0 /* EXPECT:F */\n' });
        expect(pes).toContain('const int N = 2;');
        expect(pes).toContain('P(clock &x, clock &y, int &shared, const int k)');
        expect(pes).toContain('guard x >= k && (v == 0 or v == 1); assign shared = N;');
        expect(checkAll(pes)).toMatchObject([{ verdict: 'valid' }, { verdict: 'invalid', expected: 'invalid' }]);
    });

    test('is refused if an old parameter is both shared and copied', () => {
        const mixed = OLD.replace('system One', 'Two := P(c, d, 0, 1); system One, Two');
        expect(messages(mixed, 'pes', 'unsupported')).toEqual([
            expect.stringContaining("2: 'shared' is given a variable")
        ]);
    });

    test('may have any names and comments', () => {
        const xml = `<nta><declaration>int START, TRUE, nu; // }</declaration><template><name>QUERIES</name>
            <location id="id0"><name>init</name><label kind="comments">*/ }</label></location>
            <location id="id1"/><location id="id2"><name>a b</name></location><init ref="id0"/>
            <transition><source ref="id0"/><target ref="id1"/><label kind="guard">// none</label>
            <label kind="assignment">TRUE = 1 // set</label></transition></template><system>system QUERIES;</system>
            <queries><query><formula>== Heading ==</formula><comment>expect: invalid</comment></query>
            <query><formula>A[] QUERIES.init // first
            or TRUE == 1</formula></query><query><formula>E&lt;&gt; }</formula></query></queries></nta>`;
        const pes = converted(xml, 'pes');
        expect(checkAll(pes)).toMatchObject([
            { query: 'A[] QUERIES.init_ or TRUE == 1', verdict: 'valid', expected: 'valid' }
        ]);
        ['/* none */', '// == Heading ==', '// first', '// E<> }'].forEach(kept => expect(pes).toContain(kept));
        const { locations } = diagramOf(converted(pes, 'uppaal'), 'uppaal-xml').templates[0];
        expect(locations.map(({ labels }) => labels.name?.text)).toEqual(['init_', undefined, 'a_b']);
    });
});

describe('a TChecker model', () => {
    const MEETING = `system:s
event:a
event:b
int:1:0:9:0:v
clock:1:x
process:P
location:P:x{initial:}
location:P:state{initial: : labels:done}
edge:P:x:state:a{do:v=(v+1)%10}
process:Q
location:Q:q{initial: : committed:}
location:Q:r{labels:done}
edge:Q:r:r:b{provided:!(x>1)}
edge:Q:q:r:a{do:local k=2; if v==0 then v=k end}
process:R
location:R:q{initial:}
edge:R:q:q:a{do:v=v*3%10}
`;
    const QUERIES = [
        ...[0, 1, 2, 3, 4, 6, 7, 9].map(value => `E<> v == ${value}`),
        ...[
            'A[] P.x || P.state',
            'E<> !P.x && !P.state',
            'E<> deadlock && Q.q',
            'A<> done',
            'E[] P.x || Q.r',
            'P.x --> Q.r'
        ]
    ];

    test.each(['P@a:Q@a:R@a', 'Q@a:P@a:R@a', 'R@a?:Q@a:P@a', 'R@a?:Q@a?:P@a?', 'Q@a:P@a?:R@a?', 'Q@a:P@a'])(
        'keeps its verdicts with sync:%s and several initial states',
        parts => {
            const source = `${QUERIES.map(query => `# query: ${query}\n`).join('')}#labels=done\n${MEETING}sync:${parts}\n`;
            const expected = verdicts(source);
            expect(new Set(expected)).toEqual(new Set(['valid', 'invalid']));
            expect(verdicts(converted(source, 'pes'))).toEqual(expected);
            expect(verdicts(converted(source, 'uppaal'))).toEqual(expected);
        }
    );

    test('has no query for an equation about reaching something from each initial state', () => {
        const named = 'NETWORK: "m.tck"\nEQUATIONS: { 1: nu A = \\EF(Q.r) 2: nu B = \\AG(done || P.x) }';
        expect(formulas(converted(named, 'uppaal', { 'm.tck': MEETING }))).toEqual([
            '',
            'A[] P.unstarted || ((P.state_ || Q.r) || P.x_)'
        ]);
    });

    test('is refused for a computed index of a single cell', () => {
        expect(messages(MEETING.replace('v*3', 'v[v]'), 'pes', 'unsupported')).toEqual([
            expect.stringContaining("17: 'v' has a single cell")
        ]);
    });
});
