import { ANY_INTEGER, type Expression, type Operator } from '../../../model/expression.js';
import { isPureFunction, isRandomFunction } from '../../../model/real-operations.js';
import type { Span } from '../../../model/span.js';
import { quote } from '../../common/problems.js';
import type * as ast from '../generated/ast.js';
import { BOOL, countOf, DOUBLE, STRING, type NumberType } from '../types.js';
import { conditionValue, type Value } from '../values.js';
import { elementOf, memberOf, processOf, refuseTemplate } from './access.js';
import { applyAssignment, applyIncrement, refuseAssignment } from './assignments.js';
import type { Build } from './build.js';
import { applyAbs, applyBuiltIn, applyCall } from './calls.js';
import { addTimes, asTime, isTime } from './clocks.js';
import { isComparison, numeral, ZERO } from './folding.js';
import { lookUp, resolve } from './names.js';
import { asArithmetic, asInteger, asTruth, constantValue, intValue, mismatch, numberValue } from './operands.js';
import { applyBinary, applyConditional, applyJunction, applyNot, onEachSide, type Operand } from './operators.js';
import { arithmetic, isReal, widened } from './reals.js';
import { Rejection } from './rejection.js';
import { withoutGroups, type Phrase, type PhraseOf } from './phrases.js';
import { TypeReader } from './type-reader.js';

/** Up to this many copies, a quantifier is written out, so that its places are fixed. Beyond, it is a loop if it can be. */
const MAX_COPIES = 256;

/** Gives expressions their types and values. */
export class Expressions {
    readonly types: TypeReader;
    /** The number that stands for each string. */
    private readonly texts = new Map([['', 0]]);

    constructor(readonly build: Build) {
        this.types = new TypeReader(build, node => this.operandOf(node));
    }

    operandOf(node: ast.Expression): Operand {
        return this.operand(this.build.phrases.of(node));
    }

    /** An integer or a double with no side effect. `what` is the subject of a sentence about it. */
    amount(what: string, node: ast.Expression): Expression {
        const { value, span } = this.build.pure(what, () => this.operandOf(node));
        return asArithmetic(this.build, value, span);
    }

    operand(phrase: Phrase): Operand {
        return { value: this.value(phrase), span: phrase.span };
    }

    value(phrase: Phrase): Value {
        const { build } = this;
        const { span } = phrase;
        build.countWork(span);
        switch (phrase.kind) {
            case 'name':
                return this.name(phrase);
            case 'numeral':
                return this.numeral(phrase.digits, span);
            case 'truth':
                return constantValue(Number(phrase.value), BOOL);
            case 'text':
                return this.text(phrase);
            case 'group':
                return this.value(phrase.inner);
            case 'not':
                return applyNot(build, this.operand(phrase.operand));
            case 'prefix':
            case 'postfix':
                return this.unary(phrase);
            case 'and':
            case 'or':
                return this.junction(
                    phrase.kind,
                    phrase.operands.map(operand => () => this.operand(operand))
                );
            case 'implies':
                return this.implication(phrase);
            case 'binary':
                return applyBinary(build, this.operand(phrase.left), phrase.op, this.operand(phrase.right), span);
            case 'assign':
                return this.assignment(phrase);
            case 'conditional':
                return this.conditional(phrase);
            case 'member':
                return this.member(phrase);
            case 'index':
                return this.element(phrase);
            case 'call':
                return this.call(phrase);
            case 'quantified':
                return this.quantified(phrase);
            case 'temporal':
                return build.fail(
                    'type-mismatch',
                    span,
                    `'${phrase.node.operator}' speaks of a run, so it cannot stand in a condition on one state. To nest it, leave out the bound, as in Pr (<>[0, 10] ([][0, 2] p)).`
                );
            case 'fair':
            case 'modal':
                return build.fail(
                    'type-mismatch',
                    span,
                    `${phrase.node.operator} gives a formula, which can only be joined by the logical operators.`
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
        build.restriction?.counters?.add(counter);
        return data.offset;
    }

    private name({ node, name, span }: PhraseOf<'name'>): Value {
        const { build } = this;
        const value = resolve(build, node, span);
        if (value.kind === 'stored' && value.owner !== 'constant') {
            if (build.restriction?.isConstant && !build.restriction.counters!.has(value)) {
                build.fail(
                    'not-constant',
                    span,
                    `${build.restriction.what} must be constant, but ${quote(name)} is a variable.`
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
            return Number.isFinite(value)
                ? constantValue(value, DOUBLE)
                : this.build.fail('constant-too-large', span, `${quote(digits)} is too large for a double.`);
        }
        if (value < ANY_INTEGER.min || value > ANY_INTEGER.max) {
            this.build.fail(
                'constant-too-large',
                span,
                `${quote(digits)} does not fit in 32 bits: the limit is 2,147,483,647.`
            );
        }
        // Adding 0 turns -0 into 0.
        return intValue(numeral(value + 0));
    }

    /** Strings can only be copied and compared, so each is a number that tells it from the others. */
    private text(phrase: PhraseOf<'text'>): Value {
        const { build, texts } = this;
        if (build.restriction?.what === 'A formula' || build.restriction?.what === 'A query') {
            build.fail(
                'unsupported',
                phrase.span,
                'A string cannot stand in a property. Declare it as a constant of the network.'
            );
        }
        const text = phrase.text.slice(1, -1);
        texts.set(text, texts.get(text) ?? texts.size);
        return constantValue(texts.get(text)!, STRING);
    }

    private unary(phrase: PhraseOf<'prefix' | 'postfix'>): Value {
        const { build } = this;
        const { op, span } = phrase;
        if (op === "'") {
            return build.fail(
                'type-mismatch',
                span,
                "A rate can stand only in an invariant, as in x' == 2, joined to the rest with '&&'."
            );
        }
        if (op === '-' && phrase.operand.kind === 'numeral') {
            return this.numeral(phrase.operand.digits, span, -1);
        }
        const operand = this.operand(phrase.operand);
        if (op !== '+' && op !== '-') {
            return applyIncrement(build, operand, phrase);
        }
        return isTime(operand.value)
            ? addTimes(build, { kind: 'time', offset: ZERO }, op, asTime(build, operand.value, operand.span), span)
            : numberValue(build, arithmetic(build, ZERO, op, asArithmetic(build, operand.value, operand.span), span));
    }

    /** The operands after a constant that decides the result never run, so only their types are checked. */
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

    private implication({ op, left, right, span }: PhraseOf<'implies'>): Value {
        const { build } = this;
        if (op === '->' && build.restriction?.what !== 'A formula') {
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

    private assignment(phrase: PhraseOf<'assign'>): Value {
        refuseAssignment(this.build, phrase);
        const op = phrase.op === '=' || phrase.op === ':=' ? undefined : (phrase.op.slice(0, -1) as Operator);
        return applyAssignment(this.build, this.operand(phrase.left), op, this.operand(phrase.right), phrase.span);
    }

    private conditional({ test, then, otherwise }: PhraseOf<'conditional'>): Value {
        const { build } = this;
        const condition = asTruth(build, this.value(test), test.span);
        if (condition.kind !== 'number') {
            return applyConditional(build, condition, this.operand(then), this.operand(otherwise));
        }
        const [taken, other] = condition.value !== 0 ? [then, otherwise] : [otherwise, then];
        // As in C, the result is a double if either side is, even the one that is not taken.
        let isDouble = false;
        build.checkOnly(() => {
            const skipped = this.value(other);
            isDouble = 'type' in skipped && skipped.type.kind === 'double';
        });
        const value = this.value(taken);
        const isInteger =
            (value.kind === 'number' || value.kind === 'stored') && ['int', 'bool'].includes(value.type.kind);
        return isDouble && isInteger
            ? numberValue(build, widened(build, asInteger(build, value, taken.span), taken.span))
            : value;
    }

    private member(phrase: PhraseOf<'member'>): Value {
        const dotted = dottedName(phrase);
        const whole = dotted === undefined ? undefined : findDotted(this.build.outside, dotted);
        return (
            whole ??
            onEachSide(this.build, this.operand(phrase.receiver), ({ value }) => memberOf(this.build, value, phrase))
        );
    }

    private element(phrase: PhraseOf<'index'>): Value {
        const array = this.operand(phrase.receiver);
        if (phrase.entries.length !== 1 || phrase.isBraced) {
            const brackets = { offset: phrase.receiver.span.end, end: phrase.span.end };
            this.build.fail(
                'syntax',
                brackets,
                'An index is one value in square brackets. For two dimensions, write a[i][j].'
            );
        }
        const index = this.value(phrase.entries[0]);
        return onEachSide(this.build, array, ({ value }) => elementOf(this.build, value, index, phrase));
    }

    private call(phrase: PhraseOf<'call'>): Value {
        const { build } = this;
        const { receiver, entries } = phrase;
        const name =
            receiver.kind === 'name' && !lookUp(build, receiver.node) && !build.imported.includes(receiver.name)
                ? receiver.name
                : '';
        if (name === 'abs' || isPureFunction(name) || isRandomFunction(name)) {
            const operands = entries.map(entry => this.operand(entry));
            return name === 'abs' ? applyAbs(build, operands, phrase) : applyBuiltIn(build, name, operands, phrase);
        }
        const callee = this.value(receiver);
        switch (callee.kind) {
            case 'function':
                return applyCall(
                    build,
                    callee,
                    entries.map(entry => this.operand(entry)),
                    phrase
                );
            case 'family':
                return processOf(
                    build,
                    callee,
                    entries.map(entry => this.value(entry)),
                    phrase
                );
            case 'template':
                return refuseTemplate(build, receiver);
            case 'process':
                return build.fail(
                    'type-mismatch',
                    phrase.span,
                    `${quote(callee.name)} is a single process. Name it without ( ).`
                );
            default:
                return mismatch(build, callee, receiver.span, 'a function');
        }
    }

    private quantified(phrase: PhraseOf<'quantified'>): Value {
        warnOfWeakImplication(this.build, phrase.node.quantifier, phrase.body);
        const value = this.overRange(phrase);
        const isSumOfTests = phrase.node.quantifier === 'sum' && hasBareComparison(phrase.body);
        return isSumOfTests && value.kind === 'number' ? { ...value, isSumOfTests } : value;
    }

    /** A quantifier as a loop, or else written out for each value. */
    private overRange(phrase: PhraseOf<'quantified'>): Value {
        const { build } = this;
        const { binder, quantifier } = phrase.node;
        const type = this.types.domainOf(binder);
        const loop =
            build.copies * countOf(type) > MAX_COPIES ? build.tryOut(() => this.loop(phrase, type)) : undefined;
        if (loop && !(loop instanceof Rejection)) {
            return loop;
        }
        const operands = this.forEachValue(binder, type, () => this.operand(phrase.body));
        if (quantifier !== 'sum') {
            return applyJunction(build, quantifier === 'forall' ? 'and' : 'or', operands);
        }
        const terms = operands.map(({ value, span }) => asArithmetic(build, value, span));
        return numberValue(build, sumOf(build, terms, phrase.span));
    }

    /** Rejected if the body tests clocks, or needs its name to be a constant. */
    private loop({ node: { binder, quantifier }, body, span }: PhraseOf<'quantified'>, type: NumberType): Value {
        const counter = { cell: this.counterFor(binder, type), low: type.min, high: type.max, span };
        const value = this.value(body);
        if (value.kind === 'guard') {
            throw new Rejection();
        }
        if (quantifier !== 'sum') {
            return conditionValue({ kind: quantifier, body: asTruth(this.build, value, body.span), ...counter });
        }
        const term = asArithmetic(this.build, value, body.span);
        return numberValue(this.build, {
            kind: quantifier,
            body: term,
            ...(isReal(this.build, term) && { isReal: true }),
            ...counter
        });
    }
}

/** After `E<>` or `exists`, an implication is met wherever its premise is false. */
export function warnOfWeakImplication(build: Build, operator: string | undefined, body: Phrase): void {
    const phrase = withoutGroups(body);
    if ((operator === 'E<>' || operator === 'exists') && phrase.kind === 'implies') {
        const message =
            `After '${operator}', this implication is met as soon as ${build.quote(phrase.left.span)} is false. ` +
            "To ask for both sides at once, write '&&'.";
        build.report('weak-implication', phrase.span, message);
    }
}

/** Whether it begins with a comparison that has no parentheses around it. */
function hasBareComparison(phrase: Phrase): boolean {
    if (phrase.kind === 'and' || phrase.kind === 'or') {
        return hasBareComparison(phrase.operands[0]);
    }
    return phrase.kind === 'implies'
        ? hasBareComparison(phrase.left)
        : phrase.kind === 'binary' && isComparison(phrase.op);
}

/** Added in halves, so that a long sum stays shallow. */
function sumOf(build: Build, terms: readonly Expression[], span: Span): Expression {
    const half = terms.length >> 1;
    return half === 0
        ? (terms[0] ?? ZERO)
        : arithmetic(build, sumOf(build, terms.slice(0, half), span), '+', sumOf(build, terms.slice(half), span), span);
}

/** TChecker's names may hold dots. */
function findDotted(names: ReadonlyMap<string, Value>, dotted: string): Value | undefined {
    const members = [...dotted.matchAll(/\./g)].slice(0, -1).map(({ index }) => {
        const owner = names.get(dotted.slice(0, index));
        return owner?.kind === 'process' ? owner.members.get(dotted.slice(index + 1)) : undefined;
    });
    return names.get(dotted) ?? members.find(member => member);
}

function dottedName(phrase: Phrase): string | undefined {
    if (phrase.kind === 'name') {
        return phrase.node.declaration.ref ? undefined : phrase.name;
    }
    const first = phrase.kind === 'member' ? dottedName(phrase.receiver) : undefined;
    return first && `${first}.${(phrase as PhraseOf<'member'>).name}`;
}
