import { remembered } from '../remembered.js';
import { hashOf, mix } from '../shape-table.js';
import { PLAIN, type Sketch, type Sorts } from './sketch.js';

/** More rounds tell more apart only along a chain of processes, and the proof does that too. */
const MAX_ROUNDS = 8;

export interface Vertex {
    readonly sketch: Sketch;
    /** Whether it is a cell, or a value that may be an id. */
    readonly isMovable: boolean;
    readonly parts: readonly Vertex[];
    readonly wholes: { readonly vertex: Vertex; readonly role: number }[];
    colour: number;
    /** Hashes of all that is inside it, and of all that it is inside of. */
    inside: number;
    around: number;
}

/** The place of a part in its whole, as far as that matters. */
export function roleIn({ sketch }: Vertex, index: number): number {
    return sketch.kind === 'list' ? index + 1 : 0;
}

/**
 * The facts as a graph, in which vertices have the same colour unless their surroundings tell them apart (colour
 * refinement). So a symmetry only ever exchanges vertices of one colour.
 */
export class SketchGraph {
    /** Each comes after its parts. */
    readonly vertices: Vertex[] = [];
    readonly byColour: Map<number, Vertex[]> = new Map();
    private readonly known = new Map<Sketch | string, Vertex>();

    constructor(
        facts: readonly Sketch[],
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

    vertexOf(sketch: Sketch): Vertex {
        const sort = sketch.kind === 'value' ? this.sorts.rootOf(sketch.sort) : PLAIN;
        const key = sketch.kind === 'value' && sort !== PLAIN ? `${sort} ${sketch.value}` : sketch;
        return remembered(this.known, key, () => {
            const isMovable = sketch.kind === 'cell' || sort !== PLAIN;
            const parts = 'parts' in sketch ? sketch.parts.map(part => this.vertexOf(part)) : [];
            const colour = hashOf(isMovable ? sketch.kind : labelOf(sketch));
            const vertex: Vertex = { sketch, isMovable, parts, wholes: [], colour, inside: 0, around: 0 };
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

function labelOf(sketch: Sketch): string {
    switch (sketch.kind) {
        case 'cell':
            return sketch.kind;
        case 'value':
            return `${sketch.value}`;
        case 'range':
            return `${sketch.min} ${sketch.max}`;
        default:
            return sketch.tag;
    }
}
