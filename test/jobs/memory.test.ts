import { expect, test } from 'vitest';
import { watchHeap } from '../../server/src/jobs/heap.browser.ts';
import { tally } from '../../server/src/model/heap-tally.ts';
import { ZonePool } from '../../server/src/zones/zone-pool.ts';

test('zones that outgrow WebAssembly, and zones that the system refuses, each say so', () => {
    expect(() => new ZonePool(2).allocate(2 ** 32)).toThrow('4 GB at most');
    const pool = new ZonePool(2);
    pool.allocate(2 ** 23);
    pool.kernels.memory.grow = () => {
        throw new RangeError();
    };
    expect(() => pool.allocate(2 ** 23)).toThrow('the system refused the zones more than 8 MB of memory');
});

test('in a browser, the objects of a search count until its zones go', () => {
    tally(999);
    const heapBytes = watchHeap();
    tally(600);
    expect(heapBytes(100)).toBe(600);
    tally(600);
    expect([heapBytes(200), heapBytes(50)]).toEqual([1200, 300]);
    tally(2 ** 30);
    expect(() => heapBytes(50)).toThrow('more memory than a browser tab can give');
});
