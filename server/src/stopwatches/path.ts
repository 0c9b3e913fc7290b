import type { JumpTerm } from '../query/terms.js';
import type { Action } from '../system/action.js';
import type { DifferenceBound } from '../zones/bounds.js';

/** One thing that a path does to the clocks, or demands of them. Bounds count in the time unit of the zones. */
export type PathItem =
    | { readonly kind: 'test'; readonly bounds: readonly DifferenceBound[] }
    /** The invariant is to hold after it. */
    | { readonly kind: 'delay'; readonly stopped: readonly number[]; readonly invariant: readonly DifferenceBound[] }
    /** Its guard is a test before it. */
    | { readonly kind: 'action'; readonly action: Action }
    | { readonly kind: 'jump'; readonly term: JumpTerm };

/** A run from the initial state whose delays are not yet chosen. Paths share their beginnings. */
export interface Path {
    readonly before: Path | undefined;
    readonly last: PathItem;
    /** Set once it is known to have no timing. */
    isImpossible?: boolean;
}

/** All its beginnings, from the shortest to the path itself. */
export function prefixesOf(path: Path | undefined): Path[] {
    const prefixes: Path[] = [];
    for (let prefix = path; prefix; prefix = prefix.before) {
        prefixes.push(prefix);
    }
    return prefixes.reverse();
}

export function isKnownImpossible(path: Path | undefined): boolean {
    let prefix = path;
    while (prefix && !prefix.isImpossible) {
        prefix = prefix.before;
    }
    return prefix !== undefined;
}
