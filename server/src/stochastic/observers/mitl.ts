import type { MitlFormula } from '../../model/statistical-query.js';
import type { Pending } from '../../stepper/compile/compiler.js';
import type { Earliest } from '../../stepper/compile/condition-compiler.js';
import type { Observer } from '../random-run.js';
import type { Stepper } from '../../stepper/stepper.js';
import {
    afterNextAction,
    ALWAYS,
    complement,
    holdsAt,
    intersection,
    union,
    until,
    type Signal,
    type Stretch
} from './signals.js';

/** A state that lasts no time is given this much, as a share of the time so far, so that a signal can show it. */
const INSTANT = 1e-15;

interface Atom {
    readonly opens: Pending<Earliest>;
    readonly closes: Pending<Earliest>;
    /** The times at which it turned. It holds from the first to the second, and so on. */
    turns: number[];
}

/** Notes when each atom of a formula holds, until the run is long enough to judge the formula at its start. */
export class MitlObserver implements Observer {
    private readonly atoms = new Map<MitlFormula, Atom>();
    private actionTimes: number[] = [];
    private latest = -1;
    /** The time up to which the formula is known to look. */
    private needed = 0;

    constructor(
        private readonly stepper: Stepper,
        private readonly formula: MitlFormula,
        private readonly actionCount: () => number
    ) {
        this.compile(formula);
    }

    /** On the run that has just ended. */
    holds(): boolean {
        return holdsAt(this.signalOf(this.formula), 0);
    }

    restart(): void {
        this.atoms.forEach(atom => (atom.turns = []));
        this.actionTimes = [];
        this.latest = -1;
        this.needed = this.lastTimeRead(this.formula, 0);
    }

    atState(): boolean {
        const now = this.stamp();
        if (this.actionCount() > this.actionTimes.length) {
            this.actionTimes.push(now);
            this.needed = this.needed < Infinity ? this.needed : this.lastTimeRead(this.formula, 0);
        }
        for (const { opens, turns } of this.atoms.values()) {
            if ((opens()(0) === 0) !== (turns.length % 2 === 1)) {
                turns.push(now);
            }
        }
        return false;
    }

    duringDelay(delay: number): number {
        const { time, tolerance } = this.stepper.valuation;
        const left = Math.max(0, this.needed - time);
        const passing = Math.min(delay, left);
        const start = this.latest;
        for (const { opens, closes, turns } of this.atoms.values()) {
            for (let from = 0, before = start; ; from += tolerance) {
                from = (turns.length % 2 === 1 ? closes : opens)()(from);
                if (from > passing + tolerance || from === Infinity) {
                    break;
                }
                before = Math.max(time + from, before + INSTANT * (1 + before));
                turns.push(before);
                this.latest = Math.max(this.latest, before);
            }
        }
        return delay > left + tolerance ? left : Infinity;
    }

    /** The present time, but later than every time that was noted before. */
    private stamp(): number {
        const { time } = this.stepper.valuation;
        this.latest = this.latest < 0 ? 0 : Math.max(time, this.latest + INSTANT * (1 + this.latest));
        return this.latest;
    }

    private compile(formula: MitlFormula): void {
        if (formula.kind === 'atom') {
            const { compiler } = this.stepper;
            const { guard } = formula.condition;
            this.atoms.set(formula, {
                opens: compiler.earliest(guard),
                closes: compiler.earliest(guard, true),
                turns: []
            });
        }
        operandsOf(formula).forEach(operand => this.compile(operand));
    }

    /** The last time that the formula's truth at `time` depends on. Infinity while that is an action yet to come. */
    private lastTimeRead(formula: MitlFormula, time: number): number {
        const nextAction = (): number => this.actionTimes.find(action => action > time) ?? Infinity;
        const later = formula.kind === 'until' ? time + formula.to : formula.kind === 'next' ? nextAction() : time;
        return Math.max(later, ...operandsOf(formula).map(operand => this.lastTimeRead(operand, later)));
    }

    private signalOf(formula: MitlFormula): Signal {
        const operands = operandsOf(formula).map(operand => this.signalOf(operand));
        switch (formula.kind) {
            case 'atom': {
                const { turns } = this.atoms.get(formula)!;
                return union(
                    turns.flatMap((start, index): Stretch[] =>
                        index % 2 === 0 ? [[start, turns[index + 1] ?? Infinity]] : []
                    )
                );
            }
            case 'not':
                return complement(operands[0]);
            case 'next':
                return afterNextAction(operands[0], this.actionTimes);
            case 'and':
                return operands.length > 0 ? intersection(operands) : ALWAYS;
            case 'or':
                return union(operands.flat());
            case 'until':
                return until(operands[0], operands[1], formula.from, formula.to);
        }
    }
}

function operandsOf(formula: MitlFormula): readonly MitlFormula[] {
    switch (formula.kind) {
        case 'atom':
            return [];
        case 'not':
        case 'next':
            return [formula.operand];
        case 'until':
            return [formula.hold, formula.goal];
        default:
            return formula.operands;
    }
}
