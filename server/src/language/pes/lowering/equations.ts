// The EQUATIONS, START and PREDICATE sections, which are the same for a flat automaton and a network.

import { stronglyConnected } from '../../../model/components.js';
import { namedEquations, type Formula } from '../../../model/formula.js';
import { MAX_CONSTANT } from '../../../model/limits.js';
import type { Equation } from '../../../model/model.js';
import * as ast from '../generated/ast.js';
import { addToList, removeDeclaration } from '../declaration-fixes.js';
import { at, quote, type TextRange } from '../../common/problems.js';
import { rangeOf } from '../../common/node-range.js';
import type { Lowering } from './lowering.js';

export function lowerEquations(
    lowering: Lowering,
    lowerBody: (body: ast.Equation['body']) => Formula,
    hasQueries: boolean = false
): Equation[] {
    const expectations = readExpectations(lowering);
    const equations = lowering.symbols.byKind.predicate.map(({ node, name, range }): Equation => {
        const { sign, block, body } = node as ast.Equation;
        if (block.includes('.') || Number(block) > MAX_CONSTANT) {
            lowering.report(
                'not-an-integer',
                rangeOf(node, 'block'),
                `A block number is a whole number of at most ${MAX_CONSTANT.toLocaleString('en-US')}.`
            );
        }
        return {
            name,
            sign,
            block: Number(block),
            body: lowerBody(body),
            expected: expectations.get(node),
            span: lowering.syntax.lines.span(range)
        };
    });
    const section = lowering.syntax.value.sections.find(ast.isEquationsSection);
    if (
        equations.length === 0 &&
        !hasQueries &&
        lowering.symbols.duplicates.every(duplicate => duplicate.kind !== 'predicate')
    ) {
        const what = section ? 'The EQUATIONS section is empty' : 'The file has no EQUATIONS section';
        const example = lowering.syntax.value.sections.some(ast.isNetworkSection) ? '!deadlock' : 'p != 2';
        lowering.report(
            'no-equations',
            section ?? at(0),
            `${what}, so there is nothing to check. A small one is EQUATIONS: { 1: nu Safe = \\AG(${example}) }.`
        );
    }
    reportMixedBlocks(lowering, equations);
    comparePredicateList(lowering);
    return equations;
}

export function lowerStart(lowering: Lowering): number {
    const name = lowering.syntax.value.sections.find(ast.isStartSection)?.equation;
    const hasEquations = lowering.symbols.byKind.predicate.length > 0;
    if (!name || !hasEquations) {
        return 0;
    }
    return lowering.resolve(name, ['predicate'], () => 'START names an equation.')?.index ?? 0;
}

function readExpectations(lowering: Lowering): Map<ast.Declaration, 'valid' | 'invalid'> {
    const { lines, comments } = lowering.syntax;
    const nodes = lowering.symbols.byKind.predicate.map(symbol => symbol.node);
    const firstOnLine = new Map(nodes.toReversed().map(node => [lines.lineAt(rangeOf(node).offset), node]));
    const lastLines = new Set(nodes.map(node => lines.lineAt(rangeOf(node).end)));
    const expectations = new Map<ast.Declaration, 'valid' | 'invalid'>();
    // Each query reads the comments before it by itself.
    const queries = lowering.syntax.value.sections.find(ast.isQueriesSection)?.body;
    const isAmongQueries = ({ offset }: TextRange): boolean =>
        queries !== undefined && offset > rangeOf(queries).offset && offset < rangeOf(queries).end;
    for (const comment of comments.filter(found => !isAmongQueries(found))) {
        const verdict = /^\/\/\s*expect\s*:\s*(\w*)/i.exec(lowering.textOf(comment))?.[1].toLowerCase();
        const line = lines.lineAt(comment.offset);
        const equation = lastLines.has(line) ? undefined : firstOnLine.get(line + 1);
        if (equation && (verdict === 'valid' || verdict === 'invalid')) {
            expectations.set(equation, verdict);
        } else if (verdict !== undefined) {
            lowering.report(
                'stray-expectation',
                comment,
                "This has no effect. Write '// expect: valid' or '// expect: invalid' on a line of its own, directly above an equation."
            );
        }
    }
    return expectations;
}

/** Block numbers say which fixpoint is the outer one, so a `mu` and a `nu` that depend on each other need different ones. */
function reportMixedBlocks(lowering: Lowering, equations: readonly Equation[]): void {
    const namedBy = (index: number): number[] => namedEquations(equations[index].body);
    for (const members of stronglyConnected(equations.length, equations.keys(), namedBy)) {
        const firstOfBlock = new Map<number, Equation>();
        for (const equation of members.sort((a, b) => a - b).map(index => equations[index])) {
            const first = firstOfBlock.get(equation.block) ?? equation;
            firstOfBlock.set(equation.block, first);
            if (first.sign !== equation.sign) {
                lowering.report(
                    'mixed-block',
                    equation.span,
                    `${first.sign} ${first.name} and ${equation.sign} ${equation.name} depend on each other, so they cannot share block ${equation.block}. Give the outer one the lower number.`
                );
                break;
            }
        }
    }
}

/** PREDICATE has no effect, but one that disagrees with the equations would stop TimeSolver. */
function comparePredicateList(lowering: Lowering): void {
    const section = lowering.syntax.value.sections.find(ast.isPredicateSection);
    const listed = new Set<string>();
    for (const member of section?.members ?? []) {
        const name = member.declaration.$refText;
        const symbol = lowering.peek(member);
        const hasOtherKind = symbol && symbol.kind !== 'predicate';
        // A name that is declared twice has been reported already.
        const clashes = hasOtherKind && !lowering.symbols.duplicates.some(duplicate => duplicate.name === name);
        if (listed.has(name) || clashes) {
            const other = listed.has(name)
                ? 'in this list'
                : `at line ${lowering.syntax.lines.lineAt(symbol!.range.offset)}`;
            lowering.report(
                'duplicate-name',
                member,
                `${quote(name)} is also declared ${other}.`,
                removeDeclaration(member, name, lowering.syntax)
            );
        } else if (!symbol) {
            lowering.report(
                'unused-name',
                member,
                `${quote(name)} is listed here, but no equation defines it.`,
                removeDeclaration(member, name, lowering.syntax)
            );
        }
        listed.add(name);
    }
    for (const { name, range } of section?.members.length ? lowering.symbols.byKind.predicate : []) {
        if (!listed.has(name)) {
            lowering.report(
                'unlisted-predicate',
                range,
                `${quote(name)} is missing from PREDICATE. List it there, or remove that section.`,
                addToList(section!, name, `Add '${name}' to PREDICATE`, lowering.syntax)
            );
        }
    }
}
