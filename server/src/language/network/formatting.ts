import { AstUtils, type AstNode } from 'langium';
import type { TextRange } from '../common/problems.js';
import type { TokenWriter } from '../common/token-writer.js';
import { rangeOf } from '../common/node-range.js';
import { CLOSER_OF, CLOSERS } from '../common/brackets.js';
import * as ast from './generated/ast.js';
import type { NetworkSyntax, Parsed } from './syntax/parse.js';
import type { NetworkToken } from './syntax/tokens.js';

// The formatter's rules for networks and for the formulas about them.

/** The kinds of token that a `(` follows with no space, and then those that a `[` does. */
const APPLIED = new Set(['ID', 'FUNCTION_NAME', 'ACT', 'FAIR', 'SHORTHAND', 'time', ']']);
const INDEXED = new Set([...APPLIED, 'REL', 'int', 'scalar', ')', '}', 'NUMBER', 'true', 'false']);

/** Each template, system line and edge begins a line, as do the parts of a template that has edges. */
export function layOutNetwork(syntax: NetworkSyntax, writer: TokenWriter): void {
    new Formatter(syntax, writer, 0).run();
}

export function layOutFormula(syntax: Parsed<ast.Formula>, writer: TokenWriter): void {
    new Formatter(syntax, writer, 2).run();
}

/** A comment, or else the text up to one or to the end of its line. */
const PARTS_OF_QUERIES = /\/\/[^\r\n]*|\/\*[^]*?\*\/|(\S(?:(?:(?!\/[/*])[^\r\n])*(?!\/[/*])\S)?)/g;

/** Only indents each line, since a query may have errors, and a line break ends it. `range` includes the braces. */
export function layOutQueries(text: string, { offset, end }: TextRange, writer: TokenWriter): void {
    const place = (from: number, to: number, indentation: number, beginsLine: boolean): void =>
        writer.place({ offset: from, end: to }, { indentation, beginsLine, needsSpace: true, closes: to === end });
    place(offset, offset + 1, 0, false);
    let previous: string | undefined;
    for (const { 1: part, index } of text.slice(offset + 1, end - 1).matchAll(PARTS_OF_QUERIES)) {
        if (part) {
            const from = offset + 1 + index;
            place(from, from + part.length, previous?.endsWith('\\') ? 2 : 1, previous === undefined);
            previous = part;
        }
    }
    place(end - 1, end, 0, previous !== undefined);
}

interface Bracket {
    /** That of the line which opened it. */
    readonly indentation: number;
    /** Whether it holds declarations or statements, whose later lines are indented further. */
    readonly isBlock: boolean;
    readonly isPadded: boolean;
}

/** Notes from the tree what each token's role is, by its offset, and then places the tokens in order. */
class Formatter {
    private readonly open: Bracket[] = [];
    private readonly beginsLine = new Set<number>();
    private readonly joinsPrevious = new Set<number>();
    private readonly prefixes = new Set<number>();
    private readonly listBraces = new Set<number>();
    /** For the body of an `if` or a loop, the first token of the statement that it belongs to. */
    private readonly heads = new Map<number, number>();
    private readonly indentations = new Map<number, number>();
    private readonly indexAt: ReadonlyMap<number, number>;
    private lastClosed: Bracket | undefined;

    constructor(
        private readonly syntax: Parsed<AstNode>,
        private readonly writer: TokenWriter,
        private readonly minIndentation: number
    ) {
        this.indexAt = new Map(syntax.tokens.map((token, index) => [token.offset, index]));
        if (syntax.tree) {
            AstUtils.streamAst(syntax.tree).forEach(node => this.note(node));
        }
    }

    run(): void {
        const { writer } = this;
        const { tokens } = this.syntax;
        tokens.forEach((token, index) => {
            const previous = tokens[index - 1];
            const closes = CLOSERS.includes(token.text);
            const indentation = Math.max(
                this.minIndentation,
                closes ? (this.open.at(-1)?.indentation ?? 0) : this.indentationOf(token, previous)
            );
            const needsSpace = !previous || this.needsSpace(previous, token);
            writer.place(token, { indentation, closes, needsSpace, beginsLine: this.beginsLine.has(token.offset) });
            this.indentations.set(token.offset, writer.indentation);
            if (closes) {
                this.lastClosed = this.open.pop();
            } else if (CLOSER_OF[token.text]) {
                const isPadded = token.kind === '{';
                const header = isPadded && previous?.kind === ')' ? this.lastClosed!.indentation : writer.indentation;
                this.open.push({
                    indentation: header,
                    isPadded,
                    isBlock: isPadded && !this.listBraces.has(token.offset)
                });
            }
        });
    }

    private note(node: AstNode): void {
        if (!node.$cstNode) {
            return;
        }
        const { offset, end } = rangeOf(node);
        if (ast.isNetwork(node) && node.items.length > 0) {
            this.beginsLine.add(this.neighbour(offset, 1)).add(end - 1);
        } else if (ast.isTemplate(node)) {
            this.noteTemplate(node);
        } else if (ast.isSystem(node) || (ast.isEdge(node) && node.$containerIndex! > 0)) {
            this.beginsLine.add(offset);
        } else if (ast.isPrefix(node) && node.operator !== 'not') {
            this.prefixes.add(offset);
        } else if (ast.isPostfix(node) || ast.isSync(node)) {
            this.joinsPrevious.add(rangeOf(node, ast.isSync(node) ? 'direction' : 'operator').offset);
        } else if (ast.isParameter(node) && node.isReference) {
            this.joinsPrevious.add(rangeOf(node, 'name').offset);
        } else if (ast.isEntry(node) && node.field) {
            this.joinsPrevious.add(this.neighbour(offset, 1));
        } else if (ast.isRow(node)) {
            this.listBraces.add(offset);
        }
        if (ast.isStatement(node) && !ast.isBlock(node.$container) && !ast.isRoutine(node.$container)) {
            this.heads.set(offset, rangeOf(node.$container!).offset);
        }
        if (ast.isIf(node)) {
            node.branches
                .slice(1)
                .forEach(branch => this.heads.set(this.neighbour(rangeOf(branch).offset, -2), offset));
            if (node.otherwise) {
                this.heads.set(this.neighbour(rangeOf(node.otherwise).offset, -1), offset);
            }
        }
    }

    private noteTemplate(node: ast.Template): void {
        const { offset, end } = rangeOf(node);
        this.beginsLine.add(offset);
        if (node.edges.length > 0) {
            const keywords = [node.locations[0], node.initial, node.edges[0]].map(first =>
                this.neighbour(rangeOf(first).offset, -1)
            );
            const declarations = node.declarations.slice(0, 1).map(first => rangeOf(first).offset);
            [...declarations, ...keywords, end - 1].forEach(start => this.beginsLine.add(start));
        }
    }

    private neighbour(offset: number, distance: number): number {
        return this.syntax.tokens[this.indexAt.get(offset)! + distance].offset;
    }

    private indentationOf(token: NetworkToken, previous: NetworkToken | undefined): number {
        const head = this.heads.get(token.offset);
        if (head !== undefined) {
            return this.indentations.get(head)! + Number(token.text !== 'else' && token.kind !== '{');
        }
        const bracket = this.open.at(-1);
        const continues = bracket?.isBlock && ![';', '{', '}'].includes(previous!.kind) && token.kind !== '{';
        return bracket ? bracket.indentation + 1 + Number(continues) : 0;
    }

    private needsSpace(previous: NetworkToken, { kind, text, offset }: NetworkToken): boolean {
        if (this.prefixes.has(previous.offset)) {
            // Two signs must not become `--`.
            return /^[-+]/.test(text) && previous.text !== '!';
        }
        if (kind === '}' && this.open.at(-1)?.isPadded) {
            return previous.kind !== '{' || previous.end < offset;
        }
        // A location with a rate and no invariant, as in `idle { ; 2 }`.
        if (kind === ';' && previous.kind === '{') {
            return true;
        }
        if (this.joinsPrevious.has(offset) || [',', ';', '.', 'REL', ...CLOSERS].includes(kind)) {
            return false;
        }
        if (['(', '[', '.', 'FORMULA_BRACE'].includes(previous.kind)) {
            return false;
        }
        return kind === '('
            ? !APPLIED.has(previous.kind)
            : !((kind === '[' || kind === 'FORMULA_BRACE') && INDEXED.has(previous.kind));
    }
}
