import {
    allExpressions,
    atomsOf,
    expressionsOf,
    expressionsOfTest,
    type Expression,
    type Guard,
    type Place
} from '../model/expression.js';
import type { Edge, Network } from '../model/network.js';
import { placeUsesOf } from './effects.js';

/** A search expands a state in about the time in which an analysis visits this many expressions or cells. */
const VISITS_PER_STATE = 64;

/**
 * What it costs to work out which cells each part of a network reads and writes, as a number of states that a search
 * could expand instead. The estimate itself takes linear time, since it counts the cells without listing them.
 */
export function analysisCostOf({ edges, processes, routines }: Network): number {
    const ofRoutine: number[] = [];
    const visitsOfRoutine = (routine: number): number => {
        ofRoutine[routine] ??= visitsOf(expressionsOf(routines[routine].body));
        return ofRoutine[routine];
    };
    const visitsOf = (roots: readonly Expression[]): number => {
        const parts = [...allExpressions(roots)];
        const called = new Set(parts.flatMap(part => (part.kind === 'call' ? [part.routine] : [])));
        const inCalls = [...called].map(visitsOfRoutine);
        // Calls may share their callees, and an analysis visits each routine only once.
        return sum(parts.map(cellsTouchedBy)) + Math.max(0, ...inCalls);
    };
    const visitsOfGuard = (guard: Guard): number => visitsOf(atomsOf(guard).flatMap(expressionsOfTest));
    const visitsOfEdge = ({ guard, sync, updates }: Edge): number =>
        visitsOfGuard(guard) + (sync && sync.kind !== 'event' ? choicesOf(sync.channel) : 1) + visitsOf(updates);
    const inInvariants = processes.flatMap(process => process.invariants).map(visitsOfGuard);
    return (sum(edges.map(visitsOfEdge)) + sum(inInvariants)) / VISITS_PER_STATE;
}

function cellsTouchedBy(expression: Expression): number {
    return Math.max(1, sum(placeUsesOf(expression).map(({ place, size }) => size * choicesOf(place))));
}

function choicesOf({ indices }: Place): number {
    return indices.reduce((product, { low, high }) => product * (high - low + 1), 1);
}

function sum(numbers: readonly number[]): number {
    return numbers.reduce((total, number) => total + number, 0);
}
