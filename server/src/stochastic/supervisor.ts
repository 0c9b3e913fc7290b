// Keeps a random run to a controller's strategy. The race goes on as usual, but a controllable action fires only where
// a rule allows it, and where the strategy may wait no longer, it takes one of those. Once the goal of its game is
// reached, the run is free.

import { edgesOf } from '../concrete/firings.js';
import { constraintsOfZones, controlOf } from '../concrete/strategy-zones.js';
import type { Strategy } from '../concrete/strategy.js';
import type { ClockConstraint } from '../model/automaton.js';
import type { Model } from '../model/model.js';
import { RuntimeFault } from '../model/runtime-fault.js';
import type { Span } from '../model/span.js';
import type { CompiledEdge } from '../stepper/compile/compiled-network.js';
import type { Stepper } from '../stepper/stepper.js';
import { isUncontrollable } from '../system/action-sets.js';

type Zones = readonly (readonly ClockConstraint[])[];

interface Entry {
    readonly won: Zones;
    readonly waits: Zones;
    readonly moves: readonly { readonly edges: readonly number[]; readonly zones: Zones }[];
}

/** The delays that lead into a zone. An open end lies a few tolerances inside the true one. */
interface Stretch {
    readonly from: number;
    readonly to: number;
}

/** In tolerances: how far inside a strict bound a moment has to be, and how far inside it the strategy acts if it can. */
const STRICTNESS = 2;
const MARGIN = 10_000;

export class Supervisor {
    /** The delay after which the controller has to act. */
    due: number = Infinity;
    /** While it is set, only the controller may act. */
    isDue: boolean = false;
    private readonly entries: ReadonlyMap<string, Entry>;
    /** The cells that the strategy reads. */
    private readonly cells: readonly number[];
    /** Undefined once the run is free. */
    private entry: Entry | undefined;
    private isFree = false;
    private winsAfter = Infinity;

    /** The strategy is for `exactPart`, whose variables and clocks are among those of the stepper's model. */
    constructor(
        private readonly stepper: Stepper,
        exactPart: Model,
        strategy: Strategy,
        private readonly span: Span
    ) {
        const { model } = stepper;
        const heeded = [...exactPart.controls.keys()].filter(variable => !exactPart.controls[variable].isUnheeded);
        const cellByName = new Map(model.controls.map(({ name }, cell) => [name, cell]));
        this.cells = heeded.map(variable => cellByName.get(exactPart.controls[variable].name)!);
        this.entries = new Map(
            strategy.states.map(state => {
                const control = controlOf(exactPart, state);
                const waits = state.rules.flatMap(({ action, zones }) =>
                    action === 'wait' ? constraintsOfZones(model, zones) : []
                );
                const moves = state.rules.flatMap(({ action, zones }) =>
                    action === 'wait' ? [] : [{ edges: edgesOf(action), zones: constraintsOfZones(model, zones) }]
                );
                return [
                    heeded.map(variable => control[variable]).join(),
                    { won: constraintsOfZones(model, state.won), waits, moves }
                ];
            })
        );
    }

    restart(): void {
        this.isDue = false;
        this.isFree = false;
    }

    /** Looks the present state up, and sets `due`. */
    atState(): void {
        const { cells, tolerance } = this.stepper.valuation;
        this.due = Infinity;
        this.entry = this.isFree ? undefined : this.entries.get(this.cells.map(cell => cells[cell]).join());
        if (this.isFree) {
            return;
        }
        if (!this.entry) {
            const cause =
                "A branchpoint may have taken a way that the strategy counts on choosing: mark its edges as the environment's.";
            throw new RuntimeFault(
                this.span,
                `A random run has come to a state that the strategy does not know. ${cause}`
            );
        }
        const gap = 4 * STRICTNESS * tolerance;
        let end = 0;
        for (const { from, to } of this.stretchesOf(this.entry.waits).sort((a, b) => a.from - b.from)) {
            end = from <= end + gap ? Math.max(end, to) : end;
        }
        const isAtEnd = ({ from, to }: Stretch): boolean => from <= end + gap && to >= end - gap;
        this.winsAfter = Math.min(...this.stretchesOf(this.entry.won).map(({ from }) => from));
        if (this.winsAfter > end + gap) {
            const chances = this.entry.moves.flatMap(({ zones }) => this.stretchesOf(zones)).filter(isAtEnd);
            this.due = Math.min(...chances.map(stretch => this.momentNear(end, stretch)));
        }
        this.waited(0);
    }

    waited(delay: number): void {
        this.isFree ||= this.winsAfter <= delay;
    }

    /** Whether these edges may fire together now. */
    readonly permits = (team: readonly CompiledEdge[]): boolean => {
        if (this.isFree) {
            return true;
        }
        if (team.some(this.isEnvironments)) {
            return !this.isDue;
        }
        const isTeam = (edges: readonly number[]): boolean =>
            edges.length === team.length && team.every(({ numbers }) => numbers.some(edge => edges.includes(edge)));
        return this.entry!.moves.some(
            ({ edges, zones }) => isTeam(edges) && this.stretchesOf(zones).some(({ from }) => from === 0)
        );
    };

    /** Whether the strategy times all that the process can do here, so that its location needs no rate. */
    readonly governs = (process: number): boolean =>
        !this.stepper.actions.locationOf(process).outputs.some(this.isEnvironments);

    private readonly isEnvironments = ({ numbers }: CompiledEdge): boolean =>
        numbers.some(edge => isUncontrollable(this.stepper.model, edge));

    /** `end` if the stretch holds it well, and else a moment a little inside, which leaves room for the next steps. */
    private momentNear(end: number, { from, to }: Stretch): number {
        const { tolerance } = this.stepper.valuation;
        const margin = Math.min(MARGIN * tolerance, Math.max(0, to - from) / 2);
        if (from <= tolerance && end <= tolerance) {
            return 0;
        }
        return Math.max(0, from >= end ? from + margin : Math.min(end, to - margin));
    }

    private stretchesOf(zones: Zones): Stretch[] {
        const { clocks, tolerance } = this.stepper.valuation;
        return zones.flatMap(zone => {
            let from = 0;
            let to = Infinity;
            for (const { clock, minus, op, bound } of zone) {
                const left = bound - (clocks[clock] - clocks[minus]);
                const inset = op === '<' || op === '>' ? STRICTNESS * tolerance : 0;
                const lowest = op.startsWith('<') ? -Infinity : left + inset;
                const highest = op.startsWith('>') ? Infinity : left - inset;
                if (minus === 0) {
                    from = Math.max(from, lowest);
                    to = Math.min(to, highest);
                } else if (lowest > tolerance || highest < -tolerance) {
                    return [];
                }
            }
            return from > to + tolerance ? [] : [{ from: from <= tolerance ? 0 : from, to }];
        });
    }
}
