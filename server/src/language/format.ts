import type { Analysis } from './analysis.js';
import type { LineMap } from './line-map.js';
import type { TextRange } from './problems.js';
import { rangeOf } from './symbols.js';
import type { Syntax } from './syntax/parser.js';
import { scan, type Token } from './syntax/scanner.js';
import { BINARY_OPERATORS, CLOSER_OF, CLOSERS, endsOperand, isSectionKind } from './syntax/vocabulary.js';

const INDENT = '  ';

/**
 * The text with regular white space, or undefined if it has syntax errors. Each section, equation, invariant and
 * transition begins a line. Other line breaks are the author's and stay, as does one blank line in a row.
 * A line is not broken if that would part an equation from the `// expect:` above it.
 */
export function formatText(analysis: Analysis): string | undefined {
    const { syntax, draft, hasSyntaxErrors } = analysis;
    if (hasSyntaxErrors) {
        return undefined;
    }
    const itemStarts = new Set([...draft.invariants, ...draft.transitions].map(item => item.span.offset));
    const layout = new Layout(syntax, itemStarts, unbreakableLines(analysis));
    const tagged = (kind: string, ranges: readonly TextRange[]): Token[] => ranges.map(({ offset, end }) => ({ kind, offset, end }));
    for (const piece of [...syntax.tokens, ...tagged('comment', syntax.comments), ...tagged('deferred', syntax.deferred)].sort((a, b) => a.offset - b.offset)) {
        (piece.kind === 'deferred' ? scan(syntax.lines.text, piece, false).tokens : [piece]).forEach(token => layout.add(token));
    }
    return layout.finish();
}

/** The lines on which an equation with an expectation follows other tokens. */
function unbreakableLines({ syntax: { tokens, lines }, symbols, draft }: Analysis): Set<number> {
    const expecting = symbols.byKind.predicate.filter(({ index }) => draft.equations[index].expected);
    const starts = new Set(expecting.map(({ node }) => rangeOf(node).offset));
    const sharesLine = ({ offset }: Token, index: number): boolean =>
        starts.has(offset) && lines.lineAt(tokens[index - 1].offset) === lines.lineAt(offset);
    return new Set(tokens.filter(sharesLine).map(({ offset }) => lines.lineAt(offset)));
}

class Layout {
    private readonly lines: LineMap;
    private readonly text: string;
    private readonly lineEnd: string;
    private readonly finished: string[] = [];
    private line: string[] = [];
    /** Comments on lines of their own, which are indented like the token after them. */
    private comments: Token[] = [];
    private end = -1;
    private previous = '';
    private beforePrevious = '';
    private section = '';
    /** For each open bracket, the indentation of the line that opened it. */
    private readonly open: number[] = [];
    private indentation = 0;

    constructor({ lines }: Syntax, private readonly itemStarts: ReadonlySet<number>, private readonly unbreakable: ReadonlySet<number>) {
        this.lines = lines;
        this.text = lines.text;
        this.lineEnd = lines.lineEnd;
    }

    add(token: Token): void {
        const { kind } = token;
        if (token.offset < this.end) {
            return;
        }
        if (kind === 'comment') {
            if (this.comments.length > 0 || this.end < 0 || this.breaksBefore(token) > 0) {
                this.comments.push(token);
            } else {
                this.write(token, ' ');
            }
            return;
        }
        const endsEquations = kind === '}' && this.section === 'EQUATIONS' && this.open.length === 1;
        const isItem = kind === 'BLOCK' || this.itemStarts.has(token.offset);
        const indentation = isSectionKind(kind) ? 0 : isItem ? 1 : CLOSERS.includes(kind) ? this.open.at(-1)! : this.continuation();
        const afterComment = this.comments.length > 0 || /^\/[/*]/.test(this.line.at(-1) ?? '');
        const hadOwnLineComments = this.flushComments(isSectionKind(kind) ? 0 : CLOSERS.includes(kind) ? indentation + 1 : indentation);
        const beginsLine = (isSectionKind(kind) || isItem || (endsEquations && this.previous !== '{')) && !hadOwnLineComments;
        if ((beginsLine && !this.unbreakable.has(this.lines.lineAt(token.offset))) || this.end < 0 || this.breaksBefore(token) > 0) {
            this.breakLine(token, indentation);
        } else {
            this.write(token, beginsLine || afterComment || this.needsSpace(kind) ? ' ' : '');
        }
        this.section = isSectionKind(kind) ? kind : this.section;
        if (CLOSER_OF[kind]) {
            this.open.push(this.indentation);
        } else if (CLOSERS.includes(kind)) {
            this.open.pop();
        }
        // A minus with no operand before it is a sign.
        [this.beforePrevious, this.previous] = [this.previous, kind === '-' && (!endsOperand(this.previous) || this.beforePrevious === '#define') ? 'sign' : kind];
    }

    finish(): string {
        this.flushComments(0);
        return [...this.finished, this.line.join('')].join(this.lineEnd) + (this.end < 0 ? '' : this.lineEnd);
    }

    private continuation(): number {
        const hasItems = ['EQUATIONS', 'INVARIANT', 'TRANSITIONS'].includes(this.section) && this.previous !== ':';
        return Math.max(hasItems ? 2 : this.previous === ':' && this.section === 'EQUATIONS' && this.open.length === 0 ? 0 : 1, (this.open.at(-1) ?? -1) + 1);
    }

    private needsSpace(kind: string): boolean {
        const { previous } = this;
        if ([',', ';', ':', ...CLOSERS].includes(kind) || ['!', 'sign'].includes(previous) || CLOSER_OF[previous]) {
            return false;
        }
        if (kind === '->' || previous === '->') {
            return this.section !== 'TRANSITIONS' || this.open.length > 0;
        }
        if (CLOSER_OF[kind] || kind === '\\rel') {
            return [',', ':', ...BINARY_OPERATORS].includes(previous) || this.beforePrevious === '#define';
        }
        return true;
    }

    private flushComments(indentation: number): boolean {
        const { comments } = this;
        this.comments = [];
        comments.forEach((comment, index) => index === 0 || this.breaksBefore(comment) > 0 ? this.breakLine(comment, indentation) : this.write(comment, ' '));
        return comments.length > 0;
    }

    private breaksBefore({ offset }: Token): number {
        return offset === this.end ? 0 : this.text.slice(Math.max(0, this.end), offset).match(/\r\n?|\n/g)?.length ?? 0;
    }

    private breakLine(token: Token, indentation: number): void {
        if (this.end >= 0) {
            this.finished.push(this.line.join(''), ...this.breaksBefore(token) > 1 ? [''] : []);
        }
        this.line = [];
        this.indentation = indentation;
        this.write(token, INDENT.repeat(indentation));
    }

    private write({ kind, offset, end }: Token, gap: string): void {
        const written = this.text.slice(offset, end);
        this.line.push(gap, kind === '#define' ? written.replace(/\s+/, '') : kind === 'comment' ? written.trimEnd() : written);
        this.end = end;
    }
}
