import { mayHold, requiredValue, testsOf } from '../../model/conditions.js';
import { valueDomains } from '../../model/domains.js';
import { formulaUpdates } from '../../query/formula-updates.js';
import { allSubterms, Tier, type Query } from '../../query/terms.js';
import { asGuard, formulaUses, hasRealCopy, type ClockUse } from './formula-uses.js';
import {
    emptyProjection,
    emptyRow,
    NO_BOUND,
    raise,
    raiseTo,
    settle,
    type LuAnalysis,
    type LuBounds,
    type Projection
} from './lu-bounds.js';
import { fixedConstraintOf } from '../flat/fixed-constraint.js';

/** Past this many steps in its projection, a variable is left out of the analysis. */
const MAX_PROJECTED_STEPS = 2_000_000;

/**
 * A flat automaton is too large to unfold, so each control variable, and the goal, is analysed alone.
 * Each gives valid limits, and so does their minimum.
 */
export class FlatLuAnalysis implements LuAnalysis {
    private readonly ceiling: LuBounds;
    /** By coordinate and value, the (slot, limit) pairs that lie below the ceiling. */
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

        this.ceiling = emptyRow(this.query.dimension).fill(0x7fffffff);
        for (const rows of tables.map(table => table && settle(table))) {
            this.ceiling.forEach((limit, slot) => {
                this.ceiling[slot] = rows
                    ? Math.min(
                          limit,
                          rows.reduce((most, row) => Math.max(most, row[slot]), NO_BOUND)
                      )
                    : limit;
            });
        }
        tables.forEach((table, coordinate) => {
            const pairs =
                table?.rows.map(row =>
                    [...row].flatMap((limit, slot) => (limit < this.ceiling[slot] ? [slot, limit] : []))
                ) ?? [];
            if (pairs.some(pair => pair.length > 0)) {
                this.lowered.push({
                    coordinate,
                    byValue: new Map(pairs.map((pair, index) => [domains[coordinate][index], pair]))
                });
            }
        });
    }

    at(location: ArrayLike<number>, limits: LuBounds): LuBounds {
        limits.set(this.ceiling);
        for (const { coordinate, byValue } of this.lowered) {
            const pairs = byValue.get(location[coordinate])!;
            for (let index = 0; index < pairs.length; index += 2) {
                limits[pairs[index]] = Math.min(limits[pairs[index]], pairs[index + 1]);
            }
        }
        limits[0] = limits[1] = 0;
        return limits;
    }

    private projectOnVariable(
        variable: number,
        domain: readonly number[],
        uses: readonly ClockUse[],
        isTestedBy: (use: number) => boolean
    ): Projection | undefined {
        const projection = emptyProjection(domain.length, this.query.dimension);
        const indexOf = new Map(domain.map((value, index) => [value, index]));
        const everyValue = [...domain.keys()];
        const anywhere = emptyRow(this.query.dimension);
        let work = 0;
        for (let index = 0; index < uses.length && work <= MAX_PROJECTED_STEPS; index++) {
            const use = uses[index];
            const required = requiredValue(use.condition, variable);
            const sources =
                required !== undefined
                    ? indexOf.has(required)
                        ? [indexOf.get(required)!]
                        : []
                    : isTestedBy(index)
                      ? everyValue.filter(from => mayHold(use.condition, variable, domain[from]))
                      : everyValue;
            if (sources === everyValue) {
                raise(anywhere, use.guard, this.unit);
            } else {
                sources.forEach(from => raise(projection.rows[from], use.guard, this.unit));
                work += required === undefined ? domain.length : 0;
            }
            const assignment = use.assignments.find(candidate => candidate.variable === variable);
            if (assignment || hasRealCopy(use)) {
                for (const from of sources) {
                    const targets = !assignment
                        ? [from]
                        : assignment.copies
                          ? everyValue
                          : [indexOf.get(assignment.value)!];
                    targets.forEach(to => projection.stepsInto[to].push({ from, copies: use.copies }));
                    work += targets.length;
                }
            }
        }
        projection.rows.forEach(row => raiseTo(row, anywhere, []));
        return work <= MAX_PROJECTED_STEPS ? projection : undefined;
    }

    private projectOnGoals(automaton: readonly ClockUse[], sought: boolean | undefined): Projection {
        const projection = emptyProjection(this.query.goals.length, this.query.dimension);
        const ofAutomaton = emptyRow(this.query.dimension);
        automaton.forEach(use => raise(ofAutomaton, use.guard, this.unit));
        const transitionCopies = [[], ...automaton.filter(hasRealCopy).map(use => use.copies)];
        for (const { id, body } of this.query.goals) {
            if (body.tier >= Tier.Local) {
                raiseTo(projection.rows[id], ofAutomaton, []);
            }
            for (const term of allSubterms(body)) {
                if (term.kind === 'clock') {
                    raise(projection.rows[id], [asGuard(fixedConstraintOf(term), sought)], this.unit);
                } else if (term.kind === 'jump') {
                    projection.stepsInto[term.target.id].push({ from: id, copies: term.update.copies });
                } else if (term.kind === 'act') {
                    transitionCopies.forEach(copies => projection.stepsInto[term.target.id].push({ from: id, copies }));
                    // The target's invariant is tested even if its goal reads no clock.
                    raiseTo(projection.rows[term.target.id], ofAutomaton, []);
                }
            }
        }
        return projection;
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
