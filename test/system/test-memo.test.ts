import { expect, test } from 'vitest';
import { atomsOf } from '../../server/src/model/expression.ts';
import { Machine } from '../../server/src/system/network/compile/machine.ts';
import { TestMemo } from '../../server/src/system/network/compile/test-memo.ts';
import { modelOf } from '../support/check.ts';

const modelWith = guard =>
    modelOf(`NETWORK: {
  typedef struct { int x; int y; } pair_t;
  int row[12]; pair_t pair; int mode;
  int count(int &from, int most) { int found; for (i : int[0, 7]) { if (row[(from + i + 12) % 12] == 0 && found < most) found++; } return found; }
  int gap(pair_t copy) { int rounds; while (rounds < 6) rounds++; return mode == 1 ? copy.x - copy.y : rounds / (mode + copy.y); }
  int total(int last) { return sum (i : int[0, 1999]) (i <= last ? row[i % 12] : 0); }
  process P() { state a; init a; trans a -> a { guard ${guard}; assign mode = 1; }; }
  system P;
}
EQUATIONS: { 1: nu X = true }`);

function outcome(code, state) {
    try {
        return code(state);
    } catch (fault) {
        return fault.message;
    }
}

/** Each cell of each state is one of `values`, from -1 up. */
function compare(guard, { states, values }) {
    const { controls, network } = modelWith(guard);
    const { expression } = atomsOf(network.edges[0].guard)[0];
    const plain = new Machine(controls, network).compile(expression);
    const machine = new Machine(controls, network);
    const remembered = new TestMemo(machine, controls, network).compile(expression);
    const [outcomes, differing] = [new Set(), []];
    let [seed, plainRuns] = [1, 0];
    for (let count = 0; count < states; count++) {
        const state = Int32Array.from(controls, () => ((seed = (seed * 48271) % 2147483647) % values) - 1);
        machine.steps = 0;
        const found = outcome(remembered, state);
        plainRuns += Number(machine.steps > 0);
        outcomes.add(found);
        if (found !== outcome(plain, state)) {
            differing.push(state);
        }
    }
    return { differing, outcomes: outcomes.size, plainRuns };
}

test.each([
    ['an array behind a reference', 'count(pair.x, 4) > mode + 3', 2, 2],
    ['a copied struct, and a division by zero', 'gap(pair) > 0', 3, 3],
    ['a quantifier', 'total(4) > mode', 3, 2]
])('a remembered test gives what it would work out, with %s', (_, guard, values, outcomes) => {
    const { plainRuns, ...found } = compare(guard, { states: 3000, values });
    expect(found).toEqual({ differing: [], outcomes });
    expect(plainRuns).toBeGreaterThan(0);
    expect(plainRuns).toBeLessThan(100);
});

test('a test that seldom reads the same values twice is worked out plainly again', () => {
    const { differing, plainRuns } = compare('total(11) > 600', { states: 5000, values: 100 });
    expect(differing).toEqual([]);
    expect(plainRuns).toBeGreaterThan(2500);
    expect(plainRuns).toBeLessThan(4000);
});
