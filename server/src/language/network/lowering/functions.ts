// Functions and their statements, and the updates of edges. With no recursion, a function's parameters and local
// variables can have fixed cells.
import { mayFailOrAct } from '../../../analysis/faults.js';
import { ANY_INTEGER, type Expression, type Statement } from '../../../model/expression.js';
import type { Span } from '../../../model/span.js';
import { quote } from '../../common/problems.js';
import * as ast from '../generated/ast.js';
import { MAX_OPERATOR_DEPTH } from '../limits.js';
import { rangeOfName } from '../ranges.js';
import { declaredBy } from '../scopes.js';
import { spanIn } from '../source.js';
import {
    describeType,
    isNumberType,
    isPlainData,
    rangeOfType,
    sizeOf,
    STORES,
    WIDE_INT,
    type Store,
    type Type
} from '../types.js';
import type { FunctionValue, Places, FormalParameter, Stored, Value } from '../values.js';
import { copyOf, store } from './assignments.js';
import type { Build, OpenFunction } from './build.js';
import { allocate, declareEach, requireValue, typeOfParameter, valuesOf } from './declarations.js';
import type { Expressions } from './expressions.js';
import { numeral, shifted } from './folding.js';
import { heightOf } from './heights.js';
import { defaultValues, initialCells } from './initialisers.js';
import { reportDuplicates } from './names.js';
import { asCell, asTruth } from './operands.js';
import { effectOf, pointedTo } from './operators.js';
import { Rejection } from './rejection.js';
import { tooManyOperators, type Phrase } from './phrases.js';
import type { DeclaredType } from './type-reader.js';

const NOTHING: Statement = { kind: 'block', statements: [] };
const SPACE_OF = { data: 'state', clock: 'clock', channel: 'channel' } as const;
/** UPPAAL calls functions with these names by itself. */
const HOOKS = /^__ON_(CONSTRUCT|DESTRUCT|BEGIN|END)__$/;

/** The updates of an edge, or the expressions of a statement. */
export function effectsOf(expressions: Expressions, list: ast.ExpressionList | undefined): Expression[] {
    const { build } = expressions;
    return (list?.expressions ?? []).flatMap(
        node =>
            build.attempt(() => {
                const phrase = build.phrases.of(node);
                const operand = expressions.operand(phrase);
                if (phrase.kind === 'binary' && phrase.op === '==') {
                    const code = operand.value.kind === 'guard' ? 'comparison-in-update' : 'no-effect';
                    build.report(code, phrase.span, "'==' compares, and changes nothing. To give a value, write '='.");
                } else if (onlyReads(phrase) && operand.value.kind !== 'guard') {
                    const message = `${build.quote(phrase.span)} changes nothing. To give a value, write '=', as in n = n + 1.`;
                    build.report('no-effect', phrase.span, message);
                }
                const comparesClocks = operand.value.kind === 'guard' && phrase.kind === 'binary' && phrase.op === '==';
                const effect = comparesClocks ? numeral(0) : effectOf(build, operand);
                return mayFailOrAct(effect) ? [effect] : [];
            }) ?? []
    );
}

/** Whether it is plain from the text that an expression only reads. */
function onlyReads(phrase: Phrase): boolean {
    switch (phrase.kind) {
        case 'name':
            return true;
        case 'not':
            return onlyReads(phrase.operand);
        case 'member':
            return onlyReads(phrase.receiver);
        case 'index':
            return (
                onlyReads(phrase.receiver) &&
                phrase.entries.every(entry => entry.kind === 'numeral' || onlyReads(entry))
            );
        case 'binary':
            return onlyReads(phrase.left) && (phrase.right.kind === 'numeral' || onlyReads(phrase.right));
        default:
            return false;
    }
}

export function declareFunction(
    expressions: Expressions,
    node: ast.Routine,
    result: Type,
    name: string
): FunctionValue {
    const { build } = expressions;
    const range = rangeOfName(node);
    if (result.kind !== 'void' && !isPlainData(result)) {
        build.fail('type-mismatch', range, `A function cannot return ${describeType(result)}.`);
    }
    const open: OpenFunction = {
        name: node.name,
        result,
        effects: { reads: false, writes: false },
        depth: 1,
        loops: 0
    };
    // It has no number until its body is lowered, and by that a call of itself is known.
    const value: FunctionValue = { kind: 'function', ...open, routine: -1, parameters: [] };
    build.bindings.set(node, value);
    build.openFunction = open;
    const body = new FunctionBody(expressions, open);
    const written = node.parameters?.parameters ?? [];
    reportDuplicates(build, written);
    const parameters = written.map(parameter => body.parameter(parameter));
    const statements = [...body.prologue, body.block(node.body)];
    build.openFunction = undefined;
    if (body.hasFailed) {
        throw new Rejection();
    }
    if (HOOKS.test(node.name) && open.effects.writes) {
        build.fail(
            'unsupported',
            range,
            `${quote(node.name)} is not supported. Give the variables their first values where they are declared.`
        );
    }
    const block: Statement = { kind: 'block', statements };
    const height = heightOf(build, block);
    const resultRange = isNumberType(result) ? rangeOfType(result) : ANY_INTEGER;
    const routine = build.layout.addRoutine({
        name,
        parameters: body.parameterCells,
        body: block,
        span: spanIn(build.origin, range),
        result: result.kind === 'void' ? undefined : resultRange
    });
    build.routineHeights[routine] = height;
    return { ...value, routine, parameters, depth: open.depth };
}

class FunctionBody {
    readonly parameterCells: number[] = [];
    /** Copies the arrays and structs that are passed by value. */
    readonly prologue: Statement[] = [];
    /** A body with parts missing must never run. */
    hasFailed = false;
    private readonly build: Build;
    /** The cells in which it returns an array or a struct. */
    private returned: Stored | undefined;

    constructor(
        private readonly expressions: Expressions,
        private readonly open: OpenFunction
    ) {
        this.build = expressions.build;
    }

    parameter(node: ast.Parameter): FormalParameter {
        const { build } = this;
        const { name } = node;
        const { type, isConstant } = typeOfParameter(this.expressions, node);
        const span = build.spanOf(node);
        if (node.isReference || !isPlainData(type)) {
            const effects = { reads: false, writes: false };
            build.bindings.set(node, {
                kind: 'stored',
                type,
                places: this.pointers(name, type, span),
                isReadonly: isConstant,
                owner: effects
            });
            return { name, type, isConstant, effects };
        }
        const local = this.local(name, { type, isConstant }, span);
        if (isNumberType(type)) {
            this.parameterCells.push(local.places.data!.offset);
        } else {
            const value = { ...local, places: this.pointers(name, type, span) };
            this.prologue.push({ kind: 'evaluate', expression: store(build, local, { value, span }, span) });
        }
        build.bindings.set(node, local);
        return { name, type, isConstant };
    }

    block(node: ast.Block): Statement {
        reportDuplicates(this.build, node.statements.flatMap(declaredBy));
        return {
            kind: 'block',
            statements: node.statements.flatMap(inner =>
                ast.isDeclaration(inner) ? this.declaration(inner) : [this.statementOrNothing(inner)]
            )
        };
    }

    /**
     * Where an argument that is passed by address lies. The function gets one address for each store that the type
     * uses.
     */
    private pointers(name: string, type: Type, span: Span): Places {
        const pointer = (store: Store): [Store, Places[Store]] => {
            const place = this.build.layout.addLocal(name, WIDE_INT, span);
            this.parameterCells.push(place.offset);
            return [store, pointedTo({ kind: 'read', place }, SPACE_OF[store])];
        };
        return Object.fromEntries(STORES.filter(store => sizeOf(type)[store] > 0).map(pointer));
    }

    private local(name: string, { type, isConstant }: DeclaredType, span: Span): Stored {
        this.build.countWork(span, sizeOf(type).data);
        return {
            kind: 'stored',
            type,
            places: { data: this.build.layout.addLocal(name, type, span) },
            isReadonly: isConstant,
            owner: 'local'
        };
    }

    private declaration(node: ast.Declaration): Statement[] {
        const { build } = this;
        const statements: Statement[] = [];
        declareEach(this.expressions, node, (named, declared) => {
            if (named.$type === 'Routine' || !isPlainData(declared.type)) {
                const what = named.$type === 'Routine' ? 'a function' : 'a clock or a channel';
                return build.fail(
                    'type-mismatch',
                    rangeOfName(named),
                    `A function cannot declare ${what}. Move it out of the function.`
                );
            }
            return this.variable(named, declared, expression => statements.push({ kind: 'evaluate', expression }));
        });
        this.hasFailed ||= declaredBy(node).some(named => build.bindings.get(named)!.kind === 'broken');
        return statements;
    }

    private variable(node: ast.Variable, declared: DeclaredType, emit: (expression: Expression) => void): Value {
        const { build, expressions } = this;
        const { type, isConstant } = declared;
        const { name, initial } = node;
        const span = build.spanOf(node);
        if (!initial) {
            requireValue(build, node, declared);
        } else if (initial.$type !== 'Row' && !isNumberType(type)) {
            const source = expressions.operandOf(initial);
            const copy = this.local(name, declared, span);
            emit(store(build, copy, source, span));
            return copy;
        }
        const cells = initial ? initialCells(expressions, type, initial) : defaultValues(type).map(numeral);
        const values = cells.flatMap(cell => (cell.kind === 'number' ? [cell.value] : []));
        if (isConstant && values.length === cells.length) {
            return allocate(build, declared, name, valuesOf(build, type, name, cells, span), span);
        }
        const local = this.local(name, declared, span);
        const to = local.places.data!;
        if (cells.length > 1 && values.length === cells.length) {
            emit(copyOf(type, to, build.layout.addConstants(type, values, span), span));
        } else {
            cells.forEach((value, cell) =>
                emit({
                    kind: 'assign',
                    place: shifted(to, cell),
                    value,
                    ...(build.layout.locals[to.offset + cell].isReal && { isReal: true }),
                    span
                })
            );
        }
        return local;
    }

    /** An empty block stands in for a statement with an error, so that the next ones are still checked. */
    private statementOrNothing(node: ast.Statement): Statement {
        const statement = this.build.attempt(() => this.statement(node));
        this.hasFailed ||= !statement;
        return statement ?? NOTHING;
    }

    private statement(node: ast.Statement): Statement {
        const { build } = this;
        switch (node.$type) {
            case 'Block':
                return this.block(node);
            case 'Evaluation':
                return this.evaluation(node.expressions);
            case 'If':
                return this.ifStatement(node);
            case 'While':
                return {
                    kind: 'loop',
                    test: this.test(node.test),
                    body: this.loopBody(node.body),
                    testsLast: node.testsLast,
                    span: this.headOf(node)
                };
            case 'For':
                return this.forLoop(node);
            case 'Return':
                return this.returnStatement(node);
            case 'Assertion': {
                const { value, span } = this.expressions.operandOf(node.test);
                return { kind: 'assert', test: asTruth(build, value, span), span };
            }
            case 'Jump':
                return this.open.loops > 0
                    ? { kind: node.word }
                    : build.fail('syntax', build.spanOf(node), `'${node.word}' can only stand in a loop.`);
        }
    }

    private evaluation(list: ast.ExpressionList | undefined): Statement {
        const statements = effectsOf(this.expressions, list).map((expression): Statement => ({
            kind: 'evaluate',
            expression
        }));
        return statements.length === 1 ? statements[0] : { kind: 'block', statements };
    }

    /** The last of the expressions decides. */
    private test({ expressions: nodes }: ast.ExpressionList): Expression {
        const { build } = this;
        const operands = nodes.map(node => this.expressions.operandOf(node));
        const { value, span } = operands.pop()!;
        const test = asTruth(build, value, span);
        return operands.length > 0
            ? { kind: 'sequence', operands: [...operands.map(operand => effectOf(build, operand)), test] }
            : test;
    }

    private ifStatement(node: ast.If): Statement {
        if (node.branches.length > MAX_OPERATOR_DEPTH) {
            throw tooManyOperators(this.build.spanOf(node.branches[MAX_OPERATOR_DEPTH].test));
        }
        const branches = node.branches.map(({ test, body }) => ({
            test: this.test(test),
            then: this.statementOrNothing(body)
        }));
        const last = node.otherwise && this.statementOrNothing(node.otherwise);
        return branches.reduceRight(
            (otherwise: Statement | undefined, branch): Statement => ({ kind: 'if', ...branch, otherwise }),
            last
        )!;
    }

    private loopBody(body: ast.Statement): Statement {
        this.open.loops++;
        const statement = this.statementOrNothing(body);
        this.open.loops--;
        return statement;
    }

    /** Where a loop that does not end is reported. */
    private headOf(node: ast.While | ast.For): Span {
        return this.build.spanOf(node.test ?? (node as ast.For).binder ?? node);
    }

    private forLoop(node: ast.For): Statement {
        const { expressions } = this;
        const span = this.headOf(node);
        if (node.binder) {
            const type = expressions.types.domainOf(node.binder);
            const cell = expressions.counterFor(node.binder, type);
            return { kind: 'each', cell, low: type.min, high: type.max, body: this.loopBody(node.body), span };
        }
        const start = this.evaluation(node.start);
        const test = node.test ? this.test(node.test) : numeral(1);
        const steps = effectsOf(expressions, node.step);
        const step: Expression | undefined = steps.length > 1 ? { kind: 'sequence', operands: steps } : steps[0];
        return {
            kind: 'block',
            statements: [start, { kind: 'loop', test, step, body: this.loopBody(node.body), span }]
        };
    }

    private returnStatement(node: ast.Return): Statement {
        const { build } = this;
        const { name, result } = this.open;
        const span = build.spanOf(node);
        const operand = node.value && this.expressions.operandOf(node.value);
        if (result.kind === 'void' && operand?.value.kind === 'effect') {
            return {
                kind: 'block',
                statements: [
                    { kind: 'evaluate', expression: operand.value.expression },
                    { kind: 'return', span }
                ]
            };
        }
        if ((result.kind === 'void') !== !operand) {
            const what = operand ? 'is void, so it returns no value' : `must return ${describeType(result)}`;
            build.fail('type-mismatch', span, `${quote(name)} ${what}.`);
        }
        if (!operand || isNumberType(result)) {
            return {
                kind: 'return',
                value: operand && isNumberType(result) ? asCell(build, operand.value, result, operand.span) : undefined,
                span
            };
        }
        this.returned ??= this.local(`${name}()`, { type: result, isConstant: false }, span);
        return { kind: 'return', value: store(build, this.returned, operand, span), span };
    }
}
