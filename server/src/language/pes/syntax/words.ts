import { at, insertAt, problem, quote, replaceWith, type Problem } from '../../common/problems.js';
import { closestTo, reportSlip } from '../../common/suggestions.js';
import type { Token } from './scanner.js';
import {
    CROSSING_WORDS,
    DEMAND_WORDS,
    OPERATOR_BY_NAME,
    operatorMeant,
    RESERVED_WORDS
} from '../../logic/vocabulary.js';
import {
    BINARY_OPERATORS,
    COMPARISONS,
    endsOperand,
    isSectionKind,
    SECTION_WORDS,
    startsOperand
} from './vocabulary.js';

const SPELLED_OUT = new Map([
    ['and', '&&'],
    ['or', '||'],
    ['implies', '->'],
    ['imply', '->']
]);

const TAKE_SETS = ['\\AllAct', '\\ExistAct', '\\Fair'];

/** Whether a condition can begin after a token of this kind. */
function mayBeginCondition(previous: string, section: string): boolean {
    return (
        ['EQUATIONS', 'INVARIANT', 'TRANSITIONS'].includes(section) &&
        (previous === '=' || ![...COMPARISONS, '+', '-', '*'].includes(previous))
    );
}

/**
 * Gives each word its kind. Most keywords are keywords only in one context, and names elsewhere.
 * A near miss is reported and then read as what it was meant to be, so that it causes no further error.
 */
export function classifyWords(
    text: string,
    scanned: readonly Token[],
    problems: Problem[],
    section: string = ''
): Token[] {
    const tokens: Token[] = [];
    /** The square brackets that are open since the one that began a set of actions or a list of demands. */
    let setDepth = 0;
    const strays = new Map(problems.map(found => [found.end, found]));
    const textOf = (token: Token | undefined): string => (token ? text.slice(token.offset, token.end) : '');
    const lineBreakBetween = (a: Token | undefined, b: Token | undefined): boolean =>
        !a || !b || /[\r\n]/.test(text.slice(a.end, b.offset));
    const misspelled = (token: Token, what: string, meant: string): string =>
        reportSlip(textOf(token), token, what, meant, problems);

    const kindOfSection = (token: Token): string => {
        const word = textOf(token).toUpperCase();
        const meant = isSectionKind(word) ? word : closestTo(word, SECTION_WORDS);
        if (!meant) {
            return 'ID';
        }
        return meant === word ? word : misspelled(token, 'a section', meant);
    };

    const kindOfWord = (token: Token, next: Token | undefined, afterNext: Token | undefined): string => {
        const word = textOf(token);
        const previous = tokens.at(-1);
        const follows = previous?.kind ?? '';
        if (next?.kind === ':') {
            return kindOfSection(token);
        }
        if (RESERVED_WORDS.includes(word)) {
            return word;
        }
        if ((follows === '\\forall' || follows === '\\exists') && word.toLowerCase() === 'time') {
            return 'time';
        }
        const mayBeginDemand =
            (follows === '[' && tokens.at(-2)?.kind === '\\Fair') || (follows === ',' && setDepth > 0);
        if (
            mayBeginDemand &&
            DEMAND_WORDS.includes(word) &&
            startsOperand(next?.kind === '\\' ? '(' : (next?.kind ?? ''))
        ) {
            return 'DEMAND';
        }
        if (setDepth > 0 && CROSSING_WORDS.includes(word) && next?.kind === '(') {
            return 'CROSSING';
        }
        if (section === 'EQUATIONS') {
            const atSign = follows === ':' && tokens.at(-2)?.kind === 'BLOCK';
            if (/^[mn]u$/.test(word) && (atSign || (next?.kind === 'ID' && afterNext?.kind === '='))) {
                return word;
            }
            if (atSign && /^([mn]u|[μµν])$/i.test(word) && next?.kind === 'ID') {
                return misspelled(token, 'a fixpoint sign', /^[mμµ]/i.test(word) ? 'mu' : 'nu');
            }
            const operator = OPERATOR_BY_NAME.get(word.toLowerCase());
            const isApplied =
                next?.kind === '(' ||
                /^time$/i.test(textOf(next)) ||
                (next?.kind === '[' && (follows === 'time' || BINARY_OPERATORS.includes(afterNext?.kind ?? '')));
            if (operator && isApplied) {
                // A stray character just before it, such as '/', is the same mistake.
                const stray = strays.get(token.offset);
                const offset = stray ? problems.splice(problems.indexOf(stray), 1)[0].offset : token.offset;
                problems.push(
                    problem(
                        'missing-backslash',
                        token,
                        `'${word}' needs a backslash before it: ${operator}.`,
                        replaceWith({ offset, end: token.end }, operator)
                    )
                );
                return operator;
            }
        }
        const symbol = SPELLED_OUT.get(word.toLowerCase());
        if (symbol && endsOperand(follows) && section !== '#define' && startsOperand(next?.kind ?? '')) {
            return misspelled(token, 'an operator', symbol);
        }
        if (
            /^not$/i.test(word) &&
            mayBeginCondition(follows, section) &&
            startsOperand(next?.kind ?? '') &&
            afterNext?.kind !== ':'
        ) {
            const advice = "Write '!', which negates only the next condition, or !(…) to negate more.";
            problems.push(
                problem('misspelling', token, `'${word}' is not an operator of PES. ${advice}`, replaceWith(token, '!'))
            );
            return '!';
        }
        if (/\W/.test(word)) {
            problems.push(
                problem(
                    'bad-name',
                    token,
                    `${quote(word)} cannot be a name: names use only the letters A to Z, digits and '_'.`
                )
            );
        }
        return 'ID';
    };

    const kindOfToken = (token: Token, next: Token | undefined, afterNext: Token | undefined): string => {
        switch (token.kind) {
            case 'ID':
                return kindOfWord(token, next, afterNext);
            case '\\':
                return operatorMeant(textOf(token), token, problems);
            case 'NUMBER':
                return next?.kind === ':' ? 'BLOCK' : 'NUMBER';
            default:
                return token.kind;
        }
    };

    /** A section word on a new line, where a name could not stand and with no operator after it. */
    const lacksColon = (token: Token, next: Token | undefined): boolean => {
        const previous = tokens.at(-1);
        return (
            isSectionKind(textOf(token).toUpperCase()) &&
            next?.kind !== ':' &&
            lineBreakBetween(previous, token) &&
            (!previous || endsOperand(previous.kind) || previous.kind === ';') &&
            !(section === '#define' && tokens.at(-2)?.kind === '#define') &&
            (!next || ['{', '(', 'ID', 'EMBEDDED'].includes(next.kind))
        );
    };

    scanned.forEach((token, index) => {
        const next = scanned[index + 1];
        if (token.kind === 'ID' && lacksColon(token, next)) {
            section = textOf(token).toUpperCase();
            problems.push(
                problem('syntax', token, `'${textOf(token)}' needs a colon after it.`, insertAt(token.end, ':'))
            );
            tokens.push({ ...token, kind: section }, { kind: ':', ...at(token.end) });
            return;
        }
        const kind = kindOfToken(token, next, scanned[index + 2]);
        section = isSectionKind(kind) ? kind : section;
        if (kind === '[' && (setDepth > 0 || TAKE_SETS.includes(tokens.at(-1)?.kind ?? ''))) {
            setDepth++;
        } else if (kind === ']' && setDepth > 0) {
            setDepth--;
        }
        tokens.push(kind === token.kind ? token : { kind, offset: token.offset, end: token.end });
    });
    return tokens;
}
