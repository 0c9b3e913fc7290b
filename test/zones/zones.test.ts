import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LimitReached } from '../../server/src/model/limits.ts';
import { isSatisfiable, UNBOUNDED } from '../../server/src/zones/bounds.ts';
import * as unions from '../../server/src/zones/unions.ts';
import { Form } from '../../server/src/zones/kernels.ts';
import { PackedZones } from '../../server/src/zones/packed-zones.ts';
import { ZonePool } from '../../server/src/zones/zone-pool.ts';

// Four clocks make a row longer than one vector. Points lie on a grid of quarters, and delays on one of eighths.
const CLOCKS = [1, 2, 3, 4];
const pool = new ZonePool(5);
const { kernels } = pool;

const clock = fc.nat(4);
const bound = fc.tuple(clock, clock, fc.integer({ min: -5, max: 7 })).filter(([i, j]) => i !== j);
const bounds = fc.array(bound, { maxLength: 4 });
const unionBounds = fc.array(bounds, { maxLength: 3 });
const points = fc.array(
    fc.tuple(...CLOCKS.map(() => fc.nat(16).map(quarters => quarters / 4))).map(values => [0, ...values]),
    { minLength: 60, maxLength: 60 }
);
const DELAYS = Array.from({ length: 73 }, (_, eighths) => eighths / 8);

const meets = (point, [i, j, b]) => (b & 1 ? point[i] - point[j] <= b >> 1 : point[i] - point[j] < b >> 1);
const within = (list, point) => point.every(value => value >= 0) && list.every(one => meets(point, one));
const withinAny = (lists, point) => lists.some(list => within(list, point));
const shifted = (point, delay) => point.map((value, i) => (i === 0 ? 0 : value + delay));
const zoneOf = list => pool.restrict(pool.universe, pool.storeBounds(list));
const unionOf = lists => lists.map(zoneOf).filter(zone => zone !== 0);
const entries = zone =>
    [0, ...CLOCKS]
        .flatMap(i => [0, ...CLOCKS].map(j => [i, j, pool.boundOf(zone, i, j)]))
        .filter(([, , b]) => b !== UNBOUNDED);

/** Membership, after checking that the zone is canonical. */
function members(union) {
    const lists = union
        .filter(zone => zone !== 0)
        .map(zone => {
            const loose = entries(zone).flatMap(([i, k, a]) =>
                entries(zone).filter(([from, j, b]) => from === k && pool.boundOf(zone, i, j) > a + b - ((a | b) & 1))
            );
            expect(loose).toEqual([]);
            return entries(zone);
        });
    return point => withinAny(lists, point);
}

function forAll(...args) {
    const body = args.pop();
    fc.assert(
        fc.property(points, ...args, (sample, ...values) => {
            pool.discardDrafts(0);
            const [union, expected] = body(...values) ?? [[], () => false];
            expect(sample.map(members(union))).toEqual(sample.map(expected));
        }),
        { seed: 7, numRuns: 300 }
    );
}

describe('against sampled points', () => {
    test('restrict', () => forAll(bounds, list => [[zoneOf(list)], point => within(list, point)]));

    test('intersect', () =>
        forAll(unionBounds, unionBounds, (a, b) => [
            unions.intersect(pool, unionOf(a), unionOf(b)),
            point => withinAny(a, point) && withinAny(b, point)
        ]));

    test('subtract', () =>
        forAll(unionBounds, unionBounds, (a, b) => [
            unions.subtract(pool, unionOf(a), unionOf(b)),
            point => withinAny(a, point) && !withinAny(b, point)
        ]));

    test('unite and merge', () =>
        forAll(unionBounds, unionBounds, (a, b) => [
            unions.merge(pool, unions.unite(pool, unionOf(a), unionOf(b))),
            point => withinAny([...a, ...b], point)
        ]));

    test('past', () =>
        forAll(unionBounds, a => [
            unions.past(pool, unionOf(a), pool.universe),
            point => DELAYS.some(delay => withinAny(a, shifted(point, delay)))
        ]));

    test('until', () =>
        forAll(unionBounds, unionBounds, (goal, avoided) => [
            unions.until(pool, unionOf(goal), unionOf(avoided), pool.universe),
            point => {
                const first = DELAYS.map(delay => shifted(point, delay)).find(later =>
                    withinAny([...goal, ...avoided], later)
                );
                return first !== undefined && !withinAny(avoided, first);
            }
        ]));

    test('delay within an invariant', () =>
        forAll(bounds, bounds, (list, invariant) => {
            const zone = zoneOf([...list, ...invariant]);
            const later = zone && pool.draftOf(zone);
            if (later) {
                kernels.delay(later, pool.storeBounds(invariant));
            }
            return [
                [later],
                point =>
                    within(invariant, point) &&
                    DELAYS.some(delay => within([...list, ...invariant], shifted(point, -delay)))
            ];
        }));

    test('reset', () =>
        forAll(bounds, fc.constantFrom(...CLOCKS), (list, x) => {
            const zone = zoneOf(list) && pool.draftOf(zoneOf(list));
            if (zone) {
                kernels.reset(zone, x);
            }
            return [[zone], point => point[x] === 0 && DELAYS.some(value => within(list, point.with(x, value)))];
        }));

    test('preimage under resets and copies', () =>
        forAll(bounds, fc.tuple(clock, clock, clock, clock), (list, chosen) => {
            const sources = [0, ...chosen];
            const [zone, result] = [zoneOf(list), pool.draft()];
            return [
                zone && kernels.preimage(result, zone, pool.storeWords(sources)) ? [result] : [],
                point =>
                    within(
                        list,
                        sources.map(source => point[source])
                    )
            ];
        }));

    test('image under a permutation', () =>
        forAll(bounds, fc.shuffledSubarray(CLOCKS, { minLength: 4 }), (list, order) => {
            const sources = [0, ...order];
            const [zone, result] = [zoneOf(list), pool.draft()];
            if (zone) {
                kernels.image(result, zone, pool.storeWords(sources));
            }
            return [
                zone ? [result] : [],
                point =>
                    within(
                        list,
                        sources.map((_, old) => point[sources.indexOf(old)])
                    )
            ];
        }));
});

test('unions of many zones, which are taken in halves, give the same points', () => {
    // Stripes across the first clock, each with bounds of its own on the others.
    const stripe = fc.tuple(
        fc.integer({ min: -1, max: 1 }),
        fc.nat(4),
        fc.array(
            bound.filter(([i, j]) => i !== 1 && j !== 1),
            { maxLength: 1 }
        )
    );
    const stripes = fc
        .array(stripe, { minLength: 3 * unions.MANY, maxLength: 4 * unions.MANY })
        .map(list => list.map(([from, to, others], x) => [[0, 1, -2 * x - from], [1, 0, 2 * x + to], ...others]));
    fc.assert(
        fc.property(points, stripes, stripes, fc.boolean(), (sample, a, written, isReversed) => {
            pool.discardDrafts(0);
            const b = isReversed ? written.toReversed() : written;
            const spread = sample.map((point, index) => point.with(1, point[1] + 2 * index));
            for (const [operation, expected] of [
                ['unite', (x, y) => x || y],
                ['intersect', (x, y) => x && y],
                ['subtract', (x, y) => x && !y]
            ]) {
                expect(spread.map(members(unions[operation](pool, unionOf(a), unionOf(b)))), operation).toEqual(
                    spread.map(point => expected(withinAny(a, point), withinAny(b, point)))
                );
            }
        }),
        { seed: 7, numRuns: 30 }
    );
});

test('a union includes another exactly if subtraction leaves nothing', () => {
    fc.assert(
        fc.property(unionBounds, unionBounds, (a, b) => {
            expect(unions.includes(pool, unionOf(a), unionOf(b))).toBe(
                unions.subtract(pool, unionOf(b), unionOf(a)).length === 0
            );
        }),
        { seed: 7 }
    );
});

test('extrapolation only enlarges, and stays within what aLU subsumption allows', () => {
    const limit = fc.integer({ min: -1, max: 3 });
    fc.assert(
        fc.property(bounds, fc.array(fc.tuple(limit, limit), { minLength: 4, maxLength: 4 }), (list, pairs) => {
            const zone = zoneOf(list);
            fc.pre(zone !== 0);
            const kept = [0, ...CLOCKS.filter(x => pairs[x - 1][0] >= 0)];
            const lu = pool.storeWords([
                ...[0, 1].flatMap(side => [0, ...pairs.map(pair => pair[side]), 0, 0, 0]),
                kept.length,
                ...kept
            ]);
            const wide = pool.draftOf(zone);
            kernels.extrapolate(wide, lu);
            const [packed, narrowEntry, wideEntry] = [pool.draft(), pool.draft(), pool.draft()];
            kernels.pack(packed, zone, lu);
            kernels.sign(narrowEntry, packed, lu, Form.Packed, 0);
            kernels.sign(wideEntry, wide, lu, Form.Whole, 0);
            members([wide]);
            expect([kernels.includes(wide, zone), kernels.findCovering(wideEntry, narrowEntry, 1, lu)]).toEqual([1, 0]);
        }),
        { seed: 7, numRuns: 500 }
    );
});

test('a zone is simulated alike whether it is packed or whole, and equal packed zones share their memory', () => {
    const limit = fc.integer({ min: -1, max: 3 });
    const seen = new Set();
    fc.assert(
        fc.property(
            bounds,
            bounds,
            fc.array(fc.tuple(limit, limit), { minLength: 4, maxLength: 4 }),
            (first, second, pairs) => {
                const [a, b] = [zoneOf(first), zoneOf(second)];
                fc.pre(a !== 0 && b !== 0);
                const kept = [0, ...CLOCKS.filter(x => pairs[x - 1][0] >= 0)];
                const address = pool.storeWords([
                    ...[0, 1].flatMap(side => [0, ...pairs.map(pair => pair[side]), 0, 0, 0]),
                    kept.length,
                    ...kept
                ]);
                const packing = { address, packedBytes: 4 * pool.stride * kept.length };
                const zones = new PackedZones(pool);
                const [outer, again] = [zones.pack(a, packing), zones.pack(a, packing)];
                const wordsOf = packed => pool.words.slice(packed >> 2, (packed + packing.packedBytes) >> 2).join();
                const before = wordsOf(outer);
                zones.release(again);
                const inner = zones.pack(b, packing);
                expect([again, wordsOf(outer), inner === outer]).toEqual([outer, before, wordsOf(inner) === before]);
                expect(kernels.simulates(outer, b, address, Form.Whole)).toBe(
                    kernels.simulates(outer, inner, address, Form.Packed)
                );
                seen.add(kernels.simulates(outer, b, address, Form.Whole));
                [outer, inner].forEach(packed => zones.release(packed));
                const { bytes } = pool;
                zones.release(zones.pack(a, packing));
                expect(pool.bytes).toBe(bytes);
            }
        ),
        { seed: 7, numRuns: 500 }
    );
    expect(seen.size).toBe(2);
});

test('satisfiability agrees with the kernels', () => {
    fc.assert(
        fc.property(fc.array(bound, { maxLength: 7 }), list => {
            expect(
                isSatisfiable(list.map(([i, j, b]) => ({ clock: i, minus: j, op: b & 1 ? '<=' : '<', bound: b >> 1 })))
            ).toBe(zoneOf(list) !== 0);
        }),
        { seed: 7, numRuns: 1000 }
    );
});

test.each([1, -1])('a sum that does not fit is an error, not a wrapped bound (sign %i)', sign => {
    const large = sign * 2 * 300_000_000 + 1;
    expect(() =>
        zoneOf([
            [1, 2, large],
            [2, 3, large]
        ])
    ).toThrow(LimitReached);
});
