// Each file in certificates/ was written by `pes check --certificate`. Never write one anew: add another.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { verifyCertificate } from '../../server/src/api/library.ts';

test.each([
    ['certificates/gate.pes', 'gate-1.cert'],
    ['files/fischer.pes', 'fischer-1.cert']
])('a stored certificate of %s still proves its verdict', (model, name) => {
    const read = path => readFileSync(`test/compatibility/${path}`);
    expect(verifyCertificate(read(model), read(`certificates/${name}`))).toMatchObject({ status: 'proved' });
});
