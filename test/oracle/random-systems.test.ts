import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkHealth } from '../../server/src/verify/health.ts';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { check } from '../support/check.ts';
import { auditRun } from './audit-run.ts';
import { print } from './print.ts';
import { recycleKernels } from './recycling.ts';
import { RegionGraph } from './region-evaluator.ts';
import { chosenOf, firstSeed, seedsFor, totalOr } from './settings.ts';
import { FAMILIES } from './systems.ts';

const QUICK = 1800;
const total = totalOr(QUICK);

function compareWithRegions(system, tally) {
    recycleKernels();
    const { text, places } = print(system);
    const graph = new RegionGraph(system);
    const { model, problems } = readPesText(text);
    if (graph.verdict === 'error') {
        expect(
            problems.map(problem => problem.code),
            text
        ).toEqual(['no-initial-state']);
        return;
    }
    expect(model, text + problems[0]?.message).toBeDefined();
    const result = check(model);
    const context = `${text}\n${JSON.stringify(result)}`;
    expect([result.verdict, result.runError], context).toEqual([graph.verdict, undefined]);
    expect(result.verdict === 'valid' || result.run !== undefined, context).toBe(true);
    [result.verdict, ...result.reductions].forEach(kind => tally.add(kind));
    if (result.reductions.length > 0) {
        expect(check(model, { reduce: false, trace: false }).verdict, context).toBe(graph.verdict);
    }
    // The last branch at each of the first two forks is followed as well.
    for (let run = result.run, branches = []; run;) {
        try {
            auditRun(graph, places, run, result.verdict);
        } catch (error) {
            throw new Error(`${text}\n${JSON.stringify(run)}`, { cause: error });
        }
        if (!run.end.branches || branches.push(run.end.branches.length - 1) > 2) {
            break;
        }
        const followed = check(model, { branches });
        expect(followed.runError, context).toBeUndefined();
        run = followed.run;
    }
}

describe.each(chosenOf(FAMILIES))('%s systems', (family, systems) => {
    test.each(seedsFor(FAMILIES, { quick: QUICK, batch: 300 }))(
        'agree with the region graph, and their runs replay (seed $seed)',
        ({ seed, count }) => {
            const tally = new Set();
            fc.assert(
                fc.property(systems, system => compareWithRegions(system, tally)),
                { seed, numRuns: count, unbiased: true, includeErrorInReport: true }
            );
            expect([...tally]).toEqual(
                expect.arrayContaining(['valid', 'invalid', family === 'symmetric' ? 'symmetry' : 'value merging'])
            );
        }
    );

    test('keep their verdicts when every clock constant is multiplied by ten million', () => {
        fc.assert(
            fc.property(systems, fc.boolean(), (system, isCoprime) => {
                // A transition that never fires keeps the checker from dividing the factor out again.
                const extra = isCoprime ? `\n(FALSE, ${system.clocks[0]} > 1)->();` : '';
                const [small, large] = [1, 10_000_000].map(
                    factor => readPesText(print(system, factor).text + extra).model
                );
                fc.pre(small !== undefined);
                const result = check(large);
                expect([result.verdict, result.runError], large.source).toEqual([
                    check(small, { trace: false }).verdict,
                    undefined
                ]);
            }),
            { seed: firstSeed, numRuns: Math.max(60, total / 100), unbiased: true, includeErrorInReport: true }
        );
    });

    test('are warned of Zeno exactly if no counterexample lets time diverge', () => {
        fc.assert(
            fc.property(systems, fc.nat(2), (original, k) => {
                fc.pre(original.clocks.length < 3);
                const goal = { kind: 'test', p: Object.keys(original.controls)[0], op: '==', k };
                const withBody = body => ({ ...original, equations: [{ name: 'X', block: 1, sign: 'nu', body }] });
                const { model } = readPesText(print(withBody({ kind: 'AF', a: goal })).text);
                fc.pre(model !== undefined);
                // X: some run avoids the goal while a further clock reaches 1 again and again.
                const [X, Y] = ['X', 'Y'].map(name => ({ kind: 'predicate', name }));
                const ticks = {
                    kind: 'and',
                    a: { kind: 'clock', x: 'tick', op: '>=', k: 1 },
                    b: { kind: 'update', resets: ['tick'], a: X }
                };
                const avoids = {
                    kind: 'and',
                    a: { kind: 'not', a: goal },
                    b: { kind: 'exists', a: { kind: 'or', a: ticks, b: { kind: 'ExistAct', a: Y } } }
                };
                const equations = [
                    { name: 'X', block: 1, sign: 'nu', body: Y },
                    { name: 'Y', block: 2, sign: 'mu', body: avoids }
                ];
                const graph = new RegionGraph({ ...original, clocks: [...original.clocks, 'tick'], equations });
                const { verdict, caveat, run } = check(model);
                const isZeno = verdict === 'invalid' && !graph.initial.some(s => graph.solution.X[s]);
                expect(
                    [caveat?.message.includes('No counterexample lets') ?? false, run?.end.zeno ?? false],
                    model.source
                ).toEqual([isZeno, isZeno]);
            }),
            { seed: firstSeed, numRuns: Math.max(25, total / 100), unbiased: true, includeErrorInReport: true }
        );
    });

    test('have the health that the region graph shows', () => {
        fc.assert(
            fc.property(systems, original => {
                const canMove = { kind: 'exists', a: { kind: 'ExistAct', a: { kind: 'constant', value: true } } };
                const timePasses = { kind: 'EF', bound: { op: '>=', k: 1 }, a: { kind: 'constant', value: true } };
                const system = { ...original, equations: [{ name: 'X', block: 1, sign: 'nu', body: timePasses }] };
                const { model } = readPesText(print(system).text);
                fc.pre(model !== undefined && system.clocks.length < 3);
                const graph = new RegionGraph(system);
                const reachable = [...graph.distances().keys()];
                const statusOf = formula =>
                    graph.evaluate(formula, {}).some((holds, s) => !holds && reachable.includes(s)) ? 'found' : 'none';
                const { deadlock, timelock, deadTransitions } = checkHealth(model, { reduce: true, monitor: () => {} });
                expect([deadlock.status, timelock.status], model.source).toEqual([
                    statusOf(canMove),
                    statusOf(timePasses)
                ]);
                expect(
                    [deadlock, timelock].map(finding => (finding.run ? 'found' : 'none')),
                    model.source
                ).toEqual([deadlock.status, timelock.status]);
                expect(deadTransitions.transitions, model.source).toEqual(
                    [...system.transitions.keys()].filter(t =>
                        reachable.every(s => graph.states[s].fired[t] === undefined)
                    )
                );
            }),
            { seed: firstSeed, numRuns: Math.max(40, total / 100), unbiased: true, includeErrorInReport: true }
        );
    });
});
