import { describe, expect, it } from 'vitest';
import { bound, check, checkAll, format, lint, toPes } from '../../server/src/api/library.js';
import { fairnessFix } from '../../server/src/lsp/checks/fairness-fix.js';
import { check as verify, modelOf } from '../support/check.ts';
import { featuresOf } from '../support/features.ts';

const JOBS = `typedef int[1, 3] id_t; chan go;
process P(const id_t i) { state idle, done; init idle; trans idle -> done { }; }
system P;`;
const jobs = formula => `NETWORK: {\n${JOBS}\n}\nEQUATIONS: {\n  1: nu X = ${formula}\n}\n`;
const lossy = formula => `NETWORK: {
  process P() {
    clock x;
    state send { x <= 2 }, flight { x <= 1 }, done;
    init send;
    trans send -> flight { guard x >= 1; assign x = 0; }, flight -> send { assign x = 0; }, flight -> done { };
  }
  system P;
}
EQUATIONS: { 1: nu X = ${formula} }`;
const zeno = formula => `CLOCKS: {x}
CONTROL: {p}
EQUATIONS: {
  1: nu X = ${formula}
}
INVARIANT: p == 0 -> x <= 3
TRANSITIONS: (p == 0)->(p = 0); (p == 0, x >= 1)->(p = 1);
`;
const xml = (formula, comment) => `<nta><template><name>P</name><location id="a"/>
<location id="b"><name>done</name></location><init ref="a"/>
<transition><source ref="a"/><target ref="b"/></transition></template><system>system P;</system>
<queries><query><formula>${formula}</formula><comment>${comment}</comment></query></queries></nta>`;
const messagesOf = ({ diagnostics }, code) =>
    diagnostics.filter(found => found.code === code).map(({ message }) => message);

describe('\\Fair', () => {
    it.each([
        [lossy('\\Fair[weak enter(P.done)](\\AF(P.done))'), 'invalid'],
        [lossy('\\Fair[strong enter(P.done)](\\AF(P.done))'), 'valid'],
        [lossy('\\Fair[strong enter(P.done)](\\AF[<= 5](P.done))'), 'invalid'],
        [jobs('\\Fair[forall (i : id_t) weak P(i)](\\AF(forall (i : id_t) P(i).done))'), 'valid'],
        [jobs('\\Fair[weak P(1)](\\Fair[weak P(2)](\\AF(P(1).done && P(2).done)))'), 'valid'],
        [jobs('\\Fair[weak P(1)](Y)\n 2: nu Y = \\AF(P(1).done)'), 'invalid'],
        [zeno('\\Fair(\\AF(p == 1))'), 'valid'],
        [zeno('\\Fair[often p == 0](\\EG(TRUE))'), 'invalid']
    ])('decides case %#', (text, verdict) => {
        expect(check(text, { trace: true })).toMatchObject({ verdict, traceError: undefined });
    });

    it('says how a run meets each demand', () => {
        const { end, steps } = check(lossy('\\Fair[weak P, often P.flight, weak enter(P.done)](\\AF(P.done))'), {
            trace: true
        }).trace;
        expect(end.demands.map(({ demand }) => demand)).toEqual(['weak P', 'often P.flight', 'weak enter(P.done)']);
        expect(steps[end.demands[0].step - 1].kind).toBe('transition');
        expect(end.demands[2].message).toMatch(/^asks nothing/);
        const waiting = check(jobs('\\Fair[forall (i : int[1, 2]) weak P(i)](\\AF(P(3).done))'), { trace: true }).trace
            .end;
        expect([waiting.kind, ...waiting.demands.map(({ demand }) => demand)]).toEqual([
            'diverges',
            'weak P(1)',
            'weak P(2)'
        ]);
    });

    it.each([
        ['weak P, often P.flight && P.done', "no run meets 'often P.flight && P.done'"],
        ['often P.flight, often P.done', 'no run meets all the demands together']
    ])('names the cause if no run meets %s', (demands, cause) => {
        const report = check(lossy(`\\Fair[${demands}](\\AF(FALSE))`));
        expect([report.verdict, ...messagesOf(report, 'no-fair-run')]).toEqual([
            'valid',
            expect.stringContaining(cause)
        ]);
    });

    it('waits for ever only from where the goal fails', () => {
        const text = 'CLOCKS: {x}\nEQUATIONS: { 1: nu X = \\Fair(\\AG(\\AF(x <= 1))) }';
        const { states, end } = check(text, { trace: true }).trace;
        expect([end.kind, states.at(-1).clocks.x]).toEqual(['diverges', '2']);
    });

    it('finds no tightest deadline where only fairness brings the goal', () => {
        expect(bound(lossy('\\Fair[strong enter(P.done)](\\AF[<= 5](P.done))'), { timeout: 20 }).status).toBe('none');
        expect(bound(zeno('\\Fair(\\AF[<= 9](p == 1))')).message).toContain('<= 3');
    });

    it.each([
        [jobs('\\Fair[P(1)](TRUE)'), "'P(1)' is no demand"],
        [zeno('\\Fair[p == 1](TRUE)'), "'p == 1' is no demand"],
        [zeno('\\Fair[often \\EF(p == 1)](TRUE)'), "'often' takes a condition on one state"],
        [jobs('\\Fair[weak P(4)](TRUE)'), 'There is no such process'],
        [jobs('\\Fair[weak P(1).idle](TRUE)'), 'A set of actions is needed here']
    ])('names the cause of mistake %#', (text, message) => {
        const errors = lint(text).filter(({ severity }) => severity === 'error');
        expect(errors.map(found => found.message)).toEqual([expect.stringContaining(message)]);
    });

    it('keeps its verdict where no certificate covers it', () => {
        const texts = [zeno('\\Fair(\\AF(p == 1))'), zeno('\\AG(\\AllAct[leave(p == 0)](p == 1))')];
        texts.forEach(text =>
            expect(check(text, { certify: true })).toMatchObject({ verdict: 'valid', certified: false })
        );
    });

    it('is formatted', () => {
        expect(format(jobs('\\Fair [ forall(i:id_t)weak P(i),often(P(1).idle) , strong!go ] (TRUE)'))).toContain(
            '\\Fair[forall (i : id_t) weak P(i), often (P(1).idle), strong !go](TRUE)'
        );
        expect(format(zeno('\\Fair [weak enter (p==1),often(p==0)] (TRUE)'))).toContain(
            '\\Fair[weak enter(p == 1), often (p == 0)](TRUE)'
        );
    });
});

describe('the demands of a query', () => {
    it('come from the option, and from its comment', () => {
        expect(check(JOBS, { query: 'A<> P(2).done' }).verdict).toBe('invalid');
        expect(check(JOBS, { query: 'A<> P(2).done', fair: 'weak P(2)' }).verdict).toBe('valid');
        expect(check(JOBS, { query: 'A<> P(1).done && P(2).done // fair: weak P(1)', fair: 'weak P(2)' }).verdict).toBe(
            'valid'
        );
        expect(check(xml('A&lt;&gt; P.done', 'It ends.\nfair: weak P &amp;&amp; controllable')).verdict).toBe('valid');
        const section = `NETWORK: {\n${JOBS}\n}\nQUERIES: {\n  // fair: weak P(1)\n  A<> P(1).done\n  A<> P(1).done\n}`;
        expect(checkAll(section).map(({ verdict }) => verdict)).toEqual(['valid', 'invalid']);
        expect(checkAll(section, { fair: 'weak P' }).map(({ verdict }) => verdict)).toEqual(['valid', 'valid']);
    });

    it('leave prose alone', () => {
        expect(check(xml('A&lt;&gt; P.done', 'This is fair: it ends.')).verdict).toBe('invalid');
    });

    it('have their mistakes reported in place', () => {
        expect(check(JOBS, { query: 'A<> P(2).done', fair: 'weak Q' }).diagnostics).toMatchObject([
            { file: '<fair>', column: 6 }
        ]);
        const text = xml('A&lt;&gt; P.done', 'fair: weak P &amp;&amp; Q');
        expect(check(text).diagnostics.at(-1)).toMatchObject({ line: 4, column: text.split('\n')[3].indexOf('Q') + 1 });
        expect(check(jobs('TRUE'), { fair: 'weak P' }).diagnostics[0].message).toContain(
            'In an equation, write \\Fair'
        );
    });

    it('go with it into an equation', () => {
        expect(toPes(xml('A&lt;&gt; P.done', 'fair: weak P'), { file: 'm.xml' })).toContain(
            '\\Fair[weak P](\\AF(P.done))'
        );
    });
});

describe('an unfair counterexample', () => {
    const fixed = text => {
        const model = modelOf(text);
        const { edits } = fairnessFix(model, model.equations[0], verify(model, { trace: false }).advice);
        return edits.reduceRight((done, edit) => done.slice(0, edit.offset) + edit.text + done.slice(edit.end), text);
    };

    it('is called so', () => {
        expect(messagesOf(check(jobs('\\AF(P(1).done)')), 'unfair-run')).toEqual([
            expect.stringContaining('never lets P(1), P(2) or P(3) move')
        ]);
        expect(messagesOf(check(lossy('\\AF(P.done)')), 'unfair-run')).toEqual([]);
        expect(messagesOf(check(jobs('\\AF[<= 3](P(1).done)')), 'unfair-run')).toEqual([]);
    });

    it.each([
        [jobs('\\AF(P(1).done)'), '\\Fair[weak P(1), weak P(2), weak P(3)](\\AF(P(1).done))'],
        [
            jobs('\\Fair[weak P(2), weak P(3)](\\AF(P(1).done))'),
            '\\Fair[weak P(1), weak P(2), weak P(3)](\\AF(P(1).done))'
        ],
        [zeno('\\AF(p == 1)'), '\\Fair(\\AF(p == 1))'],
        [
            `NETWORK: {\n${JOBS}\n}\nQUERIES: {\n  A<> P(1).done\n}`,
            'A<> P(1).done /* fair: weak P(1), weak P(2), weak P(3) */'
        ]
    ])('has a fix that makes case %# valid', (text, written) => {
        expect(fixed(text)).toContain(written);
        expect(check(fixed(text)).verdict).toBe('valid');
    });
});

describe('the editor', () => {
    const labels = (text, before) =>
        featuresOf(text)
            .completion(before)
            .map(({ label }) => label);

    it('completes demands and sets', () => {
        const text = jobs('\\Fair[forall (i : id_t) weak P(i), often P(1).idle](\\AllAct[go](TRUE))');
        expect(labels(text, '\\Fair[').sort()).toEqual(['forall', 'often', 'strong', 'weak']);
        expect(labels(text, 'weak ').sort()).toEqual(['P', 'controllable', 'enter', 'go', 'leave', 'uncontrollable']);
        expect(labels(text, '\\AllAct[')).toContain('go');
        expect(labels(text, 'often ')).toContain('P');
        const flat = zeno('\\Fair[weak enter(p == 1), often p == 0](TRUE)');
        expect(labels(flat, 'weak ').sort()).toEqual(['controllable', 'enter', 'leave', 'uncontrollable']);
        expect(labels(flat, 'enter(')).toContain('p');
        expect(labels(flat, '1), ')).toContain('strong');
    });

    it.each([jobs('\\Fair[strong enter(P(1).done)](TRUE)'), zeno('\\Fair[strong enter(p == 1)](TRUE)')])(
        'explains the new words in case %#',
        text => {
            const { hover } = featuresOf(text);
            expect([hover('\\Fa'), hover('[str'), hover('strong en')]).toEqual(
                ['only fair runs', 'demand of fairness', 'make the condition true'].map(part =>
                    expect.stringContaining(part)
                )
            );
        }
    );

    it('renames within them', () => {
        const { rename } = featuresOf(jobs('\\Fair[forall (k : id_t) weak P(k) || go](\\AllAct[go](TRUE))'));
        expect(Object.values(rename('chan g', 'start'))[0]).toHaveLength(3);
        expect(Object.values(rename('weak P(', 'n'))[0]).toHaveLength(2);
        expect(
            Object.values(featuresOf(zeno('\\Fair[weak enter(p == 1)](TRUE)')).rename('enter(', 'q'))[0]
        ).toHaveLength(7);
    });
});
