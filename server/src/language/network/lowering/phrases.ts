// Applies precedence. The grammar reads an expression as a flat chain of operands and operators, since their grouping
// differs between networks and equations, and changed in UPPAAL in 2015. A `Phrase` is the tree that results.
import type { Span } from '../../../model/span.js';
import { problem, type Problem, type TextRange } from '../../common/problems.js';
import { CROSSING_WORDS } from '../../logic/vocabulary.js';
import type * as ast from '../generated/ast.js';
import { MAX_OPERATOR_DEPTH } from '../limits.js';
import { spanIn, type Origin } from '../source.js';
import { Rejection } from './rejection.js';

interface Sides {
    readonly op: string;
    readonly left: Phrase;
    readonly right: Phrase;
}

type PhraseContent =
    | { readonly kind: 'name'; readonly name: string; readonly node: ast.Name }
    | { readonly kind: 'numeral'; readonly digits: string }
    | { readonly kind: 'truth'; readonly value: boolean }
    | { readonly kind: 'text'; readonly text: string }
    | { readonly kind: 'group'; readonly inner: Phrase }
    | { readonly kind: 'not'; readonly operand: Phrase }
    | { readonly kind: 'prefix' | 'postfix'; readonly op: string; readonly operand: Phrase }
    | { readonly kind: 'and' | 'or'; readonly operands: readonly Phrase[] }
    | ({ readonly kind: 'binary' } & Sides)
    | ({ readonly kind: 'implies' } & Sides)
    | ({ readonly kind: 'assign' } & Sides)
    | { readonly kind: 'conditional'; readonly test: Phrase; readonly then: Phrase; readonly otherwise: Phrase }
    | { readonly kind: 'member'; readonly receiver: Phrase; readonly name: string; readonly node: ast.Member }
    | {
          readonly kind: 'index';
          readonly receiver: Phrase;
          readonly entries: readonly Phrase[];
          readonly isBraced?: boolean;
      }
    | { readonly kind: 'call'; readonly receiver: Phrase; readonly entries: readonly Phrase[] }
    | { readonly kind: 'quantified'; readonly node: ast.Quantified; readonly body: Phrase }
    | { readonly kind: 'fair'; readonly node: ast.Fair; readonly operand: Phrase }
    | { readonly kind: 'temporal'; readonly node: ast.Temporal; readonly operands: readonly Phrase[] }
    | {
          readonly kind: 'modal';
          readonly node: ast.Modal;
          readonly operands: readonly Phrase[];
          readonly relative?: Phrase;
          readonly actions?: Phrase;
      };

/** An expression with the precedence applied. It is made once, and lowered for each process and choice. */
export type Phrase = PhraseContent & { readonly span: Span; readonly depth: number };
export type PhraseOf<Kind> = Phrase & { readonly kind: Kind };

/** Higher binds tighter. A prefix operator that has no level binds tightest. */
type Levels = Readonly<Partial<Record<string, number>>>;

const ASSIGNMENTS = ['=', ':=', '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '<<=', '>>='];
const ARITHMETIC = [
    ['|'],
    ['^'],
    ['&'],
    ['==', '!='],
    ['<', '<=', '>=', '>'],
    ['<?', '>?'],
    ['<<', '>>'],
    ['+', '-'],
    ['*', '/', '%'],
    ['**']
];
const ORS = ['||', 'or', 'xor', 'imply'];
const GROUPS_RIGHT = new Set([...ASSIGNMENTS, '?', '->']);
const ORDERS = new Set(['<', '<=', '>=', '>']);
const TIGHTEST = 100;

function levelsOf(...loosestFirst: string[][]): Levels {
    return Object.fromEntries(
        loosestFirst.flatMap((operators, level) => operators.map(operator => [operator, level + 1]))
    );
}

const OF_UPPAAL = levelsOf(['->'], ASSIGNMENTS, ['?'], ORS, ['&&', 'and'], ...ARITHMETIC);
const BEFORE_2015 = levelsOf(
    ['->'],
    ['or', 'xor', 'imply'],
    ['and'],
    ['not'],
    ASSIGNMENTS,
    ['?'],
    ['||'],
    ['&&'],
    ...ARITHMETIC
);
/** As in a flat file, `!` applies to a whole comparison. It takes `n = 1` whole too, so the error can suggest `==`. */
const OF_EQUATIONS = levelsOf(['->'], ['?'], ORS, ['&&', 'and'], ['!', 'not'], ASSIGNMENTS, ...ARITHMETIC);

export class Phrases {
    /** Of expressions that may not be read as their author meant. */
    readonly warnings: Problem[] = [];
    private readonly made = new Map<ast.Expression, Phrase>();

    constructor(private readonly origin: Origin) {}

    of(node: ast.Expression, inEquation: boolean = false): Phrase {
        let phrase = this.made.get(node);
        if (!phrase) {
            phrase = node.$type === 'Chain' ? this.chain(node, inEquation) : this.operand(node, inEquation);
            this.made.set(node, phrase);
        }
        return phrase;
    }

    private operand(node: Exclude<ast.Expression, ast.Chain>, inEquation: boolean): Phrase {
        const span = spanIn(this.origin, node.$cstNode!);
        const inner = (part: ast.Expression): Phrase => this.of(part, inEquation);
        switch (node.$type) {
            case 'Name':
                return { kind: 'name', name: node.declaration.$refText, node, span, depth: 1 };
            case 'Numeral':
                return { kind: 'numeral', digits: node.digits, span, depth: 1 };
            case 'Truth':
                return { kind: 'truth', value: node.word === 'true', span, depth: 1 };
            case 'Text':
                return { kind: 'text', text: node.text, span, depth: 1 };
            case 'Group':
                return around({ kind: 'group', inner: inner(node.inner) }, span, [inner(node.inner)]);
            case 'Prefix':
                return prefixed(node.operator, inner(node.operand), span);
            case 'Quantified':
                return around({ kind: 'quantified', node, body: inner(node.body) }, span, [inner(node.body)]);
            case 'Fair':
                return around({ kind: 'fair', node, operand: inner(node.operand) }, span, [inner(node.operand)]);
            case 'Temporal': {
                const operands = node.operands.map(inner);
                return around({ kind: 'temporal', node, operands }, span, operands);
            }
            case 'Modal': {
                const operands = node.operands.map(inner);
                return around(
                    {
                        kind: 'modal',
                        node,
                        operands,
                        relative: node.relative && inner(node.relative),
                        actions: node.actions && inner(node.actions)
                    },
                    span,
                    operands
                );
            }
            default:
                return this.suffixed(node, span, inEquation);
        }
    }

    private suffixed(node: ast.Member | ast.Index | ast.Call | ast.Postfix, span: Span, inEquation: boolean): Phrase {
        const receiver = this.of(node.receiver, inEquation);
        if (node.$type === 'Member') {
            return around({ kind: 'member', receiver, name: node.declaration.$refText, node }, span, [receiver]);
        }
        if (node.$type === 'Postfix') {
            return around({ kind: 'postfix', op: node.operator, operand: receiver }, span, [receiver]);
        }
        // What `enter` and `leave` take is a formula, and not the argument of a function.
        const takesFormula =
            inEquation &&
            receiver.kind === 'name' &&
            CROSSING_WORDS.includes(receiver.name) &&
            !receiver.node.declaration.ref;
        const entries = node.entries.map(entry => this.of(entry, takesFormula));
        const isBraced = node.$type === 'Index' && node.isBraced;
        return around({ kind: node.$type === 'Call' ? 'call' : 'index', receiver, entries, isBraced }, span, [
            receiver,
            ...entries
        ]);
    }

    private warnOfChainedComparisons({ operators }: ast.Chain, { span }: Phrase): void {
        if (operators.some((operator, index) => ORDERS.has(operator) && ORDERS.has(operators[index + 1]))) {
            const message =
                "In a < b < c, the 0 or 1 that a < b gives is compared with c. Join two comparisons with '&&'.";
            this.warnings.push(problem('chained-comparison', span, message));
        }
    }

    private chain(node: ast.Chain, inEquation: boolean): Phrase {
        const read = (levels: Levels): Phrase =>
            new ChainReader(node, levels, part => this.of(part, inEquation)).read(0, 0);
        const phrase = read(inEquation ? OF_EQUATIONS : OF_UPPAAL);
        this.warnOfChainedComparisons(node, phrase);
        const hasWords = node.operators.some(operator => /^[a-z]/.test(operator)) || node.operands.some(beginsWithNot);
        if (hasWords && !inEquation) {
            const old = read(BEFORE_2015);
            if (outline(old) !== outline(phrase)) {
                const message =
                    "Here 'not', 'and' and 'or' bind as tightly as '!', '&&' and '||'. UPPAAL before 2015 bound them more loosely, " +
                    'and grouped this otherwise. Add parentheses to say which you mean.';
                this.warnings.push(problem('old-precedence', phrase.span, message));
            }
        }
        return phrase;
    }
}

export function withoutGroups(phrase: Phrase): Phrase {
    return phrase.kind === 'group' ? withoutGroups(phrase.inner) : phrase;
}

function beginsWithNot(node: ast.Expression): boolean {
    return node.$type === 'Prefix' && (node.operator === 'not' || beginsWithNot(node.operand));
}

/** Makes a phrase, one level deeper than the deepest of its `parts`. */
function around(content: PhraseContent, span: Span, parts: readonly Phrase[]): Phrase {
    const depth = 1 + parts.reduce((deepest, part) => Math.max(deepest, part.depth), 0);
    if (depth > MAX_OPERATOR_DEPTH) {
        throw tooManyOperators(span);
    }
    return Object.assign(content, { span, depth });
}

export function tooManyOperators(range: TextRange): Rejection {
    const message = `This has more than ${MAX_OPERATOR_DEPTH} operators inside each other, which is the limit.`;
    return new Rejection(problem('limit-exceeded', range, message));
}

function prefixed(op: string, operand: Phrase, span: Span): Phrase {
    return around(op === '!' || op === 'not' ? { kind: 'not', operand } : { kind: 'prefix', op, operand }, span, [
        operand
    ]);
}

/**
 * Precedence climbing. The parser gives `!` and `not` only the next operand, and here they may get more of the chain.
 */
class ChainReader {
    private position = 0;
    private choice = 0;

    constructor(
        private readonly chain: ast.Chain,
        private readonly levels: Levels,
        private readonly phraseOf: (node: ast.Expression) => Phrase
    ) {}

    read(level: number, depth: number, first: ast.Expression = this.chain.operands[this.position]): Phrase {
        if (depth > MAX_OPERATOR_DEPTH) {
            throw tooManyOperators(this.phraseOf(first).span);
        }
        let left = this.first(first, level, depth);
        for (let op = this.operator; op && this.levels[op]! >= level; op = this.operator) {
            const junction = junctionOf(op);
            const then = op === '?' ? this.phraseOf(this.chain.choices[this.choice++]) : undefined;
            const operands = [left, this.next(op, depth)];
            while (junction && this.operator === op) {
                operands.push(this.next(op, depth));
            }
            const span = { ...left.span, end: operands.at(-1)!.span.end };
            const right = operands[1];
            if (then) {
                left = around({ kind: 'conditional', test: left, then, otherwise: right }, span, [left, then, right]);
            } else if (junction) {
                left = around({ kind: junction, operands }, span, operands);
            } else {
                left = around({ kind: kindOf(op), op, left, right }, span, operands);
            }
        }
        return left;
    }

    private get operator(): string | undefined {
        return this.chain.operators[this.position];
    }

    private next(op: string, depth: number): Phrase {
        this.position++;
        // As in C++, what follows the ':' of a conditional may be an assignment.
        const level = op === '?' ? Math.min(this.levels[op]!, this.levels['=']!) : this.levels[op]!;
        return this.read(level + Number(!GROUPS_RIGHT.has(op)), depth + 1);
    }

    private first(node: ast.Expression, level: number, depth: number): Phrase {
        const own =
            node.$type === 'Prefix' && (node.operator === '!' || node.operator === 'not')
                ? this.levels[node.operator]
                : undefined;
        if (node.$type !== 'Prefix' || own === undefined) {
            return this.phraseOf(node);
        }
        const operand = this.read(level > own + 1 ? TIGHTEST : own, depth + 1, node.operand);
        return prefixed(node.operator, operand, { ...this.phraseOf(node).span, end: operand.span.end });
    }
}

function junctionOf(op: string): 'and' | 'or' | undefined {
    if (op === '&&' || op === 'and') {
        return 'and';
    }
    return op === '||' || op === 'or' ? 'or' : undefined;
}

function kindOf(op: string): 'binary' | 'implies' | 'assign' {
    if (op === 'imply' || op === '->') {
        return 'implies';
    }
    return ASSIGNMENTS.includes(op) ? 'assign' : 'binary';
}

/** A text that is equal for two readings of one chain if they differ only in how `and` or `or` associates. */
function outline(phrase: Phrase, within?: 'and' | 'or'): string {
    const joined = (kind: 'and' | 'or', parts: string[]): string =>
        within === kind ? parts.join() : `${kind}(${parts.join()})`;
    switch (phrase.kind) {
        case 'and':
        case 'or':
            return joined(
                phrase.kind,
                phrase.operands.map(operand => outline(operand, phrase.kind))
            );
        case 'implies':
            return joined('or', [`!(${outline(phrase.left)})`, outline(phrase.right, 'or')]);
        case 'not':
            return `!(${outline(phrase.operand)})`;
        case 'binary':
        case 'assign':
            return `(${outline(phrase.left)}${phrase.op}${outline(phrase.right)})`;
        case 'conditional':
            return `(${outline(phrase.test)}?${outline(phrase.otherwise)})`;
        default:
            return String(phrase.span.offset);
    }
}
