import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { check } from '../../server/src/api/library.ts';
import { UNIFORM } from '../support/stochastic-models.ts';

const cwd = mkdtempSync(join(tmpdir(), 'pes-statistics-'));
afterAll(() => rmSync(cwd, { recursive: true }));
writeFileSync(join(cwd, 'm.xta'), UNIFORM);

const pes = (...args) => spawnSync(process.execPath, [resolve('out/pes.cjs'), ...args], { cwd, encoding: 'utf8' });
const read = name => readFileSync(join(cwd, name), 'utf8');
const ESTIMATE = 'Pr[<=5](<> P.b)';

test('neither an estimate nor a test reads as a proof, in the terminal or in JUnit', () => {
    const queries = [ESTIMATE, `${ESTIMATE} >= 0.7`, 'simulate [<=9] { P.x }'].flatMap(query => ['--query', query]);
    const { status, stdout } = pes('check', 'm.xta', ...queries, '--junit', 'j.xml', '--plot', 'plots/p.svg');
    expect(status).toBe(1);
    expect(stdout).toMatch(
        /: ≈ 0\.\d\d ± 0\.01 · [\d,]+ runs[^]*█[^]*: ≈ probably invalid[^]*: 1 run plotted · \d+ ms/
    );
    expect(stdout).not.toMatch(/✓|✗| valid/);
    expect(read('j.xml')).toMatch(/<system-out>.*≈[^]*message="invalid by a statistical test, but expected valid"/);
    expect(read('plots/p.svg').match(/<title>/g)).toHaveLength(3);
});

test('a query with a name goes by it', () => {
    writeFileSync(join(cwd, 'named.pes'), `NETWORK: { ${UNIFORM} }\nQUERIES: {\n  Early: ${ESTIMATE}\n  E<> P.b\n}`);
    expect(pes('check', 'named.pes').stdout).toMatch(/^named.pes: Early: ≈[^]*^named.pes: E<> P.b: ✓/m);
});

test("the JSON is the library's", () => {
    const { stdout } = pes('check', 'm.xta', '--query', ESTIMATE, '--json', '--seed', '5', '--precision', '0.05');
    const { estimate, histogram } = check(UNIFORM, { query: ESTIMATE, seed: 5, precision: 0.05 });
    expect(JSON.parse(stdout)).toMatchObject({ verdict: 'valid', estimate, histogram });
});

test('at the time limit, the estimate so far is the answer', () => {
    const { status, stdout } = pes('check', 'm.xta', '--query', ESTIMATE, '--runs', '1e15', '--timeout', '2');
    expect(status).toBe(0);
    expect(stdout).toMatch(/≈ 0\.\d+ ± .* stopped early[^]*when the time limit of 2 s was reached/);
});

test('a sweep lists and plots its estimates', () => {
    const { stdout } = pes(
        'sweep',
        'm.xta',
        '--query',
        ESTIMATE,
        '--set',
        'W=4..6',
        '--runs',
        '500',
        '--plot',
        's.svg'
    );
    expect(stdout).toMatch(/^W 4: ≈ 0\.7.*\nW 5: ≈ .*\nW 6: ≈ .*\n[^]*└─/);
    expect(read('s.svg')).toContain('<polygon');
});

test.each([
    ['--runs', '0', 'a whole number above 0'],
    ['--seed', '', 'a whole number from 0'],
    ['--precision', 'fine', 'a number above 0'],
    ['--plot', 'm.xta', 'ending in .svg']
])('%s %s is refused', (flag, value, cause) => {
    expect(pes('check', flag, value, 'm.xta')).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

test('--plot says so if there is nothing to plot', () => {
    const { stderr } = pes('check', 'm.xta', '--query', 'E<> P.b', '--plot', 'none.svg');
    expect([stderr, existsSync(join(cwd, 'none.svg'))]).toEqual([expect.stringContaining('was not written'), false]);
});
