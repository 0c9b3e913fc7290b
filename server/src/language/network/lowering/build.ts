// The state of lowering, which turns a network's syntax tree into the model. An expression goes from the tree to a
// `Phrase` (phrases.ts), then to a typed `Value` (expressions.ts), and then to the `Expression` or `Guard` that its
// place needs (operands.ts). `fail` gives up on one item, and the `attempt` around that item reports it and goes on.
import type { AstNode } from 'langium';
import type { Expression } from '../../../model/expression.js';
import { involvesReals } from '../../../model/reals.js';
import { RuntimeFault } from '../../../model/runtime-fault.js';
import type { Span } from '../../../model/span.js';
import { evaluateConstant } from '../../../stepper/evaluate-constant.js';
import { Machine } from '../../../system/network/compile/machine.js';
import {
    isError,
    problem,
    quote,
    type Fix,
    type Problem,
    type ProblemCode,
    type TextRange
} from '../../common/problems.js';
import { NO_OVERRIDES, type Overrides, type Settable } from '../../common/settable.js';
import { formatCount, MAX_EXPANDED_TERMS, MAX_READING_STEPS } from '../limits.js';
import { rangeOfNode } from '../ranges.js';
import { spanIn, type Origin } from '../source.js';
import { nestedTooDeeply } from '../syntax/parse.js';
import type { Type } from '../types.js';
import type { Effects, Value } from '../values.js';
import type { Layout } from './layout.js';
import { Rejection } from './rejection.js';
import { Phrases } from './phrases.js';

/** What the place of an expression forbids. It may change nothing, and with `isConstant` it may read no variable. */
export interface Restriction {
    /** The subject of a sentence, such as "A guard". */
    readonly what: string;
    readonly isConstant: boolean;
    /** The names of its own quantifiers, which even a constant may read. */
    readonly counters?: Set<Value>;
    /** Whether it may draw random numbers although it `isConstant`, as a variable's first value may. */
    readonly mayDraw?: boolean;
}

/** The function whose body is being lowered. */
export interface OpenFunction {
    readonly name: string;
    readonly result: Type;
    readonly effects: Effects;
    /** The longest chain of calls that begins with it, so far. */
    depth: number;
    /** How many loops are open around the statement at hand. */
    loops: number;
}

/** These problems are not reported in code that never runs, since its parameters have made-up values. */
const DEPEND_ON_VALUES: readonly ProblemCode[] = ['bad-value', 'limit-exceeded', 'constant-too-large'];
const NO_STATE = new Int32Array(0);
/** The evaluator of code with doubles does not count its steps, so each evaluation counts as this many. */
const STEPS_OF_REAL_CODE = 2000;

/** What all parts of lowering share. Types are checked in the same pass, once for each process. */
export class Build {
    /**
     * What each declaration stands for in the process, `select` or quantifier at hand. With no recursion, one value is
     * enough.
     */
    readonly bindings: Map<AstNode, Value> = new Map();
    readonly problems: Problem[] = [];
    /** The declarations that something refers to, and the names of the `outside` that it does. */
    readonly used: Set<AstNode | string> = new Set();
    readonly phrases: Phrases;
    /** The `heightOf` each routine that was declared here. */
    readonly routineHeights: number[] = [];
    restriction: Restriction | undefined;
    openFunction: OpenFunction | undefined;
    /** The name of the process at hand, for messages. */
    process: string | undefined;
    /** How often the quantifiers around the expression at hand have repeated it. */
    copies = 1;
    /** The rounds and calls that computing constants has taken. */
    stepsTaken = 0;
    overrides: Overrides = NO_OVERRIDES;
    readonly settable: Settable[] = [];
    /** Set in a template that makes no process. It may use what is not supported, since it cannot affect a verdict. */
    isUnused = false;
    /** The names of the functions that the network imports. */
    imported: readonly string[] = [];
    /** Set once a limit is passed. Nothing more is tried. */
    private isExhausted = false;
    /** Set inside `checkOnly`. */
    private isTentative = false;
    private phrasesLowered = 0;
    /** Where work was last counted, which is where a full stack is reported. */
    private lastSpan: TextRange = { offset: 0, end: 0 };
    private readonly reported = new Set<string>();
    private machine: { readonly version: number; readonly machine: Machine } | undefined;

    /** `outside` has the names that the text uses without declaring them. */
    constructor(
        readonly origin: Origin,
        readonly layout: Layout,
        readonly outside: ReadonlyMap<string, Value>
    ) {
        this.phrases = new Phrases(origin);
    }

    get hasErrors(): boolean {
        return this.problems.some(isError);
    }

    spanOf(node: AstNode): Span {
        return spanIn(this.origin, rangeOfNode(node));
    }

    textOf({ offset, end }: TextRange): string {
        return this.origin.lines.text.slice(offset, end);
    }

    /** The text as the user sees it, which in an XML file is not how it is stored. */
    shownTextOf(range: TextRange): string {
        return this.textOf(range).replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');
    }

    quote(range: TextRange): string {
        return quote(this.shownTextOf(range));
    }

    /** Each process meets the mistakes of its template again, so only the first at a place counts. */
    report(code: ProblemCode, range: TextRange, message: string, ...fixes: Fix[]): undefined {
        const key = code === 'unknown-name' ? message : `${code} ${range.offset}`;
        const isHarmless = code === 'unsupported' ? this.isUnused : this.isTentative && DEPEND_ON_VALUES.includes(code);
        if (!this.reported.has(key) && !isHarmless) {
            this.reported.add(key);
            const where = code === 'bad-value' && this.process ? ` This is in ${this.process}.` : '';
            this.problems.push(problem(code, range, message + where, ...fixes));
            this.isExhausted ||= code === 'limit-exceeded';
        }
    }

    fail(code: ProblemCode, range: TextRange, message: string, ...fixes: Fix[]): never {
        throw new Rejection(problem(code, range, message, ...fixes));
    }

    /** Undefined if the work was rejected, which is then reported. */
    attempt<T>(work: () => T): T | undefined {
        const outcome = this.isExhausted ? new Rejection() : this.tryOut(work);
        if (!(outcome instanceof Rejection)) {
            return outcome;
        }
        const found = outcome.problem;
        return found && this.report(found.code, found, found.message, ...found.fixes);
    }

    /** Like `attempt`, but returns the rejection and reports nothing of it. */
    tryOut<T>(work: () => T): T | Rejection {
        const { restriction, openFunction, copies, isTentative } = this;
        try {
            return work();
        } catch (error) {
            Object.assign(this, { restriction, openFunction, copies, isTentative });
            if (error instanceof RangeError && error.message.includes('stack')) {
                // Each kind of nesting has its own limit, but together they can still fill the stack.
                return new Rejection(nestedTooDeeply(this.lastSpan));
            }
            if (error instanceof Rejection) {
                return error;
            }
            throw error;
        }
    }

    /** Checks the types of something that never runs. */
    checkOnly(work: () => unknown): void {
        const { isTentative } = this;
        this.isTentative = true;
        this.attempt(work);
        this.isTentative = isTentative;
    }

    under<T>(restriction: Restriction | undefined, work: () => T): T {
        const outer = this.restriction;
        this.restriction = restriction;
        const result = work();
        this.restriction = outer;
        return result;
    }

    /** Lowers something that may change nothing. `what` names it in messages, as in "A guard". */
    pure<T>(what: string, work: () => T): T {
        return this.under({ what, isConstant: false }, work);
    }

    /** Lowers something that may neither change nor read a variable. */
    constant<T>(what: string, work: () => T): T {
        return this.under({ what, isConstant: true, counters: new Set() }, work);
    }

    /** Counts toward the limit on how large a network may grow as it is written out. */
    countWork(range: TextRange, amount: number = 1): void {
        this.lastSpan = range;
        if (this.isExhausted) {
            throw new Rejection();
        }
        this.phrasesLowered += amount;
        if (this.phrasesLowered > MAX_EXPANDED_TERMS) {
            this.fail(
                'limit-exceeded',
                range,
                'With all processes, choices and quantifiers written out, this passes ' +
                    `${formatCount(MAX_EXPANDED_TERMS)} names, numbers and operators, which is the limit.`
            );
        }
    }

    /** The value of an expression that reads no variable. */
    evaluate(expression: Expression, range: TextRange): number {
        if (expression.kind === 'number') {
            return expression.value;
        }
        if (this.stepsTaken > MAX_READING_STEPS) {
            const limit = formatCount(MAX_READING_STEPS);
            this.fail(
                'limit-exceeded',
                range,
                `Computing the constants takes more than ${limit} rounds and calls, which is the limit.`
            );
        }
        const machine = involvesReals(expression, this.layout) ? undefined : this.machineFor(range);
        try {
            return machine ? machine.compile(expression)(NO_STATE) : evaluateConstant(expression, this.layout);
        } catch (error) {
            if (!(error instanceof RuntimeFault)) {
                throw error;
            }
            return this.fail('bad-value', error.span.file === this.origin.file ? error.span : range, error.message);
        } finally {
            this.stepsTaken += machine?.steps ?? STEPS_OF_REAL_CODE;
        }
    }

    private machineFor(range: TextRange): Machine {
        const { layout } = this;
        if (this.machine?.version !== layout.version) {
            this.countWork(range, (layout.constants.length + layout.locals.length) >> 4);
            this.machine = { version: layout.version, machine: new Machine([], layout) };
        }
        return this.machine.machine;
    }
}
