// An exact check ignores the doubles and the clocks with rates on which nothing else depends. No guard, invariant,
// channel or integer reads what is removed, nor runs under its control, so the rest has the same runs without it.
import type { ClockConstraint, Update } from '../../model/automaton.js';
import {
    atomsOf,
    expressionsOf,
    expressionsOfTest,
    isFixed,
    subexpressions,
    type ClockTest,
    type DataTest,
    type Expression,
    type Guard,
    type Place
} from '../../model/expression.js';
import { allSubformulas, type Formula } from '../../model/formula.js';
import { MAX_CONSTANT } from '../../model/limits.js';
import type { Quantity } from '../../model/measure.js';
import type { Equation, Model, Obstacle } from '../../model/model.js';
import { templateOf, writtenEdge, type ClockRate, type Edge, type Network, type Process } from '../../model/network.js';
import { handlesReals } from '../../model/reals.js';
import { equationsBehind, rewrite } from '../../model/rewrite.js';
import type { Span } from '../../model/span.js';
import { CodeStripper } from './code-stripper.js';
import { InexactCells, obstacleAt, type Cause } from './inexact-cells.js';
import { Pointers } from './pointers.js';
import { Renumbering } from './renumbering.js';

const ALWAYS: Guard = { kind: 'and', operands: [] };

/**
 * The model that exact checks work on: the same object if there is nothing to remove. Otherwise it keeps the `whole`
 * for random runs. Where something depends on what is removed, the equation or the model has an `obstacle`.
 * Stopwatches, the clocks whose rates are all 0 or 1, stay with their rates if anything depends on one of them.
 */
export function exactPartOf(model: Model): Model {
    const { network } = model;
    if (!network || isExact(model, network)) {
        return model;
    }
    const pointers = new Pointers(network, rootsOf(model, network));
    const part = stripped(model, network, pointers, new InexactCells(model, network, pointers, 'ignored'));
    const needsStopwatches = [part, ...part.equations].some(({ obstacle }) => obstacle?.isStopwatch);
    return needsStopwatches
        ? stripped(model, network, pointers, new InexactCells(model, network, pointers, 'kept'))
        : part;
}

function stripped(model: Model, network: Network, pointers: Pointers, inexact: InexactCells): Model {
    for (;;) {
        const { version } = inexact;
        const part = new ModelStripper(model, network, pointers, inexact).strip();
        if (inexact.version === version) {
            return part;
        }
    }
}

function isExact(model: Model, network: Network): boolean {
    const { processes, edges, routines, locals, hybridClocks, clockStarts, realConstants, firstDraws } = network;
    const hasReals = (part: Expression): boolean => handlesReals(part, network) || subexpressions(part).some(hasReals);
    return !(
        (hybridClocks ?? clockStarts ?? realConstants ?? firstDraws) ||
        [...model.controls.map(({ range }) => range), ...locals].some(range => range?.isReal) ||
        processes.some(({ clockRates, exitRates }) => clockRates ?? exitRates) ||
        edges.some(edge => edge.branch ?? urgentClockTestOf(network, edge)) ||
        model.equations.some(({ body }) => allSubformulas(body).some(hasRealConstant)) ||
        rootsOf(model, network).some(hasReals) ||
        routines.some(({ body, result }) => result?.isReal || expressionsOf(body).some(hasReals))
    );
}

/** The expressions outside functions that an exact check evaluates. */
function rootsOf({ equations }: Model, { processes, edges, firstDraws = [] }: Network): Expression[] {
    const guards = [...processes.flatMap(({ invariants }) => invariants), ...edges.map(({ guard }) => guard)];
    const atoms = equations
        .flatMap(({ body }) => allSubformulas(body))
        .filter(part => part.kind === 'data' || part.kind === 'clockTest');
    return [
        ...[...guards.flatMap(atomsOf), ...atoms].flatMap(expressionsOfTest),
        ...edges.flatMap(({ sync, updates }) =>
            sync && sync.kind !== 'event' ? [addressOf(sync.channel), ...updates] : updates
        ),
        ...equations.flatMap(({ measure }) => measure?.quantities ?? []).flatMap(expressionsOfQuantity),
        ...processes
            .flatMap(({ clockRates = [] }) => clockRates.flat())
            .flatMap(({ clock, rate }) => [addressOf(clock), rate]),
        ...firstDraws
    ];
}

function addressOf(place: Place): Expression {
    return { kind: 'address', place };
}

function clocksOf({ clock, minus }: { clock: Place; minus?: Place }): Place[] {
    return minus ? [clock, minus] : [clock];
}

function expressionsOfQuantity(quantity: Quantity): Expression[] {
    return quantity.kind === 'integer' ? [quantity.expression] : clocksOf(quantity).map(addressOf);
}

function hasRealConstant(part: Formula): boolean {
    const constants =
        part.kind === 'constraint'
            ? [part.constraint.bound]
            : part.kind === 'update'
              ? part.update.copies.map(({ offset = 0 }) => offset)
              : [];
    return constants.some(value => !Number.isInteger(value) || Math.abs(value) > MAX_CONSTANT);
}

/** Such a guard decides whether time may pass, which zones cannot express. That of a broadcast's receiver does not. */
function urgentClockTestOf({ channels }: Network, { sync, guard }: Edge): ClockTest | undefined {
    const channel = sync && sync.kind !== 'event' ? channels[sync.channel.offset] : undefined;
    return channel?.urgent && !(channel.broadcast && sync!.kind === 'receive')
        ? atomsOf(guard).find(atom => atom.kind === 'clockTest')
        : undefined;
}

/** A stopwatch is the reason only if nothing else is. */
function chiefOf(obstacles: readonly Obstacle[]): Obstacle | undefined {
    return obstacles.find(({ isStopwatch }) => !isStopwatch) ?? obstacles[0];
}

class ModelStripper {
    private readonly numbers: Renumbering;
    private readonly code: CodeStripper;

    constructor(
        private readonly model: Model,
        private readonly network: Network,
        pointers: Pointers,
        private readonly inexact: InexactCells
    ) {
        this.numbers = new Renumbering(model, network, inexact, pointers);
        this.code = new CodeStripper(network, pointers, inexact, this.numbers);
    }

    strip(): Model {
        const { model, network, numbers, code } = this;
        const { templates, channels, defaultPriority, meetings } = network;
        const processes = network.processes.map((process, number) => this.process(process, number));
        const edges = network.edges.map(edge => this.edge(edge));
        network.firstDraws?.forEach(draw => code.effects(draw));
        const obstacle = chiefOf(code.obstacles.splice(0));
        const equations = model.equations.map(equation => this.equation(equation));
        const { clocks, controls, initially } = model;
        return {
            ...model,
            clocks: numbers.keptOf('clock', clocks),
            controls: numbers.keptOf('state', controls),
            initially: initially
                .filter(({ clock }) => numbers.stays('clock', clock))
                .map(constraint => this.constraint(constraint)),
            network: {
                templates,
                processes,
                edges,
                channels,
                defaultPriority,
                meetings,
                routines: code.routines,
                constants: numbers.keptOf('constant', network.constants),
                locals: numbers
                    .keptOf('local', network.locals)
                    .map(local => (local.isReal ? { name: local.name, min: 0, max: 0 } : local)),
                variables: network.variables
                    .map(({ space, first, size }) => ({
                        space,
                        first: numbers.numberOf(space, first),
                        size: numbers.sizeOf(space, first, size)
                    }))
                    .filter(({ size }) => size > 0)
            },
            equations: equations.map((equation, index) => {
                const own = chiefOf(equationsBehind(model, index).flatMap(other => equations[other].obstacle ?? []));
                return own ? { ...equation, obstacle: own } : equation;
            }),
            whole: { clocks, controls, initially, network },
            ...(obstacle && { obstacle })
        };
    }

    private process(process: Process, number: number): Process {
        const { name, template, priority, invariants, variables, clocks } = process;
        const clockRates = process.clockRates?.map(rates => rates.flatMap(rate => this.clockRate(rate) ?? []));
        const { numbers } = this;
        const { locations } = templateOf(this.network, number);
        const kept = (space: 'state' | 'clock', cells: readonly number[]): number[] =>
            cells.filter(cell => numbers.stays(space, cell)).map(cell => numbers.numberOf(space, cell));
        return {
            name,
            template,
            priority,
            invariants: invariants.map((invariant, location) =>
                this.guard(invariant, 'This invariant', locations[location].span)
            ),
            ...(clockRates?.some(rates => rates.length > 0) && { clockRates }),
            variables: kept('state', variables),
            clocks: kept('clock', clocks)
        };
    }

    /** Undefined unless it is the rate of a stopwatch that stays. */
    private clockRate({ clock, rate, span }: ClockRate): ClockRate | undefined {
        const { code } = this;
        return this.inexact.keepsStopwatchAt(clock) &&
            this.isKnown([addressOf(clock), rate], [clock], 'This rate', span)
            ? { clock: code.clock(clock, span), rate: code.value(rate), span }
            : undefined;
    }

    private edge(edge: Edge): Edge {
        const { network, code } = this;
        const { process, written, selected } = edge;
        const { span } = writtenEdge(network, edge);
        let { sync } = edge;
        if (sync && sync.kind !== 'event') {
            const { channel } = sync;
            const urgent = urgentClockTestOf(network, edge);
            if (urgent) {
                const { name } = network.channels[channel.offset];
                const message =
                    `An exact check cannot follow a clock guard on the urgent channel '${isFixed(channel) ? name : name.replace(/\[.*/, '')}', ` +
                    'since the guard decides whether time may pass. Statistical queries, such as Pr[<=10](<> p), can.';
                code.obstacles.push({ span: urgent.span, message });
            }
            sync = this.isKnown([addressOf(channel)], [], 'The choice of this channel', span)
                ? { ...sync, channel: code.place(channel) }
                : undefined;
        }
        const updates = edge.updates.flatMap(update => code.effects(update));
        return { process, written, selected, guard: this.guard(edge.guard, 'This guard', span), sync, updates };
    }

    private guard(guard: Guard, subject: string, span: Span): Guard {
        return guard.kind === 'data' || guard.kind === 'clockTest'
            ? (this.test(guard, subject, span) ?? ALWAYS)
            : { ...guard, operands: guard.operands.map(operand => this.guard(operand, subject, span)) };
    }

    private test(test: DataTest | ClockTest, subject: string, around: Span): DataTest | ClockTest | undefined {
        const { code } = this;
        if (test.kind === 'data') {
            const { expression } = test;
            return this.isKnown([expression], [], subject, this.placeOfCause(expression) ?? around)
                ? { ...test, expression: code.value(expression) }
                : undefined;
        }
        const { clock, minus, bound, span } = test;
        return this.isKnown(expressionsOfTest(test), clocksOf(test), subject, span)
            ? {
                  ...test,
                  clock: code.clock(clock, span),
                  minus: minus && code.clock(minus, span),
                  bound: code.value(bound)
              }
            : undefined;
    }

    /** The outermost inexact part that has a place in the text. */
    private placeOfCause(expression: Expression): Span | undefined {
        if (!this.inexact.causeOf(expression)) {
            return undefined;
        }
        return 'span' in expression
            ? expression.span
            : subexpressions(expression)
                  .map(part => this.placeOfCause(part))
                  .find(span => span);
    }

    /** If these values or clocks are not, that is an obstacle. */
    private isKnown(values: readonly Expression[], clocks: readonly Place[], subject: string, span: Span): boolean {
        const { inexact } = this;
        const causes = [...clocks.map(clock => inexact.causeAtClock(clock)), inexact.causeAmong(values)];
        return this.hasNone(causes, subject, span);
    }

    private hasNone(causes: readonly (Cause | undefined)[], subject: string, span: Span): boolean {
        const obstacles = causes.flatMap(cause => (cause ? [obstacleAt(span, subject, cause)] : []));
        this.code.obstacles.push(...obstacles);
        return obstacles.length === 0;
    }

    private equation(equation: Equation): Equation {
        const formula = (written: Formula): Formula => rewrite(written, part => this.atom(part));
        const body = formula(equation.body);
        const measure = equation.measure && {
            ...equation.measure,
            condition: formula(equation.measure.condition),
            quantities: equation.measure.quantities.flatMap(quantity => this.quantity(quantity) ?? [])
        };
        return { ...equation, body, measure, obstacle: chiefOf(this.code.obstacles.splice(0)) };
    }

    private quantity(quantity: Quantity): Quantity | undefined {
        const { code } = this;
        const { span } = quantity;
        if (
            !this.isKnown(
                expressionsOfQuantity(quantity),
                quantity.kind === 'clock' ? clocksOf(quantity) : [],
                'This property',
                span
            )
        ) {
            return undefined;
        }
        return quantity.kind === 'integer'
            ? { ...quantity, expression: code.value(quantity.expression) }
            : {
                  ...quantity,
                  clock: code.clock(quantity.clock, span),
                  minus: quantity.minus && code.clock(quantity.minus, span)
              };
    }

    /** What cannot be known gets a stand-in, which no check ever reads. */
    private atom(part: Formula): Formula {
        const { span } = part;
        const standIn: Formula = { kind: 'constant', value: true, span };
        switch (part.kind) {
            case 'data':
            case 'clockTest': {
                const test = this.test(part, 'This property', span);
                return test ? { ...test, span } : standIn;
            }
            case 'test':
                return { ...part, variable: this.numbers.numberOf('state', part.variable) };
            case 'constraint': {
                const { clock, minus } = part.constraint;
                return this.hasExactCells(part, [clock, minus], [])
                    ? { ...part, constraint: this.constraint(part.constraint) }
                    : standIn;
            }
            case 'update': {
                const { copies, assignments } = part.update;
                const clocks = copies.flatMap(({ clock, source }) => [clock, source]);
                return this.hasExactCells(
                    part,
                    clocks,
                    assignments.map(({ variable }) => variable)
                )
                    ? { ...part, update: this.update(part.update) }
                    : part.operand;
            }
            default:
                return part;
        }
    }

    private hasExactCells(part: Formula, clocks: readonly number[], variables: readonly number[]): boolean {
        const doubles = variables.filter(variable => !this.numbers.stays('state', variable));
        const causes = [
            ...clocks.map(clock => this.inexact.clocks.get(clock)),
            ...doubles.map(variable => ({ phrase: `the double '${this.model.controls[variable].name}'` })),
            hasRealConstant(part) ? { phrase: 'a real number' } : undefined
        ];
        return this.hasNone(causes, 'This property', part.span);
    }

    private constraint(constraint: ClockConstraint): ClockConstraint {
        const [clock, minus] = [constraint.clock, constraint.minus].map(cell => this.numbers.numberOf('clock', cell));
        return { ...constraint, clock, minus };
    }

    private update({ assignments, copies }: Update): Update {
        const { numbers } = this;
        return {
            assignments: assignments.map(({ variable, value, copies }) => ({
                variable: numbers.numberOf('state', variable),
                value: copies ? numbers.numberOf('state', value) : value,
                copies
            })),
            copies: copies.map(copy => ({
                ...copy,
                clock: numbers.numberOf('clock', copy.clock),
                source: numbers.numberOf('clock', copy.source)
            }))
        };
    }
}
