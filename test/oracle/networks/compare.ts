// The checker against the oracle, on one network.
import { expect } from 'vitest';
import { checkJob, checkReport, healthReport } from '../../../server/src/api/reports.ts';
import { readSource } from '../../../server/src/api/sources.ts';
import { checkHealth } from '../../../server/src/verify/health.ts';
import { verify } from '../../../server/src/verify/verify.ts';
import { LimitReached } from '../../../server/src/model/limits.ts';
import { auditFault, auditNetworkRun, replayNetworkRun } from './audit.ts';
import { graphOf } from './graph.ts';
import { printNetwork } from './print.ts';
import { recycleKernels } from '../recycling.ts';

const MAX_LISTED_STATES = 12;
/** A few runs of hundreds of steps take far longer to build than all others together. They are given up, and counted. */
const RUN_TICKS = 12_000;
const GIVEN_UP = 'the oracle gave up waiting';

/** Adds to the message of any failure. */
function withText(textOf, work) {
    try {
        work();
    } catch (error) {
        throw new Error(`${error.message}\n${textOf()}`, { cause: error });
    }
}

function check(source, equation, options) {
    const job = checkJob(source.model, equation, options);
    let ticksLeft = Infinity;
    const onVerdict = () => {
        ticksLeft = RUN_TICKS;
    };
    const monitor = () => {
        if (--ticksLeft < 0) {
            throw new LimitReached('time', GIVEN_UP);
        }
    };
    const report = checkReport(source, job, verify(job.model, equation, { ...job, monitor, onVerdict }));
    return report.traceError?.includes(GIVEN_UP) ? { ...report, traceError: undefined, isGivenUp: true } : report;
}

const errorsOf = ({ diagnostics }) =>
    diagnostics
        .filter(({ severity }) => severity === 'error')
        .map(({ line, message }) => `${line}: ${message}`)
        .join();

/** An error that a run reaches may stop a check. A verdict in spite of it must not depend on what follows the error. */
function compareVerdict(network, graph, printed, report) {
    if (report.verdict === 'error' && graph.hasFault) {
        withText(
            () => JSON.stringify(report),
            () => auditFault(graph, printed, report)
        );
        return;
    }
    if (report.verdict !== graph.verdict || report.traceError !== undefined) {
        const remarks = [errorsOf(report), report.traceError, report.reason, ...report.reductions].filter(Boolean);
        throw new Error(`The checker says ${report.verdict}, and the oracle ${graph.verdict}. ${remarks.join('; ')}`);
    }
    if (graph.hasFault) {
        expect(report.verdict, 'a verdict that depends on an error').toBe(
            graphOf(network, true)?.verdict ?? report.verdict
        );
    }
}

function compareProperty(network, graph, printed, source, tally) {
    const report = check(source, 0, { trace: true });
    compareVerdict(network, graph, printed, report);
    tally(report.verdict, ...report.reductions);
    if (report.reductions.length > 0) {
        withText(
            () => 'without reductions',
            () => compareVerdict(network, graph, printed, check(source, 0, { trace: graph.hasFault, reduce: false }))
        );
    }
    if (report.isGivenUp) {
        tally('runs given up');
        return;
    }
    const isWitnessed = network.query?.form.startsWith('E') ?? false;
    if (report.verdict === (isWitnessed ? 'valid' : 'invalid') && !report.trace) {
        throw new Error(`The verdict ${report.verdict} has no run.`);
    }
    // The last branch at each of the first two forks is followed as well.
    for (let run = report.trace, branches = []; run && !graph.hasFault;) {
        withText(
            () => JSON.stringify(run),
            () => auditNetworkRun(graph, printed, run, report.verdict)
        );
        tally('runs');
        if (!run.end.branches || branches.push(run.end.branches.length - 1) > 2) {
            break;
        }
        const followed = check(source, 0, { trace: true, branches });
        run = followed.trace;
        expect(run ?? followed.isGivenUp, `the run along the branches ${branches}`).toBeDefined();
    }
}

/**
 * A random formula sees little of a network. These ask whether the checker reaches as much as the oracle, and no more:
 * each is [shorthand, condition, verdict].
 */
function reachQuestions(graph, seesData) {
    const { processes, initial } = graph.rules;
    const controls = graph.reachableControls;
    const names = processes.map(process => process.name);
    const changing = Object.keys(initial).filter(
        name => seesData && !names.includes(name) && controls.some(control => control[name] !== initial[name])
    );
    const locations = control => names.map(name => `${name}.s${control[name]}`).join(' && ');
    const describe = control =>
        [locations(control), ...changing.map(name => `${name} == ${control[name]}`)].join(' && ');
    const reached = [...new Set(controls.map(describe))];
    const farthest = ['EF', reached.at(-1), 'valid'];
    const known = new Set(controls.map(locations));
    const mixtures = controls.flatMap(control =>
        names.map(name => locations({ ...controls.at(-1), [name]: control[name] }))
    );
    const missed = mixtures.find(mixture => !known.has(mixture));
    if (reached.length <= MAX_LISTED_STATES && (seesData || !missed)) {
        return [farthest, ['AG', reached.join(' || '), 'valid']];
    }
    return [farthest, ...(missed ? [['EF', missed, 'invalid']] : [])];
}

/** Reads the text once, and gives `compare` the source. */
function withSource(graph, printed, compare) {
    const { text, queries } = printed;
    withText(
        () => [text, ...(queries ?? [])].join('\n'),
        () => {
            const source = readSource(text, { query: queries });
            if (graph.initial.length === 0) {
                expect(source.model ? check(source, 0, {}).verdict : 'error', 'a network with no initial state').toBe(
                    'error'
                );
                return;
            }
            const refusal =
                errorsOf(source) || source.queries?.find(query => query.equation === undefined)?.problems[0].message;
            if (refusal) {
                throw new Error(`The network is refused. ${refusal}`);
            }
            recycleKernels();
            compare(source);
        }
    );
}

export function compareChecks(network, graph, tally) {
    const questions =
        graph.hasFault || graph.initial.length === 0 ? [] : reachQuestions(graph, graph.states.length % 3 > 0);
    const printed = printNetwork(network, questions);
    withSource(graph, printed, source => {
        compareProperty(network, graph, printed, source, tally);
        questions.forEach(([shorthand, condition, verdict], index) => {
            const report = check(source, source.model.equations.length - questions.length + index, {});
            tally(...report.reductions);
            if (report.verdict !== verdict) {
                throw new Error(
                    `${shorthand}(${condition}) is ${verdict}, but the checker says ${report.verdict}. ${errorsOf(report)} ${report.reductions}`
                );
            }
        });
    });
}

const CAN_MOVE = { kind: 'not', a: { kind: 'deadlock' } };
const CAN_DIVERGE = { kind: 'EF', bound: { op: '>=', k: 1 }, a: { kind: 'predicate', name: 'Y' } };

/** What the graph of `compareHealth` has to solve. */
export const HEALTH_EQUATIONS = [CAN_MOVE, CAN_DIVERGE].map((body, index) => ({
    name: 'XY'[index],
    block: 1,
    sign: 'nu',
    body
}));

export function compareHealth(network, graph) {
    const printed = printNetwork(network);
    withSource(graph, printed, source => {
        const report = healthReport(
            source,
            source.model,
            checkHealth(source.model, { reduce: true, monitor: () => {} }),
            true
        );
        for (const [name, kind] of [
            ['X', 'deadlock'],
            ['Y', 'timelock']
        ]) {
            const { status, trace } = report[kind];
            const isFound = [...graph.distances().keys()].some(s => !graph.solution[name][s]);
            expect([status, trace !== undefined], kind).toEqual([isFound ? 'found' : 'none', isFound]);
            if (isFound) {
                const { number } = replayNetworkRun(graph, printed, trace);
                expect(number !== undefined && graph.solution[name][number], JSON.stringify(trace)).toBe(false);
            }
        }
        const fired = new Set(graph.reachable.flatMap(state => state.options.actions.flatMap(action => action.edges)));
        const dead = network.templates.flatMap(template => template.edges).filter(edge => !fired.has(edge));
        expect(
            report.deadTransitions.transitions.map(({ line }) => line).sort((a, b) => a - b),
            'edges that never fire'
        ).toEqual(dead.map(edge => printed.lineOf.get(edge)));
    });
}
