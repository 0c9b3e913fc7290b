import { ANY_INTEGER, type Expression, type Operator } from '../../../model/expression.js';
import type { Span } from '../../../model/span.js';
import { quote } from '../../common/problems.js';
import type * as ast from '../generated/ast.js';
import { BOOL, countOf, STRING, type NumberType } from '../types.js';
import { conditionValue, type Value } from '../values.js';
import { elementOf, memberOf, processOf, refuseTemplate } from './access.js';
import { applyAssignment, applyIncrement, refuseAssignment } from './assignments.js';
import type { Build } from './build.js';
import { applyAbs, applyCall } from './calls.js';
import { addTimes, asTime, isTime } from './clocks.js';
import { binary, isComparison, numeral, ZERO } from './folding.js';
import { lookUp, NO_DOUBLES, resolve } from './names.js';
import { asInteger, asTruth, constantValue, intValue, mismatch } from './operands.js';
import { applyBinary, applyConditional, applyJunction, applyNot, onEachSide, type Operand } from './operators.js';
import { Rejection } from './rejection.js';
import { withoutGroups, type Term, type TermOf } from './terms.js';
import { TypeReader } from './type-reader.js';

/** Up to this many copies, a quantifier is written out, so that its places are fixed. Beyond, it is a loop if it can be. */
const MAX_COPIES = 256;

/** Gives expressions their types and values. */
export class Expressions {
    readonly types: TypeReader;
    private readonly texts = new Map([['', 0]]);

    constructor(readonly build: Build) {
        this.types = new TypeReader(build, node => this.operandOf(node));
    }

    operandOf(node: ast.Expression): Operand {
        return this.operand(this.build.terms.of(node));
    }

    operand(term: Term): Operand {
        return { value: this.value(term), span: term.span };
    }

    value(term: Term): Value {
        const { build } = this;
        const { span } = term;
        build.countWork(span);
        switch (term.kind) {
            case 'name':
                return this.name(term);
            case 'numeral':
                return this.numeral(term.digits, span);
            case 'truth':
                return constantValue(Number(term.value), BOOL);
            case 'text':
                return this.text(term);
            case 'group':
                return this.value(term.inner);
            case 'not':
                return applyNot(build, this.operand(term.operand));
            case 'prefix':
            case 'postfix':
                return this.unary(term);
            case 'and':
            case 'or':
                return this.junction(
                    term.kind,
                    term.operands.map(operand => () => this.operand(operand))
                );
            case 'implies':
                return this.implication(term);
            case 'binary':
                return applyBinary(build, this.operand(term.left), term.op, this.operand(term.right), span);
            case 'assign':
                return this.assignment(term);
            case 'conditional':
                return this.conditional(term);
            case 'member':
                return this.member(term);
            case 'index':
                return this.element(term);
            case 'call':
                return this.call(term);
            case 'quantified':
                return this.quantified(term);
            case 'modal':
                return build.fail(
                    'type-mismatch',
                    span,
                    `${term.node.operator} gives a formula, which can only be joined by the logical operators.`
                );
        }
    }

    /** Binds a name to each value of its type in turn. If there is none, the types are still checked. */
    forEachValue<T>(binder: ast.Binder, type: NumberType, work: () => T): T[] {
        const { build } = this;
        const results: T[] = [];
        const { copies } = build;
        build.countWork(build.spanOf(binder), Math.max(0, countOf(type)));
        build.copies *= Math.max(1, countOf(type));
        for (let value = type.min; value <= type.max; value++) {
            build.bindings.set(binder, constantValue(value, type));
            results.push(work());
        }
        if (results.length === 0) {
            build.bindings.set(binder, constantValue(type.min, type));
            build.checkOnly(work);
        }
        build.copies = copies;
        return results;
    }

    /** Binds a name to a local cell that a loop counts in. */
    counterFor(binder: ast.Binder, type: NumberType): number {
        const { build } = this;
        const data = build.layout.addLocal(binder.name, type, build.spanOf(binder));
        const counter: Value = { kind: 'stored', type, places: { data }, isReadonly: true, owner: 'local' };
        build.bindings.set(binder, counter);
        build.demand?.counters?.add(counter);
        return data.offset;
    }

    private name({ node, name, span }: TermOf<'name'>): Value {
        const { build } = this;
        const value = resolve(build, node, span);
        if (value.kind === 'stored' && value.owner !== 'constant') {
            if (build.demand?.isConstant && !build.demand.counters!.has(value)) {
                build.fail(
                    'not-constant',
                    span,
                    `${build.demand.what} must be constant, but ${quote(name)} is a variable.`
                );
            }
            if (value.owner === 'state' && build.openFunction) {
                build.openFunction.effects.reads = true;
            }
        }
        return value;
    }

    private numeral(digits: string, span: Span, sign: number = 1): Value {
        const value = sign * Number(digits);
        if (/\D/.test(digits)) {
            this.build.fail('unsupported', span, `${quote(digits)} is not a whole number. ${NO_DOUBLES}`);
        }
        if (value < ANY_INTEGER.min || value > ANY_INTEGER.max) {
            this.build.fail(
                'constant-too-large',
                span,
                `${quote(digits)} does not fit in 32 bits: the limit is 2,147,483,647.`
            );
        }
        return intValue(numeral(value + 0));
    }

    /** Strings can only be copied and compared, so each is a number that tells it from the others. */
    private text(term: TermOf<'text'>): Value {
        const { build, texts } = this;
        if (build.demand?.what === 'A formula' || build.demand?.what === 'A query') {
            build.fail(
                'unsupported',
                term.span,
                'A string cannot stand in a property. Declare it as a constant of the network.'
            );
        }
        const text = term.text.slice(1, -1);
        texts.set(text, texts.get(text) ?? texts.size);
        return constantValue(texts.get(text)!, STRING);
    }

    private unary(term: TermOf<'prefix' | 'postfix'>): Value {
        const { build } = this;
        const { op, span } = term;
        if (op === "'") {
            return build.fail('unsupported', span, 'Clock rates are not supported: every clock runs at rate 1.');
        }
        if (op === '-' && term.operand.kind === 'numeral') {
            return this.numeral(term.operand.digits, span, -1);
        }
        const operand = this.operand(term.operand);
        if (op !== '+' && op !== '-') {
            return applyIncrement(build, operand, term);
        }
        return isTime(operand.value)
            ? addTimes(build, { kind: 'time', offset: ZERO }, op, asTime(build, operand.value, operand.span), span)
            : intValue(binary(ZERO, op, asInteger(build, operand.value, operand.span), span));
    }

    /** What follows an operand that settles it is never evaluated. */
    private junction(kind: 'and' | 'or', operands: readonly (() => Operand)[]): Value {
        const { build } = this;
        const lowered: Operand[] = [];
        let isSettled = false;
        for (const lower of operands) {
            if (isSettled) {
                build.checkOnly(() => applyJunction(build, kind, [lower()]));
            } else {
                const operand = lower();
                const { value } = operand;
                lowered.push(operand);
                isSettled =
                    value.kind === 'number' &&
                    value.expression.kind === 'number' &&
                    (value.expression.value !== 0) === (kind === 'or');
            }
        }
        return applyJunction(build, kind, lowered);
    }

    private implication({ op, left, right, span }: TermOf<'implies'>): Value {
        const { build } = this;
        if (op === '->' && build.demand?.what !== 'A formula') {
            build.fail(
                'syntax',
                { offset: left.span.end, end: right.span.offset },
                "'->' joins the ends of an edge. For \"implies\", write 'imply'."
            );
        }
        return this.junction('or', [
            () => ({ value: applyNot(build, this.operand(left)), span }),
            () => this.operand(right)
        ]);
    }

    private assignment(term: TermOf<'assign'>): Value {
        refuseAssignment(this.build, term);
        const op = term.op === '=' || term.op === ':=' ? undefined : (term.op.slice(0, -1) as Operator);
        return applyAssignment(this.build, this.operand(term.left), op, this.operand(term.right), term.span);
    }

    private conditional({ test, then, otherwise }: TermOf<'conditional'>): Value {
        const { build } = this;
        const condition = asTruth(build, this.value(test), test.span);
        if (condition.kind !== 'number') {
            return applyConditional(build, condition, this.operand(then), this.operand(otherwise));
        }
        const [taken, other] = condition.value !== 0 ? [then, otherwise] : [otherwise, then];
        build.checkOnly(() => this.value(other));
        return this.value(taken);
    }

    private member(term: TermOf<'member'>): Value {
        const dotted = dottedName(term);
        const whole = dotted === undefined ? undefined : findDotted(this.build.outside, dotted);
        return (
            whole ??
            onEachSide(this.build, this.operand(term.receiver), ({ value }) => memberOf(this.build, value, term))
        );
    }

    private element(term: TermOf<'index'>): Value {
        const array = this.operand(term.receiver);
        if (term.entries.length !== 1 || term.isBraced) {
            const brackets = { offset: term.receiver.span.end, end: term.span.end };
            this.build.fail(
                'syntax',
                brackets,
                'An index is one value in square brackets. For two dimensions, write a[i][j].'
            );
        }
        const index = this.value(term.entries[0]);
        return onEachSide(this.build, array, ({ value }) => elementOf(this.build, value, index, term));
    }

    private call(term: TermOf<'call'>): Value {
        const { build } = this;
        const { receiver, entries } = term;
        if (receiver.kind === 'name' && receiver.name === 'abs' && !lookUp(build, receiver.node)) {
            return applyAbs(
                build,
                entries.map(entry => this.operand(entry)),
                term
            );
        }
        const callee = this.value(receiver);
        switch (callee.kind) {
            case 'function':
                return applyCall(
                    build,
                    callee,
                    entries.map(entry => this.operand(entry)),
                    term
                );
            case 'family':
                return processOf(
                    build,
                    callee,
                    entries.map(entry => this.value(entry)),
                    term
                );
            case 'template':
                return refuseTemplate(build, receiver);
            case 'process':
                return build.fail(
                    'type-mismatch',
                    term.span,
                    `${quote(callee.name)} is a single process. Name it without ( ).`
                );
            default:
                return mismatch(build, callee, receiver.span, 'a function');
        }
    }

    private quantified(term: TermOf<'quantified'>): Value {
        warnOfWeakImplication(this.build, term.node.quantifier, term.body);
        const value = this.overRange(term);
        const isSumOfTests = term.node.quantifier === 'sum' && hasBareComparison(term.body);
        return isSumOfTests && value.kind === 'number' ? { ...value, isSumOfTests } : value;
    }

    private overRange(term: TermOf<'quantified'>): Value {
        const { build } = this;
        const { binder, quantifier } = term.node;
        const type = this.types.domainOf(binder);
        const loop = build.copies * countOf(type) > MAX_COPIES ? build.tryOut(() => this.loop(term, type)) : undefined;
        if (loop && !(loop instanceof Rejection)) {
            return loop;
        }
        const operands = this.forEachValue(binder, type, () => this.operand(term.body));
        if (quantifier !== 'sum') {
            return applyJunction(build, quantifier === 'forall' ? 'and' : 'or', operands);
        }
        return intValue(
            sumOf(
                operands.map(({ value, span }) => asInteger(build, value, span)),
                term.span
            )
        );
    }

    /** Rejected if the body tests clocks, or needs its name to be a constant. */
    private loop({ node: { binder, quantifier }, body, span }: TermOf<'quantified'>, type: NumberType): Value {
        const counter = { cell: this.counterFor(binder, type), low: type.min, high: type.max, span };
        const value = this.value(body);
        return quantifier === 'sum'
            ? intValue({ kind: quantifier, body: asInteger(this.build, value, body.span), ...counter })
            : conditionValue({ kind: quantifier, body: asTruth(this.build, value, body.span), ...counter });
    }
}

/** After `E<>` or `exists`, an implication is met wherever its premise is false. */
export function warnOfWeakImplication(build: Build, operator: string | undefined, body: Term): void {
    const term = withoutGroups(body);
    if ((operator === 'E<>' || operator === 'exists') && term.kind === 'implies') {
        const message =
            `After '${operator}', this implication is met as soon as ${build.quote(term.left.span)} is false. ` +
            "To ask for both sides at once, write '&&'.";
        build.report('weak-implication', term.span, message);
    }
}

function hasBareComparison(term: Term): boolean {
    if (term.kind === 'and' || term.kind === 'or') {
        return hasBareComparison(term.operands[0]);
    }
    return term.kind === 'implies' ? hasBareComparison(term.left) : term.kind === 'binary' && isComparison(term.op);
}

/** Added in halves, so that a long sum stays shallow. */
function sumOf(terms: readonly Expression[], span: Span): Expression {
    const half = terms.length >> 1;
    return half === 0
        ? (terms[0] ?? ZERO)
        : binary(sumOf(terms.slice(0, half), span), '+', sumOf(terms.slice(half), span), span);
}

/** TChecker's names may hold dots. */
function findDotted(names: ReadonlyMap<string, Value>, dotted: string): Value | undefined {
    const members = [...dotted.matchAll(/\./g)].slice(0, -1).map(({ index }) => {
        const owner = names.get(dotted.slice(0, index));
        return owner?.kind === 'process' ? owner.members.get(dotted.slice(index + 1)) : undefined;
    });
    return names.get(dotted) ?? members.find(member => member);
}

function dottedName(term: Term): string | undefined {
    if (term.kind === 'name') {
        return term.node.declaration.ref ? undefined : term.name;
    }
    const first = term.kind === 'member' ? dottedName(term.receiver) : undefined;
    return first && `${first}.${(term as TermOf<'member'>).name}`;
}
