import type { Range } from '../../../model/expression.js';
import type { Renaming } from '../renaming.js';
import { NO_SHAPE, type ShapeTable } from '../shape-table.js';

/** A class of cells and expressions between which values pass. A renaming changes a value in all of them alike. */
export type Sort = number;

/** The sort of all that is calculated with, and so holds no ids. */
export const PLAIN: Sort = 0;

/** A part of a network, with all that a renaming can change at its leaves. Equal sketches behave alike. */
export type Sketch =
    | { readonly kind: 'cell'; readonly address: number }
    | { readonly kind: 'value'; readonly sort: Sort; readonly value: number }
    /** It has an image only if no value enters or leaves the range. */
    | ({ readonly kind: 'range'; readonly sort: Sort } & Range)
    /** In a bag, the order of the parts does not matter. */
    | { readonly kind: 'list' | 'bag'; readonly tag: string; readonly parts: readonly Sketch[] };

export function list(tag: string, ...parts: Sketch[]): Sketch {
    return { kind: 'list', tag, parts };
}

export function listOf(tag: string, parts: readonly Sketch[]): Sketch {
    return { kind: 'list', tag, parts };
}

export function bagOf(tag: string, parts: readonly Sketch[]): Sketch {
    return { kind: 'bag', tag, parts };
}

/** A bag if the parts may come in any order, else a list. */
export function groupOf(tag: string, parts: readonly Sketch[], commute: boolean): Sketch {
    return commute ? bagOf(tag, parts) : listOf(`${tag} in turn`, parts);
}

/** The network is too large, or too intricate, to look for symmetry in. */
export class NoSketch extends Error {}

/** Infers sorts, by union and find. */
export class Sorts {
    private readonly parents: Sort[] = [PLAIN];

    fresh(): Sort {
        return this.parents.push(this.parents.length) - 1;
    }

    rootOf(sort: Sort): Sort {
        const { parents } = this;
        while (parents[sort] !== sort) {
            sort = parents[sort] = parents[parents[sort]];
        }
        return sort;
    }

    /** Says whether they were two. */
    join(first: Sort, second: Sort): boolean {
        const [a, b] = [this.rootOf(first), this.rootOf(second)];
        this.parents[Math.max(a, b)] = Math.min(a, b);
        return a !== b;
    }
}

/** The shapes of sketches after a renaming whose variables are addresses, and whose ids go by sort. */
export class SketchShapes {
    private readonly known = new Map<Sketch, number>();

    constructor(
        private readonly table: ShapeTable,
        private readonly sorts: Sorts,
        private readonly renaming: Renaming
    ) {}

    readonly of = (sketch: Sketch): number => {
        let shape = this.known.get(sketch);
        if (shape === undefined) {
            shape = this.afresh(sketch);
            this.known.set(sketch, shape);
        }
        return shape;
    };

    private afresh(sketch: Sketch): number {
        const { table, sorts, renaming } = this;
        switch (sketch.kind) {
            case 'cell':
                return table.of('cell', [renaming.variable(sketch.address)]);
            case 'value':
                return table.of(`=${renaming.value(sorts.rootOf(sketch.sort), sketch.value)}`);
            case 'range': {
                const { sort, min, max } = sketch;
                return renaming.keepsRange(sorts.rootOf(sort), min, max) ? table.of(`${min}..${max}`) : NO_SHAPE;
            }
            case 'list':
                return table.of(sketch.tag, sketch.parts.map(this.of));
            case 'bag':
                return table.ofBag(sketch.tag, sketch.parts.map(this.of));
        }
    }
}
