import { expect, test } from 'vitest';
import { check, lint } from '../../../server/src/api/library.ts';
import { DOOR_XTA, under } from './fixtures.ts';

// What public models write, and the reference does not lead one to expect.

test.each([
    ['', 'A[] forall (i : int[0, 1]) visits != 5 + i', 'valid'],
    ['', 'E[]exists(i:int[1,2])visits==i', 'invalid'],
    [
        'const string a = "on", b = "off"; bool is(const string& s) { return s == "on"; }',
        'A[] is(a) && !is(b) && a != b',
        'valid'
    ],
    ['int[2, 5] up; int[-5, -3] down[2];', 'A[] up == 2 && down[1] == -3', 'valid'],
    ['int two() { if (false) { return 1 } return 2 }', 'A[] two() == 2', 'valid']
])('with "%s", %s is %s', (declarations, query, verdict) => {
    expect(check(declarations + DOOR_XTA, { query }).verdict).toBe(verdict);
});

test.each([
    ['int[2, 5] up;', 'implicit-value', 'up'],
    ['const string s = "a"; int n = s;', 'type-mismatch', 's'],
    ['clock c[20000];', 'limit-exceeded', 'x'],
    ['int f(int n) { return f(n - 1); }', 'unsupported', 'f'],
    ['void f() { cost += 2; }', 'unsupported', 'cost'],
    ['void f() { spawn Door(); }', 'unsupported', 'spawn']
])('%s is reported as %s', (declarations, code, place) => {
    const text = declarations + DOOR_XTA;
    expect(lint(text).map(found => [found.code, under(text, found)])).toEqual([[code, place]]);
});
