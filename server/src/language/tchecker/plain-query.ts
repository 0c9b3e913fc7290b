import type { Comparison } from '../../model/automaton.js';
import type { Formula } from '../../model/formula.js';
import { MAX_CONSTANT, MAX_NESTING } from '../../model/limits.js';
import type { Span } from '../../model/span.js';
import type { PlainQuery } from '../load/foreign-model.js';
import { spanIn, type Piece } from '../network/source.js';
import type { DeclarationLowering } from './lower-declarations.js';

const TOKEN = /^(?:A\[\]|E<>)|[A-Za-z_][\w.]*|-?\d+|&&|\|\||[<>=!]=|\S/g;
const COMPARISON = /^(?:[<>]=?|[=!]=)$/;

/**
 * Reads `A[] p` or `E<> p`, where `p` joins locations, labels and `variable op number` with `!`, `&&` and `||`.
 * Anything else is left to the grammar of UPPAAL's queries, whose parser takes longer to build than a small check takes.
 */
export function readPlainQuery(piece: Piece, file: DeclarationLowering): PlainQuery | undefined {
    const tokens = [...piece.text.matchAll(TOKEN)];
    let position = 0;
    const peek = (ahead: number = 0): string => tokens[position + ahead]?.[0] ?? '';
    const take = (): string => tokens[position++]?.[0] ?? '';
    const spanFrom = (first: number): Span => {
        const last = tokens[position - 1];
        return spanIn(piece.origin, {
            offset: piece.offsetAt(tokens[first].index),
            end: piece.offsetAt(last.index + last[0].length)
        });
    };

    const skip = (text: string): boolean => {
        const isNext = peek() === text;
        position += Number(isNext);
        return isNext;
    };

    const chain = (kind: 'and' | 'or', depth: number): Formula | undefined => {
        const first = position;
        const operands: Formula[] = [];
        do {
            const operand = kind === 'or' ? chain('and', depth) : unary(depth);
            if (!operand) {
                return undefined;
            }
            operands.push(operand);
        } while (skip(kind === 'or' ? '||' : '&&'));
        return operands.length === 1 ? operands[0] : { kind, operands, span: spanFrom(first) };
    };

    const unary = (depth: number): Formula | undefined => {
        const first = position;
        const word = take();
        if (word === '' || depth > MAX_NESTING / 4) {
            return undefined;
        }
        if (word === '(') {
            const inner = chain('or', depth + 1);
            return take() === ')' ? inner : undefined;
        }
        if (word === '!') {
            // In a query, `!v == 1` compares `!v`.
            const operand = COMPARISON.test(peek(1)) ? undefined : unary(depth + 1);
            return operand && { kind: 'not', operand, span: spanFrom(first) };
        }
        if (COMPARISON.test(peek()) && /^-?\d+$/.test(peek(1))) {
            const op = take() as Comparison;
            const value = Number(take());
            const variable = file.variables.byName.get(word);
            return variable?.kind === 'int' && variable.size === 1 && Math.abs(value) <= MAX_CONSTANT
                ? { kind: 'test', variable: variable.index, op, value, span: spanFrom(first) }
                : undefined;
        }
        return word === 'true'
            ? { kind: 'constant', value: true, span: spanFrom(first) }
            : namedCondition(word, file, spanFrom(first));
    };

    const path = take();
    const operand = path === 'A[]' || path === 'E<>' ? chain('or', 0) : undefined;
    if (!operand || position !== tokens.length) {
        return undefined;
    }
    const someStart = path === 'E<>';
    const formula: Formula = {
        kind: 'shorthand',
        operator: someStart ? 'EF' : 'AG',
        operands: [operand],
        span: spanFrom(0)
    };
    return { formula, someStart, problems: [] };
}

/** Holds where some process is in a location with this label. */
export function labelCondition(label: string, file: DeclarationLowering, span: Span): Formula | undefined {
    const operands = file.labels.get(label)?.map(({ process, location }): Formula => ({
        kind: 'test',
        variable: process,
        op: '==',
        value: location,
        span
    }));
    return operands && (operands.length === 1 ? operands[0] : { kind: 'or', operands, span });
}

function namedCondition(word: string, file: DeclarationLowering, span: Span): Formula | undefined {
    if (file.variables.byName.has(word)) {
        return undefined;
    }
    // Both names may hold dots themselves.
    for (const [variable, { name, names }] of file.processes.entries()) {
        const location = word.startsWith(`${name.text}.`)
            ? names.byName.get(word.slice(name.text.length + 1))
            : undefined;
        if (location) {
            return { kind: 'test', variable, op: '==', value: location.index, span };
        }
    }
    return labelCondition(word, file, span);
}
