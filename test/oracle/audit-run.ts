import Fraction from 'fraction.js';
import { expect } from 'vitest';
import { partsOf } from './region-evaluator.ts';

const isPlain = formula =>
    partsOf(formula).every(part =>
        ['test', 'clock', 'atom', 'constant', 'and', 'or', 'not', 'implies'].includes(part.kind)
    );

/** The region of a state of a run. Clocks for time bounds count as 0, so they may put it outside the graph. */
function regionOf(graph, { control, clocks }) {
    const values = graph.clocks.map(x => new Fraction(clocks[x] ?? 0));
    const fractions = [
        ...new Set([
            '0',
            ...values
                .map(value => value.mod(1))
                .sort((a, b) => a.compare(b))
                .map(part => part.toFraction())
        ])
    ];
    const scaled = values.map(
        value => value.floor().valueOf() * graph.scale + 2 * fractions.indexOf(value.mod(1).toFraction())
    );
    const state = { control, clocks: Object.fromEntries(graph.clocks.map((x, index) => [x, scaled[index]])) };
    return { ...state, number: graph.find(state) };
}

function auditChange(graph, change, before, after) {
    const { control, clocks } = graph.apply(before, change);
    expect(after).toEqual({
        control,
        clocks: Object.fromEntries(Object.entries(clocks).map(([x, value]) => [x, `${value}`]))
    });
}

export const FLAT_STEPS = {
    transition(graph, step, [before, after], [from, to]) {
        const transition = graph.system.transitions[step.index];
        auditChange(graph, transition, before, after);
        expect(
            graph.passes(before, transition.condition) &&
                transition.guard.every(c => graph.meets(from, c)) &&
                graph.isLegal(to)
        ).toBe(true);
    }
};

/** Replays a run by the evaluator's rules. `audits` has those that depend on the kind of system. */
export function auditSteps(graph, places, run, audits) {
    const regions = run.states.map(state => regionOf(graph, state));
    expect(run.states).toHaveLength(run.steps.length + 1);
    expect(graph.initial).toContain(regions[0].number);

    const passed = [regions[0].number];
    run.steps.forEach((step, index) => {
        const [before, after] = run.states.slice(index);
        const [from, to] = regions.slice(index);
        audits[step.kind]?.(graph, step, [before, after], [from, to]);
        if (step.kind === 'delay') {
            const clocks = Object.fromEntries(
                graph.system.clocks.map(x => [x, new Fraction(before.clocks[x]).add(step.duration).toFraction()])
            );
            expect(new Fraction(step.duration).gt(0)).toBe(true);
            expect(after).toEqual({ control: before.control, clocks });
            expect([from, to].map(region => graph.isLegal(region))).toEqual([true, true]);
            const line = graph.timers.size > 0 ? [] : graph.delaysFrom(from.number);
            passed.push(...line.slice(0, line.indexOf(to.number)));
        } else if (step.kind === 'update') {
            auditChange(graph, places.get(`update ${step.line}:${step.column}`), before, after);
        }
        passed.push(to.number);
    });
    return { regions, passed };
}

/** Replays a run, and confirms its ending. Gives the regions that it passes. */
export function auditRun(graph, places, run, verdict, audits = FLAT_STEPS) {
    const { regions, passed } = auditSteps(graph, places, run, audits);
    expect(graph.solution.X[regions[0].number]).toBe(verdict === 'valid');
    auditDeadline(run);
    const last = regions.at(-1);
    if (last.number !== undefined) {
        auditEnd(graph, places, run, regions);
    }
    const { body } = graph.system.equations[0];
    if (graph.timers.size === 0 && /^[AE][FGU]$/.test(body.kind) && [body.a, body.b ?? body.a].every(isPlain)) {
        auditStory(graph, body, run, verdict, passed);
    }
    return passed;
}

/** The deadline passes during the last step, and no sooner. */
function auditDeadline({ deadline, steps, end }) {
    if (deadline) {
        const timeUpTo = last =>
            steps.slice(deadline.start, last).reduce((sum, step) => sum.add(step.duration ?? 0), new Fraction(0));
        expect([end.kind, timeUpTo(steps.length).gte(deadline.bound), timeUpTo(-1).lte(deadline.bound)]).toEqual([
            'state',
            true,
            true
        ]);
        expect(timeUpTo(steps.length).lte(deadline.bound + 1)).toBe(true);
    }
}

function auditEnd(graph, places, { end, steps, states }, regions) {
    const last = regions.at(-1);
    const holds = formula => graph.evaluate(formula, graph.solution)[last.number];
    expect(end.message).toMatch(/^[A-Z].*\.$/);
    if (end.kind === 'diverges' || end.kind === 'stuck') {
        expect(holds({ kind: 'AbleWaitInf' })).toBe(end.kind === 'diverges');
    }
    if (end.kind === 'stuck') {
        expect(holds({ kind: 'exists', a: { kind: 'ExistAct', a: { kind: 'constant', value: true } } })).toBe(false);
    }
    if (end.kind === 'loop') {
        expect(states[end.loopStart].control).toEqual(last.control);
        // Whatever the first equation can ask must have one answer at both ends.
        const start = regions[end.loopStart].number;
        expect(
            start === undefined ||
                graph.solution.X[start] === graph.solution.X[last.number] ||
                end.idleClocks !== undefined
        ).toBe(true);
        expect(end.zeno || steps.slice(end.loopStart).some(step => step.kind === 'delay')).toBe(true);
    }
    const stated = /^In this state (?:'.*' (?:is (true|false)|(holds|fails)))/.exec(end.message);
    const deciding = places.get(`${end.line}:${end.column}:${end.length}`);
    if (stated && deciding && graph.timers.size === 0 && !/^[AE][FGU]$/.test(deciding.kind)) {
        expect(holds(deciding), end.message).toBe(['true', 'holds'].includes(stated[1] ?? stated[2]));
    }
}

/** For one shorthand over plain operands, the run has to tell exactly the expected story. */
function auditStory(graph, { kind, a, b }, { end, steps }, verdict, passed) {
    const [first, second] = [a, b].map(operand => operand && graph.evaluate(operand, {}));
    const last = passed.at(-1);
    const forEver = end.kind === 'diverges' ? [...passed, ...graph.delaysFrom(last)] : passed;
    const story = `${kind} ${verdict}`;
    if (story === 'AG invalid' || story === 'EF valid') {
        expect([end.kind, first[last]]).toEqual(['state', kind === 'EF']);
        // It stops within the first stretch of time that settles it.
        expect(passed.slice(passed.findIndex(s => first[s] === first[last])).every(s => first[s] === first[last])).toBe(
            true
        );
        const fewest = Math.min(
            ...[...graph.distances()].filter(([s]) => first[s] === first[last]).map(([, count]) => count)
        );
        if (kind === 'AG' || graph.initial.length === 1) {
            expect(steps.filter(step => step.kind === 'transition')).toHaveLength(fewest);
        }
    } else if (story === 'AF invalid' || story === 'EG valid') {
        expect(['loop', 'diverges']).toContain(end.kind);
        expect(forEver.every(s => first[s] === (kind === 'EG'))).toBe(true);
    } else if (story === 'EU valid') {
        expect([end.kind, second[last], passed.every(s => first[s] || second[s])]).toEqual(['state', true, true]);
    } else if (story === 'AU invalid') {
        expect(passed.some(s => second[s] && passed.slice(0, passed.indexOf(s)).every(t => first[t]))).toBe(false);
    }
}
