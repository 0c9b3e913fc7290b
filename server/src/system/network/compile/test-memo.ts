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
const MAX_BYTES = 50 * 2 ** 20;
const PATH_BYTES = 300;
const READ_BYTES = 16;

/** The cells that one evaluation read, from where it parted from an earlier one, and its result. */
interface Path {
    /** Each cell with its value. The values so far decide which cell is read next. */
    readonly reads: readonly number[];
    readonly result: number;
    /** By the index of a cell in `reads`, and then by the other value that it had, the paths that part there. */
    readonly forks: (Map<number, Path> | undefined)[];
}

/**
 * Remembers what costly tests gave, each in a decision tree over the cells that it read. A function that searches a
 * large array mostly reads the same few cells, with the same values, in a great many states.
 */
export class TestMemo {
    /** A second machine, which reports each cell that it reads. */
    private watched: Machine | undefined;
    private readonly roots: (Path | undefined)[] = [];
    private bytes = 0;
    private peakBytes = 0;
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
        const tree = this.roots.push(undefined) - 1;
        let debt = 0;
        return state => {
            const known = lookUp(this.roots[tree], state);
            if (known) {
                debt = Math.max(debt - 1, -MAX_DEBT);
                return known.result;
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
        if (this.bytes > MAX_BYTES) {
            this.roots.fill(undefined);
            this.bytes = 0;
        }
        let path = this.roots[tree];
        if (!path) {
            this.roots[tree] = this.pathFrom(0, state, result);
        }
        for (let shared = 0; path;) {
            const at = firstMismatch(path, state);
            const value = state[path.reads[at]];
            const fork: Map<number, Path> = path.forks[at] ?? new Map();
            path.forks[at] = fork;
            shared += at / 2 + 1;
            path = fork.get(value);
            if (!path) {
                fork.set(value, this.pathFrom(shared, state, result));
            }
        }
    }

    private pathFrom(firstRead: number, state: Int32Array, result: number): Path {
        const reads: number[] = [];
        for (const cell of this.cellsRead.slice(firstRead)) {
            reads.push(cell, state[cell]);
        }
        this.bytes += PATH_BYTES + READ_BYTES * reads.length;
        tally(Math.max(0, this.bytes - this.peakBytes));
        this.peakBytes = Math.max(this.peakBytes, this.bytes);
        return { reads, result, forks: reads.map(() => undefined) };
    }
}

/** The index in `reads` of the first cell that has another value now, or else their length. */
function firstMismatch({ reads }: Path, state: Int32Array): number {
    let at = 0;
    while (at < reads.length && state[reads[at]] === reads[at + 1]) {
        at += 2;
    }
    return at;
}

function lookUp(root: Path | undefined, state: Int32Array): Path | undefined {
    let path = root;
    while (path) {
        const at = firstMismatch(path, state);
        if (at === path.reads.length) {
            return path;
        }
        path = path.forks[at]?.get(state[path.reads[at]]);
    }
    return undefined;
}
