import type { ControlVariable } from '../../../model/automaton.js';
import { allExpressions, type Expression } from '../../../model/expression.js';
import { tally } from '../../../model/heap-tally.js';
import { Machine, takesSteps, type Code } from './machine.js';
import type { Program } from './memory.js';

/** A test of fewer rounds and calls is worked out as fast as it is looked up. */
const MIN_STEPS = 6;
/** A test is remembered only after it has been that costly so often, so small checks pay nothing. */
const WARM_UP = 32;
/** A test whose misses outnumber its hits by this many is worked out plainly again. */
const MAX_DEBT = 2000;
const MAX_NODES = 1 << 19;
const NODE_BYTES = 100;

const UNKNOWN = -1;
const RESULT = -2;

/** Stands for the values read so far. They decide which cell is read next, or else the result. */
class Node {
    /** The cell that is read next, or `RESULT` at a leaf, or `UNKNOWN` until a test has come this far. */
    cell = UNKNOWN;
    /** The value that leads to `next`, or the result. */
    value = 0;
    next: Node | undefined = undefined;
    others: Map<number, Node> | undefined = undefined;

    after(value: number): Node | undefined {
        return value === this.value ? this.next : this.others?.get(value);
    }
}

/**
 * Remembers what costly tests gave, each in a decision tree over the cells that it read. A function that searches a
 * large array mostly reads the same few cells, with the same values, in a great many states.
 */
export class TestMemo {
    /** A second machine, which reports each cell that it reads. */
    private watched: Machine | undefined;
    private readonly roots: Node[] = [];
    private nodeCount = 0;
    private peakCount = 0;
    /** In the order of their first reading. */
    private readonly cellsRead: number[] = [];
    private readonly isRead: Uint8Array;

    constructor(
        private readonly machine: Machine,
        private readonly controls: readonly ControlVariable[],
        private readonly program: Program
    ) {
        this.isRead = new Uint8Array(controls.length);
    }

    /** For an expression with no side effect. A fault is not remembered, and is thrown each time. */
    compile(test: Expression): Code {
        const plain = this.machine.compile(test);
        if (![...allExpressions([test])].some(takesSteps)) {
            return plain;
        }
        let costlyRuns = 0;
        let code: Code = state => {
            const result = plain(state);
            if (this.machine.steps >= MIN_STEPS) {
                costlyRuns++;
                if (costlyRuns === WARM_UP) {
                    code = this.remembering(test, () => {
                        code = plain;
                    });
                }
            }
            return result;
        };
        return state => code(state);
    }

    private remembering(test: Expression, giveUp: () => void): Code {
        this.watched ??= new Machine(this.controls, this.program, cell => this.noteRead(cell));
        const watchedCode = this.watched.compile(test);
        const tree = this.roots.push(new Node()) - 1;
        let debt = 0;
        return state => {
            let node: Node | undefined = this.roots[tree];
            while (node && node.cell >= 0) {
                node = node.after(state[node.cell]);
            }
            if (node?.cell === RESULT) {
                debt = Math.max(debt - 1, -MAX_DEBT);
                return node.value;
            }
            debt++;
            if (debt === MAX_DEBT) {
                giveUp();
            }
            for (const cell of this.cellsRead.splice(0)) {
                this.isRead[cell] = 0;
            }
            const result = watchedCode(state);
            this.record(tree, state, result);
            return result;
        };
    }

    private noteRead(cell: number): void {
        if (this.isRead[cell] === 0) {
            this.isRead[cell] = 1;
            this.cellsRead.push(cell);
        }
    }

    private record(tree: number, state: Int32Array, result: number): void {
        if (this.nodeCount > MAX_NODES) {
            for (const index of this.roots.keys()) {
                this.roots[index] = new Node();
            }
            this.nodeCount = 0;
        }
        let node = this.roots[tree];
        for (const cell of this.cellsRead) {
            node.cell = cell;
            node = node.after(state[cell]) ?? this.grow(node, state[cell]);
        }
        node.cell = RESULT;
        node.value = result;
    }

    private grow(parent: Node, value: number): Node {
        const child = new Node();
        if (parent.next) {
            parent.others ??= new Map();
            parent.others.set(value, child);
        } else {
            parent.value = value;
            parent.next = child;
        }
        this.nodeCount++;
        if (this.nodeCount > this.peakCount) {
            this.peakCount++;
            tally(NODE_BYTES);
        }
        return child;
    }
}
