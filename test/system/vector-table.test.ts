import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VectorTable } from '../../server/src/system/vector-table.ts';

test('vectors keep their numbers and their entries as the table widens', () => {
    const entry = fc.oneof(
        { weight: 30, arbitrary: fc.integer({ min: -1, max: 1 }) },
        fc.constantFrom(127, 128, -128, -129, 32767, 32768, -32769, 2 ** 31 - 1, -(2 ** 31))
    );
    const lists = fc.nat(6).chain(width =>
        fc.array(fc.array(entry, { minLength: width, maxLength: width }), {
            minLength: 1,
            maxLength: 80,
            size: 'max'
        })
    );
    fc.assert(
        fc.property(lists, vectors => {
            const table = new VectorTable(vectors[0].length);
            const distinct = [...new Set(vectors.map(String))];
            const numbers = vectors.map(vector => table.intern(Int32Array.from(vector)));
            expect(numbers).toEqual(vectors.map(vector => distinct.indexOf(String(vector))));
            expect(numbers.map(number => [...table.read(number, new Int32Array(table.width))])).toEqual(vectors);
            expect(numbers.map(number => vectors[0].map((_, index) => table.get(number, index)))).toEqual(vectors);
        }),
        { seed: 3 }
    );
});

test('vectors keep their numbers as the table grows', () => {
    const table = new VectorTable(5);
    const numbers = Array.from({ length: 30_000 }, (_, number) => number);
    const intern = number =>
        table.intern(Int32Array.of(number % 100, 0, -Math.floor(number / 100) % 100, 7, Math.floor(number / 10_000)));
    expect([numbers.map(intern), numbers.map(intern)]).toEqual([numbers, numbers]);
});
