// Random runs have their own compiled code and their own rules for actions. On random networks, each step that they
// take must be one that the exact system allows too, and each of their errors one that it meets.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSource } from '../../server/src/api/sources.ts';
import { controlValueOf } from '../../server/src/concrete/run-states.ts';
import { RandomRun } from '../../server/src/stochastic/random-run.ts';
import { Stepper } from '../../server/src/stepper/stepper.ts';
import { Sampler } from '../../server/src/stochastic/sampler.ts';
import { Successors } from '../../server/src/system/successors.ts';
import { systemOf } from '../../server/src/system/system-of.ts';
import { NETWORK_FAMILIES } from '../oracle/networks/families.ts';
import { printNetwork } from '../oracle/networks/print.ts';
import { firstSeed, totalOr } from '../oracle/settings.ts';

/** A written run has seven digits. */
const ROUNDING = 1e-4;
const FAMILIES = ['channels', 'priorities', 'data', 'clocks', 'errors', 'everything', 'strained'];

function withExitRates(model, span) {
    const rate = { rate: { kind: 'number', value: 1 }, span };
    const processes = model.network.processes.map(process => ({
        ...process,
        exitRates: process.invariants.map(() => rate)
    }));
    return { ...model, network: { ...model.network, processes } };
}

function meets(clocks, { clock, minus, op, bound }) {
    const gap = clocks[clock] - clocks[minus] - bound;
    return (
        (op.startsWith('>') || op === '!=' || gap <= ROUNDING) &&
        (op.startsWith('<') || op === '!=' || gap >= -ROUNDING)
    );
}

function compare(model, { states: written, steps, end }, counts) {
    const system = systemOf(model);
    const states = written.map(state => ({
        control: Int32Array.from(model.controls, (_, variable) => controlValueOf(model, state, variable)),
        clocks: [0, ...model.clocks.slice(1).map(name => Number(state.clocks[name]))]
    }));
    const actionsAt = ({ control, clocks }) => {
        const { count, actions, targets } = system.successors(control, () => true, new Successors(control.length));
        const all = actions.slice(0, count).map((action, index) => ({ action, target: targets[index] }));
        return all.filter(({ action }) => action.guard.every(constraint => meets(clocks, constraint)));
    };
    steps.forEach((step, index) => {
        const [before, after] = [states[index], states[index + 1]];
        const invariant = system.invariantAt(after.control);
        expect(
            invariant.constraints.every(constraint => meets(after.clocks, constraint)),
            `the invariant after step ${index}`
        ).toBe(true);
        if (step.kind === 'delay') {
            expect(invariant.urgent && Number(step.duration) > ROUNDING, `a delay in urgent step ${index}`).toBe(false);
            return;
        }
        const edges = step.edges.map(edge => edge.index).join();
        const isTheStep = ({ action, target }) => {
            const clocks = [...before.clocks];
            action.copies.forEach(({ clock, source, offset = 0 }) => (clocks[clock] = before.clocks[source] + offset));
            const hasClocks = clocks.every((value, clock) => Math.abs(value - after.clocks[clock]) <= ROUNDING);
            return action.edges.join() === edges && target.join() === after.control.join() && hasClocks;
        };
        expect(actionsAt(before).some(isTheStep), `step ${index}`).toBe(true);
        counts.actions++;
    });
    if (/would become|index is|divides/.test(end.message)) {
        const { control } = states.at(-1);
        const { count, actions } = system.successors(control, () => true, new Successors(control.length));
        expect(
            actions.slice(0, count).some(action => action.fault),
            end.message
        ).toBe(true);
        counts.errors++;
    }
}

test('every step of a random run is a step of the exact system', () => {
    const counts = { actions: 0, errors: 0 };
    const networks = fc.oneof(...FAMILIES.map(name => NETWORK_FAMILIES[name]));
    for (const network of fc.sample(networks, { seed: firstSeed, numRuns: totalOr(150), unbiased: true })) {
        const { text } = printNetwork(network);
        const { model } = readSource(text);
        if (!model) {
            continue;
        }
        const { span } = model.equations[0];
        const never = {
            kind: 'eventually',
            bound: { kind: 'actions', limit: 12 },
            condition: { guard: { kind: 'or', operands: [] }, span }
        };
        const sampler = new Sampler(withExitRates(model, span), never, span, () => {});
        for (let number = 0; number < 4; number++) {
            try {
                compare(model, sampler.record(1, number), counts);
            } catch (error) {
                throw new Error(`${error.message}\n${text}\n${JSON.stringify(sampler.record(1, number))}`, {
                    cause: error
                });
            }
        }
    }
    expect(counts.actions).toBeGreaterThan(2000);
    expect(counts.errors).toBeGreaterThan(5);
});

/** The states and actions of some runs, each up to its error. */
function logOf(model, writesOut) {
    const stepper = new Stepper(model, model.network);
    const { span } = model.equations[0];
    const run = new RandomRun(stepper, { kind: 'actions', limit: 20 }, span, () => {}, undefined, writesOut);
    const observer = { restart() {}, atState: () => false, duringDelay: () => Infinity };
    const { actions, valuation } = stepper;
    const log = [];
    const listener = {
        delayed: delay => log.push(delay),
        acted() {
            const taken = actions.taken.items.slice(0, actions.taken.count);
            log.push(`${taken} on ${actions.channel}: ${valuation.cells} ${valuation.clocks} ${actions.committed}`);
        }
    };
    for (let number = 0; number < 4; number++) {
        try {
            log.push(run.make(1, number, observer, listener));
        } catch (error) {
            log.push(error.message);
        }
    }
    return log;
}

test('a race and a firing that are written out as code give the same runs as the general way', () => {
    const networks = fc.oneof(...FAMILIES.map(name => NETWORK_FAMILIES[name]));
    let entries = 0;
    fc.sample(networks, { seed: firstSeed, numRuns: totalOr(150), unbiased: true }).forEach((network, index) => {
        const { text } = printNetwork(network);
        const { model } = readSource(text);
        if (model) {
            const subject = index % 4 === 0 ? model : withExitRates(model, model.equations[0].span);
            const log = logOf(subject, true);
            expect(log, text).toEqual(logOf(subject, false));
            entries += log.length;
        }
    });
    expect(entries).toBeGreaterThan(4000);
});
