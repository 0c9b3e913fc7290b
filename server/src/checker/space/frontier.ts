import { IntList } from '../../model/int-list.js';
import { seededRandom } from './random.js';

/**
 * Breadth-first subsumes best and finds the shortest runs. Nearest-first finds what needs only a few of many
 * processes, and depth-first finds loops. Random dives find deep ends, even where one early choice dooms depth-first.
 */
export type SearchOrder = 'breadth' | 'nearest' | 'depth' | 'dives';

/**
 * A state that covers an expanded one goes first, so that its successors overtake the smaller ones that are
 * already waiting. One that covers all clock values goes before even that, since expanding it is never in vain
 * (after Herbreteau and Tran, "Improving Search Order for Reachability Testing in Timed Automata", FORMATS 2015).
 */
export function breadthLevel(coversExpanded: boolean, coversAll: boolean = false): number {
    if (coversAll) {
        return 0;
    }
    return coversExpanded ? 1 : 2;
}

/**
 * Once in so many turns, breadth-first takes a state of the lowest priority. Otherwise the states that go first could
 * keep it from a target that lies near the start.
 */
const FAIR_TURN = 64;

/** The numbers of the states that wait to be expanded. */
export class Frontier {
    size: number = 0;
    private readonly levels: { readonly waiting: IntList; next: number }[] = [];
    private lowest = 0;
    private turns = 0;
    /** Depth-first takes the successors of a state in the order in which they came. */
    private readonly fresh: number[] = [];
    private readonly stack: number[] = [];
    private readonly random = seededRandom(1);

    constructor(readonly order: SearchOrder) {}

    /** States of lower `level` go first, unless the order goes by depth. */
    add(state: number, level: number): void {
        this.size++;
        if (this.order === 'depth' || this.order === 'dives') {
            this.fresh.push(state);
            return;
        }
        while (this.levels.length <= level) {
            this.levels.push({ waiting: new IntList(), next: 0 });
        }
        this.levels[level].waiting.push(state);
        this.lowest = Math.min(this.lowest, level);
    }

    take(): number {
        this.size--;
        if (this.order === 'depth' || this.order === 'dives') {
            const candidates = this.fresh.length || this.stack.length;
            while (this.fresh.length > 0) {
                this.stack.push(this.fresh.pop()!);
            }
            if (this.order === 'dives') {
                const last = this.stack.length - 1;
                const chosen = last - this.random(candidates);
                [this.stack[chosen], this.stack[last]] = [this.stack[last], this.stack[chosen]];
            }
            return this.stack.pop()!;
        }
        while (this.levels[this.lowest].next === this.levels[this.lowest].waiting.length) {
            this.lowest++;
        }
        const last = this.levels[this.levels.length - 1];
        this.turns++;
        const isTurnOfLast =
            this.order === 'breadth' && this.turns % FAIR_TURN === 0 && last.next < last.waiting.length;
        const level = isTurnOfLast ? last : this.levels[this.lowest];
        return level.waiting.get(level.next++);
    }
}
