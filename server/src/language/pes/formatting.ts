import type { PesReading } from './read-pes.js';
import { layOutFormula, layOutNetwork, layOutQueries } from '../network/formatting.js';
import { TokenWriter } from '../common/token-writer.js';
import { rangeOf } from '../common/node-range.js';
import { scan, type Token } from './syntax/scanner.js';
import { BINARY_OPERATORS, endsOperand, isSectionKind } from './syntax/vocabulary.js';
import { CLOSER_OF, CLOSERS } from '../common/brackets.js';

/**
 * The text with regular white space, or undefined if it has syntax errors. Each section, equation, invariant and
 * transition begins a line. A line is not broken if that would part something from a comment that speaks of it.
 */
export function formatText(reading: PesReading): string | undefined {
    const {
        syntax: { lines, tokens, comments, deferred },
        hasSyntaxErrors
    } = reading;
    if (hasSyntaxErrors) {
        return undefined;
    }
    const writer = new TokenWriter(
        lines,
        comments,
        new Set([...linesWithExpectations(reading), ...linesWithMarks(reading)])
    );
    const layout = new Layout(reading, writer);
    const pieces = [...tokens, ...deferred.map(range => ({ kind: 'deferred', ...range }))].sort(
        (a, b) => a.offset - b.offset
    );
    for (const piece of pieces) {
        const pieceTokens = piece.kind === 'deferred' ? scan(lines.text, piece, false).tokens : [piece];
        pieceTokens.forEach(token => layout.add(token));
    }
    return writer.finish();
}

/** The lines on which an equation with an expectation follows other tokens. */
function linesWithExpectations({ syntax: { tokens, lines }, symbols, draft }: PesReading): number[] {
    const expecting = symbols.byKind.predicate.filter(({ index }) => draft.equations[index].expected);
    const starts = new Set(expecting.map(({ node }) => rangeOf(node).offset));
    const sharesLine = ({ offset }: Token, index: number): boolean =>
        starts.has(offset) && lines.lineAt(tokens[index - 1].end) === lines.lineAt(offset);
    return tokens.filter(sharesLine).map(({ offset }) => lines.lineAt(offset));
}

/** A comment such as `// health: final` is about something on its own line or the next, so those lines stay whole. */
function linesWithMarks({ syntax: { comments, lines } }: PesReading): number[] {
    const marks = comments.filter(({ offset, end }) => /health:/i.test(lines.text.slice(offset, end)));
    return marks.flatMap(({ offset, end }) => [lines.lineAt(offset), lines.lineAt(end), lines.lineAt(end) + 1]);
}

class Layout {
    private previous = '';
    private beforePrevious = '';
    private section = '';
    /** For each open bracket, the indentation of the line that opened it. */
    private readonly open: number[] = [];
    private readonly itemStarts: ReadonlySet<number>;
    /** By the offset of an EMBEDDED token, what writes the tokens inside it. */
    private readonly embedded = new Map<number, () => void>();

    constructor(
        private readonly reading: PesReading,
        private readonly writer: TokenWriter
    ) {
        const { draft, network } = reading;
        const syntax = network?.reading?.syntax;
        this.itemStarts = new Set([...draft.invariants, ...draft.transitions].map(item => item.span.offset));
        network?.formulas.forEach(formula =>
            this.embedded.set(formula.tokens[0].offset, () => layOutFormula(formula, writer))
        );
        if (syntax) {
            this.embedded.set(syntax.tokens[0].offset, () => layOutNetwork(syntax, writer));
        }
        const queries = network?.queriesRange;
        if (queries) {
            this.embedded.set(queries.offset, () => layOutQueries(reading.syntax.lines.text, queries, writer));
        }
    }

    add(token: Token): void {
        const { kind } = token;
        const layOutInside = this.embedded.get(token.offset);
        if (layOutInside) {
            layOutInside();
        } else {
            this.place(token);
        }
        this.section = isSectionKind(kind) ? kind : this.section;
        if (CLOSER_OF[kind]) {
            this.open.push(this.writer.indentation);
        } else if (CLOSERS.includes(kind)) {
            this.open.pop();
        }
        // A minus with no operand before it is a sign.
        const isSign = kind === '-' && (!endsOperand(this.previous) || this.beforePrevious === '#define');
        this.beforePrevious = this.previous;
        this.previous = isSign ? 'sign' : kind;
    }

    private place(token: Token): void {
        const { kind, offset, end } = token;
        const endsEquations = kind === '}' && this.section === 'EQUATIONS' && this.open.length === 1;
        const isItem = kind === 'BLOCK' || this.itemStarts.has(offset);
        const closes = CLOSERS.includes(kind);
        this.writer.place(token, {
            indentation: this.indentationOf(kind, isItem),
            beginsLine: isSectionKind(kind) || isItem || (endsEquations && this.previous !== '{'),
            needsSpace: this.needsSpace(kind),
            closes,
            spelling:
                kind === '#define' ? this.reading.syntax.lines.text.slice(offset, end).replace(/\s+/, '') : undefined
        });
    }

    /** The level of a token, if it begins a line. */
    private indentationOf(kind: string, isItem: boolean): number {
        if (isSectionKind(kind)) {
            return 0;
        }
        if (isItem) {
            return 1;
        }
        const ofOpener = this.open.at(-1);
        if (CLOSERS.includes(kind)) {
            return ofOpener!;
        }
        const followsColon = this.previous === ':';
        if (followsColon && this.section === 'EQUATIONS' && ofOpener === undefined) {
            return 0;
        }
        const continuesItem = ['EQUATIONS', 'INVARIANT', 'TRANSITIONS'].includes(this.section) && !followsColon;
        return Math.max(continuesItem ? 2 : 1, (ofOpener ?? -1) + 1);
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
            return [',', ':', 'DEMAND', ...BINARY_OPERATORS].includes(previous) || this.beforePrevious === '#define';
        }
        return true;
    }
}
