import { IntList } from '../space/int-list.js';

/**
 * Breadth-first subsumes best and finds the shortest runs. Depth-first finds deep ends, and nearest-first finds
 * what needs only a few of many processes.
 */
export type SearchOrder = 'breadth' | 'depth' | 'nearest';

/** The numbers of the states that wait to be expanded. */
export class Frontier {
    size: number = 0;
    private readonly levels: { readonly waiting: IntList; next: number }[] = [];
    private lowest = 0;
    /** Depth-first takes the successors of a state in the order in which they came. */
    private readonly fresh: number[] = [];
    private readonly stack: number[] = [];

    constructor(readonly order: SearchOrder) { }

    /** States of lower `level` go first, unless the order is depth-first. */
    add(state: number, level: number): void {
        this.size++;
        if (this.order === 'depth') {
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
        if (this.order === 'depth') {
            while (this.fresh.length > 0) {
                this.stack.push(this.fresh.pop()!);
            }
            return this.stack.pop()!;
        }
        while (this.levels[this.lowest].next === this.levels[this.lowest].waiting.length) {
            this.lowest++;
        }
        const level = this.levels[this.lowest];
        return level.waiting.get(level.next++);
    }
}
