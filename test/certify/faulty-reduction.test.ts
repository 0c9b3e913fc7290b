import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { check } from '../../server/src/api/library.ts';

// Only `Other` writes `u`, so the slice of `P` does not know it. The counter makes the search long enough to slice.
const UNSAFE = `NETWORK: {
    const int limit[2] = { 3, 4 };
    int[0, 2] k = 2, u = 2;
    process P() {
        clock x;
        state start, bad;
        init start;
        trans start -> bad { guard (k < u && x < limit[k]) || x > 500; };
    }
    process Other() {
        int[0, 600] n;
        clock y;
        state on { y <= 1 };
        init on;
        trans on -> on { guard y == 1 && n < 600; assign n++, y = 0, u = 2; };
    }
    system P, Other;
}
EQUATIONS: { 1: nu X = \\AG(!P.bad) }`;

const SOUND = 'withoutConjuncts(guard, part => !isKnown(accesses.readsOfGuard(part)))';
/** Takes each unknown test for true, so that an index which it protected can fail, and take its edge with it. */
const FAULTY = `'operands' in guard
    ? { ...guard, operands: guard.operands.map(weakened) }
    : isKnown(accesses.readsOfGuard(guard)) ? guard : ANYWHERE`;

async function libraryWithFaultySlicing() {
    const folder = mkdtempSync(join(tmpdir(), 'pes-faulty-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const outfile = join(folder, 'library.cjs');
    const setup = ({ onLoad }) =>
        onLoad({ filter: /slices\.ts$/ }, ({ path }) => ({
            contents: readFileSync(path, 'utf8').replace(SOUND, FAULTY),
            loader: 'ts'
        }));
    const plugins = [{ name: 'fault', setup }];
    await build({ entryPoints: ['server/src/api/library.ts'], bundle: true, platform: 'node', outfile, plugins });
    return createRequire(import.meta.url)(outfile);
}

test('certifying turns the wrong verdict of a faulty reduction into unknown', async () => {
    const faulty = await libraryWithFaultySlicing();
    expect(check(UNSAFE).verdict).toBe('invalid');
    expect(faulty.check(UNSAFE)).toMatchObject({ verdict: 'valid', reductions: ['slicing'] });
    expect(faulty.check(UNSAFE, { certify: true })).toMatchObject({
        verdict: 'unknown',
        certified: false,
        reason: expect.stringMatching(/the search says valid, .* with P\.bad, .* please report it/)
    });
}, 60_000);
