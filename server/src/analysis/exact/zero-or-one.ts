import { NEGATED } from '../../model/conditions.js';
import { allExpressions, type Expression, type Range } from '../../model/expression.js';
import { allSubformulas } from '../../model/formula.js';
import type { Model } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import { involvesReals } from '../../model/reals.js';
import { placeUsesOf } from '../effects.js';
import { resultsOf, type Cell, type Pointers } from './pointers.js';

/** Tells the rates that are always 0 or 1, and so make a clock a stopwatch. It may miss some. */
export class ZeroOrOne {
    private setToOthers: ReadonlySet<number> | undefined;

    constructor(
        private readonly model: Model,
        private readonly network: Network,
        private readonly pointers: Pointers
    ) {}

    holds(rate: Expression): boolean {
        return this.holdsOf(rate, true);
    }

    /** With `followsAssignments`, a plain `int` will do if nothing but 0 or 1 is ever assigned to it. */
    private holdsOf(value: Expression, followsAssignments: boolean): boolean {
        const { network } = this;
        const holds = (inner: Expression): boolean => this.holdsOf(inner, followsAssignments);
        switch (value.kind) {
            case 'number':
                return isBit(value.value);
            case 'conditional':
                return !involvesReals(value.test, network) && holds(value.then) && holds(value.otherwise);
            case 'read':
                return this.pointers
                    .cellsAt(value.place)
                    .every(cell => this.isDeclaredSo(cell) || (followsAssignments && this.isOnlySetSo(cell)));
            case 'call': {
                const { result, body } = network.routines[value.routine];
                return !involvesReals(value, network) && (fits(result) || resultsOf(body).every(holds));
            }
            default: {
                const isTruth =
                    ['not', 'and', 'or', 'forall', 'exists'].includes(value.kind) ||
                    (value.kind === 'binary' && Object.hasOwn(NEGATED, value.op));
                return isTruth && !involvesReals(value, network);
            }
        }
    }

    private isDeclaredSo({ space, number }: Cell): boolean {
        switch (space) {
            case 'constant':
                return isBit(this.network.constants[number]);
            case 'state':
                return fits(this.model.controls[number].range);
            default:
                return space === 'local' && fits(this.network.locals[number]);
        }
    }

    private isOnlySetSo({ space, number }: Cell): boolean {
        if (space !== 'state' || number < this.network.processes.length) {
            return false;
        }
        const { initial, range } = this.model.controls[number];
        this.setToOthers ??= this.findSetToOthers();
        return !range?.isReal && isBit(initial) && !this.setToOthers.has(number);
    }

    /** The variables that the model or a formula may give another value. */
    private findSetToOthers(): Set<number> {
        const { edges, routines, firstDraws = [] } = this.network;
        const operations = allExpressions([...edges.flatMap(edge => edge.updates), ...firstDraws], routines);
        const ofModel = [...operations]
            .filter(part => part.kind !== 'assign' || part.op || !this.holdsOf(part.value, false))
            .flatMap(placeUsesOf)
            .filter(({ mode }) => mode === 'write' || mode === 'update')
            .flatMap(({ place, size }) => this.pointers.cellsAt(place, size))
            .filter(({ space }) => space === 'state');
        const ofFormulas = this.model.equations
            .flatMap(({ body }) => allSubformulas(body))
            .flatMap(part => (part.kind === 'update' ? part.update.assignments : []));
        return new Set([...ofModel.map(({ number }) => number), ...ofFormulas.map(({ variable }) => variable)]);
    }
}

function isBit(value: number): boolean {
    return value === 0 || value === 1;
}

function fits(range: Range | undefined): boolean {
    return range !== undefined && !range.isReal && range.min >= 0 && range.max <= 1;
}
