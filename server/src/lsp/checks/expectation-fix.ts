import { at, replaceWith, type Fix, type TextRange } from '../../language/common/problems.js';
import type { Equation } from '../../model/model.js';
import type { Reading } from '../workspace/readings/reading.js';

const STATED = /(?<=\bexpect[ \t]*:\s*)(?:in)?valid\b/gi;

/** Makes a verdict the expected one. A query that states no expectation gets none, since its comments are its author's. */
export function expectationFix(reading: Reading, equation: Equation, verdict: 'valid' | 'invalid'): Fix | undefined {
    const { lines } = reading;
    if (equation.expected !== undefined) {
        const word = findExpectation(reading, equation);
        return word && replaceWith(word, verdict, `Change the expectation to '${verdict}'`);
    }
    const start = lines.startOf(equation.span.line);
    const indent = /^([ \t]*)\d+\s*:\s*[mn]u\s+$/i.exec(lines.text.slice(start, equation.span.offset))?.[1];
    const comment = `// expect: ${verdict}`;
    return indent === undefined || equation.query !== undefined
        ? undefined
        : replaceWith(at(start), `${indent}${comment}${lines.lineEnd}`, `Add '${comment}'`);
}

function findExpectation(
    { format, lines, lines: { text } }: Reading,
    { span, expected }: Equation
): TextRange | undefined {
    const wordsIn = (from: number, to: number): TextRange[] =>
        [...text.slice(from, to).matchAll(STATED)]
            .filter(({ 0: word }) => word.toLowerCase() === expected)
            .map(({ 0: word, index }) => ({ offset: from + index, end: from + index + word.length }));
    if (format === 'uppaal-xml') {
        return wordsIn(text.lastIndexOf('<query', span.offset), text.indexOf('</query', span.end)).at(0);
    }
    const onItsLines =
        format === 'pes' ? [] : wordsIn(lines.startOf(span.line), lines.startOf(lines.lineAt(span.end) + 1));
    return onItsLines.at(0) ?? wordsIn(0, span.offset).at(-1);
}
