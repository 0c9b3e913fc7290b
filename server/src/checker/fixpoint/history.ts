import { tally } from '../../model/heap-tally.js';
import type { GraphNode } from '../space/graph.js';
import type { Truth } from './truth.js';

/** One iteration of a fixpoint from its starting value until it is stable. Inner fixpoints have many. */
export interface Pass {
    readonly greatest: boolean;
    /** The round in which it was stable. */
    end: number;
}

interface Entry {
    readonly round: number;
    readonly truth: Truth;
    readonly pass: Pass;
}

const ENTRY_BYTES = 100;

/** Every value that each node has had, by round. It tells a run how to make progress instead of going round in circles. */
export class History {
    round: number = 0;
    private readonly entries = new Map<GraphNode, Entry[]>();

    record(node: GraphNode, truth: Truth, pass: Pass): void {
        if (!this.entries.has(node)) {
            this.entries.set(node, []);
        }
        tally(ENTRY_BYTES);
        this.entries.get(node)!.push({ round: this.round, truth, pass });
    }

    /** The rounds in which the node got a value. */
    roundsOf(node: GraphNode): number[] {
        return this.entries.get(node)?.map(({ round }) => round) ?? [];
    }

    /** Undefined for a node that was never solved. */
    truthAt(node: GraphNode, round: number): Truth | undefined {
        return this.entries.get(node)?.findLast(entry => entry.round <= round)?.truth;
    }

    /**
     * A state has `value` at this node in `round`. This gives the round whose values at the successors show why.
     *
     * If the fixpoint starts from that value (true for a greatest, false for a least), a run may stay in it for ever,
     * and the stable result serves. Otherwise it is the round before the state first got the value. That number falls
     * with each step, so a run that follows it comes to an end.
     */
    justifyingRound(node: GraphNode, round: number, value: boolean, holdsIn: (truth: Truth) => boolean): number {
        const entries = this.entries.get(node)!;
        const { pass } = entries.findLast(entry => entry.round <= round)!;
        if (pass.greatest === value) {
            return pass.end;
        }
        const first = entries.find(entry => entry.pass === pass && holdsIn(entry.truth))!;
        return first.round - 1;
    }
}
