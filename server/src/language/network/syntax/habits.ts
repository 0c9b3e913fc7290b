import { problem, quote, replaceWith, type Problem } from '../../common/problems.js';
import type { Failure } from './syntax-errors.js';
import { endsOperand, isWord, spells, type NetworkToken } from './tokens.js';

// Syntax errors that come from a habit of C, or from text in the wrong label. Each message says what to write instead.

/** The statement, declaration or label in which the parser stopped. */
interface FailedItem extends Failure {
    readonly token: NetworkToken | undefined;
    readonly previous: NetworkToken | undefined;
    /** Its tokens, up to its `;`. */
    readonly item: readonly NetworkToken[];
}

const ENDS_OF_ITEMS = [';', '{', '}'];
const LABELS_OF_XML = ['ExpressionList', 'Sync', 'SelectList'];
const CHANGES = /^(?:\+\+|--|[-+*/%&|^]=)$/;
const WORDS_OF_C = new Map([
    ['enum', "There is no 'enum'. Declare constants, as in const int RED = 0, GREEN = 1;"],
    ['switch', "There is no 'switch'. Write 'if' and 'else if'."],
    ['unsigned', "There is no 'unsigned'. Give a range, as in int[0, 255] n;"],
    ['static', "There is no 'static'. A variable that keeps its value is declared outside the function."]
]);

const OTHER_COMPARISONS = [
    ['<', '>', '!='],
    ['==', '=', '=='],
    ['!=', '=', '!=']
];
const PATHS_OF_CTL = new Map([
    ['AG', 'A[]'],
    ['EF', 'E<>'],
    ['AF', 'A<>'],
    ['EG', 'E[]']
]);

/** Undefined if no habit fits, and then syntax-errors.ts explains the failure. */
export function explainHabit(failure: Failure): Problem | undefined {
    const { tokens, index, fragment } = failure;
    if (fragment === 'Query' || fragment === 'Formula') {
        return otherComparison(failure) ?? (fragment === 'Query' ? habitOfQuery(failure) : undefined);
    }
    const first = tokens.slice(0, index).findLastIndex(({ kind }) => ENDS_OF_ITEMS.includes(kind)) + 1;
    const end = tokens.findIndex(({ kind }, place) => place >= index && kind === ';');
    const item = tokens.slice(first, end < 0 ? undefined : end);
    const failed = { ...failure, token: tokens[index], previous: tokens[index - 1], item };
    return item.length === 0
        ? undefined
        : (wordOfC(failed) ??
              otherComparison(failed) ??
              notationOfC(failed) ??
              valueLeftOut(failed) ??
              arrayOfC(failed) ??
              counterInFor(failed) ??
              misplacedSync(failed) ??
              misplacedStatement(failed) ??
              semicolonInLabel(failed));
}

function wordOfC({ item, token }: FailedItem): Problem | undefined {
    const [word, next] = ['typedef', 'const'].includes(item[0].text) ? item.slice(1) : item;
    if (word?.kind === 'struct' && next === token && isWord(next)) {
        const message = `A struct gets its name from a typedef, as in typedef struct { int a; } ${next.text};`;
        return problem('syntax', next, message);
    }
    const message = WORDS_OF_C.get(word?.text);
    const opens = isWord(next) || next?.kind === '{' || (next?.kind === '(' && word.text === 'switch');
    return message && opens ? problem('syntax', word, message) : undefined;
}

function otherComparison({ tokens, index }: Failure): Problem | undefined {
    const [first, second, meant] = OTHER_COMPARISONS.find(([a, b]) => spells(tokens, index - 1, a, b)) ?? [];
    // The `<>` of a misplaced `E<>` has its own message.
    if (!meant || /^[AE]$/.test(tokens[index - 2]?.text ?? 'A')) {
        return undefined;
    }
    const range = { offset: tokens[index - 1].offset, end: tokens[index].end };
    const message = `'${first}${second}' is not an operator. Did you mean '${meant}'?`;
    return problem('misspelling', range, message, replaceWith(range, meant));
}

function habitOfQuery({ tokens, index }: Failure): Problem | undefined {
    const [first] = tokens;
    const path = PATHS_OF_CTL.get(first.text);
    if (path && !tokens.some(({ kind }) => kind === '-->')) {
        return problem(
            'misspelling',
            first,
            `In a query, '${first.text}' is written ${path}.`,
            replaceWith(first, path)
        );
    }
    const last = tokens[index];
    return index === tokens.length - 1 && last.kind === ';' && first.kind === 'PATH' && endsOperand(tokens[index - 1])
        ? problem('syntax', last, "A query does not end with ';'.", replaceWith(last, '', "Remove ';'"))
        : undefined;
}

function notationOfC({ token, previous, expected, rules }: FailedItem): Problem | undefined {
    if (!token || !previous) {
        return undefined;
    }
    if (previous.kind === 'void' && token.kind === ')') {
        return problem('syntax', previous, 'With no parameters, write ().', replaceWith(previous, '', "Remove 'void'"));
    }
    if (previous.kind === ')' && token.kind === ';' && expected === '{' && rules.at(-2) === 'Routine') {
        return problem('syntax', token, 'A function is declared once, with its body, above its first call.');
    }
    if (previous.kind === ',' && token.kind === '}' && rules.includes('Initialiser')) {
        return problem('syntax', previous, "No ',' follows the last value.", replaceWith(previous, '', "Remove ','"));
    }
    if (previous.kind === '=' && token.kind === '{') {
        return problem('syntax', token, 'A list in braces can only be a first value. Assign the parts, or a constant.');
    }
    return previous.text === '0' && previous.end === token.offset && /^x[\da-f]+$/i.test(token.text)
        ? problem('syntax', token, `Numbers are decimal: write ${parseInt(token.text.slice(1), 16)}.`)
        : undefined;
}

function valueLeftOut({ previous, rules }: FailedItem): Problem | undefined {
    return rules.at(-1) === 'Initialiser' && (previous?.kind === '=' || previous?.kind === ':=')
        ? problem('missing-operand', previous, `A value is missing after ${quote(previous.text)}.`)
        : undefined;
}

function arrayOfC({ item, token, previous, rules }: FailedItem): Problem | undefined {
    if (previous?.kind === '[' && token?.kind === ']' && rules.at(-1) === 'Dimension') {
        return problem('syntax', token, 'An array needs its size, as in int a[3], even with a list of values.');
    }
    const [type, opener, ...rest] = item[0].kind === 'const' ? item.slice(1) : item;
    const closer = rest.findIndex(({ kind }) => kind === ']');
    const name = rest[closer + 1];
    const hasSize = opener?.kind === '[' && closer >= 0 && (token === opener || token === rest[closer]);
    if (!hasSize || !['int', 'bool', 'clock', 'chan'].includes(type.kind) || !isWord(name)) {
        return undefined;
    }
    const range = { offset: opener.offset, end: rest[closer].end };
    const ranges = type.kind === 'int' ? ' A range has two ends, as in int[0, 3].' : '';
    const message =
        name.kind === 'FUNCTION_NAME'
            ? `A function cannot return an array in this way. Let it fill a reference parameter, as in void ${name.text}(${type.text} &a[3]).`
            : `The size of an array follows its name, as in ${type.text} ${name.text}[3].`;
    return rest.slice(0, closer).some(({ kind }) => kind === ',')
        ? undefined
        : problem('syntax', range, message + ranges);
}

function counterInFor({ tokens, index }: FailedItem): Problem | undefined {
    const start = [index - 2, index - 3].find(place => tokens[place]?.kind === 'for' && tokens[place + 1].kind === '(');
    const [type, name] = start === undefined ? [] : tokens.slice(start + 2, start + 4);
    if (!isWord(type) || !(isWord(name) || (type.kind === 'int' && name?.kind === '['))) {
        return undefined;
    }
    const message = "A 'for' cannot declare its counter. Declare it before the loop, or write for (i : int[0, 3]).";
    return problem('syntax', type, message);
}

function misplacedSync({ tokens, index, item, token, previous, fragment, rules }: FailedItem): Problem | undefined {
    if (fragment === 'Sync' || item[0].kind === 'sync') {
        const marks = item.filter(
            ({ kind }, place) => ['!', '?', 'RECEIVE'].includes(kind) && endsOperand(item[place - 1])
        );
        const message = 'An edge has at most one synchronisation. For two, put a committed location between two edges.';
        const staysInLabel = !item.slice(1).some(({ kind }) => ['assign', 'guard', '}'].includes(kind));
        return marks.length > 1 && staysInLabel && !item.some(({ kind }) => kind === ':')
            ? problem('syntax', marks[1], message)
            : undefined;
    }
    const isLabel =
        fragment === 'ExpressionList' || (rules.includes('Edge') && ['guard', 'assign'].includes(item[0].kind));
    const endsLabel = [undefined, ';', ',', '&&', '}'].includes(tokens[index + 1]?.kind);
    if (!isLabel || !endsLabel || !endsOperand(previous) || (token?.kind !== '!' && token?.kind !== 'RECEIVE')) {
        return undefined;
    }
    const place = fragment === 'ExpressionList' ? "in the edge's synchronisation label" : "after the word 'sync'";
    return problem('syntax', token, `A ${token.kind === '!' ? 'send' : 'receive'} belongs ${place}.`);
}

function misplacedStatement({ item, token, fragment, rules }: FailedItem): Problem | undefined {
    const isCompound = (word: NetworkToken | undefined): boolean => ['if', 'for', 'while'].includes(word?.kind ?? '');
    if (rules.includes('Block') || fragment === 'ParameterList') {
        return undefined;
    }
    if (LABELS_OF_XML.includes(fragment) || rules.includes('Edge')) {
        return token && isCompound(token)
            ? problem(
                  'syntax',
                  token,
                  `${quote(token.text)} can stand only in a function. Call one here, or choose a value with c ? a : b.`
              )
            : undefined;
    }
    const [name, next] = item;
    const sign = item.findIndex(({ kind }) => kind === '=' || kind === ':=');
    const makesProcess = item[sign + 1]?.kind === 'ID' && !['[', '+', '-', '*'].includes(item[sign + 2]?.kind);
    const assigns = sign > 0 && ['=', ':=', '[', '.'].includes(next.kind) && sign + 1 < item.length && !makesProcess;
    const isAmongDeclarations = [
        'Network',
        'Braced',
        'DeclarationList',
        'Item',
        'Instantiation',
        'Template',
        undefined
    ];
    const isStatement = isCompound(name) || (name.kind === 'ID' && (assigns || CHANGES.test(next?.kind ?? '')));
    const message =
        'A statement can stand only in a function. To give a variable its first value, declare it as in int n = 3;';
    return isStatement && isAmongDeclarations.includes(rules.at(-1) === 'TemplateName' ? 'Item' : rules.at(-1))
        ? problem('syntax', name, message)
        : undefined;
}

function semicolonInLabel({ tokens, index, token, fragment, rules }: FailedItem): Problem | undefined {
    if (token?.kind !== ';' || !LABELS_OF_XML.includes(fragment) || rules.length > 1) {
        return undefined;
    }
    if (index === tokens.length - 1) {
        return problem('syntax', token, "A label does not end with ';'.", replaceWith(token, '', "Remove ';'"));
    }
    const message = "In a label, commas separate assignments and choices, and '&&' joins conditions. It has no ';'.";
    return problem('syntax', token, message, replaceWith(token, ','));
}
