// Lowers a written edge to one edge of the model for each choice, that is, each combination of the values it selects.
import type { Guard } from '../../../model/expression.js';
import type { Branch, Edge } from '../../../model/network.js';
import type * as ast from '../generated/ast.js';
import { formatCount, MAX_CHOICES } from '../limits.js';
import { rangeOfNode } from '../ranges.js';
import { countOf } from '../types.js';
import type { Build } from './build.js';
import type { Expressions } from './expressions.js';
import { dataGuard, guardJunction, isConstantGuard, not, numeral, withoutInequality } from './folding.js';
import { effectsOf } from './functions.js';
import { reportDuplicates } from './names.js';
import { asGuard, constantValue, mismatch } from './operands.js';
import type { Operand } from './operators.js';

/** An edge for one choice, before it belongs to a process. */
export type EdgeBody = Omit<Edge, 'process' | 'written'>;

const ALWAYS: Guard = { kind: 'and', operands: [] };

/** Commas mean "and", as they did before version 4. */
function guardOf(expressions: Expressions, list: ast.ExpressionList | undefined): Guard {
    const { build } = expressions;
    const parts = list?.expressions.map(
        node =>
            build.attempt(() =>
                build.pure('A guard', () => {
                    const { value, span } = expressions.operandOf(node);
                    return asGuard(build, value, span);
                })
            ) ?? ALWAYS
    );
    return parts ? guardJunction('and', parts) : ALWAYS;
}

/** The number of a `Branch.fork`, by the edge into the branchpoint and the values that it selects. */
export type Forks = Map<string, number>;

/**
 * The edges for each choice whose guard can hold. `path` is one written edge, or the two that meet in a branchpoint. In
 * an unused template, only the first choice is tried.
 */
export function edgeBodiesOf(expressions: Expressions, path: readonly ast.Edge[], forks: Forks): EdgeBody[] {
    const { build, types } = expressions;
    const [{ guard: written }] = path;
    const selects = path.flatMap(({ select }) => select ?? []);
    const binders = selects.flatMap(select => select.binders);
    const bodies: EdgeBody[] = [];
    let isChecked = false;
    let choices = 0;
    const lowerChoice = (selected: readonly [string, number][]): void => {
        const guard = withoutInequality(guardOf(expressions, written));
        if (!isConstantGuard(guard, false)) {
            const values = selects.length > 0 ? Object.fromEntries(selected) : undefined;
            const selectedOnEntry = selected.slice(0, path[0].select?.binders.length ?? 0);
            const key = `${rangeOfNode(path[0]).offset} ${selectedOnEntry.join()}`;
            const fork = forks.get(key) ?? forks.size;
            if (path.length > 1) {
                forks.set(key, fork);
            }
            actionsOf(expressions, path, guard, fork).forEach(action => bodies.push({ selected: values, ...action }));
        } else if (!isChecked) {
            // An edge that is never taken still has its types checked, once.
            build.checkOnly(() => actionsOf(expressions, path, guard, 0));
        }
        isChecked = true;
    };
    const choose = (selected: readonly [string, number][], combinations: number): void => {
        const binder = binders[selected.length];
        if (!binder) {
            return lowerChoice(selected);
        }
        const type = types.domainOf(binder);
        const count = combinations * countOf(type);
        // The edges into and out of a branchpoint may use one name.
        const name = selected.some(([taken]) => taken === binder.name) ? `${binder.name}'` : binder.name;
        for (let value = type.min; value <= (build.isUnused ? type.min : type.max); value++) {
            choices++;
            if (count > MAX_CHOICES || choices > MAX_CHOICES * binders.length) {
                const message = `This edge has ${count > MAX_CHOICES ? `at least ${formatCount(count)}` : 'too many'} choices`;
                build.fail(
                    'limit-exceeded',
                    build.spanOf(binder.$container),
                    `${message}, but the limit is ${formatCount(MAX_CHOICES)}.`
                );
            }
            build.countWork(binder.$cstNode!);
            build.bindings.set(binder, constantValue(value, type));
            choose([...selected, [name, value]], count);
        }
    };
    selects.forEach(select => reportDuplicates(build, select.binders));
    choose([], 1);
    return bodies;
}

function actionsOf(expressions: Expressions, path: readonly ast.Edge[], guard: Guard, fork: number): EdgeBody[] {
    const { build } = expressions;
    const node = path.find(edge => edge.sync)?.sync;
    const offers =
        node &&
        build.attempt(() => {
            const channel = build.pure('The choice of a channel', () => expressions.operandOf(node.channel));
            return offersOf(build, channel, node.direction === '!' ? 'send' : 'receive', guard);
        });
    const [shared, own = []] = path.map(edge => effectsOf(expressions, edge.update));
    const updates = [...shared, ...own];
    const branch = path[1] && { fork, sharedUpdates: shared.length, ...weightOf(expressions, path[1]) };
    return (offers ?? [{ guard, sync: undefined }]).map(offer => ({ ...offer, updates, ...(branch && { branch }) }));
}

function weightOf(expressions: Expressions, edge: ast.Edge): Pick<Branch, 'weight' | 'span'> {
    const { build } = expressions;
    const { weight } = edge;
    return {
        weight: (weight && build.attempt(() => expressions.amount('A weight', weight))) ?? numeral(1),
        span: build.spanOf(weight ?? edge)
    };
}

/** A conditional between channels makes an edge for each, with the condition in its guard. */
function offersOf(
    build: Build,
    { value, span }: Operand,
    kind: 'send' | 'receive',
    guard: Guard
): Pick<EdgeBody, 'guard' | 'sync'>[] {
    if (value.kind === 'choice') {
        const { test, then, otherwise } = value.choice;
        return [
            ...offersOf(build, then, kind, guardJunction('and', [guard, dataGuard(test)])),
            ...offersOf(build, otherwise, kind, guardJunction('and', [guard, dataGuard(not(test))]))
        ];
    }
    if (value.kind !== 'stored' || value.type.kind !== 'channel') {
        return mismatch(build, value, span, 'a channel');
    }
    return [{ guard, sync: { kind, channel: value.places.channel! } }];
}
