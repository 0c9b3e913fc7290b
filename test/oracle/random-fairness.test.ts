import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check } from '../../server/src/api/library.ts';
import { ORDERS, pick as oneOf, rarely, record, upTo } from './arbitraries.ts';
import { auditSteps, FLAT_STEPS } from './audit-run.ts';
import { randomProperty } from './fair-properties.ts';
import { FairRuns } from './fair-runs.ts';
import { auditNetworkSteps } from './networks/audit.ts';
import { NETWORK_FAMILIES } from './networks/families.ts';
import { graphOf } from './networks/graph.ts';
import { printNetwork } from './networks/print.ts';
import { print } from './print.ts';
import { recycleKernels } from './recycling.ts';
import { RegionGraph } from './region-evaluator.ts';
import { chosenOf, seedsFor } from './settings.ts';
import { FAMILIES } from './systems.ts';

// The oracle's condition for time to diverge does not hold for clocks that are copied, so no family here has those.
const SUBJECTS = {
    flat: FAMILIES.plain.map(system => bound => flatSubject(system, bound)),
    'flat, symmetric': FAMILIES.symmetric.map(system => bound => flatSubject(system, bound)),
    networks: fc
        .oneof(NETWORK_FAMILIES.channels, NETWORK_FAMILIES.priorities)
        .map(network => bound => networkSubject(network, bound)),
    'symmetric networks': fc
        .oneof(NETWORK_FAMILIES.symmetric, NETWORK_FAMILIES['loosely coupled'])
        .map(network => bound => networkSubject(network, bound))
};

const PLACEHOLDER = /^1: nu X = .*$/m;
/** It only gives the graph a clock for the time bound. */
const equationsFor = bound => [
    { name: 'X', block: 1, sign: 'nu', body: { kind: 'EF', bound, a: { kind: 'constant', value: true } } }
];
const isMarked = number => number % 3 === 1;
const withMarks = (text, isEdgeLine) =>
    text
        .split('\n')
        .map((line, index) => (isEdgeLine(index + 1) ? line.replace('->', '-u->') : line))
        .join('\n');

function flatSubject(original, bound) {
    const system = { ...original, equations: equationsFor(bound) };
    const graph = new RegionGraph(system);
    const { text, places } = print(system);
    const firstLine = text.split('\n').indexOf('TRANSITIONS:') + 2;
    const runs = new FairRuns(graph, before =>
        before.fired.flatMap((to, index) => {
            const sets = system.transitions[index].resets;
            return to === undefined
                ? []
                : [{ to, sets, uncontrollable: isMarked(index), before, after: graph.states[to] }];
        })
    );
    return {
        runs,
        text: withMarks(text, line => line >= firstLine && isMarked(line - firstLine)),
        tests: Object.keys(system.controls).flatMap(p =>
            [0, 1, 2].map(k => ({ text: `${p} == ${k}`, holds: ({ control }) => control[p] === k }))
        ),
        named: [],
        replay: run => auditSteps(graph, places, run, FLAT_STEPS),
        actionOf: step => ({ uncontrollable: isMarked(step.index) })
    };
}

function networkSubject(original, bound) {
    const network = { ...original, equations: equationsFor(bound), maxRegions: 600 };
    const graph = graphOf(network);
    if (!graph || graph.hasFault) {
        return undefined;
    }
    const printed = printNetwork(network);
    const edgeLines = network.templates.flatMap(({ edges }) => edges.map(edge => printed.lineOf.get(edge)));
    const runs = new FairRuns(graph, before =>
        before.options.actions.map(({ edges, processes, channel, sets }, index) => ({
            to: before.fired[index],
            sets: Object.keys(sets),
            processes,
            channel,
            uncontrollable: edges.some(edge => isMarked(printed.lineOf.get(edge))),
            before,
            after: graph.states[before.fired[index]]
        }))
    );
    const { processes } = graph.rules;
    const channels = runs.actions.flat().flatMap(({ channel }) => channel ?? []);
    // A name stands for itself, and for all its elements or processes.
    const withStems = names => [...new Set(names.flatMap(name => [name, name.replace(/[[(].*/, '')]))];
    const isPartOf = (stem, name) => name === stem || name?.replace(/[[(].*/, '') === stem;
    return {
        runs,
        text: withMarks(printed.text, line => edgeLines.includes(line) && isMarked(line)),
        tests: processes.flatMap(({ name, locations }) =>
            locations.map((_, at) => ({ text: `${name}.s${at}`, holds: ({ control }) => control[name] === at }))
        ),
        named: [
            ...withStems(processes.map(({ name }) => name)).map(text => ({
                text,
                has: action => action.processes.some(name => isPartOf(text, name))
            })),
            ...withStems(channels).map(text => ({ text, has: action => isPartOf(text, action.channel) }))
        ],
        replay: run => auditNetworkSteps(graph, printed, run),
        actionOf: ({ edges, channel }) => ({
            processes: edges.map(edge => edge.process),
            channel,
            uncontrollable: edges.some(edge => isMarked(edge.line))
        })
    };
}

/** The run replays, takes only the actions that it may, and if it is endless it is fair and keeps what it should. */
function auditRun({ runs, replay, actionOf }, { demands, kept, only }, run) {
    const { graph } = runs;
    const { regions } = replay(run);
    const actionsFrom = first =>
        run.steps.flatMap((step, index) =>
            step.kind === 'transition' && index >= first
                ? [{ ...actionOf(step), before: regions[index], after: regions[index + 1] }]
                : []
        );
    expect(!only || actionsFrom(0).every(only.has)).toBe(true);
    const { kind, loopStart } = run.end;
    if (!kept || !run.end.demands) {
        return false;
    }
    const passed = run.steps.flatMap((step, index) => {
        const line = step.kind === 'delay' ? graph.delaysFrom(regions[index].number) : [];
        const to = regions[index + 1].number;
        return index >= loopStart ? [...line.slice(0, line.indexOf(to)), to] : [];
    });
    const waited = graph.delaysFrom(regions.at(-1).number);
    const tail = kind === 'loop' ? passed : waited.slice(-1);
    const repeated = kind === 'loop' ? actionsFrom(loopStart) : [];
    expect([...tail, ...(kind === 'loop' ? [] : waited)].every(region => kept[region])).toBe(true);
    expect(demands.filter(demand => !runs.meets(demand, tail, repeated))).toEqual([]);
    // The graph has one limit for all clocks. So a loop may be no cycle in it, if a clock that nothing reads runs on.
    const isCycle = kind !== 'loop' || regions[loopStart] === regions.at(-1);
    const letsTimePass = isCycle
        ? runs.tails([...new Set(tail)], []).length > 0
        : !run.end.zeno && run.steps.slice(loopStart).some(step => step.kind === 'delay');
    expect(letsTimePass || (isCycle && run.end.idleClocks !== undefined)).toBe(true);
    expect(run.end.demands).toHaveLength(demands.length);
    return true;
}

function compareWithRegions(subject, property, tally) {
    recycleKernels();
    const { graph } = subject.runs;
    const text = subject.text.replace(PLACEHOLDER, () => `1: ${property.text}`);
    const verdict = graph.initial.every(region => property.members[region]) ? 'valid' : 'invalid';
    let report;
    try {
        report = check(text, { trace: true });
        expect([report.verdict, report.traceError]).toEqual([verdict, undefined]);
        expect(verdict === 'valid' || report.trace !== undefined).toBe(true);
        if (report.reductions.length > 0) {
            expect(check(text, { reduce: false }).verdict).toBe(verdict);
        }
        if (report.trace && auditRun(subject, property, report.trace)) {
            tally.add('fair run');
        }
        if (property.demands) {
            const hasFairRun = subject.runs.always(
                graph.states.map(() => true),
                property.demands
            );
            const isWarned = report.diagnostics.some(({ code }) => code === 'no-fair-run');
            // A fair run from one initial state spares the search from the others.
            const isExcused = graph.initial.length > 1 && report.trace?.end.demands !== undefined;
            expect(isExcused || isWarned === !graph.initial.every(region => hasFairRun[region])).toBe(true);
        }
    } catch (error) {
        throw new Error(`${text}\n${JSON.stringify(report)}`, { cause: error });
    }
    tally.add(verdict);
}

describe.each(chosenOf(SUBJECTS))('sets of actions and fairness in %s', (_, subjects) => {
    test.each(seedsFor(SUBJECTS, { quick: 120, batch: 500 }))(
        'agree with the region graph, and their runs replay (seed $seed)',
        ({ seed, count }) => {
            const tally = new Set();
            const bounds = rarely(record({ op: oneOf(ORDERS), k: upTo(2) }), undefined, 6);
            const property = fc.property(subjects, bounds, fc.infiniteStream(fc.nat()), (subjectWith, bound, dice) => {
                const subject = subjectWith(bound);
                fc.pre(subject !== undefined && subject.runs.graph.initial.length > 0);
                const pick = list => list[dice.next().value % list.length];
                compareWithRegions(subject, randomProperty(subject.runs, { ...subject, pick, bound }), tally);
            });
            const { failed, errorInstance } = fc.check(property, {
                seed,
                numRuns: count,
                unbiased: true,
                endOnFailure: true
            });
            if (failed) {
                throw errorInstance ?? new Error('Too few models were small enough.');
            }
            expect([...tally].sort()).toEqual(['fair run', 'invalid', 'valid']);
        }
    );
});
