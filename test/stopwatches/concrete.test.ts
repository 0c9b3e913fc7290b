import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { readSource } from '../../server/src/api/sources.js';
import { possibleFirings } from '../../server/src/concrete/firings.js';
import { describeInterval } from '../../server/src/concrete/intervals.js';
import { findReplayFault } from '../../server/src/concrete/replay.js';
import { toRunState } from '../../server/src/concrete/run-states.js';
import { advance, prospectsOf } from '../../server/src/concrete/simulator.js';
import { runAlong } from '../../server/src/concrete/taken-steps.js';
import { hasStopwatches } from '../../server/src/model/model.js';

const modelOf = (text, query = []) => readSource(text, { file: 'model.xta', query }).model;
const stateOf = (model, ...clocks) => ({
    control: model.controls.map(({ initial }) => initial),
    clocks: [0, ...clocks].map(value => new Fraction(value))
});
const paused = (guard, rate = 'on()') =>
    modelOf(`clock x, y; int n; bool bits[2]; int on() { return n > 0; }
        process P() { state a { x <= 2 && x' == ${rate} }; init a; trans a -> a { guard ${guard}; assign n = n + 2; }; }
        system P;`);

test('a stopped clock keeps its value, and its invariant does not stop time', () => {
    const model = paused('y >= 7');
    const start = stateOf(model, 0, 0);
    const [firing] = possibleFirings(model, start);
    const first = advance(model, start, new Fraction(15, 2), firing);
    const second = advance(model, first.at(-1).state, new Fraction(2));
    const run = runAlong(model, toRunState(model, start), [...first, ...second]);
    expect(run.states.at(-1).clocks).toEqual({ x: '2', y: '19/2' });
    expect(advance(model, second[0].state, new Fraction(1))).toBeUndefined();
    expect(findReplayFault(model, run, () => false)).toBeUndefined();
    const unstopped = { ...run.states[1], clocks: { x: '15/2', y: '15/2' } };
    expect(findReplayFault(model, { ...run, states: run.states.with(1, unstopped) }, () => false)).toContain('step 1');
});

test('a difference changes while one of its clocks is stopped', () => {
    const model = paused('y - x >= 3 && x - y > -5');
    expect(describeInterval(possibleFirings(model, stateOf(model, 1, 2))[0].delays)).toBe(
        'after at least 2 and less than 4'
    );
});

test('the simulator names the stopped clock that holds an edge back', () => {
    const model = paused('x >= 1');
    expect(prospectsOf(model, stateOf(model, 0, 0))[0].reason).toBe('needs x >= 1, but x is stopped');
});

test('a fault in a rate belongs to the action that leads there', () => {
    const model = paused('true', 'bits[n]');
    expect(prospectsOf(model, stateOf(model, 0, 0))[0].reason).toContain('The index is 2');
});

test('a stopwatch stays only if something depends on it', () => {
    const text = "clock x; process P() { state a { x' == 0 }; init a; } system P;";
    expect(hasStopwatches(modelOf(text, ['E<> P.a']))).toBe(false);
    expect(hasStopwatches(modelOf(text, ['E<> x > 1']))).toBe(true);
});
