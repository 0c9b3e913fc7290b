import { remembered } from '../remembered.js';
import { hashOf, mix } from '../canonical-forms.js';
import { PLAIN, type CodeTree, type Sorts } from './code-tree.js';

/** More rounds tell more apart only along a chain of processes, and the proof does that too. */
const MAX_ROUNDS = 8;

export interface Vertex {
    readonly tree: CodeTree;
    /** Whether it is a cell, or a value that may be an id. */
    readonly isMovable: boolean;
    readonly parts: readonly Vertex[];
    /** The vertices that it is a part of. */
    readonly wholes: { readonly vertex: Vertex; readonly role: number }[];
    colour: number;
    /** Hashes of all that is inside it, and of all that it is inside of. */
    inside: number;
    around: number;
}

/** The place of a part in its whole, as far as that matters. */
export function roleIn({ tree }: Vertex, index: number): number {
    return tree.kind === 'list' ? index + 1 : 0;
}

/**
 * The facts as a graph, in which vertices have the same colour unless their surroundings tell them apart (colour
 * refinement). So a symmetry only ever exchanges vertices of one colour.
 */
export class ColouredGraph {
    /** Each comes after its parts. */
    readonly vertices: Vertex[] = [];
    readonly byColour: Map<number, Vertex[]> = new Map();
    private readonly known = new Map<CodeTree | string, Vertex>();

    constructor(
        facts: readonly CodeTree[],
        private readonly sorts: Sorts,
        tick: () => void
    ) {
        facts.forEach(fact => this.vertexOf(fact));
        const movable = this.vertices.filter(vertex => vertex.isMovable);
        for (let round = 0, before = 0; round < MAX_ROUNDS; round++) {
            tick();
            this.refine();
            const colours = new Set(movable.map(vertex => vertex.colour)).size;
            if (colours === before) {
                break;
            }
            before = colours;
        }
        this.vertices.forEach(vertex => remembered(this.byColour, vertex.colour, () => []).push(vertex));
    }

    vertexOf(tree: CodeTree): Vertex {
        const sort = tree.kind === 'value' ? this.sorts.rootOf(tree.sort) : PLAIN;
        const key = tree.kind === 'value' && sort !== PLAIN ? `${sort} ${tree.value}` : tree;
        return remembered(this.known, key, () => {
            const isMovable = tree.kind === 'cell' || sort !== PLAIN;
            const parts = 'parts' in tree ? tree.parts.map(part => this.vertexOf(part)) : [];
            const colour = hashOf(isMovable ? tree.kind : labelOf(tree));
            const vertex: Vertex = { tree, isMovable, parts, wholes: [], colour, inside: 0, around: 0 };
            parts.forEach((part, index) => part.wholes.push({ vertex, role: roleIn(vertex, index) }));
            this.vertices.push(vertex);
            return vertex;
        });
    }

    private refine(): void {
        const { vertices } = this;
        for (const vertex of vertices) {
            vertex.inside = vertex.colour;
            vertex.around = 0;
            for (let index = 0; index < vertex.parts.length; index++) {
                vertex.inside = (vertex.inside + mix(mix(1, vertex.parts[index].inside), roleIn(vertex, index))) | 0;
            }
        }
        for (let at = vertices.length - 1; at >= 0; at--) {
            const vertex = vertices[at];
            vertex.colour = mix(mix(2, vertex.inside), vertex.around);
            for (let index = 0; index < vertex.parts.length; index++) {
                const part = vertex.parts[index];
                part.around = (part.around + mix(mix(3, vertex.colour), roleIn(vertex, index))) | 0;
            }
        }
    }
}

function labelOf(tree: CodeTree): string {
    switch (tree.kind) {
        case 'cell':
            return tree.kind;
        case 'value':
            return `${tree.value}`;
        case 'range':
            return `${tree.min} ${tree.max}`;
        default:
            return tree.tag;
    }
}
