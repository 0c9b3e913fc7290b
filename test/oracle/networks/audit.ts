// Checks the runs of a network, as the public JSON has them, against the oracle's rules.
import { expect } from 'vitest';
import { auditRun, auditSteps } from '../audit-run.ts';
import { unroll } from './graph.ts';
import { mentions } from './parts.ts';

/** The run with its states as the rules have them: locations by number, among the variables. */
function translated({ rules }, run) {
    const stateOf = ({ control, locations, clocks }) => {
        expect(Object.keys(locations)).toEqual(rules.processes.map(process => process.name));
        const valueOf = name => (name in locations ? Number(locations[name].slice(1)) : control[name]);
        return { control: Object.fromEntries(Object.keys(rules.initial).map(name => [name, valueOf(name)])), clocks };
    };
    return { ...run, states: run.states.map(stateOf) };
}

function stepAudits({ lineOf }) {
    return {
        delay({ rules }, _step, _states, [from]) {
            expect(rules.options(from).isFrozen, 'a delay where time stands still').toBe(false);
        },
        transition({ rules }, { edges, channel }, [before, after], [from]) {
            const possible = rules.options(from).actions.map(({ moves, control, sets }) => ({
                edges: moves.map(({ process, edge }) => ({
                    process: process.name,
                    from: `s${edge.from}`,
                    to: `s${edge.to}`,
                    line: lineOf.get(edge)
                })),
                channel: moves[0].channel?.path,
                control,
                clocks: {
                    ...before.clocks,
                    ...Object.fromEntries(
                        Object.entries(sets).map(([x, value]) => [x, before.clocks[value] ?? `${value}`])
                    )
                }
            }));
            expect(possible).toContainEqual({
                edges: edges.map(({ process, from, to, line }) => ({ process, from, to, line })),
                channel,
                ...after
            });
        }
    };
}

export function auditNetworkRun(graph, printed, run, verdict) {
    // What a subformula under a quantifier says depends on a value that the run does not give.
    const isClosed = formula => !mentions(formula, 'k') || /^(all|some)$/.test(formula.kind);
    const places = new Map(
        [...printed.places]
            .filter(([key, formula]) => key.startsWith('update') || isClosed(formula))
            .map(([key, formula]) => [key, unroll(formula, graph.rules.globals)])
    );
    const passed = auditRun(graph, places, translated(graph, run), verdict, stepAudits(printed));
    if (['E[] valid', 'A<> invalid', '--> invalid'].includes(`${graph.rules.network.query?.form} ${verdict}`)) {
        auditMaximalPath(graph, run, passed);
    }
}

/** The run of a liveness query is a whole path, which from some point on stays where the equation Z asks it to. */
function auditMaximalPath(graph, { end }, passed) {
    const { form, p } = graph.rules.network.query;
    const stays = graph.solution.Z;
    const isTrigger = graph.evaluate(unroll(p, graph.rules.globals), {});
    const start = form === '-->' ? passed.findLastIndex(s => isTrigger[s] && stays[s]) : 0;
    expect(start >= 0 && passed.slice(start).every(s => stays[s]), 'the run stays where it should').toBe(true);
    expect(['loop', 'diverges', 'stuck']).toContain(end.kind);
}

export function auditNetworkSteps(graph, printed, run) {
    return auditSteps(graph, printed.places, translated(graph, run), stepAudits(printed));
}

/** Replays a run that explains no formula, and gives its last region. */
export function replayNetworkRun(graph, printed, run) {
    return auditNetworkSteps(graph, printed, run).regions.at(-1);
}

/** The run ends where the error happens, and the diagnostic is at its edge or location, or else in a function. */
export function auditFault(graph, printed, { diagnostics, trace }) {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    expect(errors.map(({ code }) => code)).toEqual(['runtime-error']);
    expect(trace, 'the run to the error').toBeDefined();
    const last = replayNetworkRun(graph, printed, trace);
    graph.rules.faults = [];
    graph.rules.options(last);
    const lines = graph.rules.faults.map(culprit => printed.lineOf.get(culprit));
    expect(lines, 'the lines that fail at the end of the run').not.toEqual([]);
    if (errors[0].line > printed.lastGlobalLine) {
        expect(lines).toContain(errors[0].line);
    }
}
