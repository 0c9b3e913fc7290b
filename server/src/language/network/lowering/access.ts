import { isFixed, type Expression, type Index, type Place } from '../../../model/expression.js';
import type { Span } from '../../../model/span.js';
import { quote, type TextRange } from '../../common/problems.js';
import * as ast from '../generated/ast.js';
import { definitionsOf } from '../scopes.js';
import { countOf, areCompatible, sizeOf, STORES, type NumberType, type Store } from '../types.js';
import { describeValue, type Family, type Places, type ProcessValue, type Stored, type Value } from '../values.js';
import type { Build } from './build.js';
import { shifted } from './folding.js';
import { ONLY_IN_PROPERTIES, unknownName } from './names.js';
import { asCell, asInteger, mismatch } from './operands.js';
import { Rejection } from './rejection.js';
import type { Phrase, PhraseOf } from './phrases.js';

// Elements of arrays, fields of structs, and the parts of processes.

export function mapPlaces(places: Places, change: (place: Place, store: Store) => Place | undefined): Places {
    const changed: Partial<Record<Store, Place>> = {};
    for (const store of STORES) {
        const place = places[store];
        changed[store] = place && change(place, store);
    }
    return changed;
}

/** A formula may name an element by its number even where the network has only scalars, as runs do. */
function asIndex(build: Build, value: Value, type: NumberType, span: Span): Expression {
    const isNumbered = value.kind === 'number' && value.expression.kind === 'number' && !value.type.scalar;
    return type.scalar && !isNumbered ? asCell(build, value, type, span) : asInteger(build, value, span);
}

export function elementOf(build: Build, array: Value, index: Value, phrase: PhraseOf<'index'>): Stored {
    if (array.kind !== 'stored' || array.type.kind !== 'array') {
        const { span } = phrase.receiver;
        return build.fail(
            'type-mismatch',
            span,
            `${build.quote(span)} is ${describeValue(array)}, so it has no elements.`
        );
    }
    const {
        element,
        index: { min: low, max: high }
    } = array.type;
    const { span } = phrase.entries[0];
    const value = asIndex(build, index, array.type.index, span);
    const size = sizeOf(element);
    const places = mapPlaces(array.places, (place, store) =>
        value.kind === 'number' && value.value >= low && value.value <= high
            ? shifted(place, (value.value - low) * size[store])
            : { ...place, indices: [...place.indices, { value, low, high, stride: size[store], span }] }
    );
    return { ...array, type: element, places };
}

export function memberOf(build: Build, owner: Value, phrase: PhraseOf<'member'>): Value {
    const { name, receiver, node } = phrase;
    const range: TextRange = node.declaration.$refNode ?? phrase.span;
    if (owner.kind === 'stored' && owner.type.kind === 'struct') {
        const field = owner.type.fields.get(name);
        if (!field) {
            throw new Rejection(
                unknownName(
                    range,
                    `${build.quote(receiver.span)} has no field ${quote(name)}.`,
                    name,
                    owner.type.fields.keys()
                )
            );
        }
        const size = sizeOf(field.type);
        const places = mapPlaces(owner.places, (place, store) =>
            size[store] > 0 ? shifted(place, field.offset[store]) : undefined
        );
        return { ...owner, type: field.type, places };
    }
    if (owner.kind === 'template') {
        return refuseTemplate(build, receiver);
    }
    if (owner.kind === 'family') {
        const example = `${owner.processes[0]?.name ?? `${owner.name}(0)`}.${name}`;
        return build.fail(
            'type-mismatch',
            receiver.span,
            `${quote(owner.name)} is a set of processes. Pick one, as in ${example}.`
        );
    }
    if (owner.kind !== 'process') {
        return mismatch(build, owner, receiver.span, 'a struct or a process');
    }
    const member = owner.members.get(name);
    if (!member) {
        const message = `${quote(owner.name.replace(/\(.*/, ''))} has no location or variable ${quote(name)}.`;
        throw new Rejection(unknownName(range, message, name, owner.members.keys()));
    }
    if (member.kind === 'broken') {
        build.fail(
            'not-constant',
            receiver.span,
            `To use ${quote(name)}, pick the process with constants, or with forall, exists or sum.`
        );
    }
    build.used.add(node.declaration.ref ?? name);
    return member;
}

/** Explains why a template cannot stand where a process is needed. */
export function refuseTemplate(build: Build, phrase: Phrase): never {
    const { span } = phrase;
    if (!build.outside.has(build.textOf(span))) {
        return build.fail('type-mismatch', span, `${build.quote(span)} is a template. ${ONLY_IN_PROPERTIES}`);
    }
    const template = phrase.kind === 'name' ? phrase.node.declaration.ref : undefined;
    const items = ast.isNetwork(template?.$container) ? template.$container.items : [];
    const made = items
        .filter(ast.isInstantiation)
        .filter(item => definitionsOf(item).includes(template!) && build.outside.get(item.name)?.kind !== 'template')
        .map(({ name }) => name);
    const why =
        made.length > 0
            ? `is a template. Name a process that is made from it: ${made.slice(0, 5).join(', ')}`
            : 'is not in the system line, so it is no process';
    return build.fail('type-mismatch', span, `${build.quote(span)} ${why}.`);
}

/** The process that `P(i, j)` names. If an argument is not constant, each of its members is chosen at run time. */
export function processOf(
    build: Build,
    family: Family,
    values: readonly Value[],
    phrase: PhraseOf<'call'>
): ProcessValue {
    const { name, parameters, processes } = family;
    checkArity(build, name, parameters.length, phrase.entries, phrase.span);
    // The last parameter changes fastest, so each has the stride of the one before it, divided by its own count.
    let stride = processes.length;
    const indices = parameters.map((type, place): Index => {
        const { span } = phrase.entries[place];
        const value = asIndex(build, values[place], type, span);
        if (value.kind === 'number' && (value.value < type.min || value.value > type.max)) {
            const message = `There is no such process: ${quote(name)} takes ${type.min} to ${type.max} here, and this is ${value.value}.`;
            build.fail('bad-value', span, message);
        }
        stride /= countOf(type);
        return { value, low: type.min, high: type.max, stride, span };
    });
    if (indices.every(({ value }) => value.kind === 'number')) {
        const position = indices.reduce(
            (sum, { value, low, stride }) => sum + (build.evaluate(value, phrase.span) - low) * stride,
            0
        );
        return processes[position];
    }
    build.countWork(phrase.span, processes.length * processes[0].members.size);
    const members = [...processes[0].members.keys()].map(member => {
        const ofEachProcess = processes.map(process => process.members.get(member)!);
        return [member, chosenAtRunTime(ofEachProcess, indices)] as const;
    });
    return { kind: 'process', name, members: new Map(members) };
}

/** The same location or variable of several processes is an array, if their cells are evenly spaced. */
function chosenAtRunTime(members: readonly Value[], indices: readonly Index[]): Value {
    const [first] = members;
    const asArray = (places: readonly (Place | undefined)[]): Place | undefined => {
        const step = (places[1] ?? places[0])!.offset - places[0]!.offset;
        const isEven = places.every(
            (place, index) => place && isFixed(place) && place.offset === places[0]!.offset + index * step
        );
        return isEven && step >= 0
            ? { ...places[0]!, indices: indices.map(index => ({ ...index, stride: index.stride * step })) }
            : undefined;
    };
    if (
        first.kind === 'stored' &&
        members.every(member => member.kind === 'stored' && areCompatible(member.type, first.type))
    ) {
        const places = mapPlaces(first.places, (_, store) =>
            asArray(members.map(member => (member as Stored).places[store]))
        );
        return STORES.every(store => !first.places[store] || places[store]) ? { ...first, places } : { kind: 'broken' };
    }
    if (first.kind !== 'number' || first.expression.kind !== 'binary') {
        return { kind: 'broken' };
    }
    // A location is the test `variable == number`, and only the variable differs between the processes.
    const place = asArray(members.map(locationPlaceOf));
    return place
        ? { ...first, expression: { ...first.expression, left: { kind: 'read', place } } }
        : { kind: 'broken' };
}

function locationPlaceOf(member: Value): Place | undefined {
    const test = member.kind === 'number' ? member.expression : undefined;
    return test?.kind === 'binary' && test.left.kind === 'read' ? test.left.place : undefined;
}

export function checkArity(
    build: Build,
    name: string,
    wanted: number,
    given: readonly Phrase[],
    range: TextRange
): void {
    if (given.length !== wanted) {
        const count = wanted === 1 ? '1 argument' : `${wanted || 'no'} arguments`;
        build.fail('type-mismatch', range, `${quote(name)} takes ${count}, but gets ${given.length || 'none'} here.`);
    }
}
