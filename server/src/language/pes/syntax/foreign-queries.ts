import { at, problem, replaceWith, type Problem, type TextEdit } from '../../common/problems.js';
import { MAX_PROBLEMS_OF_A_KIND } from '../../common/select-problems.js';
import type { Token } from './scanner.js';
import { CLOSER_OF, CLOSERS } from '../../common/brackets.js';
import { COMPARISONS, startsOperand } from './vocabulary.js';

const QUANTIFIERS = new Map([
    ['A[]', { operator: '\\AG', meaning: 'a always holds' }],
    ['E<>', { operator: '\\EF', meaning: 'a can be reached' }],
    ['A<>', { operator: '\\AF', meaning: 'a is inevitable' }],
    ['E[]', { operator: '\\EG', meaning: 'a always holds on some run' }]
]);

/**
 * Reports UPPAAL's `A[] a`, `E<> a`, `A<> a`, `E[] a` and `a --> b` in equations, with fixes that keep their meaning.
 * In the tokens that it returns, a quantifier has become `!`, which also needs no brackets and so causes no further error.
 */
export function readForeignQueries(text: string, tokens: readonly Token[], problems: Problem[]): Token[] {
    return new ForeignQueries(text, tokens, problems).read();
}

class ForeignQueries {
    private reported = 0;

    constructor(
        private readonly text: string,
        private readonly tokens: readonly Token[],
        private readonly problems: Problem[]
    ) {}

    read(): Token[] {
        const { tokens } = this;
        const result: Token[] = [];
        let inEquations = false;
        for (let index = 0; index < tokens.length; index++) {
            if (tokens[index].kind === 'ID' && this.kindAt(index + 1) === ':') {
                inEquations = /^equations$/i.test(this.textAt(index));
            }
            const isSearching = inEquations && this.reported < MAX_PROBLEMS_OF_A_KIND;
            const operand = isSearching ? this.operandOfQuantifier(index) : undefined;
            if (operand !== undefined) {
                result.push(this.reportQuantifier(index, operand));
                index = operand - 1;
                continue;
            }
            if (isSearching && this.textAt(index) === '-->') {
                this.reportLeadsTo(index);
            }
            result.push(tokens[index]);
        }
        return result;
    }

    private kindAt(index: number): string {
        return this.tokens[index]?.kind ?? '';
    }

    private textAt(index: number): string {
        const token = this.tokens[index];
        return token ? this.text.slice(token.offset, token.end) : '';
    }

    /** Where the operand begins, if a quantifier stands here. `A[]` alone is a predicate, and `E <> 1` means `E != 1`. */
    private operandOfQuantifier(index: number): number | undefined {
        if (!['A', 'E'].includes(this.textAt(index))) {
            return undefined;
        }
        const isBox = this.kindAt(index + 1) === '[' && this.kindAt(index + 2) === ']';
        const isJoined =
            this.tokens[index].end === this.tokens[index + 1]?.offset && this.kindAt(index + 2) !== 'NUMBER';
        const isDiamond = this.textAt(index + 1) === '<>' && (isJoined || COMPARISONS.includes(this.kindAt(index + 3)));
        const operand = index + (isBox ? 3 : 2);
        return (isBox || isDiamond) && startsOperand(this.kindAt(operand)) && !this.endsFormula(operand)
            ? operand
            : undefined;
    }

    private endsFormula(index: number): boolean {
        return ['', ',', ';', '#define'].includes(this.kindAt(index)) || this.kindAt(index + 1) === ':';
    }

    /** The indices of the tokens outside brackets, from `from` to one end of the formula. A group counts as its far bracket. */
    private outerTokens(from: number, step: 1 | -1): number[] {
        const outer: number[] = [];
        for (let index = from, depth = 0; this.tokens[index] && this.kindAt(index + 1) !== ':'; index += step) {
            const kind = this.kindAt(index);
            const isDefinition = kind === '=' && /^[mn]u$/.test(this.textAt(index - 2));
            if (CLOSER_OF[kind]) {
                depth += step;
            } else if (CLOSERS.includes(kind)) {
                depth -= step;
            }
            if (depth < 0 || (depth === 0 && (isDefinition || this.endsFormula(index)))) {
                break;
            }
            if (depth === 0) {
                outer.push(index);
            }
        }
        return outer;
    }

    private reportQuantifier(index: number, operand: number): Token {
        const { tokens } = this;
        const range = { offset: tokens[index].offset, end: tokens[operand - 1].end };
        const written = this.textAt(index) + (operand - index === 3 ? '[]' : '<>');
        const { operator, meaning } = QUANTIFIERS.get(written)!;
        const outer = this.outerTokens(operand, 1);
        const hasParentheses = outer.length === 1 && this.kindAt(operand) === '(';
        const edits = hasParentheses
            ? [this.replaceUpTo(range.offset, operand, operator)]
            : [
                  this.replaceUpTo(range.offset, operand, `${operator}(`),
                  { ...at(tokens[outer.at(-1) ?? operand].end), text: ')' }
              ];
        const message = `'${written}' is not an operator of PES. For "${meaning}", write ${operator}(a).`;
        this.report(problem('misspelling', range, message, { title: `Change to ${operator}(…)`, edits }));
        return { kind: '!', ...range };
    }

    private reportLeadsTo(index: number): void {
        const { tokens } = this;
        const arrow = tokens[index];
        const before = this.outerTokens(index - 1, -1);
        const after = this.outerTokens(index + 1, 1);
        const message =
            `'-->' is not an operator of PES. For "a leads to b", write \\AG(a -> \\AF(b)).` +
            ' A plain \'->\' only means "implies", in one state.';
        if (before.length === 0 || after.length === 0) {
            this.report(problem('misspelling', arrow, message));
            return;
        }
        const needsGroup = before.some(
            outer => this.kindAt(outer) === '->' || /^impl(y|ies)$/i.test(this.textAt(outer))
        );
        const edits = [
            { ...at(tokens[before.at(-1)!].offset), text: needsGroup ? '\\AG((' : '\\AG(' },
            ...(needsGroup ? [{ ...at(tokens[index - 1].end), text: ')' }] : []),
            this.replaceUpTo(arrow.offset, index + 1, '-> \\AF('),
            { ...at(tokens[after.at(-1)!].end), text: '))' }
        ];
        const implies = replaceWith(arrow, '->', 'Change to \'->\', which only means "implies"');
        this.report(problem('misspelling', arrow, message, { title: 'Change to \\AG(… -> \\AF(…))', edits }, implies));
    }

    /** Replaces an operator, and the blanks between it and its operand. */
    private replaceUpTo(offset: number, operand: number, text: string): TextEdit {
        const { end } = this.tokens[operand - 1];
        const next = this.tokens[operand];
        return { offset, end: /^ *$/.test(this.text.slice(end, next.offset)) ? next.offset : end, text };
    }

    /** Takes the place of what the scanner, which sees no context, said of `-->` or `<>`. */
    private report(found: Problem): void {
        const earlier = this.problems.findIndex(({ end }) => end === found.end);
        this.problems[earlier < 0 ? this.problems.length : earlier] = found;
        this.reported++;
    }
}
