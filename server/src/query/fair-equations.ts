// "Some fair run keeps `a`" as fixpoint equations. They are those of Emerson and Lei, in the form that Kesten, Pnueli and
// Raviv give them ("Algorithmic Verification of Linear Temporal Logic Specifications", ICALP 1998):
//
//   nu Z = a && Y[demand] for each `often` and `weak` && (Y[demand] || it cannot fire) for each `strong` && Y[time]
//   mu Y = a run within Z comes to what the demand asks for, and is in Z after that
//
// Y[time] asks that a fixed time passes, which a clock of its own measures. So from Z a run can meet every demand again
// and again, and time diverges on it. Waiting for ever is such a run too.
//
// A fair run may pass states in which a strong demand's action can fire, and never take it, but only finitely often.
// So with strong demands Z holds only the tails of fair runs, and `mu W = \EU(a, Z)` is the result. However many demands
// there are, the fixpoints alternate only this once.

import { ZERO_CLOCK } from '../model/automaton.js';
import { atomsOf } from '../model/expression.js';
import { hasStrongDemand } from '../model/fairness.js';
import type { Formula, Demand, Fairness } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { expandShorthand, FormulaBuilder } from '../model/shorthands.js';

export interface FairEquation {
    readonly greatest: boolean;
    /** An equation of lower depth encloses one of higher depth. */
    readonly depth: number;
    body: Formula;
}

export class FairEquations {
    /** The result comes first. */
    readonly equations: FairEquation[] = [];
    /** The equation that each of the predicates in the bodies names. */
    readonly names: Map<Formula, FairEquation> = new Map();
    /** This is Z. */
    readonly core: FairEquation;
    /** The predicates by which Z names each Y: those of the demands in their order, and last that of time. */
    readonly errands: readonly Formula[];
    private readonly make: FormulaBuilder;

    /** The last errand has to reset `clock`. */
    constructor(
        model: Model,
        private readonly kept: Formula,
        private readonly fairness: Fairness,
        clock: number
    ) {
        const { span } = kept;
        const make = new FormulaBuilder(span);
        this.make = make;
        const approach = hasStrongDemand(fairness) ? this.declare(false, 0) : undefined;
        this.core = this.declare(true, 1);
        if (approach) {
            approach.body = expandShorthand('EU', [kept, this.nameOf(this.core)], this.nameOf(approach));
        }
        const constraint = { clock, minus: ZERO_CLOCK, op: '>=', bound: leastConstantOf(model) } as const;
        const timePasses = this.errand([this.arrivalAt({ kind: 'constraint', constraint, span })]);
        this.errands = [...fairness.demands.map(demand => this.errand(this.waysToMeet(demand))), timePasses];
        const duties = fairness.demands.map((demand, index) =>
            demand.kind === 'strong'
                ? make.or(this.errands[index], this.arrivalAtDisabled(demand))
                : this.errands[index]
        );
        this.core.body = make.and(kept, ...duties, timePasses);
    }

    private waysToMeet(demand: Demand): Formula[] {
        if (demand.kind === 'often') {
            return [this.arrivalAt(demand.condition)];
        }
        const taken = this.make.act('existAct', this.nameOf(this.core), demand.actions);
        return demand.kind === 'weak' ? [this.arrivalAtDisabled(demand), taken] : [taken];
    }

    /** In each conjunction the operand that carries the run on comes last, which explanations rely on. */
    private errand(ways: readonly Formula[]): Formula {
        const { make } = this;
        const equation = this.declare(false, 2);
        // Without strong demands, Z holds wherever a run that keeps `a` can come to Z. So the cheaper test serves.
        const within = (): Formula => (hasStrongDemand(this.fairness) ? this.nameOf(this.core) : this.kept);
        const onward = make.or(...ways, make.act('existAct', this.nameOf(equation)));
        equation.body = make.time('existsTime', make.and(within(), onward), within());
        return this.nameOf(equation);
    }

    private arrivalAt(condition: Formula): Formula {
        return this.make.and(condition, this.nameOf(this.core));
    }

    private arrivalAtDisabled({ actions }: Demand & { kind: 'weak' | 'strong' }): Formula {
        return this.arrivalAt(this.make.act('allAct', this.make.constant(false), actions));
    }

    private declare(greatest: boolean, depth: number): FairEquation {
        const equation = { greatest, depth, body: this.kept };
        this.equations.push(equation);
        return equation;
    }

    private nameOf(equation: FairEquation): Formula {
        const name: Formula = { kind: 'predicate', equation: -1, span: this.kept.span };
        this.names.set(name, equation);
        return name;
    }
}

/** The time that has to pass again and again. Any positive one gives the same verdict, and this keeps the unit of time. */
function leastConstantOf({ network, invariants, transitions }: Model): number {
    const flat = [
        ...invariants.flatMap(({ constraints }) => constraints),
        ...transitions.flatMap(({ guard }) => guard)
    ];
    const guards = network
        ? [...network.processes.flatMap(process => process.invariants), ...network.edges.map(edge => edge.guard)]
        : [];
    const ofNetwork = guards
        .flatMap(atomsOf)
        .flatMap(atom => (atom.kind === 'clockTest' && atom.bound.kind === 'number' ? [atom.bound.value] : []));
    const positive = [...flat.map(({ bound }) => bound), ...ofNetwork].filter(bound => bound > 0);
    return positive.reduce((least, bound) => Math.min(least, bound), positive[0] ?? 1);
}
