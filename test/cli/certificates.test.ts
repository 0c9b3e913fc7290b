import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'pes-certificates-'));
afterAll(() => rmSync(folder, { recursive: true }));
const FISCHER = 'examples/fischer.pes';

function pes(...args) {
    const { status, stdout, stderr } = spawnSync(process.execPath, ['out/pes.cjs', ...args], { encoding: 'utf8' });
    return [status, stdout + stderr];
}

test('verify-certificate exits 0 for a proof, 1 for none, and 2 for bad input', () => {
    const path = join(folder, 'fischer.cert');
    const [status, json] = pes('check', '--json', '--certificate', path, FISCHER);
    expect([status, JSON.parse(json)]).toMatchObject([0, { verdict: 'valid', certified: true }]);
    expect(pes('verify-certificate', FISCHER, path)).toEqual([0, expect.stringMatching(/✓ proves that \w+ is valid/)]);
    expect(pes('verify-certificate', '--set', 'CB=3', FISCHER, path)).toEqual([1, expect.stringMatching(/✗ does not/)]);
    expect(pes('verify-certificate', FISCHER, folder)).toEqual([2, expect.stringMatching(/It is a folder\.\n$/)]);
});

test('--certificate replaces nothing but a certificate, and takes one check', () => {
    const model = join(folder, 'model.pes');
    copyFileSync(FISCHER, model);
    expect(pes('check', '--certificate', model, FISCHER)).toEqual([2, expect.stringMatching(/is not replaced/)]);
    expect(readFileSync(model)).toEqual(readFileSync(FISCHER));
    const path = join(folder, 'two.cert');
    expect(pes('check', '--certificate', path, FISCHER, model)).toEqual([
        2,
        expect.stringMatching(/there are several/)
    ]);
    expect(existsSync(path)).toBe(false);
});
