// First values, as in `int a[2] = { 1, 2 }`, flattened to one expression for each cell.
import type { Expression } from '../../../model/expression.js';
import { quote, type TextRange } from '../../common/problems.js';
import type * as ast from '../generated/ast.js';
import { countOf, describeType, forEachLeaf, isNumberType, sizeOf, type StructType, type Type } from '../types.js';
import type { Build } from './build.js';
import type { Expressions } from './expressions.js';
import { ZERO } from './folding.js';
import { unknownName } from './names.js';
import { asArithmetic, asCell, asStored, readCells } from './operands.js';
import type { Operand } from './operators.js';
import { Rejection } from './rejection.js';

/** An expression for each cell of data, in order, or with the `store` 'clock' for each clock. */
export function initialCells(
    expressions: Expressions,
    type: Type,
    node: ast.Initialiser,
    store: 'data' | 'clock' = 'data'
): Expression[] {
    const { build } = expressions;
    if (node.$type !== 'Row') {
        return (store === 'data' ? cellsOf : clockStartsOf)(build, type, expressions.operandOf(node));
    }
    const span = build.spanOf(node);
    if (type.kind === 'struct') {
        return fieldValues(build, type, node).flatMap(([field, value]) =>
            initialCells(expressions, field, value, store)
        );
    }
    if (type.kind !== 'array') {
        return build.fail(
            'type-mismatch',
            span,
            `Braces list the parts of an array or a struct, but this is for ${describeType(type)}.`
        );
    }
    const named = node.entries.find(entry => entry.field);
    if (named) {
        build.fail('type-mismatch', build.spanOf(named), 'The elements of an array have no names.');
    }
    if (node.entries.length !== countOf(type.index)) {
        build.fail(
            'bad-value',
            span,
            `The array has ${countOf(type.index)} elements, but this list has ${node.entries.length}.`
        );
    }
    return node.entries.flatMap(entry => initialCells(expressions, type.element, entry.value, store));
}

/** An expression for each cell of data in an operand of this type. */
export function cellsOf(build: Build, type: Type, { value, span }: Operand): Expression[] {
    if (isNumberType(type)) {
        return [asCell(build, value, type, span)];
    }
    if (type.kind === 'clock') {
        return [];
    }
    const { data } = asStored(build, value, type, span).places;
    build.countWork(span, sizeOf(type).data);
    return data ? readCells(build, data, type) : [];
}

function clockStartsOf(build: Build, type: Type, { value, span }: Operand): Expression[] {
    return type.kind === 'clock'
        ? [asArithmetic(build, value, span)]
        : new Array<Expression>(sizeOf(type).clock).fill(ZERO);
}

/** An entry with a name is for that field, and one without is for the next. */
function fieldValues(build: Build, { fields }: StructType, row: ast.Row): [Type, ast.Initialiser][] {
    const names = [...fields.keys()];
    const values = new Map<string, ast.Initialiser>();
    let next = 0;
    for (const entry of row.entries) {
        const span = build.spanOf(entry);
        if (entry.field && !fields.has(entry.field)) {
            const range = { offset: span.offset, end: span.offset + entry.field.length };
            throw new Rejection(
                unknownName(range, `The struct has no field ${quote(entry.field)}.`, entry.field, names)
            );
        }
        const name = entry.field ?? names[next];
        if (name === undefined || values.has(name)) {
            build.fail(
                'type-mismatch',
                span,
                name ? `The field ${quote(name)} already has a value.` : 'The struct has no field left for this value.'
            );
        }
        values.set(name, entry.value);
        next = names.indexOf(name) + 1;
    }
    return [...fields].map(([name, { type }]) => [
        type,
        values.get(name) ??
            build.fail('type-mismatch', build.spanOf(row), `This list has no value for the field ${quote(name)}.`)
    ]);
}

/** With no first value, a cell starts at 0, or as near to it as its range allows. */
export function defaultValues(type: Type): number[] {
    const values: number[] = [];
    forEachLeaf(type, '', leaf => {
        if (isNumberType(leaf)) {
            values.push(Math.min(Math.max(0, leaf.min), leaf.max));
        }
    });
    return values;
}

/** `values` has one for each cell of data. */
export function checkRanges(build: Build, type: Type, name: string, values: readonly number[], where: TextRange): void {
    let cell = 0;
    forEachLeaf(type, name, (leaf, leafName) => {
        if (!isNumberType(leaf)) {
            return;
        }
        const value = values[cell];
        cell++;
        if (value < leaf.min || value > leaf.max) {
            const advice = leaf.isBounded ? '' : ' Give it a wider one, as in int[0, 100000].';
            build.fail(
                'bad-value',
                where,
                `${quote(leafName)} would be ${value}, but its range is ${leaf.min} to ${leaf.max}.${advice}`
            );
        }
    });
}
