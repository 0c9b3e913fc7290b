// An incremental simplex method in exact fractions, with strict bounds. The solvers on npm work in floating point, and
// so cannot tell `x < 5` from `x <= 5`.
//
// It is the method of Dutertre and de Moura, "A Fast Linear-Arithmetic Solver for DPLL(T)" (CAV 2006). Each constraint is
// a bound on a variable, and a basic variable is a linear form of the others. The invariant: the values satisfy all
// those equations, and each variable that is not basic is within its bounds. Pivots follow Bland's rule, so they end.

import Fraction from 'fraction.js';
import { ZERO } from '../concrete/intervals.js';
import { spend } from '../model/effort.js';

/** `real + tiny * δ`, for a δ that is positive and as small as need be. So `x < 5` is `x <= 5 - δ`. */
export interface Amount {
    readonly real: Fraction;
    readonly tiny: Fraction;
}

/** Variables with their coefficients. */
export type LinearForm = readonly (readonly [Variable, number])[];

type Row = Map<Variable, Fraction>;

const NOTHING: Amount = { real: ZERO, tiny: ZERO };

export class Variable {
    value: Amount = NOTHING;
    lower: Amount | undefined;
    upper: Amount | undefined;
    /** Set while it is basic. It leaves out the variables whose bounds coincide, since those never move again. */
    row: Row | undefined;
    /** The basic variables in whose rows it occurs. */
    readonly dependants: Set<Variable> = new Set();

    constructor(readonly rank: number) {}

    get isFixed(): boolean {
        return this.lower !== undefined && this.upper !== undefined && compare(this.lower, this.upper) === 0;
    }

    /** Its bound in a direction: upward if that is positive. */
    limit(direction: number): Amount | undefined {
        return direction > 0 ? this.upper : this.lower;
    }

    canMove(direction: number): boolean {
        const limit = this.limit(direction);
        return !limit || compare(this.value, limit) !== 0;
    }

    /** The direction in which it has left its bounds, or 0. */
    get excess(): number {
        if (this.upper && compare(this.value, this.upper) > 0) {
            return 1;
        }
        return this.lower && compare(this.value, this.lower) < 0 ? -1 : 0;
    }
}

export class LinearProgram {
    /** Roughly the operations on fractions so far. */
    work: number = 0;
    private readonly variables: Variable[] = [];
    /** Holds every basic variable that is outside its bounds. */
    private readonly suspects = new Set<Variable>();

    addNonNegative(): Variable {
        const variable = this.addVariable();
        variable.lower = NOTHING;
        return variable;
    }

    /** A new variable that always equals the form. */
    define(form: LinearForm): Variable {
        const defined = this.addVariable();
        defined.row = new Map();
        for (const [variable, coefficient] of form) {
            const factor = new Fraction(coefficient);
            defined.value = plus(defined.value, variable.value, factor);
            this.addToRow(defined, variable.row ?? new Map([[variable, new Fraction(1)]]), factor);
        }
        return defined;
    }

    /** Bounds a variable from above if the direction is positive, else from below. False if no solution is left. */
    bound(variable: Variable, direction: number, constant: number, isStrict: boolean): boolean {
        const limit = { real: new Fraction(constant), tiny: isStrict ? new Fraction(-direction) : ZERO };
        const [present, opposite] = [variable.limit(direction), variable.limit(-direction)];
        if (present && direction * compare(present, limit) <= 0) {
            return true;
        }
        if (opposite && direction * compare(opposite, limit) > 0) {
            return false;
        }
        variable[direction > 0 ? 'upper' : 'lower'] = limit;
        if (variable.row) {
            this.suspects.add(variable);
        } else {
            this.move(variable, variable.excess === 0 ? variable.value : limit);
        }
        return this.repair();
    }

    /** Moves to a solution in which a variable without bounds is largest. False if it can grow for ever. */
    maximise(objective: Variable): boolean {
        for (;;) {
            const entering = helperOf(objective, 1);
            if (!entering) {
                return true;
            }
            const direction = signOf(objective.row!.get(entering)!);
            const blocker = firstBlocker(entering, direction);
            if (!blocker) {
                return false;
            }
            this.move(entering, plus(entering.value, blocker.room, new Fraction(direction)));
            if (blocker.variable !== entering) {
                this.pivot(blocker.variable, entering);
            }
        }
    }

    /** The present solution in plain fractions, for the largest δ of the form 1/n that keeps all bounds. */
    solution(): (variable: Variable) => Fraction {
        let parts = new Fraction(1);
        const keepInOrder = (low: Amount | undefined, high: Amount | undefined): void => {
            if (low && high && low.tiny.gt(high.tiny)) {
                const needed = low.tiny.sub(high.tiny).div(high.real.sub(low.real)).ceil();
                parts = needed.gt(parts) ? needed : parts;
            }
        };
        for (const { lower, value, upper } of this.variables) {
            keepInOrder(lower, value);
            keepInOrder(value, upper);
        }
        return ({ value }) => value.real.add(value.tiny.div(parts));
    }

    private addVariable(): Variable {
        this.count(1);
        const variable = new Variable(this.variables.length);
        this.variables.push(variable);
        return variable;
    }

    /** Brings every variable within its bounds. False if that cannot be done. */
    private repair(): boolean {
        for (;;) {
            for (const suspect of this.suspects) {
                if (suspect.excess === 0) {
                    this.suspects.delete(suspect);
                }
            }
            const broken = newest(this.suspects);
            if (!broken) {
                return true;
            }
            const { excess } = broken;
            const entering = helperOf(broken, -excess);
            if (!entering) {
                return false;
            }
            const gap = minus(broken.limit(excess)!, broken.value);
            this.move(entering, plus(entering.value, gap, broken.row!.get(entering)!.inverse()));
            this.pivot(broken, entering);
            this.suspects.add(entering);
        }
    }

    /** Gives a value to a variable that is not basic. */
    private move(variable: Variable, value: Amount): void {
        this.count(1 + variable.dependants.size);
        const change = minus(value, variable.value);
        variable.value = value;
        for (const dependant of variable.dependants) {
            dependant.value = plus(dependant.value, change, dependant.row!.get(variable)!);
            this.suspects.add(dependant);
        }
    }

    /** Solves the row of `leaving` for `entering`, and puts the result into all other rows. */
    private pivot(leaving: Variable, entering: Variable): void {
        const row = leaving.row!;
        row.forEach((_, variable) => variable.dependants.delete(leaving));
        leaving.row = undefined;
        const factor = row.get(entering)!.inverse().neg();
        row.delete(entering);
        row.set(leaving, new Fraction(-1));
        entering.row = new Map();
        this.addToRow(entering, row, factor);
        for (const dependant of entering.dependants) {
            this.addToRow(dependant, entering.row, dependant.row!.get(entering)!);
            dependant.row!.delete(entering);
        }
        entering.dependants.clear();
    }

    private addToRow(basic: Variable, added: Row, factor: Fraction): void {
        this.count(1 + added.size);
        const row = basic.row!;
        for (const [variable, coefficient] of added) {
            const sum = variable.isFixed ? ZERO : coefficient.mul(factor).add(row.get(variable) ?? ZERO);
            if (sum.n === 0n) {
                row.delete(variable);
                variable.dependants.delete(basic);
            } else {
                row.set(variable, sum);
                variable.dependants.add(basic);
            }
        }
    }

    private count(operations: number): void {
        this.work += operations;
        spend(operations);
    }
}

/** Bland's rule needs some fixed order. This one changes the end of a path before its beginning. */
function newest(variables: Iterable<Variable>): Variable | undefined {
    let found: Variable | undefined;
    for (const variable of variables) {
        found = found && found.rank > variable.rank ? found : variable;
    }
    return found;
}

/** A variable of its row that can move a basic variable in this direction. */
function helperOf({ row }: Variable, direction: number): Variable | undefined {
    return newest([...row!.keys()].filter(variable => variable.canMove(direction * signOf(row!.get(variable)!))));
}

/** The first variable to meet a bound as `entering` moves, and how far that can move until then. */
function firstBlocker(entering: Variable, direction: number): { variable: Variable; room: Amount } | undefined {
    let first: { variable: Variable; room: Amount } | undefined;
    for (const variable of [entering, ...entering.dependants]) {
        const speed = (variable.row?.get(entering) ?? new Fraction(1)).mul(direction);
        const limit = variable.limit(signOf(speed));
        const room = limit && plus(NOTHING, minus(limit, variable.value), speed.inverse());
        if (room && (!first || (compare(room, first.room) || first.variable.rank - variable.rank) < 0)) {
            first = { variable, room };
        }
    }
    return first;
}

function signOf({ s }: Fraction): number {
    return Number(s);
}

function compare(a: Amount, b: Amount): number {
    return a.real.compare(b.real) || a.tiny.compare(b.tiny);
}

/** a + factor * b */
function plus(a: Amount, b: Amount, factor: Fraction): Amount {
    const part = (first: Fraction, second: Fraction): Fraction =>
        second.n === 0n ? first : first.add(second.mul(factor));
    return { real: part(a.real, b.real), tiny: part(a.tiny, b.tiny) };
}

function minus(a: Amount, b: Amount): Amount {
    return { real: a.real.sub(b.real), tiny: a.tiny.sub(b.tiny) };
}
