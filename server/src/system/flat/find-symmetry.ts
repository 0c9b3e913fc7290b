import type { Transition } from '../../model/automaton.js';
import { stronglyConnected } from '../../model/components.js';
import { valueDomains } from '../../model/domains.js';
import { formulaUpdates } from '../../query/constants.js';
import { Tier, type Query, type Term } from '../../query/terms.js';
import type { Process, ProcessGroup } from '../reductions.js';
import { guessProcesses, NAMING_SCHEMES } from './guess-processes.js';
import { ShapeTable, SwappedShapes } from './shapes.js';

export interface FoundSymmetry {
    readonly groups: readonly ProcessGroup[];
    readonly transitionOrbits: readonly number[];
}

/** Hundreds of processes that all differ would otherwise be compared in pairs. */
const MAX_GROUPS_TRIED = 8;

type Representative = (variable: number, value: number) => number;

/**
 * Groups of interchangeable processes. Each member is proved to swap with the first of its group, and such swaps
 * generate every order of the group.
 */
export function findSymmetry(query: Query, representative: Representative, tick: () => void): FoundSymmetry | undefined {
    let prover: SwapProver | undefined;
    const tried = new Set<string>();
    for (const scheme of NAMING_SCHEMES) {
        const naming = JSON.stringify([...query.model.clocks, ...query.model.controls.map(control => control.name)].map(name => scheme.exec(name)?.[0]));
        const groups: Process[][] = [];
        for (const candidates of tried.has(naming) ? [] : guessProcesses(query.model, scheme, representative)) {
            const proved: Process[][] = [];
            prover ??= new SwapProver(query, representative, tick);
            for (const process of candidates) {
                const group = proved.slice(-MAX_GROUPS_TRIED).find(([first]) => prover!.prove(first, process));
                if (group) {
                    group.push(process);
                } else {
                    proved.push([process]);
                }
            }
            groups.push(...proved.filter(group => group.length > 1));
        }
        tried.add(naming);
        if (groups.length > 0) {
            return { groups, transitionOrbits: prover!.transitionOrbits() };
        }
    }
    return undefined;
}

interface TransitionIndex {
    readonly shapes: number[];
    readonly byShape: Map<number, number>;
    /** By control variable, one transition that sets it. */
    readonly setters: Map<number, Transition>;
}

class SwapProver {
    private readonly table = new ShapeTable();
    private readonly written: SwappedShapes;
    /** A swap must leave each of these alone, so that a run can follow the formula as it is written. */
    private readonly fixedTerms: Term[];
    private readonly domains: number[][];
    private index: TransitionIndex | undefined;
    /** For each proved swap, the transition that it turns each transition into. */
    private readonly images: number[][] = [];

    constructor(private readonly query: Query, private readonly representative: Representative, private readonly tick: () => void) {
        this.written = new SwappedShapes(this.table, representative);
        this.fixedTerms = [...query.goals.map(goal => goal.body), ...query.terms.filter(term => term.tier > Tier.Plain)];
        this.domains = valueDomains(query.model, formulaUpdates(query));
    }

    /** Whether the swap preserves the formula, the initial states, the invariants and the transitions. */
    prove(a: Process, b: Process): boolean {
        this.tick();
        const { model } = this.query;
        const swapped = new SwappedShapes(this.table, this.representative, [a, b]);
        const keepsSet = (shapesOf: (shapes: SwappedShapes) => number[]): boolean =>
            this.table.ofSet('all', shapesOf(swapped)) === this.table.ofSet('all', shapesOf(this.written));
        return a.variables.every((variable, part) => this.domains[variable].join() === this.domains[b.variables[part]].join())
            && [...a.ids, ...b.ids].every(({ variable, value }) => this.domains[variable].includes(value))
            && this.fixedTerms.every(term => swapped.term(term) === this.written.term(term))
            // Most wrong guesses fail here already, which spares them a look at the whole model.
            && b.variables.flatMap(variable => this.transitions.setters.get(variable) ?? []).every(setter => this.transitions.byShape.has(swapped.transition(setter)))
            && keepsSet(shapes => model.controls.map(({ initial }, variable) => shapes.assignment({ variable, value: initial, copies: false })))
            && keepsSet(shapes => model.initially.map(constraint => shapes.constraint(constraint)))
            && keepsSet(shapes => model.invariants.flatMap(invariant => shapes.invariant(invariant)))
            && this.keepsTransitions(swapped);
    }

    transitionOrbits(): number[] {
        const { shapes, byShape } = this.transitions;
        const orbits: number[] = [];
        stronglyConnected(shapes.length, shapes.keys(), index => this.images.map(image => image[index]))
            .forEach((members, orbit) => members.forEach(member => { orbits[member] = orbit; }));
        return shapes.map(shape => orbits[byShape.get(shape)!]);
    }

    private get transitions(): TransitionIndex {
        if (!this.index) {
            const { transitions } = this.query.model;
            const shapes = transitions.map(transition => this.written.transition(transition));
            const setters = new Map<number, Transition>();
            transitions.forEach(transition => transition.assignments.forEach(({ variable }) => setters.set(variable, transition)));
            this.index = { shapes, byShape: new Map(shapes.map((shape, index) => [shape, index])), setters };
        }
        return this.index;
    }

    private keepsTransitions(swapped: SwappedShapes): boolean {
        const image: number[] = [];
        for (const transition of this.query.model.transitions) {
            const index = this.transitions.byShape.get(swapped.transition(transition));
            if (index === undefined) {
                return false;
            }
            if (image.push(index) % 1024 === 0) {
                this.tick();
            }
        }
        this.images.push(image);
        return true;
    }
}
