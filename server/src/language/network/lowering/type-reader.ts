import { quote } from '../../common/problems.js';
import type * as ast from '../generated/ast.js';
import { formatCount, MAX_CONSTANT_CELLS } from '../limits.js';
import { rangeOfName } from '../ranges.js';
import {
    arrayOf,
    BOOL,
    boundedInt,
    CLOCK,
    describeType,
    DOUBLE,
    isNumberType,
    mapLeaves,
    PLAIN_INT,
    sizeOf,
    STORES,
    STRING,
    structOf,
    WIDE_INT,
    type NumberType,
    type Type
} from '../types.js';
import { describeValue } from '../values.js';
import type { Build } from './build.js';
import { reportDuplicates, resolve } from './names.js';
import { asInteger } from './operands.js';
import type { Operand } from './operators.js';

export interface DeclaredType {
    readonly type: Type;
    readonly isConstant: boolean;
}

/** The type of `const N 4;`, which is how UPPAAL declared a constant before version 4. */
export const OLD_CONSTANT: DeclaredType = { type: WIDE_INT, isConstant: true };

/** Reads written types, whose sizes and ranges are expressions. */
export class TypeReader {
    constructor(
        private readonly build: Build,
        private readonly operandOf: (node: ast.Expression) => Operand
    ) {}

    declared(node: ast.Type): DeclaredType {
        const { build } = this;
        const { prefixes } = node;
        const span = build.spanOf(node);
        const isHybrid = prefixes.includes('hybrid');
        const base = node.declaration ? this.named(node) : { type: this.base(node), isConstant: false };
        const isConstant = base.isConstant || prefixes.includes('const');
        const urgent = prefixes.includes('urgent');
        const broadcast = prefixes.includes('broadcast');
        if (!isConstant && !urgent && !broadcast && !isHybrid) {
            return base;
        }
        const type = mapLeaves(base.type, leaf => {
            if ((urgent || broadcast) && leaf.kind !== 'channel') {
                build.fail(
                    'type-mismatch',
                    span,
                    `Only a channel can be ${urgent ? 'urgent' : 'a broadcast'}, but this is ${describeType(leaf)}.`
                );
            }
            if (isConstant && leaf.kind === 'clock') {
                build.fail('type-mismatch', span, 'A clock cannot be constant.');
            }
            if (isHybrid) {
                return leaf.kind === 'clock'
                    ? { kind: 'clock', isHybrid }
                    : build.fail(
                          'type-mismatch',
                          span,
                          `Only a clock can be hybrid, but this is ${describeType(leaf)}.`
                      );
            }
            if (leaf.kind === 'channel') {
                return { kind: 'channel', urgent: urgent || leaf.urgent, broadcast: broadcast || leaf.broadcast };
            }
            // A `const int` may use all 32 bits.
            return leaf === PLAIN_INT ? WIDE_INT : leaf;
        });
        return { type, isConstant };
    }

    /** The type of one declared name, which is no `void`. */
    withDimensions(element: Type, node: ast.Variable | ast.Parameter | ast.TypeName): Type {
        const { build } = this;
        if (element.kind === 'void') {
            build.fail('type-mismatch', rangeOfName(node), `${quote(node.name)} cannot be void: only a function can.`);
        }
        return this.checkSize(
            node.dimensions.reduceRight((inner: Type, dimension) => arrayOf(inner, this.indexType(dimension)), element),
            node
        );
    }

    /** What the name of a `select`, a `for` or a quantifier ranges over. */
    domainOf(binder: ast.Binder): NumberType {
        return this.rangeType(this.declared(binder.type).type, binder.type);
    }

    private checkSize(type: Type, node: ast.Variable | ast.Parameter | ast.TypeName): Type {
        const cells = STORES.reduce((sum, store) => sum + sizeOf(type)[store], 0);
        if (!(cells <= MAX_CONSTANT_CELLS)) {
            const count = Number.isSafeInteger(cells) ? formatCount(cells) : 'too many';
            const message = `${quote(node.name)} has ${count} elements, but the limit is ${formatCount(MAX_CONSTANT_CELLS)}.`;
            this.build.fail('limit-exceeded', this.build.spanOf(node), message);
        }
        return type;
    }

    private rangeType(type: Type, node: ast.Type | ast.Expression): NumberType {
        const { build } = this;
        if (!isNumberType(type) || type === STRING || type.isReal) {
            const span = build.spanOf(node);
            return build.fail(
                'type-mismatch',
                span,
                `${build.quote(span)} is ${describeType(type)}, but a range such as int[0, 3] is needed here.`
            );
        }
        return type === WIDE_INT ? PLAIN_INT : type;
    }

    private named(node: ast.Type): DeclaredType {
        const { build } = this;
        const range = node.declaration!.$refNode!;
        const value = resolve(build, node, range);
        return value.kind === 'type'
            ? value
            : build.fail(
                  'type-mismatch',
                  range,
                  `${build.quote(range)} is ${describeValue(value)}, but a type such as int[0, 3] is needed here.`
              );
    }

    private base(node: ast.Type): Type {
        switch (node.base!) {
            case 'int':
                return node.low
                    ? boundedInt(this.integer(node.low, 'A range'), this.integer(node.high!, 'A range'))
                    : PLAIN_INT;
            case 'scalar':
                return { ...this.upTo(this.operandOf, node.size!), scalar: node };
            case 'bool':
                return BOOL;
            case 'clock':
                return CLOCK;
            case 'chan':
                return { kind: 'channel', urgent: false, broadcast: false };
            case 'void':
                return { kind: 'void' };
            case 'struct':
                return this.struct(node.fields);
            case 'double':
                return DOUBLE;
            case 'string':
                return STRING;
        }
    }

    private struct(fields: readonly ast.Variables[]): Type {
        const { build } = this;
        reportDuplicates(
            build,
            fields.flatMap(field => field.variables)
        );
        return structOf(
            fields.flatMap(field => {
                const { type } = this.declared(field.type!);
                return field.variables.map(variable => {
                    if (variable.initial) {
                        build.fail(
                            'syntax',
                            build.spanOf(variable.initial),
                            'A field has no value of its own. Give one to the whole struct, as in = { 1, 2 }.'
                        );
                    }
                    return [variable.name, this.withDimensions(type, variable)] as const;
                });
            })
        );
    }

    private indexType({ type, size }: ast.Dimension): NumberType {
        const { build } = this;
        const operand = size && build.constant('A size', () => this.operandOf(size));
        // In `a[N]`, only its declaration tells whether N is a size or a type.
        const named = operand?.value.kind === 'type' ? operand.value : undefined;
        const given = type ? this.declared(type) : named;
        if (!given) {
            return this.upTo(() => operand!, size!);
        }
        const index = this.rangeType(given.type, type ?? size!);
        return index.min <= index.max
            ? index
            : build.fail(
                  'bad-value',
                  build.spanOf(type ?? size!),
                  `This range is empty: it goes from ${index.min} to ${index.max}.`
              );
    }

    /** The range from 0 to one less than the size that `node` gives. */
    private upTo(lower: (node: ast.Expression) => Operand, node: ast.Expression): NumberType {
        const size = this.integer(node, 'A size', lower);
        return size > 0
            ? boundedInt(0, size - 1)
            : this.build.fail('bad-value', this.build.spanOf(node), `A size is at least 1, but this is ${size}.`);
    }

    private integer(
        node: ast.Expression,
        what: string,
        lower: (node: ast.Expression) => Operand = this.operandOf
    ): number {
        const { build } = this;
        const { value, span } = build.constant(what, () => lower(node));
        return build.evaluate(asInteger(build, value, span), span);
    }
}
