// The analyses that the reductions rest on, each on its own.
import { describe, expect, test } from 'vitest';
import { Accesses } from '../../server/src/analysis/effects.ts';
import { FaultProver } from '../../server/src/reductions/slicing/fault-prover.ts';
import { ValueRanges } from '../../server/src/analysis/value-ranges.ts';
import { modelOf } from '../support/check.ts';

/** One process with these edges, all of them loops. */
function modelWith(declarations, ...edges) {
    return modelOf(`NETWORK: {
        ${declarations}
        process P() { state s; init s; trans ${edges.map(edge => `s -> s { ${edge} }`).join(', ')}; }
        system P;
    }
    EQUATIONS: { 1: nu X = true }`);
}

describe('what an edge reads and writes', () => {
    const DECLARATIONS = `
        int a, b, i, row[2], other[2];
        struct { int first; int second; } pair;
        clock x, y, timers[2];
        chan go[2];
        int readsA() { return a; }
        void callsDeeper() { b = readsA(); }
        void bump(int &n) { n++; }
        void clear(int &cells[2]) { cells[1] = 0; }
        void restart(clock &c) { c = 0; }`;

    test.each([
        ['guard a > 0 && x < b;', 'a b x', ''],
        ['guard x - y < 1;', 'x y', ''],
        ['guard timers[i] < 1;', 'i timers[0] timers[1]', ''],
        ['sync go[i]!;', 'i', ''],
        ['assign a = b;', 'b', 'a'],
        ['assign a += 1;', 'a', 'a'],
        ['assign row[1] = pair.second;', 'pair.second', 'row[1]'],
        ['assign row[i] = 0;', 'i', 'row[0] row[1]'],
        ['assign row = other;', 'other[0] other[1]', 'row[0] row[1]'],
        ['assign x = a;', 'a', 'x'],
        ['assign callsDeeper();', 'a', 'b'],
        ['assign bump(a);', 'a', 'a'],
        ['assign bump(row[i]);', 'i row[0] row[1]', 'row[0] row[1]'],
        ['assign clear(row);', 'row[0] row[1]', 'row[0] row[1]'],
        ['assign restart(y);', 'y', 'y']
    ])('%s', (edge, reads, writes) => {
        const model = modelWith(DECLARATIONS, edge);
        const access = new Accesses(model.network).ofEdge(model.network.edges[0]);
        const nameOf = resource => (resource < 0 ? model.clocks[-resource] : model.controls[resource].name);
        const names = resources => [...new Set(resources.map(nameOf))].sort().join(' ');
        expect({ reads: names(access.reads), writes: names(access.writes) }).toEqual({ reads, writes });
    });
});

describe('how far a reference reaches', () => {
    const readsOf = (model, access) => access.reads.map(cell => model.controls[cell].name);
    const TEXT = formula => `NETWORK: {
        bool isSet(int &n) { return n > 0; }
        process P(const int[0, 2] me) { int row[2], after; state s; init s; trans s -> s { guard isSet(row[0]); }; }
        int[0, 2] who;
        system P;
    }
    EQUATIONS: { 1: nu X = ${formula} }`;

    test("to the end of a process's array, and not into its next variable", () => {
        const model = modelOf(TEXT('true'));
        const access = new Accesses(model.network).ofEdge(model.network.edges[0]);
        expect(readsOf(model, access)).toEqual(['P(0).row[0]', 'P(0).row[1]']);
    });

    test('into each process that an index can pick', () => {
        const model = modelOf(TEXT('isSet(P(who).after)'));
        const access = new Accesses(model.network).ofExpressions([model.equations[0].body.expression]);
        expect(readsOf(model, access)).toEqual(expect.arrayContaining(['P(0).after', 'P(1).after', 'P(2).after']));
    });
});

test('an edge reads the variables in its weight', () => {
    const { network } = modelWith('int a, b;', '');
    const weight = { kind: 'read', place: { space: 'state', offset: 2, indices: [] } };
    expect(new Accesses(network).ofEdge({ ...network.edges[0], branch: { weight } }).reads).toEqual([2]);
});

describe('the range of a variable', () => {
    const DECLARATIONS = `
        int[-100, 100] v, row[2], spare[2];
        int[0, 3] i;
        const int table[3] = { 5, 9, 40 };
        int twice(int n) { return 2 * n; }
        void set(int[-100, 100] &n) { n = 77; }
        void lastOfLoop() { for (k : int[2, 6]) v = k; }`;

    test.each([
        ['is its initial value if nothing sets it', ['assign i = 1;'], [0, 0]],
        ['holds each constant that it is given', ['assign v = 7;', 'assign v = -2;'], [-2, 7]],
        ['follows other variables, whatever the order of the edges', ['assign v = i + 10;', 'assign i = 2;'], [0, 12]],
        ['holds the entries that an index can reach', ['assign v = table[i];', 'assign i = 1;'], [0, 9]],
        ['follows a write to any cell of an array', ['assign row[i] = 8, i = 1;', 'assign v = row[1];'], [0, 8]],
        [
            'follows a second, larger write to the same cells',
            ['assign v = row[i], i = 1;', 'assign row[i] = 3;', 'assign row[i] = 2;', 'assign row[i] = 8;'],
            [0, 8]
        ],
        [
            'follows a copy whose source grows later',
            ['assign row = spare, v = row[1];', 'assign spare[1] = 6;'],
            [0, 6]
        ],
        ['follows arguments and results', ['assign v = twice(4);'], [0, 8]],
        ['follows a loop', ['assign lastOfLoop();'], [0, 6]],
        ['keeps the sign of a remainder', ['assign row[0] = -50;', 'assign v = row[0] % 4;'], [-3, 3]],
        ['is the declared one for a counter', ['assign v = v + 1;'], [-100, 100]],
        ['is the declared one behind a reference', ['assign set(v);'], [-100, 100]]
    ])('%s', (_, edges, [min, max]) => {
        const model = modelWith(DECLARATIONS, ...edges);
        const offset = model.controls.findIndex(({ name }) => name === 'v');
        const ranges = new ValueRanges(model, model.network, [], []);
        expect(ranges.of({ kind: 'read', place: { space: 'state', offset, indices: [] } })).toEqual({ min, max });
    });
});

describe('the proof that no run meets an error', () => {
    const DECLARATIONS = `
        int[0, 2] i;
        int[0, 3] n;
        int wide, row[2];
        clock x;
        chan go[2];
        void spin() { while (i == 2) { } }
        void insist() { assert(i < 2); }`;

    function isProved(edge) {
        const model = modelWith(DECLARATIONS, 'assign i = (i + 1) % 3, wide = (wide + 1) % 3;', edge);
        const { network } = model;
        const prover = new FaultProver(model, network, new Accesses(network), new ValueRanges(model, network, [], []));
        return prover.proves([]);
    }

    test.each([
        'guard i < 2 && row[i] == 0;',
        'guard i == 2 || x < row[i];',
        'guard i > 0 && x < 6 / i;',
        'guard n < 3; assign n++;',
        'guard i < 2; sync go[i]!;',
        'guard i < 2; assign insist();'
    ])('succeeds for %s', edge => expect(isProved(edge)).toBe(true));

    test.each([
        'guard row[i] == 0;',
        'guard x < row[i];',
        'guard 6 / i > 0;',
        'assign n++;',
        'assign x = i - 1;',
        'sync go[i]!;',
        'assign insist();',
        'assign spin();',
        // The sender's update runs between this guard and this update.
        'guard n < 3; sync go[0]?; assign n++;'
    ])('fails for %s', edge => expect(isProved(edge)).toBe(false));
});
