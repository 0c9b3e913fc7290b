import type { Token } from './scanner.js';
import { CLOSER_OF, CLOSERS } from '../../common/brackets.js';
import { isSectionKind, type SectionKind } from './vocabulary.js';

/** Where a place in the token list lies. Ranges are token indices, and their ends are exclusive. */
export interface Context {
    readonly section: SectionKind | undefined;
    readonly sectionStart: number;
    readonly sectionEnd: number;
    /** The equation or transition, or else the whole section. */
    readonly itemStart: number;
    readonly itemEnd: number;
    /** The indices of the brackets that are open here, outermost first. */
    readonly open: readonly number[];
}

/** The context of the gap before token `index`. It needs no syntax tree, so it also serves in broken text. */
export function contextAt(tokens: readonly Token[], index: number): Context {
    const lastBefore = (from: number, matches: (kind: string) => boolean): number => {
        let found = index - 1;
        while (found >= from && !matches(tokens[found].kind)) {
            found--;
        }
        return found;
    };
    const firstAfter = (to: number, matches: (kind: string) => boolean): number => {
        let found = index;
        while (found < to && !matches(tokens[found].kind)) {
            found++;
        }
        return found;
    };
    const keyword = lastBefore(0, isSectionKind);
    const section = keyword < 0 ? undefined : (tokens[keyword].kind as SectionKind);
    const sectionStart = Math.max(0, keyword);
    const sectionEnd = firstAfter(tokens.length, isSectionKind);
    let itemStart = sectionStart;
    let itemEnd = sectionEnd;
    if (section === 'TRANSITIONS') {
        itemStart = lastBefore(sectionStart + 2, kind => kind === ';') + 1;
        itemEnd = Math.min(sectionEnd, firstAfter(sectionEnd, kind => kind === ';') + 1);
    } else if (section === 'EQUATIONS') {
        itemStart = Math.max(
            sectionStart,
            lastBefore(sectionStart, kind => kind === 'BLOCK')
        );
        itemEnd = firstAfter(sectionEnd, kind => kind === 'BLOCK');
    }
    const open: number[] = [];
    for (let next = section === 'TRANSITIONS' ? itemStart : sectionStart; next < index; next++) {
        if (CLOSER_OF[tokens[next].kind]) {
            open.push(next);
        } else if (CLOSERS.includes(tokens[next].kind)) {
            open.pop();
        } else if (tokens[next].kind === 'BLOCK') {
            // A new equation closes every bracket but the section's own.
            open.length = Math.min(open.length, 1);
        }
    }
    return { section, sectionStart, sectionEnd, itemStart, itemEnd, open };
}
