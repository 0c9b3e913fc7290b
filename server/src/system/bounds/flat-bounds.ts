import { mayHold, requiredValue, testsOf } from '../../model/conditions.js';
import { valueDomains } from '../../model/domains.js';
import { formulaUpdates } from '../../query/formula-updates.js';
import { allSubterms, Tier, type Query } from '../../query/terms.js';
import { asGuard, formulaUses, copiesAClock, type ClockUse } from './formula-uses.js';
import {
    emptyGraph,
    noBounds,
    highestOf,
    coverConstraints,
    coverBounds,
    propagateBackward,
    type LuAnalysis,
    type LuBounds,
    type BoundsGraph
} from './lu-bounds.js';
import { fixedConstraintOf } from '../flat/fixed-constraint.js';

/** A variable whose graph would have more steps than this is left out of the analysis. */
const MAX_PROJECTED_STEPS = 2_000_000;

/**
 * The LU bounds of a flat automaton. Its graph of control states is too large to build, so the equations are solved on
 * its projection onto each control variable, and onto the goals. A projection has all the paths of the whole, so each
 * gives sound bounds, and a state takes the least of them.
 */
export class FlatLuAnalysis implements LuAnalysis {
    /** Bounds that suffice in every state. */
    private readonly ceiling: LuBounds;
    /** By coordinate and value, the (slot, bound) pairs that lie below the ceiling. */
    private readonly lowered: { readonly coordinate: number; readonly byValue: Map<number, number[]> }[] = [];

    constructor(
        private readonly query: Query,
        private readonly unit: number,
        sought: boolean | undefined
    ) {
        const automaton = automatonUses(query);
        const uses = [...automaton, ...formulaUses(query, sought, term => [fixedConstraintOf(term)])];
        const domains = valueDomains(query.model, formulaUpdates(query));
        const tested = uses.map(use => testsOf(use.condition));
        const tables = domains.map((domain, variable) =>
            this.projectOnVariable(variable, domain, uses, index =>
                tested[index].some(test => test.variable === variable)
            )
        );
        tables.push(this.projectOnGoals(automaton, sought));
        domains.push([...query.goals.keys()]);

        this.ceiling = noBounds(this.query.dimension).fill(0x7fffffff);
        for (const table of tables.filter(table => table !== undefined)) {
            const highest = highestOf(propagateBackward(table), query.dimension);
            highest.forEach((bound, slot) => {
                this.ceiling[slot] = Math.min(this.ceiling[slot], bound);
            });
        }
        tables.forEach((table, coordinate) => {
            const pairsByIndex = table?.rows.map(row => this.pairsBelowCeiling(row)) ?? [];
            if (pairsByIndex.some(pairs => pairs.length > 0)) {
                const byValue = new Map(pairsByIndex.map((pairs, index) => [domains[coordinate][index], pairs]));
                this.lowered.push({ coordinate, byValue });
            }
        });
    }

    at(state: ArrayLike<number>, bounds: LuBounds): LuBounds {
        bounds.set(this.ceiling);
        for (const { coordinate, byValue } of this.lowered) {
            const pairs = byValue.get(state[coordinate])!;
            for (let index = 0; index < pairs.length; index += 2) {
                bounds[pairs[index]] = Math.min(bounds[pairs[index]], pairs[index + 1]);
            }
        }
        // The zero clock has L = U = 0.
        bounds[0] = 0;
        bounds[1] = 0;
        return bounds;
    }

    private pairsBelowCeiling(row: LuBounds): number[] {
        return [...row].flatMap((bound, slot) => (bound < this.ceiling[slot] ? [slot, bound] : []));
    }

    private projectOnVariable(
        variable: number,
        domain: readonly number[],
        uses: readonly ClockUse[],
        isTestedBy: (use: number) => boolean
    ): BoundsGraph | undefined {
        const graph = emptyGraph(domain.length, this.query.dimension);
        const indexOf = new Map(domain.map((value, index) => [value, index]));
        const everyValue = [...domain.keys()];
        const anywhere = noBounds(this.query.dimension);
        let work = 0;
        for (let index = 0; index < uses.length && work <= MAX_PROJECTED_STEPS; index++) {
            const use = uses[index];
            const required = requiredValue(use.condition, variable);
            let sources = everyValue;
            if (required !== undefined) {
                sources = indexOf.has(required) ? [indexOf.get(required)!] : [];
            } else if (isTestedBy(index)) {
                sources = everyValue.filter(from => mayHold(use.condition, variable, domain[from]));
            }
            if (sources === everyValue) {
                coverConstraints(anywhere, use.guard, this.unit);
            } else {
                sources.forEach(from => coverConstraints(graph.rows[from], use.guard, this.unit));
                work += required === undefined ? domain.length : 0;
            }
            const assignment = use.assignments.find(candidate => candidate.variable === variable);
            if (assignment || copiesAClock(use)) {
                const assigned = assignment && (assignment.copies ? everyValue : [indexOf.get(assignment.value)!]);
                for (const from of sources) {
                    const targets = assigned ?? [from];
                    targets.forEach(to => graph.stepsInto[to].push({ from, copies: use.copies }));
                    work += targets.length;
                }
            }
        }
        graph.rows.forEach(row => coverBounds(row, anywhere, []));
        return work <= MAX_PROJECTED_STEPS ? graph : undefined;
    }

    private projectOnGoals(automaton: readonly ClockUse[], sought: boolean | undefined): BoundsGraph {
        const graph = emptyGraph(this.query.goals.length, this.query.dimension);
        const ofAutomaton = noBounds(this.query.dimension);
        automaton.forEach(use => coverConstraints(ofAutomaton, use.guard, this.unit));
        const transitionCopies = [[], ...automaton.filter(copiesAClock).map(use => use.copies)];
        for (const { id, body } of this.query.goals) {
            if (body.tier >= Tier.Local) {
                coverBounds(graph.rows[id], ofAutomaton, []);
            }
            for (const term of allSubterms(body)) {
                if (term.kind === 'clock') {
                    coverConstraints(graph.rows[id], [asGuard(fixedConstraintOf(term), sought)], this.unit);
                } else if (term.kind === 'jump') {
                    graph.stepsInto[term.target.id].push({ from: id, copies: term.update.copies });
                } else if (term.kind === 'act') {
                    transitionCopies.forEach(copies => graph.stepsInto[term.target.id].push({ from: id, copies }));
                    // The target's invariant is tested even if its goal reads no clock.
                    coverBounds(graph.rows[term.target.id], ofAutomaton, []);
                }
            }
        }
        return graph;
    }
}

function automatonUses({ model }: Query): ClockUse[] {
    const invariants = model.invariants.map(({ condition, constraints }) => ({
        condition,
        guard: constraints,
        assignments: [],
        copies: []
    }));
    return [...model.transitions, ...invariants];
}
