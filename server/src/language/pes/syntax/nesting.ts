import { MAX_NESTING } from '../../../model/limits.js';
import type { Token } from './scanner.js';
import { CLOSER_OF, CLOSERS } from '../../common/brackets.js';
import { isSectionKind } from './vocabulary.js';

/** The index of the first token that is nested beyond the limit, or -1. */
export function findTooDeep(tokens: readonly Token[]): number {
    /** The depth just inside each open bracket. */
    const outer: number[] = [];
    let depth = 0;
    return tokens.findIndex(({ kind }, index) => {
        if (kind === 'BLOCK' || kind === ';' || isSectionKind(kind)) {
            outer.length = 0;
            depth = 0;
        } else if (CLOSER_OF[kind]) {
            // In `!(…)`, the negation and its brackets count as one level.
            depth += Number(tokens[index - 1]?.kind !== '!');
            outer.push(depth);
        } else if (kind === '!' || kind === '-') {
            depth++;
        } else if (!kind.startsWith('\\') && kind !== 'time') {
            if (CLOSERS.includes(kind)) {
                outer.pop();
            }
            depth = outer.at(-1) ?? 0;
        }
        return depth > MAX_NESTING;
    });
}
