import { expressionsOf, subexpressions, type Expression, type Place } from '../../model/expression.js';
import type { Model, Obstacle } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import { isRandomFunction } from '../../model/real-operations.js';
import { handlesReals } from '../../model/reals.js';
import type { Span } from '../../model/span.js';
import { allPlaceUses, placeUsesOf } from '../effects.js';
import type { Cell, Pointers } from './pointers.js';
import { ZeroOrOne } from './zero-or-one.js';

/** Why an exact check cannot know a value. */
export interface Cause {
    /** It follows "depends on". */
    readonly phrase: string;
    readonly isStopwatch?: boolean;
}

const REAL_NUMBER: Cause = { phrase: 'a real number' };
const RANDOM_NUMBER: Cause = { phrase: 'a random number' };

export function obstacleAt(span: Span, subject: string, { phrase, isStopwatch }: Cause): Obstacle {
    const message = `${subject} depends on ${phrase}, which an exact check cannot follow. Statistical queries, such as Pr[<=10](<> p), can.`;
    return isStopwatch ? { span, message, isStopwatch } : { span, message };
}

/**
 * The cells whose values an exact check cannot know: doubles, clocks that do not simply count time, and the clocks
 * and locals that these flow into. They only ever grow.
 */
export class InexactCells {
    /** Changes whenever something more is found to be inexact. */
    version: number = 0;
    readonly clocks: Map<number, Cause> = new Map();
    /** By routine. */
    readonly results: Map<number, Cause> = new Map();
    private readonly locals = new Map<number, Cause>();
    private readonly keptStopwatches = new Set<number>();
    private readonly realConstants: ReadonlySet<number>;
    private readonly purity = new Map<number, boolean>();

    constructor(
        private readonly model: Model,
        private readonly network: Network,
        private readonly pointers: Pointers,
        stopwatches: 'kept' | 'ignored'
    ) {
        this.realConstants = new Set(network.realConstants);
        const named = (clock: number): string => `the clock '${model.clocks[clock]}'`;
        network.hybridClocks?.forEach(clock =>
            this.clocks.set(clock, { phrase: `the hybrid clock '${model.clocks[clock]}'` })
        );
        for (const [clock, start] of Object.entries(network.clockStarts ?? {})) {
            this.clocks.set(Number(clock), { phrase: `the first value ${start} of ${named(Number(clock))}` });
        }
        const bits = new ZeroOrOne(model, network, pointers);
        for (const { clock, rate } of network.processes.flatMap(process => process.clockRates?.flat() ?? [])) {
            for (const { number } of rate.kind === 'number' && rate.value === 1 ? [] : pointers.cellsAt(clock)) {
                if (this.clocks.get(number)?.isStopwatch ?? !this.clocks.has(number)) {
                    const stopwatch = { phrase: `the stopwatch '${model.clocks[number]}'`, isStopwatch: true };
                    this.clocks.set(number, bits.holds(rate) ? stopwatch : { phrase: `the rate of ${named(number)}` });
                }
            }
        }
        for (const [clock, { isStopwatch }] of this.clocks) {
            if (isStopwatch && stopwatches === 'kept') {
                this.keptStopwatches.add(clock);
                this.clocks.delete(clock);
            }
        }
        network.routines.forEach(({ name, result }, routine) => {
            if (result?.isReal) {
                this.results.set(routine, { phrase: `the double that '${name}' returns` });
            }
        });
    }

    isDouble({ space, number }: Cell): boolean {
        switch (space) {
            case 'state':
                return this.model.controls[number].range?.isReal === true;
            case 'local':
                return this.network.locals[number].isReal === true;
            default:
                return space === 'constant' && this.realConstants.has(number);
        }
    }

    /** The state has no room for an integer that is not known, so for one of those it gives its name. */
    add(cell: Cell, cause: Cause): string | undefined {
        const { space, number } = cell;
        if (this.isDouble(cell)) {
            return undefined;
        }
        if (space === 'clock') {
            const phrase = `the clock '${this.model.clocks[number]}', and through it on ${cause.phrase}`;
            this.note(this.clocks, number, { ...cause, phrase });
        } else if (space === 'local') {
            this.note(this.locals, number, cause);
        }
        return space === 'state' ? this.model.controls[number].name : undefined;
    }

    addResult(routine: number, cause: Cause): void {
        this.note(this.results, routine, cause);
    }

    /** Whether it changes only its own locals. */
    isPure(routine: number): boolean {
        const { routines } = this.network;
        if (!this.purity.has(routine)) {
            const writes = allPlaceUses(expressionsOf(routines[routine].body), routines).filter(
                ({ mode }) => mode === 'write' || mode === 'update'
            );
            this.purity.set(
                routine,
                writes.every(({ place }) => place.space === 'local' && !place.base)
            );
        }
        return this.purity.get(routine)!;
    }

    /** Why its value is not known, if it is not. The functions that it calls must have been looked at. */
    causeOf(expression: Expression): Cause | undefined {
        switch (expression.kind) {
            case 'sequence':
                return this.causeAmong(expression.operands.slice(-1));
            case 'call':
                // What a function does with an inexact argument shows in its result. A pure one is not even entered.
                return (
                    (this.isPure(expression.routine) ? this.causeAmong(expression.operands) : undefined) ??
                    this.results.get(expression.routine)
                );
            case 'math':
                return isRandomFunction(expression.op)
                    ? RANDOM_NUMBER
                    : (this.causeAmong(expression.operands) ?? REAL_NUMBER);
            case 'address':
                return this.causeAmong(subexpressions(expression));
            default:
                return (
                    this.causeInPlaces(expression) ??
                    this.causeAmong(subexpressions(expression)) ??
                    ('isReal' in expression && expression.isReal ? REAL_NUMBER : undefined)
                );
        }
    }

    /** The most telling one: a name says more than "a real number", and a stopwatch matters only if nothing else does. */
    causeAmong(expressions: readonly Expression[]): Cause | undefined {
        const causes = expressions.flatMap(expression => this.causeOf(expression) ?? []);
        return (
            causes.find(cause => cause !== REAL_NUMBER && !cause.isStopwatch) ??
            causes.find(cause => !cause.isStopwatch) ??
            causes[0]
        );
    }

    keepsStopwatchAt(place: Place): boolean {
        return this.pointers
            .cellsAt(place)
            .some(({ number }) => this.keptStopwatches.has(number) && !this.clocks.has(number));
    }

    causeAtClock(place: Place): Cause | undefined {
        return this.pointers
            .cellsAt(place)
            .map(({ number }) => this.clocks.get(number))
            .find(cause => cause);
    }

    private causeInPlaces(operation: Expression): Cause | undefined {
        for (const { place, size } of placeUsesOf(operation)) {
            const isPlain = !place.base && place.space !== 'local' && place.space !== 'clock';
            if (
                isPlain &&
                !handlesReals(operation, this.network) &&
                !this.isDouble({ space: place.space, number: place.offset })
            ) {
                continue;
            }
            const cells = this.pointers.cellsAt(place, size);
            // A copy of a struct keeps its integers.
            const wanted =
                operation.kind === 'copy' && !cells.every(cell => this.isDouble(cell))
                    ? cells.filter(cell => !this.isDouble(cell))
                    : cells;
            const cause = wanted.map(cell => this.causeAt(cell, operation.kind === 'read')).find(found => found);
            if (cause) {
                return cause;
            }
        }
        return undefined;
    }

    private causeAt(cell: Cell, isRead: boolean): Cause | undefined {
        const { space, number } = cell;
        if (space === 'clock') {
            const asValue = { phrase: `the value of the clock '${this.model.clocks[number]}' as a number` };
            return isRead ? asValue : this.clocks.get(number);
        }
        if (!this.isDouble(cell)) {
            return space === 'local' ? this.locals.get(number) : undefined;
        }
        const holder =
            space === 'state'
                ? this.model.controls[number]
                : space === 'local'
                  ? this.network.locals[number]
                  : undefined;
        return holder ? { phrase: `the double '${holder.name}'` } : REAL_NUMBER;
    }

    private note(causes: Map<number, Cause>, key: number, cause: Cause): void {
        if (!causes.has(key)) {
            causes.set(key, cause);
            this.version++;
        }
    }
}
