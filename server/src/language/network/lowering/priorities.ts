import { isFixed } from '../../../model/expression.js';
import { quote } from '../../common/problems.js';
import type * as ast from '../generated/ast.js';
import { isPlainData, sizeOf } from '../types.js';
import type { Expressions } from './expressions.js';
import { mismatch } from './operands.js';

/** Stands for `default` among the numbers of channels. */
const DEFAULT = -1;

/** The level of each entry of a list in which `<` begins a higher one. */
export function levelsOf(separators: readonly string[]): number[] {
    const levels = [0];
    separators.forEach(separator => levels.push(levels.at(-1)! + Number(separator === '<')));
    return levels;
}

/** Gives every channel its priority, and returns that of an action with none. Unless it is listed, that is the lowest. */
export function applyChannelPriorities(expressions: Expressions, [node, second]: readonly ast.Priorities[]): number {
    const { build } = expressions;
    const { channels } = build.layout;
    if (second) {
        build.report(
            'duplicate-name',
            build.spanOf(second),
            "A network has one 'chan priority' declaration. Join the two."
        );
    }
    const levels = levelsOf(node?.separators ?? []);
    const ranked = new Map<number, number>();
    node?.channels.forEach((entry, place) =>
        build.attempt(() => {
            const span = build.spanOf(entry);
            for (const channel of entry.channel ? channelsOf(expressions, entry.channel) : [DEFAULT]) {
                if (ranked.has(channel)) {
                    build.fail(
                        'duplicate-name',
                        span,
                        `${quote(channels[channel]?.name ?? 'default')} already has a priority.`
                    );
                }
                ranked.set(channel, levels[place]);
            }
        })
    );
    const usual = ranked.get(DEFAULT) ?? 0;
    channels.forEach((channel, index) => {
        channels[index] = { ...channel, priority: ranked.get(index) ?? usual };
    });
    return usual;
}

function channelsOf(expressions: Expressions, node: ast.Expression): number[] {
    const { build } = expressions;
    const { value, span } = build.pure('A priority', () => expressions.operandOf(node));
    const first = value.kind === 'stored' && !isPlainData(value.type) ? value.places.channel : undefined;
    if (!first || value.kind !== 'stored') {
        return mismatch(build, value, span, 'a channel');
    }
    if (!isFixed(first)) {
        build.fail(
            'not-constant',
            span,
            'A priority is for a fixed channel, so its indices must be constant and within the array.'
        );
    }
    return Array.from({ length: sizeOf(value.type).channel }, (_, index) => first.offset + index);
}
