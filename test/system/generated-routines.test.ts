// A function that is generated as JavaScript has to do just what its closures do.
import { expect, test } from 'vitest';
import { EXACT_ROUTINES } from '../../server/src/stepper/compile/exact-routines.ts';
import { Machine } from '../../server/src/system/network/compile/machine.ts';
import { generatingRoutines } from '../../server/src/system/network/compile/routine-generator.ts';
import { modelOf } from '../support/check.ts';

const modelWith = update =>
    modelOf(`NETWORK: {
  typedef struct { int[-9, 9] x; int y; } pair_t;
  const int table[3] = { 4, 0, -2 };
  int row[4]; int[-3, 6] small; pair_t pair, other; int n; clock c[2];
  void swap(int &a, int &b) { int kept = a; a = b; b = kept; }
  void sort() { int i, j; for (i = 0; i < 4; i++) { for (j = 0; j < n; j++) { if (row[j] <= row[j + 1]) continue; swap(row[j], row[j + 1]); } if (i == small) break; } }
  int total(const int &from[3]) { return sum (i : int[0, 2]) from[i] * row[i]; }
  void locals() { int own[3] = { 1, 2, 3 }; swap(own[n], row[0]); own[1] *= small--; small += total(own) + total(table); }
  int[0, 3] partial(int[-1, 3] k) { if (k != 1) return k; }
  void arithmetic() { row[0] = row[1] / n + row[2] % small; row[1] = (row[3] << n) ^ (row[2] >> 1) | (n & 6); row[2] = n * 1000000000 / 1000000000; }
  void structs(pair_t given) { given.x *= 4; other = given; pair.y = other.x > 0 ? table[n] : -1; }
  void clocks() { c[n] = small; c[0] = c[1] + row[0]; }
  void loops() { do { n--; } while (n > 0); for (i : int[0, 3]) { if (row[i] == 0) return; row[i]++; } assert(exists (i : int[0, 3]) row[i] == 2); }
  void endless() { while (n == 4 && small == 4) { } }
  process P() { state a; init a; trans a -> a { assign ${update}; }; }
  system P;
}
EQUATIONS: { 1: nu X = true }`);

/** For each of many states, all that the update does. */
function outcomesOf({ controls, network }) {
    const machine = new Machine(controls, network);
    const code = machine.compile({ kind: 'sequence', operands: network.edges[0].updates });
    let seed = 1;
    return Array.from({ length: 200 }, () => {
        const state = Int32Array.from(controls, () => ((seed = (seed * 48271) % 2147483647) % 7) - 2);
        machine.clockWrites.length = 0;
        try {
            code(state);
            return `${state} after ${machine.steps} steps, with clocks ${machine.clockWrites}`;
        } catch (fault) {
            return `fault at ${fault.span.offset}: ${fault.message}`;
        }
    });
}

test.each([
    'sort(), sort()',
    'locals()',
    'small = partial(n) + partial(small)',
    'arithmetic()',
    'structs(pair)',
    'clocks()',
    'loops()',
    'endless()'
])('%s has the same values, faults and steps', update => {
    const model = modelWith(update);
    let generatedCalls = 0;
    const atOnce = {
        afterSteps: 0,
        generate(machine, call) {
            const code = EXACT_ROUTINES.generate(machine, call);
            return (state, values) => {
                generatedCalls++;
                return code(state, values);
            };
        }
    };
    const expected = outcomesOf(model);
    expect(generatingRoutines(atOnce, () => outcomesOf(model))).toEqual(expected);
    expect(generatedCalls).toBeGreaterThanOrEqual(expected.length);
    expect(new Set(expected.map(outcome => outcome.startsWith('fault'))).size).toBe(2);
});
