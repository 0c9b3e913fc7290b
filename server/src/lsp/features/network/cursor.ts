import { AstUtils, type AstNode } from 'langium';
import * as ast from '../../../language/network/generated/ast.js';
import { rangeOfName, rangeOfNode } from '../../../language/network/ranges.js';
import { membersIn, scopeInside } from '../../../language/network/scopes.js';
import { hasWrittenName } from '../../../language/network/sites.js';
import type { NetworkToken } from '../../../language/network/syntax/tokens.js';
import { CLOSER_OF, CLOSERS } from '../../../language/common/brackets.js';

/** These end with a bracket or a `;` of their own, so that a cursor after their text lies outside them. */
const DELIMITED = new Set([
    'Template',
    'Routine',
    'Variables',
    'Block',
    'Edge',
    'For',
    'Instantiation',
    'Group',
    'Modal',
    'Fair',
    'Evaluation'
]);

/** A place in unfinished text. The tokens before it say what may come, and the tree which names are visible. */
export class Cursor {
    /** The indices of the brackets that are open, outermost first. */
    readonly open: number[] = [];
    /** The innermost node around it. */
    readonly node: AstNode | undefined;

    /** `tokens` are those before it. */
    constructor(
        readonly tokens: readonly NetworkToken[],
        private readonly offset: number,
        root: AstNode | undefined
    ) {
        tokens.forEach(({ text }, index) => {
            if (CLOSER_OF[text] && text.length === 1) {
                this.open.push(index);
            } else if (CLOSERS.includes(text)) {
                this.open.pop();
            }
        });
        this.node = root && this.descend(root);
    }

    /** The text of a token before it, where 1 is the nearest. */
    back(count: number): string {
        return this.tokens.at(-count)?.text ?? '';
    }

    /** The innermost open bracket. */
    get bracket(): string {
        return this.tokens[this.open.at(-1) ?? -1]?.text ?? '';
    }

    /** The index of the innermost open brace, or -1. */
    get brace(): number {
        return this.open.findLast(index => this.tokens[index].text === '{') ?? -1;
    }

    /** The words and symbols since the innermost open brace, without those inside closed brackets. */
    get siblings(): string[] {
        const texts: string[] = [];
        for (
            let index = this.tokens.length - 1, first = this.brace + 1;
            index >= first;
            index = this.openerOf(index) - 1
        ) {
            texts.push(this.tokens[index].text);
        }
        return texts.reverse();
    }

    /** The names that are visible inside a node. With `onlyEarlier`, only those that are declared before the cursor. */
    visibleIn(node: AstNode | undefined, onlyEarlier: boolean): ast.Named[] {
        const all = node
            ? scopeInside(node)
                  .getAllElements()
                  .map(element => element.node as ast.Named)
                  .toArray()
            : [];
        return all.filter(named => hasWrittenName(named) && !(onlyEarlier && rangeOfName(named).offset >= this.offset));
    }

    /** The names before the dot that the cursor follows: `a[1].b.` gives a and b. */
    get path(): string[] {
        const names: string[] = [];
        for (let index = this.tokens.length - 1; this.tokens[index]?.text === '.' && index > 0; index--) {
            index--;
            while (index > 0 && [')', ']'].includes(this.tokens[index].text)) {
                index = Math.max(0, this.openerOf(index) - 1);
            }
            names.unshift(this.tokens[index].text);
        }
        return names;
    }

    membersAmong(visible: readonly ast.Named[]): readonly ast.Named[] {
        return this.path
            .reduce((candidates, name) => membersIn(candidates.find(named => named.name === name)), visible)
            .filter(hasWrittenName);
    }

    /** The bracket that a token closes, or else the token itself. */
    private openerOf(last: number): number {
        for (let index = last, depth = 0; index >= 0; index--) {
            const { text } = this.tokens[index];
            depth += Number(CLOSERS.includes(text)) - Number(['(', '[', '{'].includes(text));
            if (depth <= 0) {
                return index;
            }
        }
        return last;
    }

    private descend(root: AstNode): AstNode {
        const innermostOpen = this.tokens[this.open.at(-1) ?? -1]?.offset ?? -1;
        for (let node = root; ;) {
            const started = AstUtils.streamContents(node)
                .toArray()
                .map(child => ({ child, ...rangeOfNode(child) }))
                .filter(({ offset, end }) => offset < this.offset && offset < end)
                .sort((a, b) => a.offset - b.offset);
            // In a drawing, a mark or the end of an edge has the range of its whole element.
            const last = started.findLast(({ child }) => !ast.isLocationName(child) && !ast.isMark(child));
            if (!last || (DELIMITED.has(last.child.$type) && last.end <= this.offset && innermostOpen < last.offset)) {
                return node;
            }
            node = last.child;
        }
    }
}
