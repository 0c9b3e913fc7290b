import { ZERO_CLOCK, type Assignment, type ClockCopy, type Update } from '../../../model/automaton.js';
import * as ast from '../generated/ast.js';
import { quote, replaceWith } from '../../common/problems.js';
import { rangeOf } from '../../common/node-range.js';
import type { PesSymbol, SymbolKind } from '../symbols.js';
import type { Lowering } from './lowering.js';
import { controlValueOf, withoutParentheses } from './numbers.js';

/** What a list of changes may hold. Square brackets in a formula take all three. */
export type ChangeKind = 'assignment' | 'reset' | 'copy';

export interface ChangeList {
    readonly changes: readonly ast.Change[];
    readonly allowed: ChangeKind | 'any';
}

export function checkAssignmentOperator(lowering: Lowering, node: ast.Change | ast.Control): void {
    if (node.op === '==') {
        const range = rangeOf(node, 'op');
        lowering.report(
            'comparison-in-update',
            range,
            "'==' compares. To give a value, write '='.",
            replaceWith(range, '=')
        );
    }
}

export function lowerUpdate(lowering: Lowering, lists: readonly ChangeList[]): Update {
    const assignments = new Map<PesSymbol, Assignment>();
    const copies = new Map<PesSymbol, ClockCopy>();
    for (const { changes, allowed } of lists) {
        for (const change of changes) {
            checkAssignmentOperator(lowering, change);
            const target = resolveTarget(lowering, change, allowed);
            if (target && (assignments.has(target) || copies.has(target))) {
                lowering.report(
                    'set-twice',
                    change,
                    `${quote(target.name)} is set twice in one step. Only this last change counts.`
                );
            }
            if (target?.kind === 'clock') {
                const copy = lowerCopy(lowering, change, target, allowed);
                if (copy) {
                    copies.set(target, copy);
                }
            } else if (target) {
                const assignment = lowerAssignment(lowering, change, target);
                if (assignment) {
                    assignments.set(target, assignment);
                }
            }
        }
    }
    return { assignments: [...assignments.values()], copies: [...copies.values()] };
}

function kindsOfTarget(change: ast.Change, allowed: ChangeList['allowed']): SymbolKind[] {
    if (allowed === 'assignment') {
        return ['control'];
    }
    return allowed === 'any' && change.value ? ['control', 'clock'] : ['clock'];
}

function resolveTarget(lowering: Lowering, change: ast.Change, allowed: ChangeList['allowed']): PesSymbol | undefined {
    return lowering.resolve(change.target, kindsOfTarget(change, allowed), ({ name, kind }) => {
        switch (kind) {
            case 'clock':
                return `Clocks are reset in braces after the assignments, as in {${name}}, or copied, as in [[${name} = y]].`;
            case 'control':
                return `Only clocks are ${allowed === 'copy' ? 'copied here' : 'reset'}. To set it, assign a value, as in ${allowed === 'any' ? `[${name} = 0]` : `(${name} = 0)`}.`;
            default:
                return 'It cannot be changed.';
        }
    });
}

function lowerAssignment(lowering: Lowering, change: ast.Change, target: PesSymbol): Assignment | undefined {
    if (!change.value) {
        return lowering.report('bad-update', change, `${quote(target.name)} needs a value, as in ${target.name} = 1.`);
    }
    const source = withoutParentheses(change.value);
    const named = ast.isName(source) ? lowering.peek(source) : undefined;
    if (named?.kind === 'control') {
        lowering.used.add(named);
        return { variable: target.index, value: named.index, copies: true };
    }
    if (
        ast.isArithmetic(source) &&
        source.operands.some(operand => ast.isName(operand) && lowering.peek(operand)?.kind === 'control')
    ) {
        return lowering.report(
            'bad-update',
            source,
            'A control variable takes a constant or the value of another, with no arithmetic. To count, write one transition for each value.'
        );
    }
    const value = controlValueOf(lowering, source);
    if (value === undefined) {
        return undefined;
    }
    lowering.recordValue({ variable: target.index, value, op: undefined, range: rangeOf(change) }, named);
    return { variable: target.index, value, copies: false };
}

function lowerCopy(
    lowering: Lowering,
    change: ast.Change,
    target: PesSymbol,
    allowed: ChangeList['allowed']
): ClockCopy | undefined {
    const { name } = target;
    if (!change.value) {
        return allowed === 'copy'
            ? lowering.report(
                  'bad-update',
                  change,
                  `A clock copy is written [[${name} = y]]. To reset the clock, write {${name}}.`
              )
            : { clock: target.index, source: ZERO_CLOCK };
    }
    if (allowed === 'reset' || !ast.isName(change.value)) {
        const fixes =
            allowed !== 'copy' && lowering.textOf(change.value) === '0' ? [replaceWith(rangeOf(change), name)] : [];
        return lowering.report(
            'bad-update',
            change,
            `A clock is reset to 0 by naming it, as in {${name}}, or takes the value of another clock in square brackets. It cannot be set to a number.`,
            ...fixes
        );
    }
    const source = lowering.resolve(change.value, ['clock'], () => 'A clock can only take the value of another clock.');
    return source && { clock: target.index, source: source.index };
}
