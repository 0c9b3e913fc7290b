import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, checkAll, format } from '../../server/src/api/library.ts';
import * as limits from '../../server/src/language/network/limits.ts';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { applyEdits } from '../support/fixtures.ts';
import { largeNetwork } from '../support/large-network.mjs';
import { BUS, damaged } from '../support/networks.ts';

const FORMULA = '\\AG(Station(1).sending -> Soon[z])';
const declare = text => ['int[0, 9] sent;', `int[0, 9] sent; ${text}`];
const guard = text => ['guard x >= 3;', `guard ${text};`];
const assign = text => ['note(who);', `note(who), ${text};`];
const formula = text => [FORMULA, text];

function changed(old, text) {
    expect(BUS).toContain(old);
    return BUS.replace(old, () => text);
}

/** Each problem as its code, its line and its message. */
function problemsOf(text) {
    const {
        problems,
        syntax: { lines }
    } = readPesText(text);
    return problems.map(({ code, offset, message }) => `${code} ${lines.lineAt(offset)}: ${message}`);
}

const verdictsOf = text => checkAll(text).map(({ equation, verdict }) => `${equation} ${verdict}`);

describe('a file with a network', () => {
    test('has nothing to warn of, and its verdicts', () => {
        expect([problemsOf(BUS), problemsOf(largeNetwork(100))]).toEqual([[], []]);
        expect(verdictsOf(BUS)).toEqual(['Alone valid', 'Quick valid']);
        expect(verdictsOf(changed('z <= DELAY', 'z < 3'))).toEqual(['Alone valid', 'Quick invalid']);
    });

    test('takes its sections in any order, with START and expectations', () => {
        const { model, problems } = readPesText(`equations: { 1: nu A = 7 % 4 == K ? true : false;
            // expect: invalid
            2: nu B = (K > 1 ? 1 : 2) == 2 /* } */ 3: nu C = (sum (start : int[1, 2]) start == 1) > 0 } START: B
            network /* } */ : { process P() { state a; init a; } /* } */ system P; } #define K 3`);
        expect([problems, model.start, model.equations.map(({ expected }) => expected)]).toEqual([
            [],
            1,
            [undefined, 'invalid', undefined]
        ]);
        expect(model.equations.map(({ body }) => body.value)).toEqual([true, false, true]);
    });

    test('leaves the words of networks free in a flat file', () => {
        const text = `// NETWORK: { process P() {
            CLOCKS: {clock} CONTROL: {int, forall, process} EQUATIONS: { 1: nu deadlock = int == 0 && forall == 0 &&
            NETWORK{clock} 2: nu NETWORK = clock == 0 && process == 0 }`;
        expect(check(text)).toMatchObject({ verdict: 'valid', diagnostics: [] });
    });

    test('lets a #define or a global const int be overridden', () => {
        const { model, settable } = readPesText(
            BUS,
            undefined,
            undefined,
            new Map([
                ['N', 3],
                ['DELAY', 7],
                ['PAUSE', 1]
            ])
        );
        expect(settable.map(({ name, value, span }) => [name, value, span.line])).toEqual([
            ['DELAY', 7, 1],
            ['N', 3, 4]
        ]);
        expect(model.network.processes).toHaveLength(4);
        expect(model.network.processes[0].invariants[1].bound.value).toBe(7);
        expect(model.network.edges[0].guard.bound.value).toBe(2);
    });

    test('counts its processes by constants that functions compute', () => {
        const text = changed(
            'const int N = 1 + 1;',
            'const int K[2] = { 1, 2 }; int add() { return K[0] + K[1]; } const int N = add();'
        );
        expect(
            readPesText(text)
                .model.controls.slice(0, 4)
                .map(({ name }) => name)
        ).toEqual(['Station(1)', 'Station(2)', 'Station(3)', 'Bus']);
    });
});

test.each([
    ['NETWORK: {', 'NETWORK {'],
    ['NETWORK: {', 'NETWROK: {'],
    ['  }\n  system', '  };\n  system'],
    ['Bus;\n}', 'Bus;\n}}'],
    ['free, busy', 'free busy'],
    ['init free', 'init fre'],
    ['guard x >= 3', 'gaurd x >= 3'],
    ['sync done!;', 'sync done!'],
    ['note(who); },', 'note(who); };'],
    ['done!; };', 'done!; },'],
    ['x = 0, note', 'x = 0; note'],
    ['x >= 3;', 'x = 3;'],
    ['last.from = who', 'last.form = who'],
    ['Bus.busy', 'Bus.bussy'],
    ['\\AF(', 'AF('],
    ['\\AF(', '\\AF[3]('],
    ['Station(1).idle', 'idle'],
    ['-> Soon', '=> Soon'],
    ['-> Soon', 'implies Soon'],
    ['busy && last', 'busy AND last']
])('%j as %j is one error, which its fix mends', (old, text) => {
    const broken = changed(old, text);
    const { problems } = readPesText(broken);
    expect(problems).toHaveLength(1);
    expect(problemsOf(applyEdits(broken, problems[0].fixes[0].edits))).toEqual([]);
});

test.each([
    [['NETWORK: {', 'NETWORK:'], /^syntax 4: '{' or '"' is missing/],
    [['Bus;\n}', 'Bus;\n'], /^missing-bracket 36: .* at line 3/],
    [['  system Station, Bus;\n', ''], /^no-system 36: /],
    [['system Station,', 'system Station(1),'], /^syntax 36: .* no arguments/],
    [['assign x = 0, note', 'x = 0, note'], /^syntax 33: One of the words/],
    [['id_t from; bool', 'id_t from bool'], /^(?!misspelling)\S+ 6: /],
    [['CLOCKS: {z}', 'CLOCKS: {z} CONTROL: {p}'], /^misplaced-section 2: /],
    [['CLOCKS: {z}', 'CLOCKS: {z, sent}'], /^duplicate-name 2: The network also declares 'sent'/],
    [guard('sent++ > 0'), /^side-effect 34: /],
    [guard('note(1)'), /^side-effect 34: .* 'note' changes/],
    [guard('x % 2 > 1'), /^type-mismatch 34: '%' takes integers/],
    [guard('begin[1]'), /^type-mismatch 34: .* is a channel/],
    [guard('2.5'), /^type-mismatch 34: .* is a double/],
    [guard('z > 1'), /^unknown-name 34: /],
    [guard('Station(1).idle'), /^type-mismatch 34: .* Only a query or a formula/],
    [assign('N = 3'), /^not-assignable 33: /],
    [assign('sent = last'), /^type-mismatch 33: 'last' is a struct/],
    [assign('note()'), /takes 1 argument/],
    [declare('int a[sent];'), /^not-constant 8: /],
    [declare('int[0, 3] k = 4;'), /^bad-value 8: 'k' would be 4/],
    [declare('const int Q = 1 / 0;'), /^bad-value 8: .* by zero/],
    [declare('int f(int n) { return f(n); }'), /^unsupported 8: 'f' calls itself/],
    [declare('int f() { while (true) {} return 1; } const int Q = f();'), /^bad-value 8: This has not ended/],
    [formula('\\AG(Station.idle)'), /^type-mismatch 40: .* as in Station\(1\)\.idle/],
    [formula('Station(3).idle'), /^bad-value 40: There is no such process/],
    [formula('A[] not deadlock'), /^misspelling 40: /],
    [formula('!Soon'), /^negated-predicate 40: /],
    [formula('forall i : id_t Station(i).idle'), /^syntax 40: '\(' is missing after 'forall'/],

    [declare('int a[100000000];'), /^limit-exceeded 8: 'a' has 100,000,000 elements/],
    [declare('int a[1000][1000];'), /^limit-exceeded 8: .* variables/],
    [declare('clock c[20001];'), /^limit-exceeded 8: .* clocks/],
    [['int[1, N] id_t', 'int[1, 10000] id_t'], /^limit-exceeded 36: .* 10,001 processes/],
    [['who : id_t', 'who : id_t, k : int[0, 1000000]'], /^limit-exceeded 33: .* choices/],
    [declare(`int k = ${'('.repeat(5000)}1${')'.repeat(5000)};`), /^limit-exceeded 8: .* nested/],
    [declare(`int k = ${'1 + '.repeat(5000)}1;`), /^limit-exceeded 8: .* operators/],

    [declare('int spare;'), /^unused-name 8: The variable 'spare'/],
    [['CLOCKS: {z}', 'CLOCKS: {z, spare}'], /^unused-name 2: The clock 'spare'/],
    [['sync done?;', ''], /^unmatched-channel 34: No other process receives on 'done'/],
    [['free -> busy', 'free -> free'], /^unreachable-location 30: /],
    [guard('not sent == 1'), /^old-precedence 34: /],
    [guard('0 < sent < 3'), /^chained-comparison 34: /],
    [assign('sent == 1'), /^no-effect 33: /]
])('problem %#: %s', ([old, text], expected) => {
    expect(problemsOf(changed(old, text))).toEqual([expect.stringMatching(expected)]);
});

test('an unclosed comment in a network is reported where it opens', () => {
    expect(problemsOf(changed('system Station', `${'/* '.repeat(20_000)}system Station`))[0]).toMatch(
        /^unclosed-comment 36: /
    );
});

test('the page on networks states each limit', () => {
    const table = readFileSync('docs/networks.md', 'utf8').split('## Limits')[1];
    const numbers = Object.values(limits).filter(limit => typeof limit === 'number');
    expect(numbers.filter(limit => !table.includes(`| ${limits.formatCount(limit)} `))).toEqual([]);
});

const CRAMPED = String.raw`NETWORK:{const int N=4;typedef struct{int a;bool b[2];}rec; // why
rec r={a:1,b:{true,false}};const int T[2]={
1,- -3};
chan c[N];int f(int & a){int i;
for(i=0;i<3;i++)
if(a>1&&!r.b[0])
a-=T[1];
else
{
--a;
}
return a>0?a:-1;}process P(const int[0,1] me){clock x;int n;state a,b{x<=N};init a;trans a->b{select i:int[0,1];sync c [i] !;assign n=f(n);},
// back
b->a{guard n==0&&
forall(j:int[0,1])(j<2);sync c[me]?;},->b{};}system P;}
EQUATIONS:{1:nu X=forall(i:int[0,1])\AG [<=3](P(i).b->\forall time \rel [r.a>1]({!P(i).a}) [P(0).x]
|s|deadlock)}`;

describe('the formatter', () => {
    test('lays out a cramped network', () => {
        expect(format(CRAMPED)).toBe(String.raw`NETWORK: {
  const int N = 4; typedef struct { int a; bool b[2]; } rec; // why
  rec r = { a: 1, b: { true, false } }; const int T[2] = {
    1, - -3 };
  chan c[N]; int f(int &a) { int i;
    for (i = 0; i < 3; i++)
      if (a > 1 && !r.b[0])
        a -= T[1];
      else
      {
        --a;
      }
    return a > 0 ? a : -1; }
  process P(const int[0, 1] me) {
    clock x; int n;
    state a, b { x <= N };
    init a;
    trans a -> b { select i : int[0, 1]; sync c[i]!; assign n = f(n); },
      // back
      b -> a { guard n == 0 &&
          forall (j : int[0, 1]) (j < 2); sync c[me]?; },
      -> b {};
  }
  system P;
}
EQUATIONS: {
  1: nu X = forall (i : int[0, 1]) \AG[<= 3](P(i).b -> \forall time\rel[r.a > 1]({!P(i).a})[P(0).x]
    |s| deadlock)
}
`);
    });

    test('does not part an edge from its mark for model health', () => {
        const line = '      a -> a { }, a -> a { }; // health: never fires\n';
        expect(format(`NETWORK: { process P() { state a; init a; trans\n${line}} system P; }`)).toContain(line);
    });

    test('never changes the model or a diagnostic, is idempotent, and nothing throws on a damaged network', () => {
        const meaningOf = ({ model, problems }) =>
            JSON.stringify([model, problems.map(({ code }) => code)], (key, value) =>
                /^(span|updateSpan|source|text)$/.test(key) ? undefined : value
            );
        const gaps = fc.constantFrom(
            ' ',
            ' ',
            ' ',
            '\n',
            '\r\n',
            '\n\n\n',
            ' /* a\nb */ ',
            ' // a\n',
            ' \\\n',
            '\n// expect: invalid\n'
        );
        const layouts = fc
            .infiniteStream(gaps)
            .map(stream => BUS.replace(/(?<=NETWORK: {[^]*)\s+/g, () => stream.next().value));
        let formatted = 0;
        fc.assert(
            fc.property(
                fc.noShrink(
                    fc.oneof(damaged(BUS, CRAMPED), damaged(BUS, CRAMPED), layouts.map(withoutOuterBackslashes))
                ),
                text => {
                    const analysis = readPesText(text);
                    analysis.problems.forEach(({ message }) => expect(message).not.toMatch(/undefined|NaN|\[object/));
                    const once = analysis.hasSyntaxErrors ? undefined : format(text);
                    if (once !== undefined) {
                        formatted++;
                        expect(once.replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
                        expect(meaningOf(readPesText(once))).toBe(meaningOf(analysis));
                        expect(format(once)).toBe(once);
                    }
                }
            ),
            { seed: Number(process.env.PES_RANDOM_SEED ?? 7), numRuns: Number(process.env.PES_MUTATIONS ?? 150) }
        );
        expect(formatted).toBeGreaterThan(30);
    });
});

/** Only inside a network can a backslash continue a line. */
function withoutOuterBackslashes(text) {
    return text.replace(/}[^}]*EQUATIONS:[^]*/, rest => rest.replaceAll(' \\\n', '\n'));
}
