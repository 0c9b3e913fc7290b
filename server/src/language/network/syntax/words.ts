import { CLOSER_OF } from '../../common/brackets.js';
import { problem, type Problem } from '../../common/problems.js';
import { DEMAND_WORDS, operatorMeant } from '../../logic/vocabulary.js';
import { closersOf, endsOperand, isWord, joinTokens, spells, type NetworkToken } from './tokens.js';

// Gives tokens the kinds that depend on their neighbours. Most of UPPAAL's keywords came in later versions, and older
// models use them as names, so they are keywords only where no name could stand.

const ASSIGNS = new Set(['=', ':=']);
const TYPE_PREFIXES = ['const', 'meta', 'urgent', 'broadcast', 'hybrid'];
const BEFORE_TYPE = new Set(['', ';', '{', '}', '(', ',', 'typedef', ...TYPE_PREFIXES]);
const TYPE_ENDS = new Set(['int', 'bool', 'void', 'double', 'string', 'clock', 'chan', 'TYPE_NAME', ']']);
const BEFORE_LABEL = new Set(['', '(', ',', '{', 'select']);
const BEFORE_STATEMENT = new Set([';', '{', '}', ')', 'else', 'do']);
const WORDS_OF_FORMULAS = new Set(['true', 'false', 'and', 'or', 'not', 'imply', 'xor', 'forall', 'exists', 'sum']);
const MODAL_KINDS: Readonly<Partial<Record<string, string>>> = {
    '\\ExistAct': 'ACT',
    '\\AllAct': 'ACT',
    '\\exists': 'TIME',
    '\\forall': 'TIME',
    '\\rel': 'REL',
    '\\Fair': 'FAIR'
};

/** For the network itself. `isParameterList` says that the whole text is one. */
export function classifyNetwork(tokens: NetworkToken[], isParameterList: boolean): void {
    for (let index = 0; index < tokens.length; index++) {
        if (tokens[index].kind === '-' && spells(tokens, index, '-', 'u', '->')) {
            joinTokens(tokens, index, 3, '->');
        } else if (tokens[index].kind === '=' && tokens[index + 1]?.index === tokens[index].index + 1) {
            joinOldComparison(tokens, index);
        }
    }
    const closers = closersOf(tokens);
    const typeNames = new Set<string>();
    let parametersEnd = isParameterList ? tokens.length : -1;
    // 'typedef' or 'PRIORITIES' inside such a declaration, and else empty.
    let statement = '';
    tokens.forEach((token, index) => {
        const previous = tokens[index - 1]?.kind ?? '';
        const next = tokens[index + 1];
        if (isWord(token) && token.kind !== 'ID' && !isKeywordHere(tokens, index, statement)) {
            token.kind = 'ID';
        }
        if (token.kind === 'ID' && next?.kind === '(') {
            const after = tokens[closers[index + 1] + 1]?.kind ?? '';
            const isFunction = TYPE_ENDS.has(previous) || (previous === '}' && after === '{');
            token.kind = isFunction ? 'FUNCTION_NAME' : 'ID';
            parametersEnd =
                isFunction || previous === 'process' || ASSIGNS.has(after) ? closers[index + 1] : parametersEnd;
        } else if (token.kind === 'ID') {
            token.kind = kindOfName(tokens, index, index < parametersEnd);
        } else if (token.kind === 'const') {
            token.kind = isOldConstant(tokens, index, index < parametersEnd, typeNames) ? 'OLD_CONST' : 'const';
        } else if (token.kind === 'chan' && next?.text === 'priority' && isWord(tokens[index + 2])) {
            token.kind = 'PRIORITIES';
        } else if (token.kind === 'else' && next?.kind === 'if') {
            token.kind = 'ELSE_IF';
        } else if (token.kind === '?' && (!next || next.kind === ';' || next.kind === '}')) {
            token.kind = 'RECEIVE';
        }
        if (token.kind === 'TYPE_NAME' || (statement === 'typedef' && next?.kind === ';')) {
            typeNames.add(token.text);
        }
        if (token.kind === 'typedef' || token.kind === 'PRIORITIES') {
            statement = token.kind;
        } else if (token.kind === ';') {
            statement = '';
        }
    });
}

/** Before version 4, `=<` and `=>` were comparisons. */
function joinOldComparison(tokens: NetworkToken[], index: number): void {
    const { kind } = tokens[index + 1];
    if (kind === '<' || kind === '>') {
        joinTokens(tokens, index, 2, `${kind}=`);
        tokens[index].text = `${kind}=`;
    }
}

function isKeywordHere(tokens: readonly NetworkToken[], index: number, statement: string): boolean {
    const previous = tokens[index - 1];
    const follows = previous?.kind ?? '';
    const next = tokens[index + 1];
    if (follows === '.') {
        return false;
    }
    switch (tokens[index].kind) {
        case 'time':
            return false;
        case 'select':
            return follows === '{' && isWord(next);
        case 'meta':
        case 'hybrid':
        case 'string':
        case 'double':
        case 'branchpoint':
            return (
                (isWord(next) && BEFORE_TYPE.has(follows)) ||
                (next?.kind === '&' && ['', '(', ',', 'const'].includes(follows) && TYPE_ENDS.has(tokens[index].kind))
            );
        case 'probability':
            return (follows === '{' || follows === ';') && (isWord(next) || ['NUMBER', '('].includes(next?.kind));
        case 'scalar':
            return next?.kind === '[' && (BEFORE_TYPE.has(follows) || follows === ':' || follows === '[');
        case 'priority':
            return follows === 'PRIORITIES';
        case 'default':
            return statement === 'PRIORITIES';
        case 'xor':
            return endsOperand(previous) && !ASSIGNS.has(next?.kind) && ![';', ',', '[', ')'].includes(next?.kind);
        case 'sum':
            return next?.kind === '(' && tokens[index + 3]?.kind === ':';
        case 'forall':
        case 'exists':
            return next?.kind === '(' && opensQuantifier(tokens, index);
        case 'break':
        case 'continue':
            return BEFORE_STATEMENT.has(follows) && next?.kind === ';';
        case 'assert':
            return BEFORE_STATEMENT.has(follows) && !ASSIGNS.has(next?.kind);
        default:
            return true;
    }
}

/**
 * `forall` and `exists` may also name functions. A quantifier that lacks its colon counts, so that the error says so.
 */
function opensQuantifier(tokens: readonly NetworkToken[], index: number): boolean {
    const [previous, first, second] = [-1, 2, 3].map(distance => tokens[index + distance]?.kind ?? '');
    return second === ':' || (!TYPE_ENDS.has(previous) && first !== ')' && second !== ')' && second !== ',');
}

function kindOfName(tokens: readonly NetworkToken[], index: number, inParameters: boolean): string {
    const previous = tokens[index - 1]?.kind ?? '';
    const next = tokens[index + 1];
    if (next?.kind === ':' && BEFORE_LABEL.has(previous)) {
        return 'LABEL';
    }
    const namesFollow = inParameters
        ? next?.kind === '&' || isWord(next)
        : previous !== '(' && previous !== ',' && (next?.kind === 'ID' || mayBeName(next, tokens[index + 2]));
    const isPrefixed = previous === 'const' || previous === 'typedef';
    return isPrefixed || (namesFollow && BEFORE_TYPE.has(previous)) ? 'TYPE_NAME' : 'ID';
}

/** Whether a keyword that is not always one is being declared. */
function mayBeName(token: NetworkToken | undefined, next: NetworkToken | undefined): boolean {
    return (
        isWord(token) &&
        !['and', 'or', 'imply', 'xor'].includes(token!.kind) &&
        [';', ',', '=', ':=', '[', '('].includes(next?.kind ?? '')
    );
}

/** `const k 2` has no type, while `const T k = 2` has one. */
function isOldConstant(
    tokens: readonly NetworkToken[],
    index: number,
    inParameters: boolean,
    typeNames: ReadonlySet<string>
): boolean {
    const [previous, name, next, afterNext] = [-1, 1, 2, 3].map(distance => tokens[index + distance]);
    if (name?.kind !== 'ID' || typeNames.has(name.text) || previous?.kind === 'typedef' || previous?.kind === ':') {
        return false;
    }
    if (inParameters) {
        return !isWord(next) && next?.kind !== '&';
    }
    return !isWord(next) || !(ASSIGNS.has(afterNext?.kind) || afterNext?.kind === '[' || afterNext?.kind === '(');
}

/** For a query, or with `isModal` for the formula of an equation. */
export function classifyFormula(tokens: NetworkToken[], isModal: boolean, problems: Problem[]): void {
    for (let index = 0; index < tokens.length; index++) {
        const token = tokens[index];
        const follows = tokens[index - 1]?.kind ?? '';
        if (token.kind === 'SHORTHAND') {
            token.text = operatorMeant(token.text, token, problems);
            token.kind = MODAL_KINDS[token.text] ?? 'SHORTHAND';
            if (!isModal) {
                problems.push(
                    problem(
                        'syntax',
                        token,
                        `${token.text} can stand in an equation of a .pes file, but not in a query.`
                    )
                );
            }
        } else if (token.kind === '{') {
            token.kind = 'FORMULA_BRACE';
        } else if (isModal && spells(tokens, index, '|', 's', '|')) {
            joinTokens(tokens, index, 3, '||');
        } else if (follows === 'TIME' && token.text.toLowerCase() === 'time') {
            token.kind = 'time';
        } else if (follows === '(' && isWord(token) && tokens[index + 1]?.kind === ':') {
            token.kind = 'LABEL';
        } else if (isWord(token) && token.kind !== 'ID') {
            const isType = tokens[index - 2]?.kind === 'LABEL' && ['int', 'bool', 'scalar'].includes(token.kind);
            token.kind =
                isType || (WORDS_OF_FORMULAS.has(token.kind) && isKeywordHere(tokens, index, '')) ? token.kind : 'ID';
        }
    }
}

/**
 * Marks the words that begin demands of fairness, after `classifyFormula`. `isList` says that the whole text is a list
 * of them.
 */
export function classifyDemands(tokens: NetworkToken[], isList: boolean): void {
    const lists = tokens.flatMap((token, index) =>
        token.kind === 'FAIR' && tokens[index + 1]?.kind === '[' ? [index + 1] : []
    );
    const closers = isList || lists.length > 0 ? closersOf(tokens) : [];
    const classifyList = (first: number, end: number): void => {
        let beginsDemand = true;
        for (let index = first; index < end; index++) {
            const token = tokens[index];
            const next = tokens[index + 1];
            if (beginsDemand && token.kind === 'forall') {
                token.kind = 'EACH_DEMAND';
                index = closers[index + 1];
                continue;
            }
            const hasSubject =
                isWord(next) || ['(', '!', 'NUMBER', ']', ',', undefined].includes(next?.kind) || next.text[0] === '\\';
            if (beginsDemand && DEMAND_WORDS.includes(token.text) && hasSubject) {
                token.kind = 'DEMAND';
            }
            beginsDemand = token.kind === ',';
            index = CLOSER_OF[token.text] ? closers[index] : index;
        }
    };
    if (isList) {
        classifyList(0, tokens.length);
    }
    lists.forEach(opener => classifyList(opener + 1, closers[opener]));
}

/** Joins the operator that a query begins with. */
export function classifyQuery(tokens: NetworkToken[]): void {
    const [first, second, third] = tokens.slice(0, 3).map(token => token.text);
    if ((first === 'A' || first === 'E') && ['[]', '<>'].includes(second + third)) {
        joinTokens(tokens, 0, 3, 'PATH');
    } else if (['sup', 'inf', 'bounds'].includes(first) && (second === ':' || second === '{')) {
        tokens[0].kind = 'MEASURE';
    }
}
