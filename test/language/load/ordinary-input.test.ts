import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, checkAll, lint } from '../../../server/src/api/library.ts';
import { readSource } from '../../../server/src/api/sources.ts';
import { findReplayFault } from '../../../server/src/concrete/replay.ts';
import { among } from './fixtures.ts';

/** A process that takes one edge, from `s` to `t`. */
const once = (declarations, labels, others = '') =>
    `${declarations} process M() { state s, t; init s; trans s -> t { ${labels} }; } system M${others};`;
/** A process with loops on its only location. */
const looping = (declarations, ...loops) =>
    `${declarations} process M() { state s; init s; trans ${loops.map(loop => `s -> s { ${loop} }`).join(', ')}; } system M;`;
const drawn = (declarations, kind, label, queries = '') =>
    `<nta><declaration>${declarations}</declaration><template><name>M</name><location id="s"><name>s</name></location>
    <init ref="s"/><transition><source ref="s"/><target ref="s"/><label kind="${kind}">${label}</label></transition>
    </template><system>system M;</system><queries>${queries}</queries></nta>`;
const ask = (text, query, options) => check(text, { query, ...options });
const codesOf = (text, query = 'E<> true') => ask(text, query).diagnostics.map(({ code }) => code);

describe('an edge ends in just the state that C would give', () => {
    const DATA = `bool yes = true, no; int i, j, row[2], other[2]; typedef struct { int v; } box_t; box_t p, q, r = { 7 };
        void bump(int &n) { n++; } void fill(box_t &b) { b.v = 3; } int next() { return ++j; }
        void either(int &a, int &b) { (no ? a : b) = 6; }`;
    test.each([
        ['(yes ? i : j) = 2', 'i == 2 && j == 0'],
        ['(no ? i : yes ? j : i) += 2', 'i == 0 && j == 2'],
        ['(no ? i : j)++', 'i == 0 && j == 1'],
        ['(no ? row : other)[1] = 5', 'row[1] == 0 && other[1] == 5'],
        ['(yes ? p : q).v = 4', 'p.v == 4 && q.v == 0'],
        ['(no ? p : q) = r', 'p.v == 0 && q.v == 7'],
        ['p = no ? q : r', 'p.v == 7'],
        ['p = q = r', 'p.v == 7 && q.v == 7'],
        ['bump(no ? i : j), fill(yes ? p : q)', 'i == 0 && j == 1 && p.v == 3 && q.v == 0'],
        ['either(i, j)', 'i == 0 && j == 6'],
        ['(next() == 1 ? row : other)[0] = 8', 'j == 1 && row[0] == 8'],
        ['yes ? i = 1 : j = 2', 'i == 1 && j == 0'],
        ['--(--i), ++(++row[j])', 'i == -2 && row[0] == 2'],
        ['(i = 3) *= 2, bump(++j)', 'i == 6 && j == 2'],
        ['no |= 8, yes &= 2', 'no == 1 && yes == 0'],
        ['no += next() + 1', 'no == 1 && j == 1']
    ])('%s', (update, state) => {
        const text = once(DATA, `assign ${update};`);
        expect([ask(text, 'E<> M.t').verdict, ask(text, `A[] M.t imply ${state}`).verdict]).toEqual(['valid', 'valid']);
    });

    test.each([
        ['guard x == 3; assign (no ? x : y) = 0;', 'x - y == 3'],
        ['guard x == 3; assign restart(no ? y : x);', 'y - x == 3'],
        ['guard x == 3; assign y = 1, x = no ? x : y;', 'x == y && x >= 1'],
        ['guard (no ? x : y) - 1 >= 4;', 'y >= 5']
    ])('%s', (labels, state) => {
        const text = once('bool no; clock x, y; void restart(clock &z) { z = 0; }', labels);
        expect([ask(text, 'E<> M.t').verdict, ask(text, `A[] M.t imply ${state}`).verdict]).toEqual(['valid', 'valid']);
    });

    test.each([
        ['true', 'one'],
        ['false', 'two']
    ])('a choice between channels, where the condition is %s', (value, heard) => {
        const listener =
            'process L() { state w, one, two; init w; trans w -> one { sync a?; }, -> two { sync b[1]?; }; }';
        const text = once(
            `bool c = ${value}; chan a; broadcast chan b[2]; ${listener}`,
            'sync (c ? a : b[1])!;',
            ', L'
        );
        expect([ask(text, 'E<> M.t').verdict, ask(text, `A[] M.t imply L.${heard}`).verdict]).toEqual([
            'valid',
            'valid'
        ]);
    });
});

describe('a meta variable', () => {
    test.each([
        ['counts', 'meta int n;', ['assign n++;']],
        [
            'counts in a function',
            'typedef meta int m_t; m_t n[2], all; void f() { n[1]++; all = all + n[1]; }',
            ['assign f();']
        ],
        ['goes up and down', 'meta int[0, 1] n;', ['assign n++;', 'assign n--;']],
        ['is scratch', 'meta int n; int k;', ['select i : int[0, 9]; assign n = i, k = n - i;']],
        ['is only written', 'meta int n;', ['select i : int[0, 9]; assign n = i;']]
    ])('that %s adds no state', (_, declarations, loops) => {
        const plain = ask(looping('', ''), 'A[] not deadlock');
        const { verdict, stats, diagnostics } = ask(looping(declarations, ...loops), 'A[] not deadlock');
        expect([verdict, stats.states, diagnostics]).toEqual(['valid', plain.stats.states, []]);
    });

    test.each([
        ['in a guard', '', ['assign n = 2;', 'guard n == 2; assign k = 2;']],
        ['in another edge', '', ['assign n = 2;', 'assign k = n;']],
        ['through another', 'meta int m;', ['assign n = 2;', 'assign m = n, k = m;']],
        ['by reference', 'void get(int &v) { k = v; }', ['assign n = 2;', 'assign get(n);']],
        ['past an if', 'void f() { if (k == 1) n = 0; k = n; }', ['assign n = 2;', 'assign f();']],
        ['past a return', 'void f() { if (k == 0) return; n = 0; }', ['assign n = 2;', 'assign f(), k = n;']],
        ['past a loop', 'void f() { while (k == 1) n = 0; k = n; }', ['assign n = 2;', 'assign f();']],
        ['as the value of an assignment', '', ['guard k < 2; assign k = ++n;']]
    ])('whose old value is read %s stays, with a warning', (_, declarations, loops) => {
        const text = looping(`meta int n; int k; ${declarations}`, ...loops);
        expect([ask(text, 'E<> k == 2').verdict, codesOf(text)]).toEqual(['valid', ['meta-in-state']]);
    });

    test('keeps its value for a query, and the effects and errors of what it is given', () => {
        const text = looping('meta int n; int k; int next() { return ++k; }', 'guard k < 3; assign n += next();');
        expect(['E<> n == 6', 'E<> k == 3'].map(query => ask(text, query).verdict)).toEqual(['valid', 'valid']);
        expect(ask(looping('meta int n; int k;', 'assign n = 1 / k;'), 'A[] k == 0').verdict).toBe('error');
    });

    test('does not keep a stored run from replaying, whatever the run holds for it', () => {
        const text = prefix => looping(`${prefix} int n; int k;`, 'guard k < 2; assign n++, k++;');
        const { trace } = ask(text(''), 'E<> k == 2', { trace: true });
        const faultOn = source => findReplayFault(readSource(source, { query: 'E<> true' }).model, trace, () => true);
        expect(faultOn(text('meta'))).toBeUndefined();
        expect(faultOn(text('meta').replace('k++', 'k += 2'))).toMatch(/not possible/);
    });

    test('leaves the other variables the values that they reach without the word meta', () => {
        const cell = fc.constantFrom('m', 'n', 'a[0]', 'a[k % 2]', 'k');
        const step = fc
            .tuple(cell, cell, fc.nat(5))
            .map(
                ([to, from, form]) =>
                    [
                        `${to} = (${from} + 1) % 3`,
                        `${to} = 1`,
                        `${to} = ${from}`,
                        `put(${to}, ${from})`,
                        `k == 1 && (${to} = 2)`,
                        'move()'
                    ][form]
            );
        const loops = fc.array(fc.array(step, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 3 });
        const functions = 'void put(int &to, int v) { to = v; } void move() { if (k == 0) m = 2; else n = m; }';
        const property = fc.property(loops, updates => {
            const [plain, meta] = ['', 'meta'].map(prefix =>
                looping(`int k; ${prefix} int m, n, a[2]; ${functions}`, ...updates.map(list => `assign ${list};`))
            );
            const verdictsOn = text => ['E<> k == 1', 'E<> k == 2'].map(query => ask(text, query).verdict);
            expect(verdictsOn(plain)).not.toContain('error');
            expect(verdictsOn(meta)).toEqual(verdictsOn(plain));
        });
        fc.assert(property, { seed: 1, numRuns: 80 });
    });

    test('passes a value to a receiver, with no warning', () => {
        const receiver = 'process R() { state w; init w; trans w -> w { sync c?; assign k = n; }; }';
        const text = once(`meta int n; int k; chan c; ${receiver}`, 'sync c!; assign n = 4;', ', R');
        expect([ask(text, 'E<> k == 4').verdict, codesOf(text)]).toEqual(['valid', []]);
    });
});

test('the edges at a branchpoint make one action, in which both select and either synchronises', () => {
    const text = (first, second) => `int n; chan c;
        process M() { state s, t; branchpoint b; init s; trans
            s -> b { select i : int[1, 2]; ${first} assign n = 10 * i; },
            b -> t { select i : int[3, 4]; ${second} assign n += i; }; }
        process R() { state w, got; init w; trans w -> got { sync c?; }; } system M, R;`;
    for (const model of [text('sync c!;', ''), text('', 'sync c!;')]) {
        const queries = ['E<> n == 14', 'E<> n == 23', 'A[] (n > 0) == R.got && n != 10'];
        expect(queries.map(query => ask(model, query).verdict)).toEqual(['valid', 'valid', 'valid']);
    }
    expect(lint(text('sync c!;', 'sync c!;'))[0].message).toMatch(/only one of them can synchronise/);
});

test.each([
    ['import "lib.so" { int outer(int n); };', 'state a; init a; trans a -> a { guard outer(1) > 0; };'],
    ['dynamic Child();', 'state a; init a; trans a -> a { assign spawn Child(); };']
])('a feature is refused only where the system uses it: %s %s', (declarations, body) => {
    const text = others => once(`${declarations} process U() { ${body} }`, '', others);
    expect(ask(text(''), 'E<> M.t').verdict).toBe('valid');
    expect(new Set(codesOf(text(', U')))).toEqual(new Set(['unsupported']));
});

test('a lone parameter is a reference only in the old syntax', () => {
    const text = is =>
        `int g; process T(int v) { state s; init s; trans s -> s { assign v ${is} 1; }; } I ${is} T(g); system I;`;
    expect([ask(text(':='), 'E<> g == 1').verdict, codesOf(text('='))]).toEqual(['valid', ['not-constant']]);
});

test("one of TChecker's initial locations must meet its invariant", () => {
    const text = 'system:s\nclock:1:z\nprocess:M\nlocation:M:late{initial: : invariant: z>0}\n';
    expect(codesOf(text)).toEqual(['no-initial-state']);
    expect(ask(`${text}location:M:early{initial:}\n`, 'A[] M.early').verdict).toBe('valid');
});

test("UPPAAL's own marks state the intended verdict", () => {
    const queries = ['success', 'failure', 'maybe_true'].map(
        outcome => `<query><formula>A[] true</formula><expect outcome="${outcome}"/></query>`
    );
    const expected = (...input) => checkAll(...input).map(result => result.expected);
    const marks = 'A[] false\n/* EXPECT:F */\nA[] true\nA[] false /* EXPECT:2s,FALSE */\nA[] true /* EXPECT:T */';
    expect(expected(drawn('', 'guard', '', queries.join('')))).toEqual(['valid', 'invalid', 'valid']);
    expect(expected(once('', ''), among({ 'm.q': marks }, 'm.xta'))).toEqual(['invalid', 'valid', 'invalid', 'valid']);
});

test.each([
    ['weak-implication', once('bool b;', ''), 'E<> (M.t imply b)', 'E<> forall (i : int[0, 1]) M.t imply b'],
    ['weak-implication', once('bool b[2];', ''), 'E<> exists (i : int[0, 1]) b[i] imply M.t', 'E<> b[0] || M.t'],
    [
        'sum-as-condition',
        once('int a[2];', ''),
        'E<> sum (i : int[0, 1]) a[i] < 1',
        'E<> (sum (i : int[0, 1]) a[i] < 1) == 2'
    ]
])('a query is warned of %s', (code, text, slip, sound) => {
    expect([codesOf(text, slip), codesOf(text, sound)]).toEqual([[code], []]);
});

test.each([
    ['unmatched-channel', once('chan c;', 'sync c?;'), once('broadcast chan c;', 'sync c!;')],
    [
        'unmatched-channel',
        drawn('chan c;', 'synchronisation', 'c!'),
        drawn('broadcast chan c;', 'synchronisation', 'c!')
    ],
    ['hidden-name', once('int k;', 'select k : int[0, 1];'), once('int j;', 'select k : int[0, 1];')],
    ['hidden-name', once('bool t;', 'guard !t;'), once('bool t;', '')],
    ['old-comparison', once('bool a, b;', 'guard a => b;'), once('int a;', 'guard a => 0;')],
    ['no-effect', once('int n;', 'assign n + 1;'), once('int n;', 'assign n += 1;')]
])('a model is warned of %s', (code, slip, sound) => {
    expect([codesOf(slip), codesOf(sound)]).toEqual([[code], []]);
});

test.each([
    [once('int n; n = 1;', ''), /statement can stand only in a function/],
    [once('int a[2]; a[0] = 1;', ''), /statement can stand only in a function/],
    [once('int n; n++;', ''), /statement can stand only in a function/],
    [once('int n; if (n) n = 0;', ''), /statement can stand only in a function/],
    ['process M() { int n; n = 1; state s; init s; } system M;', /statement can stand only in a function/],
    [once('void f() { for (int i = 0; i < 2; i++) ; }', ''), /cannot declare its counter/],
    [once('bool[2] f() { }', ''), /cannot return an array/],
    [once('int[2] a;', ''), /follows its name, as in int a\[3\]/],
    [once('int a[] = { 1 };', ''), /needs its size/],
    [once('typedef enum { ON } e;', ''), /no 'enum'/],
    [once('void f(int n) { switch (n) { } }', ''), /no 'switch'/],
    [once('unsigned int n;', ''), /no 'unsigned'/],
    [once('struct pair { int a; };', ''), /typedef struct \{ int a; \} pair;/],
    [once('void f(void) { }', ''), /write \(\)/],
    [once('void f();', ''), /declared once, with its body/],
    [once('int a[1] = { 1, };', ''), /follows the last value/],
    [once('int a[1];', 'assign a = { 1 };'), /only be a first value/],
    [once('int n = 0x1F;', ''), /write 31/],
    [once('int n;', 'guard n <> 1;'), /Did you mean '!='/],
    [once('int n;', ''), /Did you mean '=='/, 'A[] n === 0'],
    [once('', ''), /'EF' is written E<>/, 'EF(M.t)'],
    [once('', ''), /does not end with ';'/, 'E<> M.t;'],
    [once('boolean b;', ''), /Write 'bool'/],
    [once('int n =\nbool b;', ''), /value is missing after '='/],
    [once('chan a, b;', 'sync a?, b!;'), /at most one synchronisation/],
    [drawn('chan a, b;', 'synchronisation', 'a! b!'), /at most one synchronisation/],
    [once('chan a;', 'guard a!;'), /send belongs after the word 'sync'/],
    [drawn('chan a;', 'assignment', 'a?'), /receive belongs in the edge's synchronisation label/],
    [drawn('int n;', 'assignment', 'n = 1; n = 2'), /commas separate assignments/],
    [drawn('int n;', 'assignment', 'n = 1;'), /does not end with ';'/],
    [drawn('int n;', 'assignment', 'if (n) n = 1'), /'if' can stand only in a function/],
    [once('int n; clock z;', 'assign z = 0 and n = 1;'), /Separate assignments with commas/],
    [once('clock z;', 'guard 1 < z < 3;'), /do not chain/],
    [once('int n;', 'assign n = rand();'), /select/],
    [once('int n;', 'assign n = max(n, 1);'), />\?/],
    [once('', 'guard s;'), /is a location/],
    [once('', 'guard M.s;'), /Only a query or a formula/],
    ['process M(clock &z) { state s; init s; } system M;', /is a reference/],
    ['process M() { state s; init s; } A1 = M(); A2 = M(); system A1;', /made from it: A1\.$/, 'E<> M.s'],
    [once('', ''), /missing after '\|\|'/, 'M.s || --> M.t']
])('the error names the cause or the cure: %s', (text, message, query = 'E<> true') => {
    expect(ask(text, query).diagnostics.map(found => found.message)).toEqual([expect.stringMatching(message)]);
});
