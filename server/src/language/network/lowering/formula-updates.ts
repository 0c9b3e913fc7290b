// The updates in a formula about a network, as in `f[x]` or `f[n = 1]`. The grammar reads them as indices.

import { ZERO_CLOCK, type Assignment, type ClockCopy, type Update } from '../../../model/automaton.js';
import { isFixed, type Place } from '../../../model/expression.js';
import type { Span } from '../../../model/span.js';
import { isNumberType, type NumberType } from '../types.js';
import type { Build } from './build.js';
import { asTime, checkClockConstant } from './clocks.js';
import type { Expressions } from './expressions.js';
import { asCell } from './operands.js';
import type { Operand } from './operators.js';
import type { Phrase, PhraseOf } from './phrases.js';
import { Rejection } from './rejection.js';

const HOW_TO_UPDATE =
    'Brackets after a formula reset clocks or set variables, as in [x] or [n = 1]. Only an array can be indexed.';

export interface UpdatedPhrase {
    /** The phrase without the brackets. */
    readonly inner: Phrase;
    readonly brackets: PhraseOf<'index'>;
}

/** Brackets at the end of an atom apply to all of it, unless they follow an array. */
export function splitUpdate(expressions: Expressions, phrase: Phrase): UpdatedPhrase | undefined {
    const upTo = (last: Phrase): Span => ({ ...phrase.span, end: last.span.end });
    switch (phrase.kind) {
        case 'index': {
            const isUpdate = phrase.isBraced || !isArray(expressions, phrase.receiver);
            return isUpdate ? { inner: phrase.receiver, brackets: phrase } : undefined;
        }
        case 'binary': {
            const split = splitUpdate(expressions, phrase.right);
            return split && { ...split, inner: { ...phrase, right: split.inner, span: upTo(split.inner) } };
        }
        case 'prefix': {
            const split = splitUpdate(expressions, phrase.operand);
            return split && { ...split, inner: { ...phrase, operand: split.inner, span: upTo(split.inner) } };
        }
        default:
            return undefined;
    }
}

function isArray(expressions: Expressions, phrase: Phrase): boolean {
    if (!['name', 'member', 'index', 'call'].includes(phrase.kind)) {
        return false;
    }
    const value = expressions.build.tryOut(() => expressions.value(phrase));
    return !(value instanceof Rejection) && value.kind === 'stored' && value.type.kind === 'array';
}

/** The simultaneous changes in the brackets after a formula. */
export function updateOf(expressions: Expressions, { entries, isBraced }: PhraseOf<'index'>): Update {
    const { build } = expressions;
    const assignments = new Map<number, Assignment>();
    const copies = new Map<number, ClockCopy>();
    for (const entry of entries) {
        const [written, given] = sidesOf(build, entry);
        const { value: target, span } = expressions.operand(written);
        const source = given && expressions.operand(given);
        const isClock = target.kind === 'stored' && target.type.kind === 'clock';
        const isVariable = target.kind === 'stored' && !target.isReadonly;
        const isReset = isClock && !source;
        const isAssignment = isVariable && source && !isBraced && (isClock || isNumberType(target.type));
        if (!isVariable || !(isReset || isAssignment)) {
            return build.fail(
                'bad-update',
                entry.span,
                isBraced ? 'Braces after a formula reset clocks, as in {x, y}.' : HOW_TO_UPDATE
            );
        }
        const cell = fixedCell(build, (target.places.clock ?? target.places.data)!, span);
        if ((isClock ? copies : assignments).has(cell)) {
            build.report(
                'set-twice',
                entry.span,
                `${build.quote(span)} is set twice in one step. Only this last change counts.`
            );
        }
        if (isClock) {
            copies.set(cell, source ? copyOf(build, cell, source) : { clock: cell, source: ZERO_CLOCK });
        } else {
            assignments.set(cell, assignmentOf(build, cell, target.type as NumberType, source!));
        }
    }
    return { assignments: [...assignments.values()], copies: [...copies.values()] };
}

function sidesOf(build: Build, entry: Phrase): [Phrase, Phrase?] {
    if (entry.kind === 'binary' && entry.op === '==') {
        build.fail('comparison-in-update', entry.span, "'==' compares. To give a value, write '='.");
    }
    if (entry.kind !== 'assign') {
        return [entry];
    }
    return entry.op === '=' || entry.op === ':='
        ? [entry.left, entry.right]
        : build.fail('bad-update', entry.span, HOW_TO_UPDATE);
}

function fixedCell(build: Build, place: Place, span: Span): number {
    return isFixed(place)
        ? place.offset
        : build.fail('bad-update', span, 'In an update of a formula, an index must be a constant within the array.');
}

function copyOf(build: Build, clock: number, { value, span }: Operand): ClockCopy {
    const { clock: from, minus, offset } = asTime(build, value, span);
    if (minus || offset.kind !== 'number' || offset.value < 0) {
        return build.fail(
            'bad-update',
            span,
            'In a formula, a clock takes another clock, a constant that is not negative, or their sum.'
        );
    }
    checkClockConstant(build, offset, span);
    const source = from ? fixedCell(build, from, span) : ZERO_CLOCK;
    return offset.value > 0 ? { clock, source, offset: offset.value } : { clock, source };
}

function assignmentOf(build: Build, variable: number, type: NumberType, { value, span }: Operand): Assignment {
    const cell = asCell(build, value, type, span);
    const { name, range = type } = build.layout.controls[variable];
    const copied =
        cell.kind === 'read' && cell.place.space === 'state' ? fixedCell(build, cell.place, span) : undefined;
    if (cell.kind !== 'number' && copied === undefined) {
        return build.fail(
            'bad-update',
            span,
            'In a formula, a variable takes a constant or the value of another variable.'
        );
    }
    const { min, max } =
        cell.kind === 'number' ? { min: cell.value, max: cell.value } : build.layout.controls[copied!].range!;
    if (min < range.min || max > range.max) {
        const what = `${min === max ? 'is' : 'can be'} ${min < range.min ? min : max}`;
        build.fail('bad-value', span, `This ${what}, but the range of '${name}' is ${range.min} to ${range.max}.`);
    }
    return { variable, value: copied ?? min, copies: copied !== undefined };
}
