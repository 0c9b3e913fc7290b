// Rewrites the syntax from before UPPAAL 4. A file is read as old or new as a whole, so the two must not be mixed.

import { AstUtils } from 'langium';
import { at, quote, type TextEdit } from '../language/common/problems.js';
import * as ast from '../language/network/generated/ast.js';
import { rangeOfName, rangeOfNode } from '../language/network/ranges.js';
import { isOld } from '../language/network/read-network.js';
import { leaderOf } from '../language/network/scopes.js';
import { kindOf } from '../language/network/sites.js';
import type { NetworkSyntax } from '../language/network/syntax/parse.js';
import type { Instance } from '../language/network/values.js';
import { commasOf, parseText } from './network-text.js';
import type { Notes } from './portable-model.js';
import { edited } from './text-blocks.js';

const LOOSER_THAN_AND = /\|\||\?|\b(?:or|xor|imply|forall|exists|sum)\b/;

export function withoutOldSyntax(network: string, source: Instance, notes: Notes): string {
    const syntax = parseText(network);
    if (syntax.problems.length > 0) {
        return network;
    }
    const wasOld = isOld(syntax);
    if (wasOld && source.tree) {
        refuseMixedParameters(source.tree, source, notes);
    }
    const edits = respellings(network, syntax, wasOld);
    for (const node of AstUtils.streamAst(syntax.tree)) {
        if (ast.isVariables(node) && node.isOld) {
            edits.push(...constantEdits(network, node));
        } else if (ast.isParameter(node)) {
            edits.push(...parameterEdits(network, node, syntax, wasOld));
        } else if (ast.isExpressionList(node) && ['guard', 'invariant'].includes(node.$containerProperty!)) {
            edits.push(...conjunctionEdits(network, node, syntax));
        }
    }
    return edited(network, edits);
}

/** For `:=`, `=<` and `=>`, and for typeset symbols such as `≤`. */
function respellings(network: string, { tokens }: NetworkSyntax, wasOld: boolean): TextEdit[] {
    return tokens
        .map(({ offset, end, text }) => ({ offset, end, text: wasOld && text === ':=' ? '=' : text }))
        .filter(({ offset, end, text }) => text !== network.slice(offset, end));
}

/** `const k 2;` becomes `const int k = 2;`. */
function constantEdits(network: string, declaration: ast.Variables): TextEdit[] {
    const assignments = declaration.variables.flatMap(variable => {
        const { end } =
            variable.dimensions.length > 0 ? rangeOfNode(variable.dimensions.at(-1)!) : rangeOfName(variable);
        const hasSign = network.slice(end, rangeOfNode(variable.initial!).offset).includes('=');
        return hasSign ? [] : [{ ...at(end), text: ' =' }];
    });
    return [{ ...at(rangeOfNode(declaration).offset + 'const'.length), text: ' int' }, ...assignments];
}

/** `(clock x, y; const k)` becomes `(clock &x, clock &y, const int k)`. */
function parameterEdits(network: string, parameter: ast.Parameter, syntax: NetworkSyntax, wasOld: boolean): TextEdit[] {
    const leader = leaderOf(parameter);
    const { offset: start } = rangeOfNode(parameter);
    const edits: TextEdit[] = [];
    if (parameter.$container.separators[parameter.$containerIndex! - 1] === ';') {
        const { offset, end } = syntax.tokens.findLast(token => token.end <= start)!;
        edits.push({ offset, end, text: ',' });
    }
    if (parameter.isOldConstant) {
        edits.push({ ...at(start + 'const'.length), text: ' int' });
    } else if (leader !== parameter) {
        const type = leader.type && rangeOfNode(leader.type);
        edits.push({ ...at(start), text: `${type ? network.slice(type.offset, type.end) : 'const int'} ` });
    }
    const isShared = ['clock', 'channel'].includes(kindOf(parameter));
    const takesVariables = wasOld && argumentsOf(parameter, syntax.tree).some(namesVariable);
    if (!parameter.isReference && (isShared || takesVariables)) {
        edits.push({ ...at(rangeOfName(parameter).offset), text: '&' });
    }
    return edits;
}

/** `a, b || c` becomes `a && (b || c)`. */
function conjunctionEdits(network: string, list: ast.ExpressionList, { tokens }: NetworkSyntax): TextEdit[] {
    const ranges = list.expressions.length > 1 ? list.expressions.map(rangeOfNode) : [];
    const loose = ranges.filter(({ offset, end }) => LOOSER_THAN_AND.test(network.slice(offset, end)));
    return [
        ...loose.flatMap(({ offset, end }) => [
            { ...at(offset), text: '(' },
            { ...at(end), text: ')' }
        ]),
        ...commasOf(list, tokens).map(comma => ({ ...comma, text: network[comma.end] === ' ' ? ' &&' : ' && ' }))
    ];
}

/** An old parameter shares a variable that it is given, and copies a constant. A new one does one or the other. */
function refuseMixedParameters(tree: ast.Network, { origin }: Instance, notes: Notes): void {
    const parameters = tree.items.filter(ast.isTemplate).flatMap(template => template.parameters?.parameters ?? []);
    for (const parameter of parameters.filter(({ isReference }) => !isReference)) {
        const given = argumentsOf(parameter, tree);
        if (given.some(namesVariable) && !given.every(namesVariable)) {
            const message = `${quote(parameter.name)} is given a variable in one process and a constant in another, which only the syntax before UPPAAL 4 can state. Pass a variable in each.`;
            notes.refuse(origin, rangeOfName(parameter), message);
        }
    }
}

function argumentsOf(parameter: ast.Parameter, { items }: ast.Network): ast.Expression[] {
    return items
        .filter(ast.isInstantiation)
        .filter(({ template }) => template.declaration.ref === parameter.$container.$container)
        .flatMap(instantiation => instantiation.arguments?.expressions[parameter.$containerIndex!] ?? []);
}

function namesVariable(argument: ast.Expression): boolean {
    if (ast.isIndex(argument) || ast.isMember(argument)) {
        return namesVariable(argument.receiver);
    }
    if (ast.isGroup(argument)) {
        return namesVariable(argument.inner);
    }
    const named = ast.isName(argument) ? argument.declaration.ref : undefined;
    return named !== undefined && kindOf(named) !== 'constant';
}
