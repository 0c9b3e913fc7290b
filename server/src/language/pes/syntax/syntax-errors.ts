// Turns the place where the parser stopped into a message. Each method of `Diagnosis` knows one family of mistakes,
// and the first that recognises the tokens around the place explains them.

import type { LineMap } from '../../common/line-map.js';
import { at, insertAt, problem, quote, replaceWith, type Problem } from '../../common/problems.js';
import type { Context } from './context.js';
import type { Token } from './scanner.js';
import {
    BINARY_OPERATORS,
    COMPARISONS,
    endsOperand,
    isSectionKind,
    SECTION_EXAMPLES,
    SECTION_WORDS,
    startsOperand
} from './vocabulary.js';
import { CLOSER_OF, CLOSERS } from '../../common/brackets.js';
import { RESERVED_WORDS } from '../../logic/vocabulary.js';

/** Where the parser stopped. */
export interface Failure extends Context {
    readonly tokens: readonly Token[];
    readonly index: number;
    /** The one kind of token that the grammar wanted, if it was one. */
    readonly expected: string | undefined;
}

export interface Explanation {
    readonly problem: Problem;
    /** Kinds of tokens to put before the one at which the parser stopped, if that surely mends the text. */
    readonly missing?: readonly string[];
}

/** Names the likely cause of a syntax error, at the place where the text needs to change. */
export function explainFailure(failure: Failure, lines: LineMap): Explanation {
    return new Diagnosis(failure, lines).explain();
}

class Diagnosis {
    private readonly token: Token;
    private readonly previous: Token;
    private readonly opener: Token | undefined;
    /** A sentence that shows how the section at hand is written. */
    private readonly example: string;

    constructor(
        private readonly failure: Failure,
        private readonly lines: LineMap
    ) {
        const { tokens, index, open, section } = failure;
        this.token = tokens[index] ?? { kind: 'EOF', ...at(lines.text.length) };
        this.previous = tokens[index - 1] ?? { kind: '', ...at(0) };
        this.opener = tokens[open.at(-1) ?? -1];
        this.example = section
            ? SECTION_EXAMPLES[section]
            : `A file consists of #define lines and the sections ${SECTION_WORDS.join(', ')}`;
    }

    explain(): Explanation {
        const found =
            this.misplacedSection() ??
            this.brokenHead() ??
            this.brokenList() ??
            this.missingOperand() ??
            this.brokenOperator() ??
            this.brokenTransition() ??
            this.missingOperator() ??
            this.unbalanced() ??
            this.unexpected();
        return 'problem' in found ? found : { problem: found };
    }

    private get onNewLine(): boolean {
        return this.lines.lineAt(this.previous.end) < this.lines.lineAt(this.token.offset);
    }

    /** Whether the token begins something new, so that what came before is unfinished. */
    private get atBoundary(): boolean {
        return ['EOF', 'BLOCK', 'mu', 'nu'].includes(this.token.kind) || isSectionKind(this.token.kind);
    }

    /** The kind of the token that lies so far after the one at which the parser stopped. */
    private kindAt(distance: number): string {
        return this.failure.tokens[this.failure.index + distance]?.kind ?? 'EOF';
    }

    private quoted(token: Token): string {
        return quote(this.lines.text.slice(token.offset, token.end));
    }

    private missingAfterPrevious(what: string, advice: string, insertion?: string): Problem {
        const fixes = insertion ? [insertAt(this.previous.end, insertion)] : [];
        return problem(
            'syntax',
            at(this.previous.end),
            `${what} is missing after ${this.quoted(this.previous)}. ${advice}.`,
            ...fixes
        );
    }

    private misplacedSection(): Problem | undefined {
        const {
            token,
            previous,
            failure: { section, sectionStart, tokens }
        } = this;
        const word = [token, previous].find(
            (candidate, back) => candidate.kind === 'ID' && this.kindAt(1 - back) === ':'
        );
        if (word) {
            return problem(
                'misspelling',
                word,
                `${this.quoted(word)} is not a section. The sections are ${SECTION_WORDS.join(', ')}.`
            );
        }
        if (section !== '#define') {
            return undefined;
        }
        if (previous.kind === '#define' || (this.kindAt(-2) === '#define' && token.kind !== '=')) {
            return this.missingAfterPrevious(previous.kind === '#define' ? 'A name' : 'A value', this.example);
        }
        if (token.kind === '=' || token.kind === ';') {
            return problem(
                'syntax',
                token,
                `A #define has no '${token.kind}'. ${this.example}.`,
                replaceWith(token, '', `Remove '${token.kind}'`)
            );
        }
        const outer = tokens
            .slice(0, sectionStart)
            .findLast(candidate => isSectionKind(candidate.kind) && candidate.kind !== '#define')?.kind;
        return this.onNewLine && !this.atBoundary && (outer === 'TRANSITIONS' || outer === 'INVARIANT')
            ? problem(
                  'syntax',
                  tokens[sectionStart],
                  `A #define ends the ${outer} section, but the section goes on after it. Move it to the top of the file.`
              )
            : undefined;
    }

    /** The opening brace of a section, or the part of an equation before its formula. */
    private brokenHead(): Problem | Explanation | undefined {
        const {
            token,
            previous,
            failure: { section, sectionStart, index, expected, open }
        } = this;
        const listed =
            section === 'CLOCKS' || section === 'CONTROL' || section === 'PREDICATE' || section === 'EQUATIONS';
        if (listed && index === sectionStart + 2) {
            return problem(
                'missing-bracket',
                at(previous.end),
                `'{' is missing after '${section}:'. ${this.example}.`,
                insertAt(previous.end, ' {')
            );
        }
        if (section !== 'EQUATIONS') {
            return undefined;
        }
        if (previous.kind === ':' && this.kindAt(-2) === 'BLOCK') {
            const advice = "Write 'nu' for what must keep holding, or 'mu' for what must happen in the end.";
            return problem(
                'syntax',
                at(previous.end),
                `The fixpoint sign is missing. ${advice}`,
                insertAt(previous.end, ' nu'),
                insertAt(previous.end, ' mu')
            );
        }
        if (expected === 'ID' || expected === '=') {
            if (token.kind === '==') {
                return problem('syntax', token, "An equation is defined with a single '='.", replaceWith(token, '='));
            }
            return expected === 'ID'
                ? this.missingAfterPrevious("The equation's name", this.example)
                : this.missingAfterPrevious("'='", this.example, ' =');
        }
        if (token.kind === 'NUMBER' && ['mu', 'nu'].includes(this.kindAt(1))) {
            return problem('syntax', token, 'The block number needs a colon after it.', insertAt(token.end, ':'));
        }
        if (token.kind === ':' && ['mu', 'nu'].includes(this.kindAt(1))) {
            return problem(
                'syntax',
                token,
                "The block number is missing before ':', as in '1: nu X = …'.",
                insertAt(token.offset, '1')
            );
        }
        if ((token.kind === 'mu' || token.kind === 'nu') && open.length === 1 && expected === '}') {
            const message = `An equation begins with its block number, as in '1: ${token.kind} X = …'.`;
            return {
                problem: problem('syntax', token, message, insertAt(token.offset, '1: ')),
                missing: ['BLOCK', ':']
            };
        }
        return token.kind === 'BLOCK' && open.length === 0 && previous.kind === '}'
            ? problem(
                  'unmatched-bracket',
                  previous,
                  "This '}' ends the EQUATIONS section, but an equation follows it.",
                  replaceWith(previous, '', "Remove '}'")
              )
            : undefined;
    }

    private brokenList(): Problem | Explanation | undefined {
        const {
            token,
            previous,
            opener,
            failure: { section, open, tokens }
        } = this;
        const beforeOpener = tokens[(open.at(-1) ?? 0) - 1]?.kind ?? '';
        const inList =
            section === 'CLOCKS' ||
            section === 'CONTROL' ||
            section === 'PREDICATE' ||
            (section === 'TRANSITIONS' && open.length === 1 && beforeOpener === '->') ||
            (opener?.kind !== '(' && (endsOperand(beforeOpener) || beforeOpener === '['));
        if (!opener || !inList) {
            return undefined;
        }
        if (RESERVED_WORDS.includes(token.kind)) {
            return problem('syntax', token, `'${token.kind}' is a word of the language, and cannot be a name.`);
        }
        if (token.kind === 'ID' && endsOperand(previous.kind)) {
            return {
                problem: this.missingAfterPrevious("','", 'Commas separate the entries of a list', ','),
                missing: [',']
            };
        }
        if (token.kind === '&&' || (token.kind === ';' && this.kindAt(1) === 'ID')) {
            return problem(
                'syntax',
                token,
                `The entries of this list are separated by ',', not by '${token.kind}'.`,
                replaceWith(token, ',')
            );
        }
        return token.kind === '=' && section === 'CLOCKS'
            ? problem('syntax', token, 'Clocks start at 0. For another value, add a section such as INITIALLY: x == 3.')
            : undefined;
    }

    private missingOperand(): Problem | undefined {
        const {
            token,
            previous,
            failure: { section, expected, tokens, index }
        } = this;
        if (COMPARISONS.includes(token.kind) && COMPARISONS.includes(this.kindAt(-2)) && !this.onNewLine) {
            // An unfinished line has taken the first word of the next one for its operand.
            const operator = tokens[index - 2];
            return this.lines.lineAt(operator.end) < this.lines.lineAt(previous.offset) && section === 'INVARIANT'
                ? problem('missing-operand', operator, `A number is missing after ${this.quoted(operator)}.`)
                : problem(
                      'syntax',
                      token,
                      "Comparisons cannot be chained. Join two of them with '&&', as in x > 1 && x < 5."
                  );
        }
        const wantsOperand =
            [...BINARY_OPERATORS, '!'].includes(previous.kind) &&
            !(section === 'TRANSITIONS' && previous.kind === '->');
        if (expected === undefined && wantsOperand) {
            const isDefinition = previous.kind === '=' && ['mu', 'nu'].includes(this.kindAt(-3));
            const what =
                !isDefinition && [...COMPARISONS, '+', '-', '*'].includes(previous.kind) ? 'A number' : 'A condition';
            return problem('missing-operand', previous, `${what} is missing after ${this.quoted(previous)}.`);
        }
        if (expected === undefined && previous.kind === '[' && /^\\[AE][FGU]$/.test(this.kindAt(-2))) {
            return problem(
                'syntax',
                token,
                `A time bound begins with a comparison, as in ${this.kindAt(-2)}[<= 30](…).`,
                insertAt(token.offset, '<= ')
            );
        }
        if (
            (CLOSER_OF[previous.kind] || previous.kind === ',' || previous.kind === ':') &&
            BINARY_OPERATORS.includes(token.kind)
        ) {
            return problem('missing-operand', token, `Something is missing before ${this.quoted(token)}.`);
        }
        const beginsEntry = CLOSER_OF[previous.kind] || previous.kind === ',';
        const endsEntry = CLOSERS.includes(token.kind) || this.atBoundary;
        return expected === undefined && beginsEntry && endsEntry
            ? problem('missing-operand', previous, `A condition is missing after ${this.quoted(previous)}.`)
            : undefined;
    }

    private brokenOperator(): Problem | undefined {
        const {
            previous,
            failure: { expected }
        } = this;
        if (expected === 'time') {
            return this.missingAfterPrevious(
                "'time'",
                `Write ${previous.kind} time(…)`,
                this.token.kind === 'ID' ? undefined : ' time'
            );
        }
        return expected === '(' || expected === '['
            ? problem(
                  'missing-bracket',
                  at(previous.end),
                  `'${expected}' is missing after ${this.quoted(previous)}. An operator takes its operand in brackets.`
              )
            : undefined;
    }

    private brokenTransition(): Problem | Explanation | undefined {
        const {
            token,
            previous,
            failure: { section, expected, index, itemStart, itemEnd, tokens }
        } = this;
        if (CLOSERS.includes(token.kind)) {
            return undefined;
        }
        if (expected === '->' && !(section === 'INVARIANT' && startsOperand(token.kind) && this.arrowFollowsOnLine())) {
            const advice =
                section === 'INVARIANT' ? `${this.example}, or TRUE -> x <= 5 if it always applies` : this.example;
            return this.missingAfterPrevious("'->'", advice, this.atBoundary || this.onNewLine ? undefined : '->');
        }
        if (section !== 'TRANSITIONS') {
            return undefined;
        }
        const arrowFollows = tokens.slice(index, itemEnd).some(later => later.kind === '->');
        if (expected === ';' && (this.atBoundary || (token.kind === '(' && arrowFollows))) {
            return {
                problem: problem(
                    'missing-semicolon',
                    at(previous.end),
                    "';' is missing at the end of this transition.",
                    insertAt(previous.end, ';')
                ),
                missing: [';']
            };
        }
        if (expected === ';' && token.kind === ',') {
            return problem(
                'missing-semicolon',
                token,
                "A transition ends with ';', not with ','.",
                replaceWith(token, ';')
            );
        }
        if (expected === ';') {
            return problem(
                'syntax',
                token,
                `After '->' come (assignments), {resets} and [[copies]], in this order, and then ';'. ${this.example}`
            );
        }
        if (expected === ']' && token.kind === 'ID') {
            return problem('syntax', previous, 'In a transition, resets are written {x} and clock copies [[y = x]].');
        }
        return index === itemStart && token.kind !== ';'
            ? problem('syntax', token, `A transition begins with its guard in parentheses. ${this.example}`)
            : undefined;
    }

    /** Whether the rest of the line still has the arrow, so that an operator is missing rather than the arrow. */
    private arrowFollowsOnLine(): boolean {
        const { tokens, index } = this.failure;
        const lineEnd = this.lines.startOf(this.lines.lineAt(this.previous.end) + 1);
        return tokens.slice(index, index + 1000).some(later => later.kind === '->' && later.offset < lineEnd);
    }

    private missingOperator(): Problem | undefined {
        const {
            token,
            previous,
            failure: { section, open }
        } = this;
        const inEquation = section === 'EQUATIONS' && open.length > 0;
        const inCondition =
            inEquation || section === 'INITIALLY' || section === 'INVARIANT' || section === 'TRANSITIONS';
        if (previous.kind === 'NUMBER' && token.kind === 'ID' && previous.end === token.offset) {
            return problem(
                'syntax',
                token,
                `A number is written in digits alone, with no unit or exponent. To multiply, write '*'.`
            );
        }
        if (!inCondition || !endsOperand(previous.kind)) {
            return undefined;
        }
        if (token.kind === ',' && section !== 'TRANSITIONS' && !['BLOCK', '}'].includes(this.kindAt(1))) {
            return problem(
                'missing-operator',
                token,
                "Conditions are joined with '&&' or '||', not with ','.",
                replaceWith(token, ' &&', "Change to '&&'")
            );
        }
        return startsOperand(token.kind) && !(section === 'TRANSITIONS' && token.kind === '(' && this.onNewLine)
            ? problem(
                  'missing-operator',
                  at(previous.end),
                  `An operator such as '&&' is missing between ${this.quoted(previous)} and ${this.quoted(token)}.`,
                  insertAt(previous.end, ' &&')
              )
            : undefined;
    }

    private unbalanced(): Problem | Explanation | undefined {
        const {
            token,
            previous,
            opener,
            failure: { open, tokens, section, itemEnd, sectionEnd }
        } = this;
        const isSectionBrace = section === 'EQUATIONS' && open.length === 1;
        const closesSomething = open.some(index => CLOSER_OF[tokens[index].kind] === token.kind);
        if (CLOSERS.includes(token.kind) && (!opener || (isSectionBrace && !closesSomething))) {
            return problem(
                'unmatched-bracket',
                token,
                `This '${token.kind}' closes nothing. Remove it, or add the bracket that it should close.`,
                replaceWith(token, '', `Remove '${token.kind}'`)
            );
        }
        if (!opener) {
            return undefined;
        }
        const closer = CLOSER_OF[opener.kind]!;
        const { line, column } = this.lines.span(opener);
        const opened = `the '${opener.kind}' at line ${line}, column ${column}`;
        const endsSection =
            section === 'EQUATIONS' &&
            token.kind === '}' &&
            itemEnd === sectionEnd &&
            this.failure.index === sectionEnd - 1;
        if (CLOSERS.includes(token.kind) && !endsSection && (!closesSomething || token.kind === '}')) {
            return problem(
                'unmatched-bracket',
                token,
                `This '${token.kind}' does not match ${opened}, which is closed by '${closer}'.`,
                replaceWith(token, closer)
            );
        }
        const isUnfinished =
            this.atBoundary ||
            CLOSERS.includes(token.kind) ||
            (!isSectionBrace && [';', '->', '{', '[', ',', '('].includes(token.kind));
        return isUnfinished
            ? {
                  problem: problem(
                      'missing-bracket',
                      at(previous.end),
                      `'${closer}' is missing here, to close ${opened}.`,
                      insertAt(previous.end, closer)
                  ),
                  missing: isSectionBrace ? ['}'] : undefined
              }
            : undefined;
    }

    private unexpected(): Problem {
        const example = this.example.endsWith(';') ? this.example : `${this.example}.`;
        return this.atBoundary && this.failure.index > 0
            ? problem(
                  'syntax',
                  at(this.previous.end),
                  `Something is missing after ${this.quoted(this.previous)}. ${example}`
              )
            : problem('syntax', this.token, `${this.quoted(this.token)} does not belong here. ${example}`);
    }
}
