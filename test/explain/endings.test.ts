import { describe, expect, test } from 'vitest';
import { LimitReached } from '../../server/src/model/limits.ts';
import { check } from '../support/check.ts';

const system = (formula, rest = '') => `CLOCKS: {a, b} CONTROL: {m, n}\nEQUATIONS: { 1: nu X = ${formula} }\n${rest}`;
const story = ({ steps }) =>
    steps.map(step => (step.kind === 'transition' ? `t${step.index}` : (step.duration ?? step.kind))).join(' ');

describe('a missed deadline', () => {
    const LATE_THEN_STUCK = 'INVARIANT: m == 0 -> a <= 7  m == 1 -> a <= 9 TRANSITIONS: (m == 0, a == 7)->(m = 1);';

    test.each([
        ['\\AF[<= 3](m == 1)', 'invalid', '4'],
        ['\\AF[< 3](m == 1)', 'invalid', '3'],
        ['\\AF[== 3](m == 1)', 'invalid', '4'],
        ['\\AU[<= 3](n == 0, m == 1)', 'invalid', '4'],
        ['\\EG[<= 3](m == 0)', 'valid', '4'],
        ['!\\AF[<= 3](m == 1)', 'valid', '4']
    ])('is final although time stops later: %s', (formula, verdict, steps) => {
        const result = check(system(formula, LATE_THEN_STUCK));
        expect(result).toMatchObject({
            verdict,
            caveat: undefined,
            run: { end: { kind: 'state' }, deadline: { start: 0, bound: 3 } }
        });
        expect(story(result.run)).toBe(steps);
    });

    test('is not missed if time stops before it', () => {
        expect(check(system('\\AF[<= 9](m == 2)', LATE_THEN_STUCK))).toMatchObject({
            verdict: 'valid',
            caveat: { code: 'timelock' }
        });
    });

    test('says when it began and what was still true', () => {
        const { run } = check(
            system(
                '\\AG(m == 1 -> \\AF[<= 4](m == 0))',
                `INVARIANT: m == 1 -> a <= 6
            TRANSITIONS: (m == 0, a >= 2)->(m = 1){a}; (m == 1, a >= 1)->(m = 0);`
            )
        );
        expect([story(run), run.deadline]).toEqual(['2 t0 5', { start: 2, bound: 4 }]);
        expect(run.end.message).toBe(
            "The deadline is missed: 'm == 0' does not come to hold within 4 time units. " +
                'It began after step 2, at time 2, and passed at time 6, with m = 1.'
        );
    });

    test('keeps the state at which it began, even in the middle of a wait', () => {
        const { run } = check(system('\\AG(a >= 2 -> \\AF[< 3](m == 1))'));
        expect([story(run), run.deadline]).toEqual(['2 3', { start: 1, bound: 3 }]);
    });

    test('is reached by a run in which time passes, although a Zeno loop is shorter', () => {
        const { run, caveat } = check(
            system('\\AF[<= 400](m == 1)', 'INVARIANT: TRUE -> a <= 8 TRANSITIONS: ()->{a};')
        );
        expect([run.deadline, run.steps.length, caveat]).toEqual([{ start: 0, bound: 400 }, 101, undefined]);
    });
});

describe('no run goes on after its violation', () => {
    test('however long it is', () => {
        const { run } = check(
            system(
                '\\AG(m == 0)',
                `INVARIANT: m == 0 -> a <= 1
            TRANSITIONS: (m == 0, a == 1)->{a}; (m == 0, b >= 300)->(m = 1); (m == 1, a > 900)->(m = 0);`
            )
        );
        expect(run.steps.at(-1)).toMatchObject({ kind: 'transition', index: 1 });
    });

    test.each(['\\AU(a < 2, a > 5)', '\\AU[<= 9](a < 2, a > 5)'])(
        'when the left of %s fails during a wait',
        formula => {
            const { run } = check(system(formula));
            expect([story(run), run.end.kind, run.deadline]).toEqual(['2', 'state', undefined]);
        }
    );
});

describe('Zeno', () => {
    // Only a loop through all of m's values lets time pass, and each step of it competes with some that do not.
    const ring = Array.from({ length: 12 }, (_, m) => `(m == ${m})->(m = ${m + 1}); (m == ${m})->(m = 0);`).join('\n');
    const HIDDEN = `INVARIANT: m < 12 -> a <= 0  m == 12 -> a <= 1 TRANSITIONS: ()->;\n${ring} (m == 12, a == 1)->(m = 0){a};`;

    test('is not said of a loop that takes time, whatever an idle clock was compared with', () => {
        const { run, caveat } = check(
            system('b <= 2000 -> \\AF(m == 1)', 'INVARIANT: TRUE -> a <= 3 TRANSITIONS: (a >= 2)->{a};')
        );
        expect([run.end.kind, run.end.zeno, caveat]).toEqual(['loop', false, undefined]);
    });

    test.each(['\\AF(n == 1)', '\\EG(n == 0)', '\\exists time(\\ExistAct(X))', '\\AF(n == 1) && \\AF(n == 2)'])(
        'gives way to a loop that takes time, however well hidden: %s',
        formula => {
            const { run, caveat } = check(system(formula, HIDDEN));
            expect([run.end.kind, run.end.zeno, caveat]).toEqual(['loop', false, undefined]);
            expect(run.steps.slice(run.end.loopStart)).toContainEqual({ kind: 'delay', duration: '1' });
            expect(check(system(formula, HIDDEN), { trace: false }).caveat).toBeUndefined();
        }
    );

    test('gives way on a branch too', () => {
        expect(check(system('\\AF(n == 1) || \\AF(n == 2)', HIDDEN), { branches: [1] }).run.end).toMatchObject({
            kind: 'loop',
            zeno: false
        });
    });

    test('says that there is no other counterexample, or that a limit stopped the search for one', () => {
        const text = system('\\AF(m == 12)', HIDDEN);
        expect(check(text).caveat.message).toContain('No counterexample lets time diverge');
        // The limit strikes at the last moment, which lies in that search.
        let calls = 0;
        check(text, {
            monitor: () => {
                calls++;
            }
        });
        const monitor = () => {
            if (--calls <= 0) {
                throw new LimitReached('time', 'time is up');
            }
        };
        const stopped = check(text, { monitor });
        expect([stopped.run.end.zeno, stopped.caveat.message]).toEqual([
            true,
            expect.stringContaining('A limit stopped the search')
        ]);
    });
});

describe('an invalid \\EF', () => {
    const EITHER = 'TRANSITIONS: (m == 0 && n == 0)->(m = 1); (m == 0 && n == 0)->(n = 1);';

    test('says which of its parts can be reached', () => {
        expect(check(system('\\EF(m == 1 && n == 1 && m > 1)', EITHER)).run.end).toMatchObject({
            unreachable: true,
            message:
                "No reachable state has 'm == 1 && n == 1 && m > 1'. Out of reach even alone: 'm > 1'. Reachable alone: 'm == 1', 'n == 1'."
        });
    });

    test('holds its parts to its time bound', () => {
        expect(check(system('\\EF[<= 2](m == 1 && a > 2)', EITHER)).run.end.message).toContain(
            "within 2 time units. Out of reach even alone: 'a > 2'."
        );
    });

    test('is recognised when written out', () => {
        const text = system('\\exists time(m == 2 || \\ExistAct(X))', EITHER).replace('nu', 'mu');
        expect(check(text).run.end.message).toBe("No reachable state has 'm == 2'.");
    });

    test('ends the run where it fails, inside another operator', () => {
        const { run } = check(system('\\AG(\\EF(m == 0))', 'TRANSITIONS: (m == 0)->(m = 1); (m == 1)->;'));
        expect([story(run), run.end.message]).toEqual(['t0', "No state that can be reached from here has 'm == 0'."]);
    });

    test('is not blamed on a Zeno loop', () => {
        const { run, caveat } = check(system('\\EF(m == 1)', 'INVARIANT: TRUE -> a <= 0 TRANSITIONS: ()->;'));
        expect([story(run), run.end.message, caveat]).toEqual(['', "No reachable state has 'm == 1'.", undefined]);
    });
});
