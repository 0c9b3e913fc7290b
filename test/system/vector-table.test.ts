import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ChunkedTable } from '../../server/src/checker/space/chunked-table.ts';
import { VectorTable } from '../../server/src/system/vector-table.ts';
import { ZonePool } from '../../server/src/zones/zone-pool.ts';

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

test.each([64, 70, 301])('a chunked table of width %i answers as a plain one does', width => {
    const change = fc.tuple(fc.nat(), fc.nat(width - 1), fc.constantFrom(0, 0, 1, -1, 300, 2 ** 31 - 1));
    fc.assert(
        fc.property(fc.array(change, { minLength: 60, maxLength: 60 }), changes => {
            const answersOf = table => {
                const numbers = [table.intern(new Int32Array(width).fill(1))];
                return changes.map(([pick, index, value]) => {
                    const from = numbers[pick % numbers.length];
                    const vector = table.read(from, new Int32Array(width));
                    const before = vector.join();
                    vector[index] = value;
                    const number = table.intern(vector);
                    numbers.push(number);
                    return [before, number, table.get(from, index), table.differences(number, 0)];
                });
            };
            expect(answersOf(new ChunkedTable(width, new ZonePool(1)))).toEqual(answersOf(new VectorTable(width)));
        }),
        { seed: 3, numRuns: 20 }
    );
});

test('vectors keep their numbers as the table grows', () => {
    const table = new VectorTable(5);
    const numbers = Array.from({ length: 30_000 }, (_, number) => number);
    const intern = number =>
        table.intern(Int32Array.of(number % 100, 0, -Math.floor(number / 100) % 100, 7, Math.floor(number / 10_000)));
    expect([numbers.map(intern), numbers.map(intern)]).toEqual([numbers, numbers]);
});
