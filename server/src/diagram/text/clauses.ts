import type { TextRange } from '../../language/common/problems.js';
import { layoutAfter } from '../../language/network/syntax/layout-comment.js';
import type { DiagramText, LabelKind, Labels } from '../../protocol/diagram.js';
import { plainTextIn, type Tokens } from './tokens.js';

// Reads the graph of a template, from `state` to its closing brace. It passes over whatever it does not understand.

/** In the grammar's order. */
export const CLAUSE_WORDS = ['state', 'branchpoint', 'commit', 'urgent', 'init', 'trans'] as const;
export type ClauseWord = (typeof CLAUSE_WORDS)[number];

/** The word before each label of an edge, in the grammar's order. */
export const LABEL_WORDS: ReadonlyMap<LabelKind, string> = new Map([
    ['select', 'select'],
    ['guard', 'guard'],
    ['sync', 'sync'],
    ['update', 'assign'],
    ['weight', 'probability']
]);
const KINDS = new Map([...LABEL_WORDS].map(([kind, word]) => [word, kind]));

export interface Name extends TextRange {
    readonly text: string;
}

/** A label in braces. For an edge, its range goes from its word to its `;`. */
export interface Statement extends TextRange {
    readonly label: DiagramText;
    readonly isClosed?: boolean;
}

/** A location, an edge, or the name in a mark. Its range takes in the comments that hold its layout and its note. */
export interface Item extends TextRange {
    /** For an edge, its target. */
    readonly name: Name;
    /** An edge without one has that of the edge before it. */
    readonly source?: Name;
    readonly arrow?: Name;
    readonly braces?: TextRange;
    readonly statements: Labels<Statement>;
    readonly codeEnd: number;
    readonly layout?: ReturnType<typeof layoutAfter>;
    /** Its `comments` label. */
    readonly note?: Statement;
    /** The `,` or `;` after it. */
    separator?: TextRange;
}

export interface Clause extends TextRange {
    readonly word: ClauseWord;
    readonly items: readonly Item[];
}

type Body = Pick<Item, 'braces' | 'statements'>;

const NOTE = /([ \t]*)\/\*(?!@\s+(?:[a-z]+\s+)?-?\d+,)([^]*?)\*\//y;

export function isClauseWord(word: string): word is ClauseWord {
    return (CLAUSE_WORDS as readonly string[]).includes(word);
}

export class ClauseReader {
    readonly clauses: Clause[] = [];
    /** The next token. At the end, it is the template's closing brace, if there is one. */
    index: number;
    private readonly words: readonly string[];

    constructor(
        private readonly tokens: Tokens,
        first: number,
        private readonly limit: number
    ) {
        this.words = tokens.words;
        this.index = first;
        while (!this.isAtEnd()) {
            if (this.beginsClause()) {
                this.readClause(this.words[this.index] as ClauseWord);
            } else {
                this.skip();
            }
        }
    }

    private isAtEnd(): boolean {
        const { index, words, tokens } = this;
        const beginsSystem = words[index] === 'system' && tokens.isName(index + 1);
        return index >= this.limit || beginsSystem || (words[index] === '}' && words[index + 1] !== ',');
    }

    /** Old models have locations called `branchpoint`. */
    private beginsClause(): boolean {
        const word = this.words[this.index];
        return isClauseWord(word) && (word !== 'branchpoint' || this.tokens.isName(this.index + 1));
    }

    private isArrow(index: number): boolean {
        return this.words[index] === '->' || this.words[index] === '-u->';
    }

    private beginsEdge(index: number): boolean {
        const arrow = this.tokens.isName(index) ? index + 1 : index;
        return this.isArrow(arrow) && this.tokens.isName(arrow + 1);
    }

    private skip(): void {
        if (this.words[this.index] === '{') {
            this.readBraces(() => ({}));
        } else {
            this.index++;
        }
    }

    private readClause(word: ClauseWord): void {
        const { tokens, words } = this;
        const items: Item[] = [];
        const first = this.index++;
        while (!this.isAtEnd() && !this.beginsClause()) {
            const token = words[this.index];
            if (token === ',' || token === ';') {
                if (items.length > 0) {
                    items.at(-1)!.separator ??= tokens.range(this.index);
                }
                this.index++;
                if (token === ';' && !(word === 'trans' && this.beginsEdge(this.index))) {
                    break;
                }
            } else if (word === 'trans' ? this.beginsEdge(this.index) : tokens.isName(this.index)) {
                items.push(word === 'trans' ? this.readEdge() : this.readLocation());
            } else {
                this.skip();
            }
        }
        const end = Math.max(tokens.end(this.index - 1), items.at(-1)?.end ?? 0);
        this.clauses.push({ word, items, offset: tokens.offset(first), end });
    }

    private takeName(): Name {
        const index = this.index++;
        return { text: this.words[index], offset: this.tokens.offset(index), end: this.tokens.end(index) };
    }

    private readLocation(): Item {
        const name = this.takeName();
        const body = this.readBraces((opener, closer) => {
            const semicolon = this.tokens.find(opener, closer, index => this.words[index] === ';');
            const statement = (label: DiagramText): Statement => ({ label, ...label.range });
            const invariant = statement(this.tokens.between(opener, semicolon));
            return semicolon < closer
                ? { invariant, rate: statement(this.tokens.between(semicolon, closer)) }
                : { invariant };
        });
        return this.item(body, name);
    }

    private readEdge(): Item {
        const { tokens, words } = this;
        const source = this.isArrow(this.index) ? undefined : this.takeName();
        const [arrow, target] = [this.takeName(), this.takeName()];
        const body = this.readBraces((opener, closer) => {
            const statements: Labels<Statement> = {};
            let first = opener + 1;
            while (first < closer) {
                const last = tokens.find(first, closer, index => words[index] === ';');
                const kind = KINDS.get(words[first]);
                const label = tokens.between(first, last);
                const isClosed = last < closer;
                if (kind) {
                    const end = isClosed ? tokens.end(last) : label.range.end;
                    statements[kind] ??= { label, isClosed, offset: tokens.offset(first), end };
                }
                first = last + 1;
            }
            return statements;
        });
        return this.item(body, target, source, arrow);
    }

    /** Braces that are never closed end before the next item or clause. */
    private readBraces(read: (opener: number, closer: number) => Labels<Statement>): Body {
        const { tokens, words, limit, index: opener } = this;
        if (words[opener] !== '{') {
            return { statements: {} };
        }
        const brace = tokens.find(opener + 1, limit, index => words[index] === '{' || words[index] === '}');
        const beginsItem = (index: number): boolean =>
            this.isArrow(opener - 2) ? this.beginsEdge(index) : [',', ';', '{'].includes(words[index + 1]);
        const endsAt = (index: number): boolean =>
            (words[index] === ',' && beginsItem(index + 1)) ||
            (words[index] === ';' && isClauseWord(words[index + 1]) && tokens.isName(index + 2));
        const isClosed = brace < limit && words[brace] === '}';
        const closer = isClosed ? brace : tokens.find(opener + 1, brace, endsAt);
        this.index = isClosed ? closer + 1 : closer;
        return { braces: tokens.range(opener, this.index - 1), statements: read(opener, closer) };
    }

    private item({ braces, statements }: Body, name: Name, source?: Name, arrow?: Name): Item {
        const { text } = this.tokens;
        const codeEnd = (braces ?? name).end;
        const layout = layoutAfter(text, codeEnd);
        const note = noteAfter(text, layout?.range.end ?? codeEnd);
        const { offset } = source ?? arrow ?? name;
        const end = note?.end ?? layout?.range.end ?? codeEnd;
        return { offset, end, name, source, arrow, braces, statements, codeEnd, layout, note };
    }
}

function noteAfter(text: string, from: number): Statement | undefined {
    NOTE.lastIndex = from;
    const match = NOTE.exec(text);
    if (!match) {
        return undefined;
    }
    const [offset, end] = [from + match[1].length, from + match[0].length];
    return { offset, end, label: plainTextIn(text, offset + '/*'.length, end - '*/'.length) };
}
