import { ZERO_CLOCK, type ClockConstraint, type ClockCopy } from '../../model/automaton.js';
import {
    allExpressions,
    atomsOf,
    expressionsOfTest,
    isFixed,
    type ClockTest,
    type Expression,
    type Guard,
    type Place,
    type Range,
    type Statement
} from '../../model/expression.js';
import { allSubformulas } from '../../model/formula.js';
import { MAX_CONSTANT } from '../../model/limits.js';
import type { Network } from '../../model/network.js';
import { formulaUpdates } from '../../query/formula-updates.js';
import type { ClockTerm, Query } from '../../query/terms.js';
import type { ClockOperations } from '../system.js';
import { ValueRanges } from '../../analysis/value-ranges.js';

/**
 * All the constraints and clock updates that a network and a query can give rise to, whatever values the variables
 * have. An index or a bound that depends on data is resolved by the ranges of the variables.
 */
export class ClockUsage {
    readonly operations: ClockOperations;
    private analysis: ValueRanges | undefined;

    constructor(
        private readonly query: Query,
        private readonly network: Network
    ) {
        const guards = [
            ...network.processes.flatMap(process => process.invariants),
            ...network.edges.map(edge => edge.guard)
        ];
        const updates = allExpressions(
            network.edges.flatMap(edge => edge.updates),
            network.routines
        );
        this.operations = {
            constraints: [
                ...guards.flatMap(guard => this.constraintsOfGuard(guard)),
                ...query.terms.flatMap(term => (term.kind === 'clock' ? this.constraintsOfTerm(term) : []))
            ],
            copies: [
                ...[...updates].flatMap(update => (update.kind === 'setClock' ? this.copiesOf(update) : [])),
                ...formulaUpdates(query).flatMap(update => update.copies)
            ]
        };
    }

    constraintsOfGuard(guard: Guard): ClockConstraint[] {
        return atomsOf(guard).flatMap(atom => (atom.kind === 'clockTest' ? this.constraintsOfTest(atom) : []));
    }

    constraintsOfTerm({ constraint }: ClockTerm): ClockConstraint[] {
        return 'kind' in constraint ? this.constraintsOfTest(constraint) : [constraint];
    }

    /** The clocks that the updates set whenever they run. */
    certainResets(updates: readonly Expression[]): ClockCopy[] {
        return updates.flatMap((update): ClockCopy[] => {
            switch (update.kind) {
                case 'setClock':
                    return isFixed(update.clock) ? [{ clock: update.clock.offset, source: ZERO_CLOCK }] : [];
                case 'sequence':
                    return this.certainResets(update.operands);
                case 'call': {
                    const { body } = this.network.routines[update.routine];
                    return this.certainResets(straightLinePrefix(body).expressions);
                }
                default:
                    return [];
            }
        });
    }

    private constraintsOfTest({ clock, minus, op, bound }: ClockTest): ClockConstraint[] {
        const bounds = this.samplesOf(bound);
        return this.clocksOf(clock).flatMap(first =>
            this.clocksOf(minus).flatMap(second =>
                bounds.map(value => ({ clock: first, minus: second, op, bound: value }))
            )
        );
    }

    private copiesOf({ clock, source, value }: Expression & { kind: 'setClock' }): ClockCopy[] {
        const offsets = this.samplesOf(value).map(offset => Math.max(0, offset));
        return this.clocksOf(clock).flatMap(to =>
            this.clocksOf(source).flatMap(from => offsets.map(offset => ({ clock: to, source: from, offset })))
        );
    }

    private clocksOf(place: Place | undefined): number[] {
        if (!place || isFixed(place)) {
            return [place?.offset ?? ZERO_CLOCK];
        }
        return place.base ? [...this.query.model.clocks.keys()].slice(1) : this.ranges.cellsOf(place);
    }

    /**
     * Values that stand for all that the expression can have: both extremes, and the one below the largest, which
     * forces the `timeUnit` to be 1.
     */
    private samplesOf(expression: Expression): number[] {
        const { min, max }: Range =
            expression.kind === 'number'
                ? { min: expression.value, max: expression.value }
                : this.ranges.of(expression);
        const [low, high] = [min, max].map(value => Math.max(-MAX_CONSTANT, Math.min(MAX_CONSTANT, value)));
        return low === high ? [low] : [low, high - 1, high];
    }

    get ranges(): ValueRanges {
        if (!this.analysis) {
            const atoms = this.query.terms.flatMap(term =>
                term.kind === 'control' || term.kind === 'clock' ? allSubformulas(term.formula) : []
            );
            const tests = atoms.flatMap(atom =>
                atom.kind === 'data' || atom.kind === 'clockTest' ? expressionsOfTest(atom) : []
            );
            this.analysis = new ValueRanges(this.query.model, this.network, tests, formulaUpdates(this.query));
        }
        return this.analysis;
    }
}

/** The expressions that a statement evaluates before anything in it can branch, and whether that is all of it. */
function straightLinePrefix(statement: Statement): { expressions: Expression[]; isWhole: boolean } {
    if (statement.kind !== 'block') {
        return statement.kind === 'evaluate'
            ? { expressions: [statement.expression], isWhole: true }
            : { expressions: [], isWhole: false };
    }
    const parts = statement.statements.map(straightLinePrefix);
    const cut = parts.findIndex(part => !part.isWhole);
    return {
        expressions: parts.slice(0, cut < 0 ? undefined : cut + 1).flatMap(part => part.expressions),
        isWhole: cut < 0
    };
}
