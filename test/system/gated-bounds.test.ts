import { expect, test } from 'vitest';
import { buildQuery, predicateOf } from '../../server/src/query/build-query.ts';
import { systemOf } from '../../server/src/system/system-of.ts';
import { check, modelOf } from '../support/check.ts';

const network = opening =>
    modelOf(`NETWORK: {
    int[0, 1] key;
    clock x, y;
    process P() { state early, late; init early; trans early -> late { guard key == 1 && x > 5; }; }
    process Q() {
        state shut { y <= 3 }, open { y <= 3 }; init shut;
        trans shut -> open { assign ${opening}; };
    }
    system P, Q;
} EQUATIONS: { 1: nu X = \\AG(!P.late) }`);

function lowerBoundsByKey(model) {
    const query = buildQuery(model, predicateOf(model, 0));
    const bounds = systemOf(model).luAnalysis(query, 1, false);
    return [0, 1].map(key => bounds.at([0, 0, key, query.root.id], new Int32Array(2 * query.dimension))[2]);
}

test.each([
    ['key = 1, x = 0', [-1, 5]],
    ['key = 1 - key, x = 0', [-1, 5]],
    ['key = 1', [5, 5]],
    ['key = 1 - key', [5, 5]]
])(
    'with the update %s, a guard behind a variable gives its clock the L bounds %j, and the verdict is right',
    (opening, bounds) => {
        expect([lowerBoundsByKey(network(opening)), check(network(opening)).verdict]).toEqual([bounds, 'valid']);
    }
);
