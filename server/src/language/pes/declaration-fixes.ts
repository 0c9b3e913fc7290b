// The quick fixes that add or remove a declaration.

import * as ast from './generated/ast.js';
import { at, replaceWith, type Fix, type TextRange } from '../common/problems.js';
import { KIND_NAMES, type SymbolKind } from './symbols.js';
import { rangeOf } from '../common/node-range.js';
import type { Syntax } from './syntax/parser.js';

type ListSection = ast.ClocksSection | ast.ControlSection | ast.PredicateSection;

export function addToList(section: ListSection, name: string, title: string, { lines }: Syntax): Fix {
    const last = section.members.at(-1);
    const { end } = rangeOf(last ?? section);
    if (last) {
        return replaceWith(at(end), `, ${name}`, title);
    }
    const hasBraces = lines.text[end - 1] === '}';
    return hasBraces ? replaceWith(at(end - 1), name, title) : replaceWith(at(end), ` {${name}}`, title);
}

export function declareName(name: string, kind: SymbolKind, syntax: Syntax): Fix {
    const { sections } = syntax.value;
    const { lineEnd, text } = syntax.lines;
    const title = `Declare '${name}' as a ${KIND_NAMES[kind]}`;
    const atTop = (line: string): Fix => replaceWith(at(rangeOf(sections[0]).offset), `${line}${lineEnd}`, title);
    if (kind === 'constant') {
        return atTop(`#define ${name} 1`);
    }
    if (kind === 'predicate') {
        const section = sections.find(ast.isEquationsSection);
        const block =
            (section?.equations ?? []).reduce((most, equation) => Math.max(most, Number(equation.block)), 0) + 1;
        const equation = `${lineEnd}  ${block}: nu ${name} = TRUE`;
        if (!section) {
            return atTop(`EQUATIONS: {${equation}${lineEnd}}`);
        }
        const { end } = rangeOf(section);
        if (text[end - 1] !== '}') {
            return replaceWith(at(end), ` {${equation}${lineEnd}}`, title);
        }
        const braceBeginsLine = text[end - 2] === '\n';
        const inserted = braceBeginsLine ? equation.slice(lineEnd.length) : equation;
        return replaceWith(at(end - 1), inserted + lineEnd, title);
    }
    const section = kind === 'clock' ? sections.find(ast.isClocksSection) : sections.find(ast.isControlSection);
    return section
        ? addToList(section, name, title, syntax)
        : atTop(`${kind === 'clock' ? 'CLOCKS' : 'CONTROL'}: {${name}}`);
}

/** Removes a #define, or an entry of a list with its comma. Comments stay. */
export function removeDeclaration(node: ast.Declaration | ast.Name, name: string, { lines, tokens }: Syntax): Fix {
    const range = rangeOf(node);
    const title = `Remove '${name}'`;
    if (ast.isConstant(node)) {
        const line = {
            offset: lines.startOf(lines.lineAt(range.offset)),
            end: lines.startOf(lines.lineAt(range.end) + 1)
        };
        const standsAlone =
            (lines.text.slice(line.offset, range.offset) + lines.text.slice(range.end, line.end)).trim() === '';
        return replaceWith(standsAlone ? line : range, '', title);
    }
    const comma = [
        tokens.find(token => token.offset >= range.end),
        tokens.findLast(token => token.end <= range.offset)
    ].find(token => token?.kind === ',');
    const withSpace = ({ offset, end }: TextRange): TextRange => ({
        offset,
        end: lines.text[end] === ' ' && end !== range.offset ? end + 1 : end
    });
    return { title, edits: [range, ...(comma ? [withSpace(comma)] : [])].map(removed => ({ ...removed, text: '' })) };
}
