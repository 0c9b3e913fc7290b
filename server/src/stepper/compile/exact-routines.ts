// Writes the costly functions of an exact check as JavaScript, with the compiler of random runs. The code works on the
// memory of the `Machine`, and gives the same values, faults and counts of steps as its closures.
import { ZERO_CLOCK } from '../../model/automaton.js';
import { spend } from '../../model/effort.js';
import type { Memory } from '../../system/network/compile/memory.js';
import type { RoutineGenerator, RoutineHost } from '../../system/network/compile/routine-generator.js';
import { ExpressionCompiler } from './expression-compiler.js';
import { Script } from './script.js';
import type { Storage } from './storage.js';
import { integerSupport } from './support.js';

/** Calls a routine with the values as its arguments. `place` is that of the call. */
type Entry = (state: Int32Array, values: readonly number[], place: number) => number;

interface GeneratedRoutine {
    readonly script: Script;
    readonly entry: Entry;
}

/** By machine and routine, so that all calls of a function share its code. */
const generated = new WeakMap<RoutineHost, (GeneratedRoutine | undefined)[]>();

export const EXACT_ROUTINES: RoutineGenerator = {
    afterSteps: 20_000,

    generate(machine, { routine, span }) {
        const routines = generated.get(machine) ?? [];
        generated.set(machine, routines);
        try {
            routines[routine] ??= generateRoutine(machine, routine);
        } catch (error) {
            if (error instanceof EvalError) {
                return undefined;
            }
            throw error;
        }
        const { script, entry } = routines[routine];
        const place = script.placeOf(span);
        return (state, values) => entry(state, values, place);
    }
};

function generateRoutine(machine: RoutineHost, routine: number): GeneratedRoutine {
    const { memory, program } = machine;
    const script = new Script();
    const name = new ExpressionCompiler(script, storageOfMemory(memory), program).routine(routine);
    const values = program.routines[routine].parameters.map((_, index) => `values[${index}]`);
    // The machine has counted the call itself, which the routine will do again.
    const entry = script.define(
        'given, values, place',
        `state = given; const before = machine.steps; steps = before - 1;
        const result = ${name}(${['place', ...values].join(', ')});
        machine.steps = steps; spend(steps - before); return result;`
    );
    const { spans } = script;
    const support = {
        ...integerSupport(program, spans),
        machine,
        memory,
        spans,
        spend,
        extra: memory.extra,
        mins: memory.mins,
        maxes: memory.maxes
    };
    return { script, entry: script.link(support, preludeOf(memory))<Entry>(entry) };
}

/** The functions that need the present state. A store that fails is left to the memory, which words the fault. */
function preludeOf({ width }: Memory): string {
    return `let state = extra;
    function load(address) { return address < ${width} ? state[address] : extra[address - ${width}]; }
    function failStore(address, value, place) { return memory.write(state, address, value, spans[place]); }
    function store(address, value, place) {
        if (value < mins[address] || value > maxes[address]) failStore(address, value, place);
        if (address < ${width}) state[address] = value; else extra[address - ${width}] = value;
        return value;
    }
    function copy(to, from, size, place) {
        spend(size);
        for (let cell = 0; cell < size; cell++) store(to + cell, load(from + cell), place);
        return to;
    }
    function finite(value) { return value; }`;
}

function storageOfMemory(memory: Memory): Storage {
    const { width, mins, maxes } = memory;
    return {
        addressOf: (space, offset) => memory.addressOf(space, offset),
        rangeAt: address => ({ min: mins[address], max: maxes[address] }),
        cellAt: address => (address < width ? `state[${address}]` : `extra[${address - width}]`),
        read({ base, space }, address) {
            if (base) {
                return `load(${address})`;
            }
            return space === 'state' ? `state[${address}]` : `extra[${address} - ${width}]`;
        },
        setClock: (clock, source, amount, place) =>
            `machine.writeClock(${clock}, ${source ?? ZERO_CLOCK}, ${amount}, spans[${place}])`
    };
}
