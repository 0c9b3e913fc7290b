// A strategy that was exported in version 1 of the format keeps its meaning, and no field of it goes.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { gameOf } from '../../server/src/model/games.ts';
import { playAtRandom } from '../oracle/random-games.ts';
import { check, modelOf } from '../support/check.ts';
import { differences } from './comparing.mjs';

const read = name => readFileSync(`test/compatibility/strategies/${name}`, 'utf8');
const model = modelOf(read('crossing.pes'));
const stored = JSON.parse(read('crossing.strategy.json'));

test('a stored strategy still wins its game', () => {
    expect(playAtRandom(model, gameOf(model, 0), stored, 1)).toBe('controller holds out');
});

test('the same game still gives all that was stored', () => {
    expect(differences(stored, check(model).strategy)).toEqual([]);
});
