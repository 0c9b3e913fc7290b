import { isError, problem, type Problem, type ProblemCode, type TextRange } from '../language/common/problems.js';
import type { Origin } from '../language/network/source.js';

export type Target = 'pes' | 'uppaal';

/** What every format is brought to, and from which both targets are written. */
export interface PortableModel {
    /** In UPPAAL's textual notation, with its layout in comments. */
    readonly network: string;
    readonly queries: readonly PortableQuery[];
}

export interface PortableQuery {
    readonly name?: string;
    /** On one line, without comments. It is empty for a heading, and for what survives only as a comment. */
    readonly formula: string;
    /** It states the intended verdict, if the source does. */
    readonly comment: string;
    /** Whether the source can check it. Then the result must, too. */
    readonly isSound: boolean;
    /** Set for TChecker's `#labels=a:b`. */
    readonly labels?: readonly string[];
}

export interface Note {
    readonly problem: Problem;
    readonly origin: Origin;
}

/** The refusals and warnings of one conversion. */
export class Notes {
    readonly all: Note[] = [];

    get hasRefusal(): boolean {
        return this.all.some(note => isError(note.problem));
    }

    add(code: ProblemCode, origin: Origin, range: TextRange, message: string): void {
        this.all.push({ problem: problem(code, range, message), origin });
    }

    refuse(origin: Origin, range: TextRange, message: string): void {
        this.add('unsupported', origin, range, message);
    }
}

export function remark(comment: string): PortableQuery {
    return { formula: '', comment, isSound: false };
}
