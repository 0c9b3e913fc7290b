import type { Range } from '../../../model/expression.js';
import type { Renaming } from '../renaming.js';
import { NO_FORM, type CanonicalForms } from '../canonical-forms.js';

/** A class of cells and expressions between which values pass. A renaming changes a value in all of them alike. */
export type Sort = number;

/** The sort of all that is calculated with, and so holds no ids. */
export const PLAIN: Sort = 0;

/**
 * A part of a network as a syntax tree, with all that a renaming can change at its leaves. Equal trees behave
 * alike.
 */
export type CodeTree =
    | { readonly kind: 'cell'; readonly address: number }
    | { readonly kind: 'value'; readonly sort: Sort; readonly value: number }
    /** It has an image only if no value enters or leaves the range. */
    | ({ readonly kind: 'range'; readonly sort: Sort } & Range)
    /** In a bag, the order of the parts does not matter. */
    | { readonly kind: 'list' | 'bag'; readonly tag: string; readonly parts: readonly CodeTree[] };

export function list(tag: string, ...parts: CodeTree[]): CodeTree {
    return { kind: 'list', tag, parts };
}

export function listOf(tag: string, parts: readonly CodeTree[]): CodeTree {
    return { kind: 'list', tag, parts };
}

export function bagOf(tag: string, parts: readonly CodeTree[]): CodeTree {
    return { kind: 'bag', tag, parts };
}

/** A bag if the parts may come in any order, else a list. */
export function groupOf(tag: string, parts: readonly CodeTree[], commute: boolean): CodeTree {
    return commute ? bagOf(tag, parts) : listOf(`${tag} in turn`, parts);
}

/** The network is too large, or too intricate, to look for symmetry in. */
export class TooIntricate extends Error {}

/** Infers sorts, by union and find. */
export class Sorts {
    private readonly parents: Sort[] = [PLAIN];

    fresh(): Sort {
        return this.parents.push(this.parents.length) - 1;
    }

    rootOf(sort: Sort): Sort {
        const { parents } = this;
        while (parents[sort] !== sort) {
            parents[sort] = parents[parents[sort]];
            sort = parents[sort];
        }
        return sort;
    }

    /** Makes one sort of both, and says whether they were different. */
    join(first: Sort, second: Sort): boolean {
        const [a, b] = [this.rootOf(first), this.rootOf(second)];
        this.parents[Math.max(a, b)] = Math.min(a, b);
        return a !== b;
    }
}

/** The forms of trees after a renaming whose variables are addresses, and whose ids go by sort. */
export class TreeForms {
    private readonly known = new Map<CodeTree, number>();

    constructor(
        private readonly table: CanonicalForms,
        private readonly sorts: Sorts,
        private readonly renaming: Renaming
    ) {}

    readonly of = (tree: CodeTree): number => {
        let form = this.known.get(tree);
        if (form === undefined) {
            form = this.afresh(tree);
            this.known.set(tree, form);
        }
        return form;
    };

    private afresh(tree: CodeTree): number {
        const { table, sorts, renaming } = this;
        switch (tree.kind) {
            case 'cell':
                return table.of('cell', [renaming.variable(tree.address)]);
            case 'value':
                return table.of(`=${renaming.value(sorts.rootOf(tree.sort), tree.value)}`);
            case 'range': {
                const { sort, min, max } = tree;
                return renaming.keepsRange(sorts.rootOf(sort), min, max) ? table.of(`${min}..${max}`) : NO_FORM;
            }
            case 'list':
                return table.of(tree.tag, tree.parts.map(this.of));
            case 'bag':
                return table.ofBag(tree.tag, tree.parts.map(this.of));
        }
    }
}
