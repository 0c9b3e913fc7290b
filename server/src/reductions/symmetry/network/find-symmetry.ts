import type { Guard, Range } from '../../../model/expression.js';
import { templateOf, type Network } from '../../../model/network.js';
import type { Query } from '../../../query/terms.js';
import type { Describer } from '../../../system/describer.js';
import type { EdgeRole } from '../../../system/twins.js';
import { NO_REDUCTIONS, type Process, type ProcessGroup, type Symmetries } from '../../reductions.js';
import { atomsOfProposition, type GoalParts } from '../formula-parts.js';
import { proveSymmetry, type ModelProver } from '../prove-symmetry.js';
import { Renaming, type Cycle } from '../renaming.js';
import { ShapeTable } from '../shape-table.js';
import { Shapes, type Proposition } from '../shapes.js';
import { guessMembers, type Member } from './guess-members.js';
import { NetworkSketch } from './network-sketch.js';
import { NoSketch, SketchShapes } from './sketch.js';

export interface NetworkFacts {
    readonly network: Network;
    readonly describer: Describer;
    /** The values of a control variable that the clock limits allow for. */
    rangeOf(variable: number): Range;
}

/** Above the number of any shape. */
const INITIATOR_RANK = 2 ** 32;

/** The interchangeable processes of a network, whether or not they stem from one template. */
export function findSymmetry(
    query: Query,
    parts: readonly GoalParts[],
    facts: NetworkFacts,
    tick: () => void
): Symmetries | undefined {
    const { network } = facts;
    if (!hasAlikeGraphs(network)) {
        return undefined;
    }
    const atoms = parts.flatMap(({ propositions }) => propositions.flatMap(atomsOfProposition));
    const tests = atoms.filter(atom => atom.kind === 'data' || atom.kind === 'clockTest');
    try {
        const sketch = new NetworkSketch(query.model, network, tests, tick);
        const families = guessMembers(sketch, network.processes.length, tick);
        const prover = families.length > 0 ? new NetworkProver(query, facts, sketch) : undefined;
        const proved =
            prover &&
            proveSymmetry(
                query,
                parts,
                families.map(members => prover.processesOf(members)),
                prover,
                tick
            );
        return (
            proved && {
                ...proved,
                edgeRoles: prover.edgeRoles(proved.groups),
                transitionOrbits: prover.transitionOrbits()
            }
        );
    } catch (error) {
        // A sketch is as deep as a chain of calls with all their expressions, which may be more than the stack holds.
        if (error instanceof NoSketch || error instanceof RangeError) {
            return undefined;
        }
        throw error;
    }
}

function hasAlikeGraphs({ templates, processes }: Network): boolean {
    const graphs = templates.map(({ edges }) =>
        edges
            .map(({ from, to }) => `${from} ${to}`)
            .sort()
            .join()
    );
    return new Set(processes.map(({ template }) => graphs[template])).size < processes.length;
}

class NetworkProver implements ModelProver {
    private readonly table = new ShapeTable();
    private readonly members = new Map<Process, Member>();
    private readonly written: SketchShapes;
    private readonly formulaMayFail: boolean;
    private factShapes: Set<number> | undefined;
    private readonly proved: SketchShapes[] = [];

    constructor(
        private readonly query: Query,
        private readonly facts: NetworkFacts,
        private readonly sketch: NetworkSketch
    ) {
        this.written = this.sketchShapes([]);
        this.formulaMayFail = [...sketch.tests.values()].some(test => !test.isHarmless);
    }

    /** What the members are in a state. */
    processesOf(members: readonly Member[]): ProcessGroup {
        const { cells } = this.sketch;
        const used = [...cells.used]
            .filter(([address]) => cells.spaceOf(address) === 'state')
            .sort(([a], [b]) => a - b);
        const holders = members[0].ids.map(id =>
            used.filter(([, { sort }]) => cells.sorts.rootOf(sort) === id.variable)
        );
        return members.map(member => {
            const process: Process = {
                variables: member.variables.filter(address => cells.spaceOf(address) === 'state'),
                clocks: member.variables
                    .filter(address => cells.spaceOf(address) === 'clock')
                    .map(address => cells.offsetOf(address)),
                ids: member.ids.flatMap(({ value }, part) => holders[part].map(([variable]) => ({ variable, value })))
            };
            this.members.set(process, member);
            return process;
        });
    }

    shapesAfter(cycle: Cycle): Shapes {
        const { tests } = this.sketch;
        const shapes = this.sketchShapes(cycle);
        const mayFail = (proposition: Proposition): boolean =>
            this.formulaMayFail &&
            atomsOfProposition(proposition).some(atom => tests.get(atom as Guard)?.isHarmless === false);
        const shapeOf = (test: Guard): number => shapes.of(tests.get(test)!.result);
        return new Shapes(this.table, NO_REDUCTIONS.representative, new Renaming(cycle), { shapeOf, mayFail });
    }

    keepsModel(cycle: Cycle): boolean {
        const { facts, factsOf } = this.sketch;
        const shapes = this.sketchShapes(cycle);
        const known = (this.factShapes ??= new Set(facts.map(this.written.of)));
        // Most wrong guesses fail on the facts of one process already.
        const isKept =
            [factsOf[cycle[1].variables[0]], facts].every(some => some.every(fact => known.has(shapes.of(fact)))) &&
            this.allowsRenamedStart(new Renaming(cycle));
        if (isKept) {
            this.proved.push(shapes);
        }
        return isKept;
    }

    /** An edge ranks by the shape that it has when all processes of a group go by one name. */
    edgeRoles(groups: readonly ProcessGroup[]): (EdgeRole | undefined)[] {
        const shapes = this.sketchShapes(
            groups.flat(),
            groups.flatMap(group => group.map(() => group[0]))
        );
        const leaders = new Set(groups.flat().map(process => process.variables[0]));
        return this.sketch.edges.map(({ edge: { process, sync }, sketch }) =>
            !leaders.has(process)
                ? undefined
                : {
                      variable: process,
                      rank: 1 + shapes.of(sketch) + (!sync || sync.kind === 'send' ? INITIATOR_RANK : 0)
                  }
        );
    }

    /** Known only where every renaming turns an edge into one of the same written edge. */
    transitionOrbits(): number[] | undefined {
        const { edges } = this.sketch;
        const { describer, network } = this.facts;
        const writtenByShape = new Map(
            edges.map(({ sketch }, edge) => [this.written.of(sketch), describer.writtenOf(edge)])
        );
        const keepsWritten = (shapes: SketchShapes): boolean =>
            edges.every(({ sketch }, edge) => writtenByShape.get(shapes.of(sketch)) === describer.writtenOf(edge));
        return network.meetings.length === 0 && this.proved.every(keepsWritten)
            ? Array.from({ length: describer.writtenCount }, (_, written) => written)
            : undefined;
    }

    /**
     * A verdict does not need the start to be symmetric. But if it is not, sorting leads to states that no run reaches:
     * the clock limits must hold there too, and a fault of the formula could not be traced.
     */
    private allowsRenamedStart(renaming: Renaming): boolean {
        const { controls } = this.query.model;
        const { network, rangeOf } = this.facts;
        const startsOf = (variable: number): readonly number[] =>
            variable < network.processes.length ? templateOf(network, variable).initial : [controls[variable].initial];
        const keepsStart = (variable: number): boolean => {
            const renamed = startsOf(variable).map(value => renaming.value(variable, value));
            return renamed.join() === startsOf(renaming.variable(variable)).join();
        };
        const keepsRange = (variable: number): boolean => {
            const [{ min, max }, image] = [rangeOf(variable), rangeOf(renaming.variable(variable))];
            return image.min === min && image.max === max && renaming.keepsRange(variable, min, max);
        };
        const variables = [...controls.keys()];
        return variables.every(keepsStart) || (!this.formulaMayFail && variables.every(keepsRange));
    }

    private sketchShapes(processes: readonly Process[], images?: readonly Process[]): SketchShapes {
        const membersOf = (some: readonly Process[]): Member[] => some.map(process => this.members.get(process)!);
        const renaming = new Renaming(membersOf(processes), images && membersOf(images));
        return new SketchShapes(this.table, this.sketch.cells.sorts, renaming);
    }
}
