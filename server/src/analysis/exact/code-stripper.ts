import {
    allExpressions,
    expressionsOf,
    subexpressions,
    type Expression,
    type Place,
    type Routine,
    type Statement
} from '../../model/expression.js';
import type { Obstacle } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import type { Span } from '../../model/span.js';
import { allPlaceUses, placeUsesOf, targetOf } from '../effects.js';
import { obstacleAt, type Cause, type InexactCells } from './inexact-cells.js';
import { substatements, type Pointers } from './pointers.js';
import type { Renumbering } from './renumbering.js';

type Of<Kind> = Expression & { readonly kind: Kind };

/** With `lostAt`, it is not known whether the code after it runs, since it may have jumped. */
interface Stripped {
    readonly statement: Statement;
    readonly lostAt?: Cause;
}

const ZERO: Expression = { kind: 'number', value: 0 };
const NOTHING: Statement = { kind: 'block', statements: [] };

/**
 * One pass over code, which leaves out whatever computes an inexact value or runs under an inexact condition.
 * All that such code writes becomes inexact in turn, so only a pass that finds nothing new has the right result.
 */
export class CodeStripper {
    readonly obstacles: Obstacle[] = [];
    private readonly entered = new Map<number, Routine>();

    constructor(
        private readonly network: Network,
        private readonly pointers: Pointers,
        private readonly inexact: InexactCells,
        private readonly numbers: Renumbering
    ) {}

    /** A function that no remaining code calls is left empty. */
    get routines(): Routine[] {
        return this.network.routines.map(
            (routine, number) =>
                this.entered.get(number) ?? { ...routine, parameters: [], body: NOTHING, result: undefined }
        );
    }

    /** What must still run of an expression whose value nothing uses. */
    effects(expression: Expression): Expression[] {
        const cause = this.inexact.causeOf(expression);
        if (!cause) {
            return [this.value(expression)];
        }
        switch (expression.kind) {
            case 'conditional':
                return this.choice(expression.test, expression.then, expression.otherwise);
            case 'and':
            case 'or': {
                const [first, ...others] = expression.operands;
                const rest = { ...expression, operands: others };
                return expression.kind === 'and' ? this.choice(first, rest, ZERO) : this.choice(first, ZERO, rest);
            }
            case 'forall':
            case 'exists':
            case 'sum':
                this.discard([expression.body], cause);
                return [];
            case 'call':
                return this.inexact.isPure(expression.routine)
                    ? this.actionsIn(expression.operands)
                    : [this.call(expression)];
            default:
                this.loseTargetOf(expression, cause);
                return this.actionsIn(subexpressions(expression));
        }
    }

    /** An expression that has no inexact cause. */
    value(expression: Expression): Expression {
        const inner = (part: Expression): Expression => this.value(part);
        switch (expression.kind) {
            case 'number':
            case 'math':
                return expression;
            case 'read':
            case 'address':
                return { ...expression, place: this.place(expression.place) };
            case 'not':
                return { ...expression, operand: inner(expression.operand) };
            case 'binary':
                return { ...expression, left: inner(expression.left), right: inner(expression.right) };
            case 'and':
            case 'or':
                return { ...expression, operands: expression.operands.map(inner) };
            case 'sequence': {
                const { operands } = expression;
                return sequenceOf([
                    ...operands.slice(0, -1).flatMap(part => this.effects(part)),
                    ...operands.slice(-1).map(inner)
                ]);
            }
            case 'conditional':
                return {
                    ...expression,
                    test: inner(expression.test),
                    then: inner(expression.then),
                    otherwise: inner(expression.otherwise)
                };
            case 'assign':
                return { ...expression, place: this.place(expression.place), value: inner(expression.value) };
            case 'copy': {
                const { to, from, size, span } = expression;
                const [first] = this.pointers.cellsAt(to);
                return {
                    kind: 'copy',
                    to: this.place(to),
                    from: this.place(from),
                    size: first ? this.numbers.sizeOf(first.space, first.number, size) : size,
                    span
                };
            }
            case 'setClock': {
                const { clock, source, value, span } = expression;
                return {
                    ...expression,
                    clock: this.clock(clock, span),
                    source: source && this.clock(source, span),
                    value: inner(value)
                };
            }
            case 'call':
                return this.call(expression);
            default:
                return {
                    ...expression,
                    cell: this.numbers.numberOf('local', expression.cell),
                    body: inner(expression.body)
                };
        }
    }

    place(place: Place): Place {
        const moved = this.numbers.move(place);
        const indices = moved.indices.map(index => ({ ...index, value: this.value(index.value) }));
        return place.base ? { ...moved, base: this.value(place.base), indices } : { ...moved, indices };
    }

    clock(place: Place, span: Span): Place {
        if (!this.numbers.movesEvenly(place)) {
            this.obstacles.push(
                obstacleAt(span, 'The choice of this clock', {
                    phrase: 'a struct in which only some clocks have rates'
                })
            );
        }
        return this.place(place);
    }

    /** What does more than compute a value. Errors in that computation go unnoticed, along with its result. */
    private actionsIn(expressions: readonly Expression[]): Expression[] {
        const acts = (part: Expression): boolean =>
            part.kind === 'call' ? !this.inexact.isPure(part.routine) : targetOf(part) !== undefined;
        return expressions
            .filter(expression => [...allExpressions([expression])].some(acts))
            .flatMap(expression => this.effects(expression));
    }

    private choice(test: Expression, first: Expression, second: Expression): Expression[] {
        const cause = this.inexact.causeOf(test);
        if (cause) {
            this.discard([first, second], cause);
            return this.actionsIn([test]);
        }
        const [then, otherwise] = [first, second].map(side => sequenceOf(this.actionsIn([side])));
        return then === ZERO && otherwise === ZERO
            ? this.actionsIn([test])
            : [{ kind: 'conditional', test: this.value(test), then, otherwise }];
    }

    private call(call: Of<'call'>): Expression {
        const { parameters } = this.network.routines[call.routine];
        const body = expressionsOf(this.enter(call.routine).body);
        const operands = call.operands.map((operand, index) => {
            const cell = parameters[index];
            const cause = this.inexact.causeOf(operand);
            if (cause) {
                this.inexact.add({ space: 'local', number: cell }, cause);
            }
            // A reference that is no longer followed may be to a cell that is gone.
            const moved = this.numbers.numberOf('local', cell);
            const isUsed = (): boolean =>
                allPlaceUses(body).some(
                    ({ place }) => place.space === 'local' && !place.base && place.offset === moved
                );
            const isAddress =
                this.pointers.originsOf({ space: 'state', base: operand, offset: 0, indices: [] }).length > 0;
            if (!cause && !this.network.locals[cell].isReal && (!isAddress || isUsed())) {
                return this.value(operand);
            }
            const { min, max } = this.network.locals[cell];
            return sequenceOf([
                ...this.actionsIn([operand]),
                { kind: 'number', value: Math.min(Math.max(0, min), max) }
            ]);
        });
        return { ...call, operands };
    }

    private enter(number: number): Routine {
        let stripped = this.entered.get(number);
        if (!stripped) {
            const routine = this.network.routines[number];
            const { statement: body, lostAt } = this.statement(routine.body, number);
            if (lostAt && routine.result) {
                this.inexact.addResult(number, lostAt);
            }
            const parameters = routine.parameters.map(cell => this.numbers.numberOf('local', cell));
            stripped = {
                ...routine,
                parameters,
                body,
                result: this.inexact.results.has(number) ? undefined : routine.result
            };
            this.entered.set(number, stripped);
        }
        return stripped;
    }

    private statement(statement: Statement, routine: number): Stripped {
        switch (statement.kind) {
            case 'evaluate':
                return { statement: evaluationOf(this.effects(statement.expression)) };
            case 'assert':
                return {
                    statement: this.inexact.causeOf(statement.test)
                        ? evaluationOf(this.actionsIn([statement.test]))
                        : { ...statement, test: this.value(statement.test) }
                };
            case 'return':
                return { statement: this.exit(statement, routine) };
            case 'block':
                return this.block(statement.statements, routine);
            case 'if': {
                const cause = this.inexact.causeOf(statement.test);
                if (cause) {
                    const losses = substatements(statement).map(branch => this.lose(branch, cause).lostAt);
                    return {
                        statement: evaluationOf(this.actionsIn([statement.test])),
                        lostAt: losses.find(loss => loss)
                    };
                }
                const [then, otherwise] = substatements(statement).map(branch => this.statement(branch, routine));
                const test = this.value(statement.test);
                return {
                    statement: { ...statement, test, then: then.statement, otherwise: otherwise?.statement },
                    lostAt: then.lostAt ?? otherwise?.lostAt
                };
            }
            case 'loop':
            case 'each':
                return this.loop(statement, routine);
            default:
                return { statement };
        }
    }

    private exit({ value, span }: Statement & { kind: 'return' }, routine: number): Statement {
        const cause = value && this.inexact.causeOf(value);
        if (cause) {
            this.inexact.addResult(routine, cause);
        }
        return value && this.inexact.results.has(routine)
            ? { kind: 'block', statements: [evaluationOf(this.actionsIn([value])), { kind: 'return', span }] }
            : { kind: 'return', value: value && this.value(value), span };
    }

    private block(written: readonly Statement[], routine: number): Stripped {
        const statements: Statement[] = [];
        let lostAt: Cause | undefined;
        for (const inner of written) {
            const stripped = lostAt ? this.lose(inner, lostAt) : this.statement(inner, routine);
            statements.push(stripped.statement);
            lostAt ??= stripped.lostAt;
        }
        return { statement: { kind: 'block', statements }, lostAt };
    }

    private loop(loop: Statement & { kind: 'loop' | 'each' }, routine: number): Stripped {
        const ofTest = loop.kind === 'loop' ? this.inexact.causeOf(loop.test) : undefined;
        if (ofTest) {
            return this.lose(loop, ofTest);
        }
        const { statement: body, lostAt } = this.statement(loop.body, routine);
        if (lostAt) {
            return this.lose(loop, lostAt);
        }
        return {
            statement:
                loop.kind === 'each'
                    ? { ...loop, cell: this.numbers.numberOf('local', loop.cell), body }
                    : {
                          ...loop,
                          test: this.value(loop.test),
                          step: loop.step && sequenceOf(this.effects(loop.step)),
                          body
                      }
        };
    }

    /** For a statement of which it is not known whether it runs, or how often. */
    private lose(statement: Statement, cause: Cause): Stripped {
        this.discard(expressionsOf(statement), cause);
        return { statement: NOTHING, lostAt: jumpsOut(statement, false) ? cause : undefined };
    }

    private discard(expressions: readonly Expression[], cause: Cause): void {
        const own = allExpressions(expressions);
        for (const part of allExpressions(expressions, this.network.routines)) {
            const target = targetOf(part);
            // The locals of a function that it calls do not outlast that call.
            if (target && (own.has(part) || target.base || target.space !== 'local')) {
                this.loseTargetOf(part, cause);
            }
        }
    }

    private loseTargetOf(operation: Expression, cause: Cause): void {
        const use = placeUsesOf(operation).find(({ mode }) => mode === 'write' || mode === 'update');
        if (use && 'span' in operation) {
            const integer = this.pointers
                .cellsAt(use.place, use.size)
                .map(cell => this.inexact.add(cell, cause))
                .find(name => name);
            if (integer) {
                this.obstacles.push(obstacleAt(operation.span, `The variable '${integer}'`, cause));
            }
        }
    }
}

function sequenceOf(operands: readonly Expression[]): Expression {
    return operands.length > 1 ? { kind: 'sequence', operands } : (operands[0] ?? ZERO);
}

function evaluationOf(effects: readonly Expression[]): Statement {
    return effects.length > 0 ? { kind: 'evaluate', expression: sequenceOf(effects) } : NOTHING;
}

function jumpsOut(statement: Statement, isInLoop: boolean): boolean {
    const { kind } = statement;
    if (kind === 'return' || kind === 'break' || kind === 'continue') {
        return kind === 'return' || !isInLoop;
    }
    return substatements(statement).some(inner => jumpsOut(inner, isInLoop || kind === 'loop' || kind === 'each'));
}
