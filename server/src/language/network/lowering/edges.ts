import { atomsOf, isFixed, type ClockTest, type Guard } from '../../../model/expression.js';
import type { Edge, Sync } from '../../../model/network.js';
import { quote } from '../../common/problems.js';
import type * as ast from '../generated/ast.js';
import { formatCount, MAX_CHOICES } from '../limits.js';
import { countOf } from '../types.js';
import type { Build } from './build.js';
import type { Expressions } from './expressions.js';
import { dataGuard, guardJunction, isConstantGuard, not, testsClock, withoutInequality } from './folding.js';
import { effectsOf } from './functions.js';
import { reportDuplicates } from './names.js';
import { asGuard, constantValue, mismatch } from './operands.js';
import type { Operand } from './operators.js';

/** An edge for one choice, before it belongs to a process. */
export type EdgeBody = Omit<Edge, 'process' | 'written'>;

const ALWAYS: Guard = { kind: 'and', operands: [] };

/** Commas mean "and", as they did before version 4. */
function conditionOf(expressions: Expressions, list: ast.ExpressionList | undefined, what: string): Guard {
    const { build } = expressions;
    const parts = list?.expressions.map(
        node =>
            build.attempt(() =>
                build.pure(what, () => {
                    const { value, span } = expressions.operandOf(node);
                    return asGuard(build, value, span);
                })
            ) ?? ALWAYS
    );
    return parts ? guardJunction('and', parts) : ALWAYS;
}

export function invariantOf(expressions: Expressions, { invariant }: ast.Location): Guard {
    const guard = conditionOf(expressions, invariant, 'An invariant');
    const culprit = nonConvexPart(guard);
    if (culprit) {
        expressions.build.report(
            'unsupported',
            culprit.span,
            'An invariant that leaves a choice between conditions on clocks is not supported. ' +
                "Join them with '&&', or split the location. One side of '||' may test data, as in n == 0 || x <= 5."
        );
    }
    return guard;
}

function nonConvexPart(guard: Guard): ClockTest | undefined {
    if (guard.kind === 'data' || guard.kind === 'clockTest') {
        return guard.kind === 'clockTest' && guard.op === '!=' ? guard : undefined;
    }
    const timed = guard.operands.filter(testsClock);
    return guard.kind === 'or' && timed.length > 1
        ? firstClockTest(timed[1])
        : timed.map(nonConvexPart).find(part => part);
}

function firstClockTest(guard: Guard): ClockTest | undefined {
    return atomsOf(guard).find(atom => atom.kind === 'clockTest');
}

/** One for each choice whose guard can hold. In an unused template, only the first choice is tried. */
export function edgeBodiesOf(expressions: Expressions, path: readonly ast.Edge[]): EdgeBody[] {
    const { build, types } = expressions;
    const [{ guard: written }] = path;
    const selects = path.flatMap(({ select }) => select ?? []);
    const binders = selects.flatMap(select => select.binders);
    const bodies: EdgeBody[] = [];
    let isChecked = false;
    let choices = 0;
    const lowerChoice = (selected: readonly [string, number][]): void => {
        const guard = withoutInequality(conditionOf(expressions, written, 'A guard'));
        if (!isConstantGuard(guard, false)) {
            const values = selects.length > 0 ? Object.fromEntries(selected) : undefined;
            actionsOf(expressions, path, guard).forEach(action => bodies.push({ selected: values, ...action }));
        } else if (!isChecked) {
            build.checkOnly(() => actionsOf(expressions, path, guard));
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
            if (count > MAX_CHOICES || ++choices > MAX_CHOICES * binders.length) {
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

function actionsOf(expressions: Expressions, path: readonly ast.Edge[], guard: Guard): EdgeBody[] {
    const { build } = expressions;
    const node = path.find(edge => edge.sync)?.sync;
    const offers =
        node &&
        build.attempt(() => {
            const channel = build.pure('The choice of a channel', () => expressions.operandOf(node.channel));
            return offersOf(build, channel, node.direction === '!' ? 'send' : 'receive', guard);
        });
    const updates = path.flatMap(edge => effectsOf(expressions, edge.update));
    return (offers ?? [{ guard, sync: undefined }]).map(offer => ({ ...offer, updates }));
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
    const sync = { kind, channel: value.places.channel! };
    refuseUrgentClockGuard(build, sync, guard);
    return [{ guard, sync }];
}

function refuseUrgentClockGuard(
    build: Build,
    { kind, channel: place }: Sync & { kind: 'send' | 'receive' },
    guard: Guard
): void {
    const { name, urgent, broadcast } = build.layout.channels[place.offset];
    const test = urgent && !(broadcast && kind === 'receive') ? firstClockTest(guard) : undefined;
    if (test) {
        const channel = quote(isFixed(place) ? name : name.replace(/\[.*/, ''));
        build.report(
            'unsupported',
            test.span,
            `A clock guard on the urgent channel ${channel} is not supported, since the guard decides whether time may pass.`
        );
    }
}
