// Turns the place where the parser stopped into a message. `Diagnosis` tries the likely causes, the most specific
// first.
import type { LineMap } from '../../common/line-map.js';
import { at, insertAt, problem, quote, replaceWith, type Problem } from '../../common/problems.js';
import { closestTo } from '../../common/suggestions.js';
import { CLOSER_OF, CLOSERS } from '../../common/brackets.js';
import { endsOperand, isWord, type NetworkToken } from './tokens.js';

/** Where the parser stopped. */
export interface Failure {
    readonly tokens: readonly NetworkToken[];
    readonly index: number;
    /** The one kind of token that the grammar wanted, if it was one. */
    readonly expected: string | undefined;
    /** The rule that the whole text was read as, and those that were open, outermost first. */
    readonly fragment: string;
    readonly rules: readonly string[];
}

const DECLARATIONS =
    'A network has declarations such as int n;, templates such as process P() { … }, and a line system P;';
const PARAMETERS = 'Parameters are written (const int id, clock &x)';
const SELECT = "A choice is written i : int[0, 3], with ',' between several";
/** By rule of the grammar: a sentence on how it is written. */
const USAGES: Readonly<Partial<Record<string, string>>> = {
    Network: DECLARATIONS,
    Braced: DECLARATIONS,
    DeclarationList: 'A declaration is written int n = 1;',
    Variables: 'A declaration is written int n = 1, a[3];',
    Typedef: 'A type is named by typedef int[0, 3] id_t;',
    Type: 'A type is int, int[0, 3], bool, double, clock, chan, a struct or the name of a typedef',
    Dimension: 'An array has a size, as in int a[3];',
    ParameterList: PARAMETERS,
    Routine: 'A function is written int twice(int n) { return 2 * n; }',
    Block: "A statement ends with ';'",
    Template: "A template has its declarations, then 'state', 'commit' and 'urgent' if needed, 'init' and 'trans'",
    Location: 'A location is written idle, or with an invariant busy { x <= 5 }',
    Edge: 'An edge is written a -> b { select …; guard …; sync …; assign …; }, with the parts that it needs, in this order',
    SelectList: SELECT,
    Binder: 'A name ranges over a type, as in i : int[0, 3]',
    Sync: 'An edge sends with c! and receives with c?',
    Instantiation: 'A process is made by Name = Template(1, 2);',
    System: 'The processes are listed as system P, Q; with no arguments. To give some, write First = P(1); and list First',
    Priorities: 'Priorities are written chan priority a < default < b;',
    Query: 'A query is written A[] p, E<> p, A<> p, E[] p or p --> q',
    Chance: 'A probability is asked for as Pr[<=10](<> p), Pr[<=10]([] p) or Pr[<=10](p U q)',
    Mean: 'A mean is asked for as E[<=10; 100](max: n), with a bound and the number of runs',
    Simulation: 'A simulation is asked for as simulate [<=10; 5] { n, x }, with a bound and the number of runs',
    RunBound: 'Runs are bounded by [<=10] in time, [c<=10] on a clock, or [#<=10] in actions'
};
const LABELS = ['select', 'guard', 'sync', 'assign'];
const OPENING_WORDS = [
    ...LABELS,
    'process',
    'state',
    'init',
    'trans',
    'commit',
    'urgent',
    'system',
    'typedef',
    'const',
    'broadcast',
    'return'
];
/** Words that a newcomer may try, each with the keyword that is meant. */
const OTHER_WORDS = new Map([
    ['update', 'assign'],
    ['committed', 'commit'],
    ['initial', 'init'],
    ['template', 'process'],
    ['location', 'state'],
    ['locations', 'state'],
    ['transitions', 'trans'],
    ['edges', 'trans'],
    ['when', 'guard'],
    ['do', 'assign']
]);
const OTHER_OPERATORS = new Map([
    ['=>', 'imply'],
    ['implies', 'imply'],
    ['and', '&&'],
    ['or', '||']
]);
const NAMES = ['ID', 'LABEL', 'TYPE_NAME', 'FUNCTION_NAME'];

/** Names the likely cause of a syntax error, at the place where the text needs to change. */
export function explainFailure(failure: Failure, lines: LineMap): Problem {
    return new Diagnosis(failure, lines).explain();
}

class Diagnosis {
    private readonly token: NetworkToken | undefined;
    private readonly previous: NetworkToken;
    /** The innermost open rule that has a sentence in `USAGES`. */
    private readonly rule: string;
    private readonly usage: string;

    constructor(
        private readonly failure: Failure,
        private readonly lines: LineMap
    ) {
        const { tokens, index, rules, fragment } = failure;
        this.token = tokens[index];
        this.previous = tokens[index - 1] ?? { ...at(tokens[0].offset), kind: '', text: '', index: 0 };
        this.rule = rules.findLast(rule => USAGES[rule]) ?? fragment;
        this.usage = USAGES[this.rule] ? ` ${USAGES[this.rule]}.`.replace(/;\.$/, ';') : '';
    }

    explain(): Problem {
        return (
            this.foreignQuery() ??
            this.foreignOperator() ??
            this.missingOperand() ??
            this.misspelledWord() ??
            this.brokenTemplate() ??
            this.missingName() ??
            this.missingSemicolon() ??
            this.missingOperator() ??
            this.unbalanced() ??
            this.unexpected()
        );
    }

    private get onNewLine(): boolean {
        return !this.token || this.lines.lineAt(this.previous.end) < this.lines.lineAt(this.token.offset);
    }

    private textAt(distance: number): string {
        return this.failure.tokens[this.failure.index + distance]?.text ?? '';
    }

    private missing(what: string, advice: string = this.usage, insertion?: string): Problem {
        const { end, text } = this.previous;
        const where = text ? `after ${quote(text)}` : 'here';
        return problem(
            'syntax',
            at(end),
            `${what} is missing ${where}.${advice}`,
            ...(insertion ? [insertAt(end, insertion)] : [])
        );
    }

    /** An operator of queries that is missing, nested, or in an equation. */
    private foreignQuery(): Problem | undefined {
        const { token } = this;
        const { fragment, tokens, index } = this.failure;
        const isPath = (parts: readonly NetworkToken[]): boolean =>
            parts.length === 3 && /^[AE](\[\]|<>)$/.test(parts.map(({ text }) => text).join(''));
        const first = [index - 3, index - 2].find(place => place >= 0 && isPath(tokens.slice(place, place + 3)));
        const lacksOperand = this.failure.rules.at(-1) === 'Operand' && this.failure.expected === undefined;
        if (first === undefined && (token?.kind !== '-->' || lacksOperand)) {
            return fragment === 'Query' && !token && this.failure.expected === '-->'
                ? problem('syntax', tokens[0], `This query lacks its operator.${this.usage}`)
                : undefined;
        }
        const range = first === undefined ? token! : { offset: tokens[first].offset, end: tokens[first + 2].end };
        if (fragment === 'Query') {
            return problem(
                'syntax',
                range,
                'A query has one of A[], E<>, A<>, E[] and -->, and it stands outermost. ' +
                    'To nest them, write an equation in a .pes file.'
            );
        }
        return fragment !== 'Formula'
            ? undefined
            : problem(
                  'misspelling',
                  range,
                  first === undefined
                      ? '\'-->\' is not an operator of equations. For "a leads to b", write \\AG(a -> \\AF(b)).'
                      : "UPPAAL's A[], E<>, A<> and E[] are written \\AG(a), \\EF(a), \\AF(a) and \\EG(a) in an equation."
              );
    }

    private foreignOperator(): Problem | undefined {
        const { token, previous } = this;
        const { fragment } = this.failure;
        if (!token) {
            return undefined;
        }
        if (['forall', 'exists', 'sum'].includes(previous.text) && isWord(token)) {
            return this.missing("'('", ` Write ${previous.text} (i : int[0, 3]) and then what is said of i.`);
        }
        if (previous.kind === '[' && this.failure.tokens[this.failure.index - 2]?.kind === 'SHORTHAND') {
            const message = `A time bound begins with a comparison, as in ${this.textAt(-2)}[<= 30](…).`;
            return problem('syntax', token, message, insertAt(token.offset, '<= '));
        }
        const isArrow = previous.kind === '=' && token.kind === '>' && previous.end === token.offset;
        const inPlaceOfOperator = this.followsExpression && !this.onNewLine ? token.text : '';
        const written = isArrow ? '=>' : inPlaceOfOperator;
        const meant = OTHER_OPERATORS.get(written.toLowerCase())?.replace(
            'imply',
            fragment === 'Formula' ? '->' : 'imply'
        );
        const range = { offset: (isArrow ? previous : token).offset, end: token.end };
        return meant
            ? problem(
                  'misspelling',
                  range,
                  `'${written}' is not an operator. Did you mean '${meant}'?`,
                  replaceWith(range, meant)
              )
            : undefined;
    }

    private missingOperand(): Problem | undefined {
        const { token, previous } = this;
        const { rules, expected, fragment } = this.failure;
        if (expected !== undefined || rules.at(-1) !== 'Operand') {
            return undefined;
        }
        if (
            isWord(token) &&
            token!.kind !== 'ID' &&
            !NAMES.includes(token!.kind) &&
            !this.onNewLine &&
            !LABELS.includes(token!.kind)
        ) {
            return problem(
                'syntax',
                token!,
                `${quote(token!.text)} is a word of the language, and cannot stand for a value.`
            );
        }
        const wantsCondition = ['&&', '||', 'and', 'or', 'imply', '->', '!', 'not', 'guard', 'PATH', '-->'].includes(
            previous.kind
        );
        const what = wantsCondition || (previous.kind === '(' && fragment === 'Formula') ? 'A condition' : 'A value';
        return previous.kind === ''
            ? problem('missing-operand', token!, `Something is missing before ${quote(token!.text)}.`)
            : problem('missing-operand', previous, `${what} is missing after ${quote(previous.text)}.`);
    }

    /** A slip in a keyword reads as a name, and often fails only a token or two later. */
    private misspelledWord(): Problem | undefined {
        const { tokens, index, fragment } = this.failure;
        if (fragment !== 'Network' && fragment !== 'Braced') {
            return undefined;
        }
        for (const place of [index, index - 1, index - 2]) {
            const word = tokens[place];
            const isOpening =
                word && [undefined, ';', '{', '}'].includes(tokens[place - 1]?.kind) && isWord(tokens[place + 1]);
            const meant =
                isOpening &&
                (OTHER_WORDS.get(word.text) ?? (NAMES.includes(word.kind) && closestTo(word.text, OPENING_WORDS)));
            const isKnown = meant && tokens.slice(0, place).some(({ text }) => text === word.text);
            if (meant && !isKnown && meant !== word.text && (word.text.length > 3 || OTHER_WORDS.has(word.text))) {
                const message = `${quote(word.text)} is not a word of the language. Did you mean '${meant}'?`;
                return problem('misspelling', word, message, replaceWith(word, meant));
            }
        }
        return undefined;
    }

    private brokenTemplate(): Problem | undefined {
        const { token, previous, rule } = this;
        const { expected } = this.failure;
        const beginsEdge = this.textAt(0) === '->' || (isWord(token) && this.textAt(1) === '->');
        if (rule === 'Edge' && expected === '}' && token && LABELS.includes(token.text)) {
            return problem(
                'syntax',
                token,
                'The parts of an edge come in the order select, guard, sync, assign, each at most once.'
            );
        }
        if (
            rule === 'Edge' &&
            expected === '}' &&
            token?.kind === 'ID' &&
            !beginsEdge &&
            [';', '{'].includes(previous.kind)
        ) {
            const label = this.failure.tokens
                .slice(0, this.failure.index)
                .findLast(({ kind }) => kind === '{' || LABELS.includes(kind));
            return label?.kind === 'assign'
                ? problem(
                      'syntax',
                      previous,
                      "Assignments are separated by ','. Only the last ends with ';'.",
                      replaceWith(previous, ',')
                  )
                : problem(
                      'syntax',
                      token,
                      `One of the words select, guard, sync and assign is missing before ${quote(token.text)}.`
                  );
        }
        if (rule === 'Sync' && endsOperand(previous)) {
            return this.missing("'!' or '?'");
        }
        if (rule === 'Sync' && previous.kind === '?') {
            return problem(
                'missing-semicolon',
                at(previous.end),
                "';' is missing after '?'.",
                insertAt(previous.end, ';')
            );
        }
        if (rule === 'Edge' && !beginsEdge && previous.kind === ',' && this.failure.rules.at(-1) === 'Edge') {
            return problem(
                'syntax',
                previous,
                "The last edge ends with ';', not with ','.",
                replaceWith(previous, ';')
            );
        }
        if (rule !== 'Template') {
            return undefined;
        }
        if (beginsEdge && previous.kind === ';' && this.textAt(-2) === '}') {
            return problem(
                'syntax',
                previous,
                "Edges are separated by ','. Only the last ends with ';'.",
                replaceWith(previous, ',')
            );
        }
        if (beginsEdge) {
            return previous.kind === '}'
                ? this.missing("','", ' Commas separate the edges.', ',')
                : this.missing("'trans'", ' It comes before the edges.', ' trans');
        }
        if (expected === 'init' || expected === 'state') {
            const advice =
                expected === 'init'
                    ? " Name the first location, as in 'init idle;'."
                    : " List the locations, as in 'state idle, busy;'.";
            return token && !['}', 'trans', 'init'].includes(token.kind)
                ? undefined
                : this.missing(`'${expected}'`, advice);
        }
        return undefined;
    }

    private missingName(): Problem | undefined {
        const { token } = this;
        const { expected } = this.failure;
        if (expected === 'LABEL' && token?.kind === 'ID') {
            return problem(
                'syntax',
                at(token.end),
                `':' and a type are missing after ${quote(token.text)}.${this.usage}`
            );
        }
        if (!NAMES.includes(expected ?? '') && !(expected === undefined && this.failure.rules.at(-1) === 'Variables')) {
            return undefined;
        }
        if (token && NAMES.includes(token.kind)) {
            return problem('syntax', at(token.end), `',' or ';' is missing after ${quote(token.text)}.${this.usage}`);
        }
        return isWord(token) && !this.onNewLine
            ? problem('syntax', token!, `${quote(token!.text)} is a word of the language, and cannot be a name.`)
            : this.missing('A name');
    }

    private missingSemicolon(): Problem | undefined {
        const { token, previous } = this;
        const { expected } = this.failure;
        const isBoundary = this.onNewLine || token!.kind === '}' || (isWord(token) && token!.kind !== 'ID');
        if (expected === ';' && isBoundary) {
            const message = `';' is missing after ${quote(previous.text)}.`;
            return problem('missing-semicolon', at(previous.end), message, insertAt(previous.end, ';'));
        }
        const isList = ['Variables', 'Template', 'System', 'Typedef'].includes(this.rule) && !this.followsExpression;
        return expected === ';' && isList && token?.kind === 'ID'
            ? this.missing("','", ' Commas separate the entries of a list.', ',')
            : undefined;
    }

    private get followsExpression(): boolean {
        const isDeclared =
            ['Variables', 'Template', 'System', 'Typedef', 'ParameterList', 'Routine', 'Instantiation'].includes(
                this.rule
            ) &&
            this.previous.kind === 'ID' &&
            (isWord(this.failure.tokens[this.failure.index - 2]) || this.textAt(-2) === ',');
        return endsOperand(this.previous) && !isDeclared;
    }

    private missingOperator(): Problem | undefined {
        const { token, previous } = this;
        const { expected, fragment } = this.failure;
        if (expected === 'time') {
            return this.missing(
                "'time'",
                ` Write ${previous.text} time(…), or with no backslash for a range of values.`
            );
        }
        if (token?.kind === ',' && (fragment === 'Formula' || fragment === 'Query')) {
            return problem('missing-operator', token, "Conditions are joined with '&&' or '||', not with ','.");
        }
        const beginsOperand =
            token && [...NAMES, 'NUMBER', 'true', 'false', '!', 'SHORTHAND', 'ACT', 'TIME'].includes(token.kind);
        const isExpected =
            [undefined, ';', ')', ']', '}', '-->'].includes(expected) && (fragment === 'Formula' || !this.onNewLine);
        return beginsOperand && isExpected && this.followsExpression
            ? problem(
                  'missing-operator',
                  at(previous.end),
                  `An operator is missing between ${quote(previous.text)} and ${quote(token.text)}.`
              )
            : undefined;
    }

    private unbalanced(): Problem | undefined {
        const { token, previous } = this;
        const { tokens, index, expected } = this.failure;
        const open: NetworkToken[] = [];
        for (const earlier of tokens.slice(0, index)) {
            if (CLOSERS.includes(earlier.text)) {
                open.pop();
            } else if (earlier.text.length === 1 && CLOSER_OF[earlier.text]) {
                open.push(earlier);
            }
        }
        const opener = open.at(-1);
        if (token && CLOSERS.includes(token.text) && !open.some(({ text }) => CLOSER_OF[text] === token.text)) {
            const message = `This '${token.text}' closes nothing. Remove it, or add the bracket that it should close.`;
            return problem('unmatched-bracket', token, message, replaceWith(token, '', `Remove '${token.text}'`));
        }
        const isBoundary =
            !token || [...CLOSERS, ';', '{', ',', 'process', 'system'].includes(token.text) || this.textAt(1) === '->';
        if (
            !opener ||
            expected !== CLOSER_OF[opener.text] ||
            !isBoundary ||
            (expected === '}' && token?.kind === ';')
        ) {
            return undefined;
        }
        const { line, column } = this.lines.span(opener);
        const message = `'${expected}' is missing here, to close the '${opener.text}' at line ${line}, column ${column}.`;
        return problem('missing-bracket', at(previous.end), message, insertAt(previous.end, expected!));
    }

    private unexpected(): Problem {
        const { token } = this;
        const { expected } = this.failure;
        if (
            token?.kind === ';' &&
            [';', '}'].includes(this.previous.kind) &&
            ['Braced', 'Network', 'Template'].includes(this.rule)
        ) {
            return problem(
                'syntax',
                token,
                `No ';' is needed after this '${this.previous.kind}'.`,
                replaceWith(token, '', "Remove ';'")
            );
        }
        if (
            expected &&
            /^\W+$/.test(expected) &&
            !CLOSERS.includes(expected) &&
            expected !== ';' &&
            expected !== '-->'
        ) {
            return this.missing(`'${expected}'`);
        }
        return token
            ? problem('syntax', token, `${quote(token.text)} does not belong here.${this.usage}`)
            : this.missing('Something');
    }
}
