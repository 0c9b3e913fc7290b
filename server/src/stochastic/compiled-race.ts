// The race of a small network without differential equations, written out as one function. It keeps every window in
// local variables, and leaves out what a process never needs. `Race` has the rules, and draws the same random numbers.
import type { Network } from '../model/network.js';
import type { Compiler, Pending } from '../stepper/compile/compiler.js';
import { Moment, type EarliestOutput, type WindowSource } from './windows.js';

export interface RaceOutcome {
    winner: number;
    delay: number;
    limit: number;
}

/**
 * Sets `limit`, and the process with the shortest delay, whatever the limit. `unrated` gets the earliest moment of each
 * process that can act but has no distribution, and the result says whether there is any.
 */
export type CompiledRace = (outcome: RaceOutcome, unrated: Float64Array, earliestOutput: EarliestOutput) => boolean;

/** In characters. The engine does not optimise a very long function. */
const MAX_SOURCE = 60_000;
const MOMENT_NAMES = ['first', 'urgent', 'last'];

export function compileRace(
    network: Network,
    sources: readonly WindowSource[][],
    compiler: Compiler
): Pending<CompiledRace> | undefined {
    const windows = sources.map(windowSource).join(' ');
    if (windows.length > MAX_SOURCE) {
        return undefined;
    }
    const body = [
        'const tolerance = valuation.tolerance;',
        'let t, limit = Infinity, winner = -1, shortest = Infinity, ties = 0, lacksRate = false;',
        windows,
        ...sources.map((byLocation, process) => drawSource(network, compiler, byLocation, process)),
        'outcome.winner = winner; outcome.delay = shortest; outcome.limit = limit; return lacksRate;'
    ];
    return compiler.pending(compiler.script.define('outcome, unrated, earliestOutput', body.join(' ')));
}

function windowSource(byLocation: readonly WindowSource[], process: number): string {
    const cases = byLocation.map(window => {
        const settings = window.map((source, moment) => {
            const lowerLimit = moment === Moment.First ? '' : 'if (t < limit) limit = t;';
            return source ? `${source} ${MOMENT_NAMES[moment]}${process} = t; ${lowerLimit}` : '';
        });
        return settings.join(' ');
    });
    const declarations = MOMENT_NAMES.map(name => `let ${name}${process} = Infinity;`);
    return `${declarations.join(' ')} ${byLocationSource(process, cases)}`;
}

function drawSource(
    network: Network,
    compiler: Compiler,
    byLocation: readonly WindowSource[],
    process: number
): string {
    if (byLocation.every(([first, firstUrgent]) => !first && !firstUrgent)) {
        return '';
    }
    const [first, urgent, last] = MOMENT_NAMES.map(name => `${name}${process}`);
    const exponentials = byLocation.map((_, location) => {
        const written = network.processes[process].exitRates?.[location];
        return written
            ? `t = ${first} - Math.log(stream.uniform()) / ${compiler.notNegativeSource(written.rate, written.span)};`
            : `t = NaN; unrated[${process}] = ${first}; lacksRate = true;`;
    });
    return `
        if (${first} >= ${urgent} || ${first} > ${last} + tolerance) t = ${urgent} > ${last} + tolerance ? Infinity : ${urgent};
        else if (${last} <= ${first} + tolerance) t = ${first};
        else if (limit === 0) t = Infinity;
        else {
            if (${last} < Infinity) t = ${first} + stream.uniform() * (${last} - ${first});
            else { ${byLocationSource(process, exponentials)} }
            if (${urgent} < t) t = ${urgent};
        }
        if (t < shortest - tolerance) { winner = ${process}; shortest = t; ties = 1; }
        else if (t <= shortest + tolerance && t < Infinity && stream.below(++ties) === 0) { winner = ${process}; shortest = t; }`;
}

/** Runs the statements of the process's present location. */
function byLocationSource(process: number, statements: readonly string[]): string {
    if (new Set(statements).size === 1) {
        return statements[0];
    }
    const cases = statements.map((statement, location) => `case ${location}: ${statement} break;`);
    return `switch (cells[${process}] | 0) { ${cases.join(' ')} }`;
}
