// A certificate for a flat automaton may name swaps of its processes, and then lists one state for all its images.
//
// The swaps are not trusted. Each must map the transitions and the invariants onto themselves, and leave the body of
// every goal the same. It then maps runs to runs, and every approximation of a fixpoint onto itself. So a goal holds in
// a state, at some rank, exactly if it does in the state's image.
import type { ClockConstraint, Condition, Update } from '../model/automaton.js';
import type { Model } from '../model/model.js';
import type { Swap } from './certificate.js';
import type { Claim, Term } from './claim.js';
import type { Control } from './expressions.js';
import { Propositions, type Proposition } from './propositions.js';
import { Refusal } from './refusal.js';
import type { Zone } from './zones.js';

const NO_SWAP: Swap = { variables: [], clocks: [], values: [] };

export class Symmetry {
    /** Throws a `Refusal` unless each swap is a symmetry. */
    constructor(
        private readonly swaps: readonly Swap[],
        model: Model,
        private readonly claim: Claim,
        private readonly spend: (units: number) => void
    ) {
        const propositions = new Propositions(spend);
        const meaningAfter = (swap: Swap): string => new Renamer(swap, propositions).meaningOf(model, claim);
        const meaning = model.network ? undefined : meaningAfter(NO_SWAP);
        const isPermutation = (images: readonly number[], count: number): boolean =>
            images.length === count && images.every((image, number) => images[image] === number);
        for (const swap of swaps) {
            const isWellFormed =
                isPermutation(swap.variables, model.controls.length) &&
                isPermutation(swap.clocks, model.clocks.length) &&
                swap.clocks[0] === 0;
            if (!isWellFormed || meaning === undefined || meaningAfter(swap) !== meaning) {
                throw new Refusal('proof', 'a swap of processes changes the model or the property');
            }
        }
    }

    /** An image of the state. Any would be right; one that no swap makes smaller keeps the certificate short. */
    imageOf(control: Control, zone: Zone): [Control, Zone] {
        let least: [Control, Zone] = [control, zone];
        for (let index = 0; index < this.swaps.length; index++) {
            const swap = this.swaps[index];
            const image = swap.variables.map(source => valueAfter(swap, source, least[0][source]));
            const order = compare(image, least[0]);
            const swapped = order <= 0 ? this.zoneAfter(swap, least[1]) : least[1];
            if ((order || compare(swapped, least[1])) < 0) {
                least = [image, swapped];
                // As in sorting by insertion, the swap before this one may help again.
                index = Math.max(-1, index - 2);
            }
        }
        return least;
    }

    private zoneAfter({ clocks }: Swap, zone: Zone): Zone {
        const size = this.claim.dimension;
        const image = zone.slice();
        this.spend(1);
        for (let i = 0; i < size; i++) {
            for (let j = 0; j < size; j++) {
                image[i * size + j] = zone[(clocks[i] ?? i) * size + (clocks[j] ?? j)];
            }
        }
        return image;
    }
}

function valuesSwappedIn({ values }: Swap, variable: number): readonly number[] {
    return values.find(([owner]) => owner === variable)?.slice(1) ?? [];
}

function valueAfter({ values }: Swap, variable: number, value: number): number {
    const entry = values.find(([owner]) => owner === variable);
    return value === entry?.[1] ? entry[2] : value === entry?.[2] ? entry[1] : value;
}

function compare(first: readonly number[], second: readonly number[]): number {
    const at = first.findIndex((value, index) => value !== second[index]);
    return at < 0 ? 0 : first[at] - second[at];
}

/** Writes parts of a model as they are after a swap, so that equal results have equal meanings. */
class Renamer {
    constructor(
        private readonly swap: Swap,
        private readonly propositions: Propositions
    ) {}

    meaningOf({ transitions, invariants }: Model, { goals }: Claim): string {
        const asSet = (members: string[]): string[] => [...new Set(members)].sort();
        const all = (constraints: readonly ClockConstraint[]): string[] =>
            asSet(constraints.map(constraint => this.constraint(constraint)));
        return JSON.stringify([
            asSet(transitions.map(each => `${this.condition(each.condition)} ${all(each.guard)} ${this.update(each)}`)),
            asSet(invariants.map(each => `${this.condition(each.condition)} ${all(each.constraints)}`)),
            goals.map(({ body }) => this.term(body))
        ]);
    }

    private term(term: Term): Proposition {
        const { propositions } = this;
        switch (term.kind) {
            case 'junction':
                return propositions.junction(
                    term.every,
                    term.operands.map(operand => this.term(operand))
                );
            case 'atom': {
                const { atom, holds } = term;
                const plain =
                    atom.kind === 'constraint'
                        ? propositions.atom(this.constraint(atom.constraint))
                        : this.condition(atom as Condition);
                return holds ? plain : propositions.not(plain);
            }
            case 'waitsForEver':
                return propositions.atom(`waits ${term.holds}`);
            case 'delay':
                return propositions.atom(
                    `delay ${term.every} ${this.term(term.operand)} ${term.relative && this.term(term.relative)}`
                );
            case 'action':
                return propositions.atom(`action ${term.every} ${this.term(term.operand)}`);
            case 'update':
                return propositions.atom(`update ${this.update(term.update)} ${this.term(term.operand)}`);
            case 'goal':
                return propositions.atom(`goal ${term.goal.number}`);
        }
    }

    private condition(condition: Condition): Proposition {
        const { propositions, swap } = this;
        if (condition.kind === 'and' || condition.kind === 'or') {
            const operands = condition.operands.map(operand => this.condition(operand));
            return propositions.junction(condition.kind === 'and', operands);
        }
        if (condition.kind !== 'test') {
            throw new Refusal('proof', 'processes can be swapped only in a flat automaton');
        }
        const { variable, op, value } = condition;
        const renamed = (shown: string): Proposition =>
            propositions.atom(`${this.variable(variable)} ${shown} ${valueAfter(swap, variable, value)}`);
        if (op === '==' || op === '!=') {
            return op === '==' ? renamed('==') : propositions.not(renamed('=='));
        }
        // Swapping values does not keep their order, so such a test matches none of the model's.
        return renamed(`${op}${valuesSwappedIn(swap, variable)}`);
    }

    private update({ assignments, copies }: Update): string {
        const { swap } = this;
        const settings = assignments.map(({ variable, value, copies: isCopy }) => {
            if (!isCopy) {
                return `${this.variable(variable)} = ${valueAfter(swap, variable, value)}`;
            }
            const isAlike = `${valuesSwappedIn(swap, variable)}` === `${valuesSwappedIn(swap, value)}`;
            return `${this.variable(variable)} copies ${this.variable(value)} ${isAlike}`;
        });
        const resets = copies.map(
            ({ clock, source, offset }) => `${this.clock(clock)} = ${this.clock(source)} + ${offset}`
        );
        return `${[...settings, ...resets].sort()}`;
    }

    private constraint({ clock, minus, op, bound }: ClockConstraint): string {
        return `${this.clock(clock)} - ${this.clock(minus)} ${op} ${bound}`;
    }

    private variable(number: number): string {
        return `v${this.swap.variables[number] ?? number}`;
    }

    private clock(number: number): string {
        return `x${this.swap.clocks[number] ?? number}`;
    }
}
