import type { SymmetricProcess } from '../../reductions.js';
import { remembered } from '../remembered.js';
import { mix } from '../canonical-forms.js';
import type { Cells } from './cells.js';
import type { NetworkTrees } from './network-trees.js';
import type { CodeTree } from './code-tree.js';
import { roleIn, ColouredGraph, type Vertex } from './coloured-graph.js';

/**
 * A process with all that has to move with it, which may include other processes. Its `variables` are addresses of
 * any kind, the first being its location, and its `ids` go by sort.
 */
export type Member = SymmetricProcess;

/** For each vertex of one colour, the number of the member that it belongs to. */
type Ownership = Map<Vertex, number>;

const SHARED = -1;
/** An edge that selects another process can be said to belong to either. */
const MAX_OWNERSHIPS = 2;

/** Families of members that look alike. These are guesses, to be proved. No cell and no id belongs to two members. */
export function guessMembers(trees: NetworkTrees, processCount: number, tick: () => void): Member[][] {
    const { cells } = trees;
    const locations = Array.from({ length: processCount }, (_, process) => cells.cell(process).tree);
    const processesIn = (graph: ColouredGraph): Vertex[] => locations.map(location => graph.vertexOf(location));
    let graph: ColouredGraph;
    do {
        graph = new ColouredGraph(trees.facts, cells.sorts, tick);
        if (new Set(processesIn(graph).map(vertex => vertex.colour)).size === processCount) {
            return [];
        }
    } while (joinSortsOfAlikeCells(graph, cells));

    const alike = new Map<number, Vertex[]>();
    processesIn(graph).forEach(vertex => remembered(alike, vertex.colour, () => []).push(vertex));
    const claimed = new Set<number>();
    const families: Member[][] = [];
    for (const [colour, processes] of alike) {
        if (processes.length > 1 && !claimed.has(colour)) {
            families.push(familyOf(spread(graph, processes), claimed, cells, processCount));
        }
    }
    return families;
}

/** A value must keep its meaning when it moves to another's cell. Says whether that changed any sort. */
function joinSortsOfAlikeCells(graph: ColouredGraph, cells: Cells): boolean {
    let hasJoined = false;
    for (const vertices of graph.byColour.values()) {
        const addresses = addressesOf(vertices.map(vertex => vertex.tree));
        const variables = addresses.filter(address => ['state', 'local'].includes(cells.spaceOf(address)));
        const sorts = variables.map(address => cells.cell(address).sort);
        sorts.forEach(sort => {
            hasJoined = cells.sorts.join(sorts[0], sort) || hasJoined;
        });
    }
    return hasJoined;
}

/** From the processes outward, finds the colours in which each vertex is tied to one process. */
function spread(graph: ColouredGraph, processes: readonly Vertex[]): Ownership[] {
    const found: Ownership[] = [new Map(processes.map((vertex, member) => [vertex, member]))];
    const byColour = new Map([[processes[0].colour, [...found]]]);
    for (const owners of found) {
        for (const next of neighboursOf(owners)) {
            const [{ colour, isMovable }] = next.keys();
            const known = remembered(byColour, colour, () => []);
            const isWhole = next.size === graph.byColour.get(colour)!.length && ![...next.values()].includes(SHARED);
            const isNew = (): boolean =>
                known.every(other => [...next].some(([vertex, member]) => other.get(vertex) !== member));
            if (isWhole && known.length < (isMovable ? 1 : MAX_OWNERSHIPS) && isNew()) {
                known.push(next);
                found.push(next);
            }
        }
    }
    return found;
}

function neighboursOf(owners: Ownership): Iterable<Ownership> {
    const byLink = new Map<number, Ownership>();
    const reach = (vertex: Vertex, link: number, member: number): void => {
        const next = remembered(byLink, mix(mix(0, vertex.colour), link), (): Ownership => new Map());
        next.set(vertex, (next.get(vertex) ?? member) === member ? member : SHARED);
    };
    owners.forEach((member, vertex) => {
        vertex.parts.forEach((part, index) => reach(part, roleIn(vertex, index), member));
        vertex.wholes.forEach(({ vertex: whole, role }) => reach(whole, ~role, member));
    });
    return byLink.values();
}

function familyOf(
    ownerships: readonly Ownership[],
    claimed: Set<number>,
    cells: Cells,
    processCount: number
): Member[] {
    const members = [...ownerships[0]].map(() => ({
        variables: [] as number[],
        clocks: [],
        ids: [] as Member['ids'][number][]
    }));
    for (const owners of ownerships) {
        const [{ colour, isMovable }] = owners.keys();
        const shares = members.map((): CodeTree[] => []);
        owners.forEach((member, { tree }) => shares[member].push(tree));
        if (!isMovable || claimed.has(colour) || shares.some(share => share.length !== shares[0].length)) {
            continue;
        }
        // Cells that nothing tells apart are matched in the order of their declarations.
        const addresses = shares.map(share => addressesOf(share).sort((a, b) => a - b));
        const values = shares.flat().filter(tree => tree.kind === 'value');
        const ids = values.map(({ sort, value }) => ({ variable: cells.sorts.rootOf(sort), value }));
        const areOwnFamily = shares[0].length > 1 && addresses[0][0] < processCount;
        if (ids.length === 0 && !areOwnFamily) {
            members.forEach(({ variables }, member) => addresses[member].forEach(address => variables.push(address)));
            claimed.add(colour);
        } else if (ids.length === members.length && ids.every(({ variable }) => variable === ids[0].variable)) {
            members.forEach((member, index) => member.ids.push(ids[index]));
            claimed.add(colour);
        }
    }
    return members;
}

function addressesOf(trees: readonly CodeTree[]): number[] {
    return trees.flatMap(tree => (tree.kind === 'cell' ? [tree.address] : []));
}
