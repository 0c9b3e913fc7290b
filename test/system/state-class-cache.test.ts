import { expect, test } from 'vitest';
import { StateClassCache } from '../../server/src/system/state-class-cache.ts';
import { CRASHED } from '../../server/src/system/action.ts';

const VALUE_CLASSES = [
    { variable: 0, byValue: ['a', 'b', 'a'] },
    { variable: 2, byValue: ['c', 'c', 'd', 'e'] }
];

function answers(valueClasses, states) {
    let computed = 0;
    const cache = new StateClassCache(valueClasses, () => computed++);
    return states.map(state => cache.at(Int32Array.from(state)));
}

test('states share a result exactly if their values are in the same classes', () => {
    expect(
        answers(VALUE_CLASSES, [
            [0, 0, 0],
            [2, 9, 1],
            [1, 0, 0],
            [0, 0, 2],
            [1, 0, 3],
            [2, 5, 2],
            [CRASHED, 0, 0]
        ])
    ).toEqual([0, 0, 1, 2, 3, 2, 4]);
});

test('nothing is shared without classes, or if they are too many to number', () => {
    const many = Array.from({ length: 60 }, (_, variable) => ({ variable, byValue: ['a', 'b'] }));
    const states = [0, 1].map(first => [first, ...new Array(59).fill(1)]);
    expect([answers(undefined, [[0], [0]]), answers(many, states)]).toEqual([
        [0, 1],
        [0, 1]
    ]);
});
