import { describe, expect, test } from 'vitest';
import { generate } from '../../server/src/generators/generate.ts';
import { findReplayFault } from '../../server/src/concrete/replay.ts';
import { check, modelOf } from '../support/check.ts';
import { KETTLE, SLOW_KETTLE } from '../support/fixtures.ts';

const system = (formula, rest = '') => `CLOCKS: {a, b} CONTROL: {m}\nEQUATIONS: { 1: nu X = ${formula} }\n${rest}`;
const story = ({ steps }) =>
    steps.map(step => (step.kind === 'transition' ? `t${step.index}` : (step.duration ?? step.kind))).join(' ');

test('a safety counterexample ends at the subformula that fails', () => {
    expect(check(SLOW_KETTLE).run).toEqual({
        states: [
            { control: { kettle: 0 }, clocks: { t: '0' } },
            { control: { kettle: 1 }, clocks: { t: '0' } },
            { control: { kettle: 1 }, clocks: { t: '5' } }
        ],
        steps: [
            { kind: 'transition', index: 0, line: 10, column: 3 },
            { kind: 'delay', duration: '5' }
        ],
        end: {
            kind: 'state',
            line: 5,
            column: 21,
            length: 21,
            names: ['kettle', 't'],
            message: "In this state 'kettle == 1 -> t <= 4' is false: kettle = 1, t = 5."
        }
    });
});

test('a valid verdict about all runs has none', () => {
    expect([check(KETTLE).run, check(system('\\AF(a > 1)')).run]).toEqual([undefined, undefined]);
});

test('among twelve processes, only the two that matter move', () => {
    const { run } = check(generate('fischer', 12, { spec: 'as', set: { CB: 5 } }));
    expect(run.steps.filter(step => step.kind === 'transition')).toHaveLength(6);
});

test('fractions appear only where whole numbers cannot do', () => {
    expect(story(check(system('\\EF(m == 1 && a > 0 && b < 1)', 'TRANSITIONS: (m == 0)->(m = 1){b};')).run)).toBe(
        '1 t0'
    );
    expect(
        story(check(system('\\EF(m == 1 && b > 0 && a < 1)', 'TRANSITIONS: (m == 0, a > 0)->(m = 1){b};')).run)
    ).toBe('1/2 t0 1/3');
});

test('an update in a formula is a step', () => {
    expect(check(system('(m == 0)[m = 2]')).run.steps).toEqual([{ kind: 'update', line: 2, column: 32 }]);
});

describe('liveness', () => {
    test('prefers a loop in which time passes', () => {
        const { run, caveat } = check(system('\\AF(m == 1)', 'INVARIANT: TRUE -> a <= 2 TRANSITIONS: ()->{a, b};'));
        expect([run.end.kind, run.end.zeno, caveat]).toEqual(['loop', false, undefined]);
    });

    test.each([
        ['takes no time', 'INVARIANT: TRUE -> a <= 2 TRANSITIONS: ()->;'],
        ['takes ever less', 'INVARIANT: TRUE -> a < 1 TRANSITIONS: (b > 0)->{b};']
    ])('says that a loop is Zeno if it %s, even when no run is asked for', (_, rest) => {
        expect(check(system('\\AF(m == 1)', rest)).run.end).toMatchObject({
            kind: 'loop',
            zeno: true,
            message: expect.stringContaining('Zeno')
        });
        expect(check(system('\\AF(m == 1)', rest), { trace: false }).caveat.code).toBe('zeno-loop');
    });

    test('ends in time passing for ever', () => {
        expect(check(system('\\AF(m == 1)', 'TRANSITIONS: ()->(m = 1);')).run.end.kind).toBe('diverges');
    });

    test('ends stuck, at the moment when time stops', () => {
        const { run } = check(
            system('\\AG(\\exists time(\\ExistAct(TRUE)))', 'INVARIANT: TRUE -> a <= 5 TRANSITIONS: (a < 2)->;')
        );
        expect([story(run), run.end.kind]).toEqual(['5', 'stuck']);
    });

    test('warns when a timelock makes it valid, and only then', () => {
        const withGuard = guard =>
            check(system('\\AF(m == 1)', `INVARIANT: m == 0 -> a <= 5 TRANSITIONS: (m == 0, ${guard})->(m = 1);`));
        expect(withGuard('a <= 3')).toMatchObject({
            verdict: 'valid',
            caveat: { code: 'timelock', run: { end: { kind: 'stuck' } } }
        });
        expect(withGuard('a >= 3')).toMatchObject({ verdict: 'valid', caveat: undefined });
    });

    test("does not take the user's own UnableWaitInf for that of the encoding", () => {
        const { run } = check(
            system('\\ExistAct(\\AF(UnableWaitInf))', 'INVARIANT: m == 1 -> a <= 0 TRANSITIONS: (m == 0)->(m = 1);')
        );
        expect(run.end.message).not.toContain("'UnableWaitInf' is");
    });
});

test('a reason that branches can be followed along each branch', () => {
    const text = system('\\EF(m == 3)', 'TRANSITIONS:\n(m == 0, a >= 2)->(m = 1);\n(m == 0)->(m = 2);');
    expect(check(text).run.end.branches.map(branch => branch.label)).toEqual([
        'line 5: (m == 0)->(m = 2);',
        'wait 2, then line 4: (m == 0, a >= 2)->(m = 1);'
    ]);
    expect([0, 1].map(branch => story(check(text, { branches: [branch] }).run))).toEqual(['t1', '2 t0']);
    expect(check(text, { branches: [2] }).runError).toBe('The run has no branch 3 at that point.');
});

test.each([
    [
        'a wrong start',
        run => {
            run.states[0].clocks.t = '1';
        },
        'initial state'
    ],
    [
        'a delay beyond the invariant',
        run => {
            run.steps[1].duration = run.states[2].clocks.t = '10';
        },
        'step 2'
    ],
    [
        'a transition that is not enabled',
        run => {
            run.steps[0].index = 1;
        },
        'step 1'
    ],
    [
        'a false ending',
        run => {
            run.end.kind = 'diverges';
        },
        'for ever'
    ]
])('replay rejects %s', (_, spoil, fault) => {
    const run = structuredClone(check(SLOW_KETTLE).run);
    spoil(run);
    expect(findReplayFault(modelOf(SLOW_KETTLE), run, () => true)).toContain(fault);
});
