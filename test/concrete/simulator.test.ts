import Fraction from 'fraction.js';
import { describe, expect, test } from 'vitest';
import { describeInterval, earliest } from '../../server/src/concrete/intervals.ts';
import { fromRunState } from '../../server/src/concrete/run-states.ts';
import { advance, advanceAtRandom, prospectsOf } from '../../server/src/concrete/simulator.ts';
import { modelOf } from '../support/check.ts';

const system = (formula, rest = '') => `CLOCKS: {a, b} CONTROL: {m}\nEQUATIONS: { 1: nu X = ${formula} }\n${rest}`;

describe('the simulator', () => {
    const model = modelOf(
        system(
            'TRUE',
            `INVARIANT: m == 0 -> a <= 5  m == 2 -> b > 8
        TRANSITIONS: (m == 0, a > 1)->(m = 1); (m == 1)->; (a < 0)->; (a > 7)->; ()->(m = 2);`
        )
    );
    const start = fromRunState(model, { control: { m: 0 }, clocks: { a: '0', b: '0' } });

    test('says when each transition fires, or why it cannot', () => {
        expect(
            prospectsOf(model, start).map(prospect => prospect.reason ?? describeInterval(prospect.firing.delays))
        ).toEqual([
            'after more than 1 and at most 5',
            'needs m == 1',
            'needs a < 0, which no delay brings about',
            'needs a > 7, but the invariant at line 3 stops time first',
            'would break the invariant b > 8 of the state that it leads to'
        ]);
    });

    test('takes only possible steps', () => {
        const [{ firing }] = prospectsOf(model, start);
        expect([advance(model, start, new Fraction(6)), advance(model, start, new Fraction(1), firing)]).toEqual([
            undefined,
            undefined
        ]);
        expect(advance(model, start, new Fraction('3/2'), firing).map(({ step }) => step.kind)).toEqual([
            'delay',
            'transition'
        ]);
        expect([0, 0.999].map(value => advanceAtRandom(model, start, () => value)[0].step.duration)).toEqual([
            '2',
            '5'
        ]);
    });
});

test('the simplest fraction of an interval has the smallest denominator', () => {
    expect(
        earliest({ from: new Fraction('3/7'), fromOpen: true, to: new Fraction('1/2'), toOpen: true }).toFraction()
    ).toBe('4/9');
});
