// Declarations of types, constants and variables: each name gets its type, its first value and its cells.
import type { Expression } from '../../../model/expression.js';
import type { Span } from '../../../model/span.js';
import { quote, type TextRange } from '../../common/problems.js';
import type * as ast from '../generated/ast.js';
import { rangeOfName } from '../ranges.js';
import { declaredBy, definitionsOf, leaderOf, writtenTypeOf } from '../scopes.js';
import { spanIn } from '../source.js';
import { forEachLeaf, isNumberType, isPlainData, sizeOf, type NumberType, type Type } from '../types.js';
import { fixedPlace, type Value } from '../values.js';
import { realMark } from './assignments.js';
import type { Build } from './build.js';
import type { Expressions } from './expressions.js';
import { numeral } from './folding.js';
import { checkRanges, defaultValues, initialCells } from './initialisers.js';
import { constantValue } from './operands.js';
import { variesAtRandom } from './reals.js';
import { OLD_CONSTANT, type DeclaredType } from './type-reader.js';

/** Binds each name of a declaration to what `valueOf` makes of it. A name with an error stays broken. */
export function declareEach(
    expressions: Expressions,
    node: ast.Declaration,
    valueOf: (named: ast.Variable | ast.Routine, declared: DeclaredType) => Value
): void {
    const { build, types } = expressions;
    const base = node.type ? build.attempt(() => types.declared(node.type!)) : OLD_CONSTANT;
    for (const named of declaredBy(node) as (ast.Variable | ast.Routine | ast.TypeName)[]) {
        const value =
            base &&
            build.attempt((): Value => {
                const { isConstant } = base;
                const type = named.$type === 'Routine' ? base.type : types.withDimensions(base.type, named);
                return named.$type === 'TypeName'
                    ? { kind: 'type', type, isConstant }
                    : valueOf(named, { type, isConstant });
            });
        build.bindings.set(named, value ?? { kind: 'broken' });
    }
}

export function typeOfParameter({ build, types }: Expressions, node: ast.Parameter): DeclaredType {
    const leader = leaderOf(node);
    if (!leader.type && !leader.isOldConstant) {
        build.fail(
            'syntax',
            rangeOfName(node),
            `The parameter ${quote(node.name)} needs a type, as in const int ${node.name}.`
        );
    }
    const { type, isConstant } = leader.type ? types.declared(leader.type) : OLD_CONSTANT;
    return { type: types.withDimensions(type, node), isConstant };
}

/** A constant or a variable of the network or of a process. `name` is how a formula names it. */
export function declareGlobal(
    expressions: Expressions,
    node: ast.Variable,
    declared: DeclaredType,
    name: string
): Value {
    const { layout } = expressions.build;
    const first = layout.controls.length;
    const value = withFirstValue(expressions, node, declared, name);
    const isMeta = definitionsOf(node).some(named => writtenTypeOf(named)?.prefixes.includes('meta'));
    if (isMeta && !declared.isConstant && isPlainData(declared.type)) {
        layout.metas.push({ name: node.name, first, size: sizeOf(declared.type).data, range: rangeOfName(node) });
    }
    return value;
}

function withFirstValue(expressions: Expressions, node: ast.Variable, declared: DeclaredType, name: string): Value {
    const { build } = expressions;
    const { initial } = node;
    if (!initial) {
        requireValue(build, node, declared);
        const values = defaultValues(declared.type);
        checkRanges(build, declared.type, node.name, values, rangeOfName(node));
        if (values.some(value => value !== 0)) {
            const message = `${quote(node.name)} cannot start at 0, which is outside its range, so it starts as near to 0 as it can.`;
            build.report('implicit-value', rangeOfName(node), `${message} Give it a first value.`);
        }
        return allocate(build, declared, name, values, rangeOfName(node));
    }
    const restriction = {
        what: 'A first value',
        isConstant: true,
        counters: new Set<Value>(),
        mayDraw: !declared.isConstant
    };
    const written = build.under(restriction, () => initialCells(expressions, declared.type, initial));
    const cells = withoutDraws(build, declared.type, written, build.spanOf(initial));
    const isSettable =
        declared.isConstant && declared.type.kind === 'int' && node.$container.$container?.$type === 'Network';
    const given = isSettable ? build.overrides.get(name) : undefined;
    const chosen = given === undefined ? cells : [numeral(given)];
    const values = valuesOf(build, declared.type, node.name, chosen, build.spanOf(initial));
    if (isSettable) {
        build.settable.push({ name, value: values[0], span: spanIn(build.origin, rangeOfName(node)) });
    }
    const firstClock = build.layout.clocks.length;
    const value = allocate(build, declared, name, values, rangeOfName(node));
    if (sizeOf(declared.type).clock > 0) {
        startClocks(expressions, declared.type, initial, firstClock);
    }
    return value;
}

/**
 * Moves the random first values to `firstDraws`, which each run draws anew, and leaves defaults in their place. The
 * cells are those of the variable that is allocated next.
 */
function withoutDraws(build: Build, type: Type, cells: readonly Expression[], span: Span): Expression[] {
    const first = build.layout.controls.length;
    const leaves: NumberType[] = [];
    return cells.map((value, index) => {
        if (value.kind === 'number' || !variesAtRandom(build, value)) {
            return value;
        }
        if (leaves.length === 0) {
            forEachLeaf(type, '', leaf => isNumberType(leaf) && leaves.push(leaf));
        }
        build.layout.firstDraws.push({
            kind: 'assign',
            place: fixedPlace('state', first + index),
            value,
            ...realMark(leaves[index]),
            span
        });
        return numeral(defaultValues(leaves[index])[0]);
    });
}

/** Notes the clocks of a declaration that do not start at 0. `first` is the number of its first clock. */
function startClocks(expressions: Expressions, type: Type, initial: ast.Initialiser, first: number): void {
    const { build } = expressions;
    const span = build.spanOf(initial);
    const starts = build.constant('A first value', () => initialCells(expressions, type, initial, 'clock'));
    starts.forEach((cell, index) => {
        const start = build.evaluate(cell, span);
        if (!Number.isFinite(start)) {
            build.fail('bad-value', span, `A clock starts at a finite number, but this is ${start}.`);
        }
        if (start !== 0) {
            build.layout.clockStarts.push([first + index, start]);
        }
    });
}

export function requireValue(build: Build, node: ast.Variable, { type, isConstant }: DeclaredType): void {
    if (isConstant && isPlainData(type)) {
        build.fail(
            'syntax',
            rangeOfName(node),
            `The constant ${quote(node.name)} needs a value, as in ${node.name} = 1.`
        );
    }
}

/** The values of constant cells, each within its range. */
export function valuesOf(
    build: Build,
    type: Type,
    name: string,
    cells: readonly Expression[],
    where: TextRange
): number[] {
    const values = cells.map(cell => build.evaluate(cell, where));
    checkRanges(build, type, name, values, where);
    return values;
}

/** Gives a constant or a variable its cells. A constant number needs none. */
export function allocate(
    build: Build,
    { type, isConstant }: DeclaredType,
    name: string,
    values: readonly number[],
    where: TextRange
): Value {
    if (isConstant && isNumberType(type)) {
        return constantValue(values[0], type);
    }
    build.countWork(where, values.length);
    if (isConstant && isPlainData(type)) {
        const data = build.layout.addConstants(type, values, where);
        return { kind: 'stored', type, places: { data }, isReadonly: true, owner: 'constant' };
    }
    const places = build.layout.addVariable(name, type, values, where);
    return { kind: 'stored', type, places, isReadonly: false, owner: 'state' };
}
