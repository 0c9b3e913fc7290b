import { expect, test } from 'vitest';
import { seededRandom } from '../../server/src/checker/space/random.ts';
import { ZoneIndex } from '../../server/src/zones/zone-index.ts';
import { ZonePool } from '../../server/src/zones/zone-pool.ts';
import { LEAF_SIZE } from '../../server/src/zones/zone-tree.ts';

const CLOCKS = [1, 2, 3];

/** Mostly small boxes, which cover few others, and now and then a large one. */
const scattered = random => CLOCKS.map(() => [random(40), random(60) === 0 ? 25 : random(3)]);
const marching = (random, step) =>
    CLOCKS.map(clock => (step % 50 === 49 ? [clock === 1 ? step - 5 : 0, 9] : [clock === 1 ? step : random(2), 0]));

test.each([
    ['inclusion', 'scattered', scattered],
    ['inclusion', 'marching', marching],
    ['simulation', 'scattered', scattered],
    ['simulation', 'marching', marching]
])('under %s, an index of %s zones answers as a plain list does', (order, _, boxAt) => {
    const pool = new ZonePool(4);
    const { kernels } = pool;
    const lu = order === 'inclusion' ? 0 : pool.storeWords([0, 900, 30, 35, 0, 1100, 35, 30, 4, 0, 1, 2, 3]);
    const packing = { address: lu, packedBytes: pool.zoneBytes };
    const random = seededRandom(5);
    const evicted = [];
    const index = new ZoneIndex(pool, tag => evicted.push(tag));
    const list = new Map();
    let [hits, evictions, largest] = [0, 0, 0];
    for (let tag = 0; tag < 1500; tag++) {
        const bounds = boxAt(random, tag).flatMap(([from, width], place) => [
            [0, place + 1, 1 - 2 * from],
            [place + 1, 0, 2 * (from + width) + 1]
        ]);
        const zone = pool.keep(pool.restrict(pool.universe, pool.storeBounds(bounds)));
        const covering = [...list.keys()].filter(other => kernels.simulates(list.get(other), zone, lu));
        expect(covering.length > 0 ? covering : [-1]).toContain(index.findCovering(7, zone, packing));
        hits += Number(covering.length > 0);
        if (covering.length === 0) {
            const covered = [...list.keys()].filter(other => kernels.simulates(zone, list.get(other), lu));
            index.add(7, zone, packing, tag);
            expect(evicted.splice(0).sort((a, b) => a - b)).toEqual(covered);
            covered.forEach(other => list.delete(other));
            list.set(tag, zone);
            evictions += covered.length;
            largest = Math.max(largest, index.size);
        }
        expect(index.size).toBe(list.size);
    }
    expect([hits > 0, evictions > 0, largest > 4 * LEAF_SIZE]).toEqual([true, true, true]);
});
