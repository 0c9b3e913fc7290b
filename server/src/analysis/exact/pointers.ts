import {
    allExpressions,
    expressionsOf,
    isFixed,
    type Expression,
    type Place,
    type Space,
    type Statement
} from '../../model/expression.js';
import type { Network } from '../../model/network.js';
import { cellsOf } from '../places.js';

export interface Cell {
    readonly space: Space;
    readonly number: number;
}

/** Tells what a reference can refer to, over all calls. No function recurs, so following them back ends. */
export class Pointers {
    /** By local cell, all that is ever stored in it. */
    private readonly sources = new Map<number, Expression[]>();
    private readonly known = new Map<number, readonly Cell[]>();

    /** `roots` are the expressions outside functions. */
    constructor(
        private readonly network: Network,
        roots: readonly Expression[]
    ) {
        for (const part of allExpressions(roots, network.routines)) {
            if (part.kind === 'call') {
                network.routines[part.routine].parameters.forEach((cell, index) =>
                    this.addSource(cell, part.operands[index])
                );
            } else if (part.kind === 'assign' && part.place.space === 'local' && isFixed(part.place)) {
                this.addSource(part.place.offset, part.value);
            }
        }
    }

    /** The cells that the offset of a place can count from. */
    originsOf({ space, base }: Place): readonly Cell[] {
        return base ? this.targetsOf(base) : [{ space, number: 0 }];
    }

    /** The cells that a row of `size` cells at this place can cover. */
    cellsAt(place: Place, size: number = 1): Cell[] {
        const firsts = cellsOf(place);
        return this.originsOf(place).flatMap(({ space, number }) =>
            firsts.flatMap(first =>
                Array.from({ length: size }, (_, step) => ({ space, number: number + first + step }))
            )
        );
    }

    private addSource(cell: number, source: Expression): void {
        const sources = this.sources.get(cell) ?? [];
        sources.push(source);
        this.sources.set(cell, sources);
    }

    private targetsOf(address: Expression): readonly Cell[] {
        switch (address.kind) {
            case 'address':
                return this.cellsAt(address.place);
            case 'copy':
                return this.cellsAt(address.to);
            case 'read':
                return address.place.space === 'local' && isFixed(address.place)
                    ? this.heldBy(address.place.offset)
                    : [];
            case 'sequence':
                return this.targetsOf(address.operands.at(-1)!);
            case 'conditional':
                return [...this.targetsOf(address.then), ...this.targetsOf(address.otherwise)];
            case 'call':
                return resultsOf(this.network.routines[address.routine].body).flatMap(result => this.targetsOf(result));
            default:
                return [];
        }
    }

    private heldBy(local: number): readonly Cell[] {
        let targets = this.known.get(local);
        if (!targets) {
            // An integer may be assigned to itself. An address never is.
            this.known.set(local, []);
            const all = (this.sources.get(local) ?? []).flatMap(source => this.targetsOf(source));
            targets = [...new Map(all.map(cell => [`${cell.space} ${cell.number}`, cell])).values()];
            this.known.set(local, targets);
        }
        return targets;
    }
}

export function substatements(statement: Statement): readonly Statement[] {
    switch (statement.kind) {
        case 'block':
            return statement.statements;
        case 'if':
            return statement.otherwise ? [statement.then, statement.otherwise] : [statement.then];
        case 'loop':
        case 'each':
            return [statement.body];
        default:
            return [];
    }
}

/** The expressions that it may return. */
export function resultsOf(statement: Statement): Expression[] {
    return statement.kind === 'return' ? expressionsOf(statement) : substatements(statement).flatMap(resultsOf);
}
