// The parts of a .pes file that go into a network: the NETWORK section, the constants and the comments around them.

import { AstUtils } from 'langium';
import { rangeOf } from '../language/common/node-range.js';
import * as flat from '../language/pes/generated/ast.js';
import type { PesReading } from '../language/pes/read-pes.js';
import { asLines, dedented } from './text-blocks.js';

/** What stands between its braces. */
export function networkOfPes({ syntax }: PesReading): string {
    const { offset, end } = rangeOf(syntax.value.sections.find(flat.isNetworkSection)!.body!);
    return dedented(syntax.lines.text.slice(offset + 1, end - 1));
}

/** Each `#define` as a constant, among the comments that stand outside the sections. */
export function preludeOf({ syntax, symbols, constants }: PesReading): string {
    const { lines, comments, value: file } = syntax;
    const sections = file.sections.filter(section => !flat.isConstant(section)).map(section => rangeOf(section));
    const looseComments = comments
        .filter(({ offset }) => !sections.some(section => section.offset <= offset && offset < section.end))
        .map(({ offset, end }) => ({ offset, text: lines.text.slice(offset, end) }));
    const defined = new Set<string>();
    const declarations = symbols.byKind.constant.map(symbol => {
        const { value } = symbol.node as flat.Constant;
        const { offset, end } = rangeOf(value);
        // A #define may name a later one, which a declaration may not.
        const names = AstUtils.streamAst(value).filter(flat.isName).toArray();
        const isInOrder = names.length > 0 && names.every(({ declaration }) => defined.has(declaration.$refText));
        defined.add(symbol.name);
        const written = isInOrder ? lines.text.slice(offset, end) : constants.get(symbol);
        return { offset, text: `const int ${symbol.name} = ${written};` };
    });
    const parts = [...looseComments, ...declarations].sort((a, b) => a.offset - b.offset);
    const joined: string[] = [];
    parts.forEach(({ offset, text }, index) => {
        const isBeside = index > 0 && lines.lineAt(parts[index - 1].offset) === lines.lineAt(offset);
        joined.push(isBeside ? `${joined.pop()} ${text}` : text);
    });
    return asLines(...joined);
}
