import { ZERO_CLOCK, type ClockConstraint, type ClockCopy } from '../../model/automaton.js';
import { mayHold, requiredValue, testsOf } from '../../model/conditions.js';
import { valueDomains } from '../../model/domains.js';
import { formulaUpdates } from '../query/constants.js';
import { allSubterms, Tier, type Query } from '../query/terms.js';
import { asGuard, automatonUses, formulaUses, hasRealCopy, type ClockUse } from './clock-uses.js';

export const NO_LIMIT = -1;

/** Past this many steps in its projection, a variable is left out of the analysis. */
const MAX_PROJECTED_STEPS = 2_000_000;

/** For each clock, at 2 * clock its lower limit L and after that its upper limit U. */
type Limits = Int32Array;

/** The system seen through one coordinate of a location: limits by value, and the steps into each value. */
interface Projection {
    readonly rows: Limits[];
    readonly stepsInto: { readonly from: number; readonly copies: readonly ClockCopy[] }[][];
}

/**
 * The largest constants that a clock can still be compared with, from below (L) and from above (U), before its next
 * reset (Behrmann, Bouyer, Fleury and Larsen, "Static Guard Analysis"). A file is one flat automaton too large to
 * unfold, so each control variable, and the goal, is analysed alone. Each gives valid limits, and so does their minimum.
 */
export class ClockLimits {
    private readonly ceiling: Limits;
    /** By coordinate and value, the (slot, limit) pairs that lie below the ceiling. */
    private readonly lowered: { readonly coordinate: number; readonly byValue: Map<number, number[]> }[] = [];

    /** With `sought`, the limits serve a search for that truth value only. */
    constructor(private readonly query: Query, private readonly unit: number, sought: boolean | undefined) {
        const automaton = automatonUses(query);
        const uses = [...automaton, ...formulaUses(query, sought)];
        const domains = valueDomains(query.model, formulaUpdates(query));
        const tested = uses.map(use => testsOf(use.condition));
        const tables = domains.map((domain, variable) =>
            this.projectOnVariable(variable, domain, uses, index => tested[index].some(test => test.variable === variable)));
        tables.push(this.projectOnGoals(automaton, sought));
        domains.push([...query.goals.keys()]);

        this.ceiling = this.emptyRow().fill(0x7fffffff);
        for (const rows of tables.map(table => table && settle(table))) {
            this.ceiling.forEach((limit, slot) => {
                this.ceiling[slot] = rows ? Math.min(limit, rows.reduce((most, row) => Math.max(most, row[slot]), NO_LIMIT)) : limit;
            });
        }
        tables.forEach((table, coordinate) => {
            const pairs = table?.rows.map(row => [...row].flatMap((limit, slot) => limit < this.ceiling[slot] ? [slot, limit] : [])) ?? [];
            if (pairs.some(pair => pair.length > 0)) {
                this.lowered.push({ coordinate, byValue: new Map(pairs.map((pair, index) => [domains[coordinate][index], pair])) });
            }
        });
    }

    /** Writes the limits at a location, which is the control values and then the number of a goal. */
    at(location: ArrayLike<number>, limits: Limits): Limits {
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

    private projectOnVariable(variable: number, domain: readonly number[], uses: readonly ClockUse[], isTestedBy: (use: number) => boolean): Projection | undefined {
        const projection = this.emptyProjection(domain.length);
        const indexOf = new Map(domain.map((value, index) => [value, index]));
        const everyValue = [...domain.keys()];
        const anywhere = this.emptyRow();
        let work = 0;
        for (let index = 0; index < uses.length && work <= MAX_PROJECTED_STEPS; index++) {
            const use = uses[index];
            const required = requiredValue(use.condition, variable);
            const sources = required !== undefined ? (indexOf.has(required) ? [indexOf.get(required)!] : [])
                : isTestedBy(index) ? everyValue.filter(from => mayHold(use.condition, variable, domain[from])) : everyValue;
            if (sources === everyValue) {
                this.raise(anywhere, use.guard);
            } else {
                sources.forEach(from => this.raise(projection.rows[from], use.guard));
                work += required === undefined ? domain.length : 0;
            }
            const assignment = use.assignments.find(candidate => candidate.variable === variable);
            if (assignment || hasRealCopy(use)) {
                for (const from of sources) {
                    const targets = !assignment ? [from] : assignment.copies ? everyValue : [indexOf.get(assignment.value)!];
                    targets.forEach(to => projection.stepsInto[to].push({ from, copies: use.copies }));
                    work += targets.length;
                }
            }
        }
        projection.rows.forEach(row => raiseTo(row, anywhere, []));
        return work <= MAX_PROJECTED_STEPS ? projection : undefined;
    }

    private projectOnGoals(automaton: readonly ClockUse[], sought: boolean | undefined): Projection {
        const projection = this.emptyProjection(this.query.goals.length);
        const ofAutomaton = this.emptyRow();
        automaton.forEach(use => this.raise(ofAutomaton, use.guard));
        const transitionCopies = [[], ...automaton.filter(hasRealCopy).map(use => use.copies)];
        for (const { id, body } of this.query.goals) {
            if (body.tier >= Tier.Local) {
                raiseTo(projection.rows[id], ofAutomaton, []);
            }
            for (const term of allSubterms(body)) {
                if (term.kind === 'clock') {
                    this.raise(projection.rows[id], [asGuard(term.constraint, sought)]);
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

    private raise(row: Limits, guard: readonly ClockConstraint[]): void {
        for (const { clock, minus, op, bound } of guard) {
            const isDifference = minus !== ZERO_CLOCK;
            const limit = (isDifference ? Math.abs(bound) : bound) / this.unit;
            if (isDifference || (op !== '<' && op !== '<=')) {
                row[2 * clock] = Math.max(row[2 * clock], limit);
            }
            if (isDifference || (op !== '>' && op !== '>=')) {
                row[2 * clock + 1] = Math.max(row[2 * clock + 1], limit);
            }
            if (isDifference) {
                this.raise(row, [{ clock: minus, minus: ZERO_CLOCK, op: '==', bound: Math.abs(bound) }]);
            }
        }
    }

    private emptyRow(): Limits {
        return new Int32Array(2 * this.query.dimension).fill(NO_LIMIT);
    }

    private emptyProjection(size: number): Projection {
        return { rows: Array.from({ length: size }, () => this.emptyRow()), stepsInto: Array.from({ length: size }, () => []) };
    }
}

/** Carries limits backward over all steps until none rises. */
function settle({ rows, stepsInto }: Projection): Limits[] {
    const pending = new Set([...rows.keys()].reverse());
    for (const to of pending) {
        pending.delete(to);
        for (const { from, copies } of stepsInto[to]) {
            if (raiseTo(rows[from], rows[to], copies)) {
                pending.add(from);
            }
        }
    }
    return rows;
}

/** Raises the limits before an update to cover those after it, and says whether any rose. */
function raiseTo(before: Limits, after: Limits, copies: readonly ClockCopy[]): boolean {
    let rose = false;
    for (let slot = 2; slot < after.length; slot++) {
        if (after[slot] !== NO_LIMIT) {
            let source = slot >> 1;
            for (const copy of copies) {
                source = copy.clock === slot >> 1 ? copy.source : source;
            }
            const sourceSlot = 2 * source + (slot & 1);
            if (source !== ZERO_CLOCK && after[slot] > before[sourceSlot]) {
                before[sourceSlot] = after[slot];
                rose = true;
            }
        }
    }
    return rose;
}
