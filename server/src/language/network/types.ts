// The types of the network language, and how many cells each takes.
import { ANY_INTEGER, ANY_REAL, type Range } from '../../model/expression.js';

/** The three kinds of cell. Each kind is numbered on its own, and a struct may hold all three. */
export const STORES = ['data', 'clock', 'channel'] as const;
export type Store = (typeof STORES)[number];
export type Size = Readonly<Record<Store, number>>;

export interface NumberType extends Range {
    readonly kind: 'int' | 'bool' | 'double';
    /** Whether a declaration states the range. Only then can a name range over the type. */
    readonly isBounded: boolean;
    /** The same for all values of one scalar set, which can only be copied and compared for equality. */
    readonly scalar?: object;
}

export interface ArrayType {
    readonly kind: 'array';
    readonly element: Type;
    readonly index: NumberType;
    readonly size: Size;
}

export interface StructType {
    readonly kind: 'struct';
    readonly fields: ReadonlyMap<string, { readonly type: Type; readonly offset: Size }>;
    readonly size: Size;
}

export type Type =
    | NumberType
    | ArrayType
    | StructType
    | { readonly kind: 'clock'; readonly isHybrid?: boolean }
    | { readonly kind: 'void' }
    | { readonly kind: 'channel'; readonly urgent: boolean; readonly broadcast: boolean };

export const BOOL: NumberType = { kind: 'bool', min: 0, max: 1, isBounded: true };
/** A variable that is declared `int` has 16 bits. Constants and the results of arithmetic are `WIDE_INT`, with 32. */
export const PLAIN_INT: NumberType = { kind: 'int', min: -32768, max: 32767, isBounded: false };
export const WIDE_INT: NumberType = { kind: 'int', ...ANY_INTEGER, isBounded: false };
export const DOUBLE: NumberType = { kind: 'double', ...ANY_REAL, isBounded: false };
export const STRING: NumberType = { ...WIDE_INT, scalar: {} };
export const CLOCK: Type = { kind: 'clock' };

const NOTHING: Size = { data: 0, clock: 0, channel: 0 };
const SIZES = {
    int: { ...NOTHING, data: 1 },
    bool: { ...NOTHING, data: 1 },
    double: { ...NOTHING, data: 1 },
    clock: { ...NOTHING, clock: 1 },
    channel: { ...NOTHING, channel: 1 },
    void: NOTHING
};

export function boundedInt(min: number, max: number): NumberType {
    return { kind: 'int', min, max, isBounded: true };
}

export function isNumberType(type: Type): type is NumberType {
    return type.kind === 'int' || type.kind === 'bool' || type.kind === 'double';
}

/** The range of a cell or a result, as the model has it. */
export function rangeOfType({ kind, min, max }: NumberType): Range {
    return kind === 'double' ? ANY_REAL : { min, max };
}

export function hasDoubles(type: Type): boolean {
    if (type.kind === 'struct') {
        return [...type.fields.values()].some(field => hasDoubles(field.type));
    }
    return type.kind === 'array' ? hasDoubles(type.element) : type.kind === 'double';
}

export function countOf({ min, max }: Range): number {
    return max - min + 1;
}

export function sizeOf(type: Type): Size {
    return type.kind === 'array' || type.kind === 'struct' ? type.size : SIZES[type.kind];
}

/** Whether it holds numbers, and no clock or channel. */
export function isPlainData(type: Type): boolean {
    const { data, clock, channel } = sizeOf(type);
    return data > 0 && clock + channel === 0;
}

export function arrayOf(element: Type, index: NumberType): ArrayType {
    const { data, clock, channel } = sizeOf(element);
    const length = countOf(index);
    return {
        kind: 'array',
        element,
        index,
        size: { data: data * length, clock: clock * length, channel: channel * length }
    };
}

export function structOf(members: Iterable<readonly [string, Type]>): StructType {
    const fields = new Map<string, { type: Type; offset: Size }>();
    let size = NOTHING;
    for (const [name, type] of members) {
        const { data, clock, channel } = sizeOf(type);
        fields.set(name, { type, offset: size });
        size = { data: size.data + data, clock: size.clock + clock, channel: size.channel + channel };
    }
    return { kind: 'struct', fields, size };
}

/** The type with each part that is no array or struct changed. */
export function mapLeaves(type: Type, change: (leaf: Type) => Type): Type {
    switch (type.kind) {
        case 'array':
            return arrayOf(mapLeaves(type.element, change), type.index);
        case 'struct':
            return structOf([...type.fields].map(([name, field]) => [name, mapLeaves(field.type, change)]));
        default:
            return change(type);
    }
}

/** Visits the cells of a variable in order, each under the name that a formula would use. */
export function forEachLeaf(type: Type, name: string, visit: (leaf: Type, name: string) => void): void {
    if (type.kind === 'array') {
        for (let index = type.index.min; index <= type.index.max; index++) {
            forEachLeaf(type.element, `${name}[${index}]`, visit);
        }
    } else if (type.kind === 'struct') {
        type.fields.forEach((field, fieldName) => forEachLeaf(field.type, `${name}.${fieldName}`, visit));
    } else {
        visit(type, name);
    }
}

/** Whether the cells of one type can stand for those of the other. Ranges are tested when a value is stored. */
export function areCompatible(a: Type, b: Type, comparesLengths: boolean = true): boolean {
    if (isNumberType(a) && isNumberType(b)) {
        return a.scalar === b.scalar && a.isReal === b.isReal;
    }
    if (a.kind === 'array' && b.kind === 'array') {
        return (
            (!comparesLengths || countOf(a.index) === countOf(b.index)) &&
            areCompatible(a.element, b.element, comparesLengths)
        );
    }
    if (a.kind === 'struct' && b.kind === 'struct') {
        const others = [...b.fields];
        return (
            a.fields.size === others.length &&
            [...a.fields].every(
                ([name, field], index) =>
                    name === others[index][0] && areCompatible(field.type, others[index][1].type, comparesLengths)
            )
        );
    }
    return a.kind === b.kind;
}

/** With its article, for messages. */
export function describeType(type: Type): string {
    switch (type.kind) {
        case 'int':
            if (type === STRING) {
                return 'a string';
            }
            return type.scalar ? 'a scalar' : 'a number';
        case 'bool':
            return 'a boolean';
        case 'array':
            return `an array of ${countOf(type.index)} ${pluralOf(type.element)}`;
        case 'struct':
            return `a struct with ${[...type.fields.keys()].slice(0, 4).join(', ')}${type.fields.size > 4 ? ', …' : ''}`;
        case 'void':
            return 'void';
        default:
            return `a ${type.kind}`;
    }
}

function pluralOf(type: Type): string {
    return type.kind === 'array' || type.kind === 'struct' ? `${type.kind}s` : `${describeType(type).slice(2)}s`;
}
