import type { Guard, Range } from '../../../model/expression.js';
import { templateOf, type Network } from '../../../model/network.js';
import type { Query } from '../../../query/terms.js';
import type { Describer } from '../../../system/describer.js';
import type { EdgeRole } from '../../../system/twins.js';
import { NO_REDUCTIONS, type SymmetricProcess, type ProcessGroup, type Symmetries } from '../../reductions.js';
import { atomsOfProposition, type GoalParts } from '../formula-parts.js';
import { proveSymmetry, type ModelProver } from '../prove-symmetry.js';
import { Renaming, type Cycle } from '../renaming.js';
import { CanonicalForms } from '../canonical-forms.js';
import { RenamedForms, type Proposition } from '../renamed-forms.js';
import { guessMembers, type Member } from './guess-members.js';
import { NetworkTrees } from './network-trees.js';
import { TooIntricate, TreeForms } from './code-tree.js';

// Symmetry in a network, in three steps. `NetworkTrees` translates the network into a set of trees, its facts.
// `guessMembers` finds processes that look alike in them. A renaming is then proved if it turns each fact into one with
// the canonical form of a fact. The argument is in ../prove-symmetry.ts.

export interface NetworkFacts {
    readonly network: Network;
    readonly describer: Describer;
    /** The values of a control variable that the LU bounds allow for. */
    rangeOf(variable: number): Range;
}

/** Above the number of any form. */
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
        const trees = new NetworkTrees(query.model, network, tests, variable => facts.rangeOf(variable), tick);
        const families = guessMembers(trees, network.processes.length, tick);
        if (families.length === 0) {
            return undefined;
        }
        const prover = new NetworkProver(query, facts, trees);
        const guesses = families.map(members => prover.processesOf(members));
        const proved = proveSymmetry(query, parts, guesses, prover, tick);
        return (
            proved && {
                ...proved,
                edgeRoles: prover.edgeRoles(proved.groups),
                transitionOrbits: prover.transitionOrbits()
            }
        );
    } catch (error) {
        // A tree is as deep as a chain of calls with all their expressions, which may be more than the stack holds.
        if (error instanceof TooIntricate || error instanceof RangeError) {
            return undefined;
        }
        throw error;
    }
}

/** A quick first test: whether any two processes have edges between the same locations. */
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
    private readonly table = new CanonicalForms();
    private readonly members = new Map<SymmetricProcess, Member>();
    private readonly written: TreeForms;
    private readonly formulaMayFail: boolean;
    private factForms: Set<number> | undefined;
    private readonly proved: TreeForms[] = [];

    constructor(
        private readonly query: Query,
        private readonly facts: NetworkFacts,
        private readonly trees: NetworkTrees
    ) {
        this.written = this.treeForms([]);
        this.formulaMayFail = [...trees.tests.values()].some(test => !test.isHarmless);
    }

    /**
     * The members as the search sees them: their control variables, their clocks, and the variables that hold their
     * ids.
     */
    processesOf(members: readonly Member[]): ProcessGroup {
        const { cells } = this.trees;
        const used = [...cells.used]
            .filter(([address]) => cells.spaceOf(address) === 'state')
            .sort(([a], [b]) => a - b);
        const holders = members[0].ids.map(id =>
            used.filter(([, { sort }]) => cells.sorts.rootOf(sort) === id.variable)
        );
        return members.map(member => {
            const process: SymmetricProcess = {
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

    formsAfter(cycle: Cycle): RenamedForms {
        const { tests } = this.trees;
        const forms = this.treeForms(cycle);
        const mayFail = (proposition: Proposition): boolean =>
            this.formulaMayFail &&
            atomsOfProposition(proposition).some(atom => tests.get(atom as Guard)?.isHarmless === false);
        const formOf = (test: Guard): number => forms.of(tests.get(test)!.result);
        return new RenamedForms(this.table, NO_REDUCTIONS.representative, new Renaming(cycle), { formOf, mayFail });
    }

    keepsModel(cycle: Cycle): boolean {
        const { facts, factsOf } = this.trees;
        const forms = this.treeForms(cycle);
        this.factForms ??= new Set(facts.map(this.written.of));
        const known = this.factForms;
        // Most wrong guesses fail on the facts of one process already.
        const isKept =
            [factsOf[cycle[1].variables[0]], facts].every(some => some.every(fact => known.has(forms.of(fact)))) &&
            this.allowsRenamedStart(new Renaming(cycle));
        if (isKept) {
            this.proved.push(forms);
        }
        return isKept;
    }

    /** An edge ranks by the form that it has when all processes of a group go by one name. */
    edgeRoles(groups: readonly ProcessGroup[]): (EdgeRole | undefined)[] {
        const forms = this.treeForms(
            groups.flat(),
            groups.flatMap(group => group.map(() => group[0]))
        );
        const leaders = new Set(groups.flat().map(process => process.variables[0]));
        return this.trees.edges.map(({ edge: { process, sync }, tree }) =>
            !leaders.has(process)
                ? undefined
                : {
                      variable: process,
                      rank: 1 + forms.of(tree) + (!sync || sync.kind === 'send' ? INITIATOR_RANK : 0)
                  }
        );
    }

    /** Known only where every renaming turns an edge into one of the same written edge. */
    transitionOrbits(): number[] | undefined {
        const { edges } = this.trees;
        const { describer, network } = this.facts;
        const writtenByForm = new Map(
            edges.map(({ tree }, edge) => [this.written.of(tree), describer.writtenOf(edge)])
        );
        const keepsWritten = (forms: TreeForms): boolean =>
            edges.every(({ tree }, edge) => writtenByForm.get(forms.of(tree)) === describer.writtenOf(edge));
        return network.meetings.length === 0 && this.proved.every(keepsWritten)
            ? Array.from({ length: describer.writtenCount }, (_, written) => written)
            : undefined;
    }

    /**
     * A verdict does not need the start to be symmetric. But if it is not, sorting leads to states that no run reaches:
     * the LU bounds must hold there too, and a fault of the formula could not be traced.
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
            if (min === max) {
                return image.min === image.max && image.min === renaming.value(variable, min);
            }
            return image.min === min && image.max === max && renaming.keepsRange(variable, min, max);
        };
        const variables = [...controls.keys()];
        return variables.every(keepsStart) || (!this.formulaMayFail && variables.every(keepsRange));
    }

    private treeForms(processes: readonly SymmetricProcess[], images?: readonly SymmetricProcess[]): TreeForms {
        const membersOf = (some: readonly SymmetricProcess[]): Member[] =>
            some.map(process => this.members.get(process)!);
        const renaming = new Renaming(membersOf(processes), images && membersOf(images));
        return new TreeForms(this.table, this.trees.cells.sorts, renaming);
    }
}
