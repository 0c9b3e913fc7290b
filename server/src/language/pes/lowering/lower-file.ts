import { ZERO_CLOCK, type ClockConstraint, type ControlVariable, type Transition } from '../../../model/automaton.js';
import { MAX_ZONE_CLOCKS } from '../../../model/limits.js';
import type { Model } from '../../../model/model.js';
import * as ast from '../generated/ast.js';
import { isError, quote, type Problem } from '../../common/problems.js';
import { KIND_NAMES } from '../symbols.js';
import { rangeOf } from '../../common/node-range.js';
import type { PesParser } from '../syntax/parser.js';
import { DirectReader } from './direct-reader.js';
import { lowerEquations, lowerStart } from './equations.js';
import { lowerFormula } from './formulas.js';
import { lowerConstraints, lowerInvariant, lowerTransition } from './guards.js';
import type { Lowering } from './lowering.js';
import { controlValueOf, evaluateConstants, integerOf, withoutParentheses } from './numbers.js';
import { checkAssignmentOperator } from './updates.js';

export interface LoweredFile {
    readonly model: Model;
    /** The constraints that INITIALLY itself states. */
    readonly initially: readonly ClockConstraint[];
    /** By control variable, its declared count of values. */
    readonly counts: readonly (number | undefined)[];
    /** Those of deferred transitions, which the first parse did not see. */
    readonly syntaxProblems: readonly Problem[];
}

/** A mistake in one declaration can break every transition of a large file. After so many broken ones, the slow grammar reads no more. */
const MAX_BROKEN_DEFERRED = 700;

/** What a flat file and one with a network have in common. */
export function lowerDeclarations(lowering: Lowering): void {
    const clocks = lowering.symbols.byKind.clock;
    reportRepetitions(lowering);
    if (clocks.length > MAX_ZONE_CLOCKS) {
        lowering.report(
            'limit-exceeded',
            clocks[MAX_ZONE_CLOCKS].range,
            `The file declares ${clocks.length} clocks, but the limit is ${MAX_ZONE_CLOCKS}.`
        );
    }
    evaluateConstants(lowering);
}

export function lowerFile(lowering: Lowering, parser: PesParser): LoweredFile {
    const { sections } = lowering.syntax.value;
    const { clock: clocks, control: controls } = lowering.symbols.byKind;
    lowerDeclarations(lowering);

    const written = sections.find(ast.isInitiallySection)?.constraints;
    const advice =
        'INITIALLY constrains only clocks. A control variable gets its first value where it is declared: CONTROL: {p = 1}.';
    const initially = written ? lowerConstraints(lowering, written, 'INITIALLY', advice) : [];
    const named = new Set(initially.flatMap(({ clock, minus }) => [clock, minus]));
    const atZero = clocks
        .filter(({ index }) => !named.has(index))
        .map(({ index }): ClockConstraint => ({ clock: index, minus: ZERO_CLOCK, op: '==', bound: 0 }));
    const syntaxProblems: Problem[] = [];
    const model: Model = {
        source: lowering.syntax.lines.text,
        clocks: ['0', ...clocks.map(clock => clock.name)],
        controls: controls.map(({ node, index }) => lowerControl(lowering, node as ast.Control, index)),
        initially: [...initially, ...atZero],
        invariants: sections
            .filter(ast.isInvariantSection)
            .flatMap(section => section.invariants.map(node => lowerInvariant(lowering, node))),
        transitions: [
            ...transitionsOf(lowering, lowering.syntax.value),
            ...readDeferred(lowering, parser, syntaxProblems)
        ].sort((a, b) => a.span.offset - b.span.offset),
        equations: lowerEquations(lowering, body => lowerFormula(lowering, body as ast.Expression)),
        start: lowerStart(lowering)
    };
    const counts = controls.map(({ node }) =>
        ast.isControl(node) && node.count ? integerOf(lowering, node.count) : undefined
    );
    lowering.reportUnknownNames();
    return { model, initially, counts, syntaxProblems };
}

function reportRepetitions(lowering: Lowering): void {
    const { lines, value: file } = lowering.syntax;
    const seen = new Map<string, ast.Section>();
    const repeated = new Set<unknown>();
    for (const section of file.sections.filter(candidate => !ast.isConstant(candidate))) {
        const first = seen.get(section.$type) ?? section;
        seen.set(section.$type, first);
        if (first !== section) {
            const word = section.$type.replace('Section', '').toUpperCase();
            const { offset } = rangeOf(section);
            repeated.add(section);
            lowering.report(
                'duplicate-section',
                { offset, end: offset + word.length },
                `There is already a ${word} section, at line ${lines.lineAt(rangeOf(first).offset)}. Join the two.`
            );
        }
    }
    const duplicates = lowering.symbols.duplicates.filter(({ node }) => !repeated.has(node.$container));
    for (const { name, range } of duplicates) {
        const first = lowering.symbols.byName.get(name)!;
        lowering.report(
            'duplicate-name',
            range,
            `${quote(name)} is already declared as a ${KIND_NAMES[first.kind]}, at line ${lines.lineAt(first.range.offset)}.`
        );
    }
}

function lowerControl(lowering: Lowering, node: ast.Control, variable: number): ControlVariable {
    checkAssignmentOperator(lowering, node);
    const initial = node.initial && controlValueOf(lowering, node.initial);
    if (initial !== undefined) {
        const written = withoutParentheses(node.initial!);
        lowering.recordValue(
            { variable, value: initial, op: undefined, range: rangeOf(written) },
            ast.isName(written) ? lowering.peek(written) : undefined
        );
    }
    return { name: node.name, initial: initial ?? 0, valueNames: lowering.valueNames[variable] };
}

function transitionsOf(lowering: Lowering, file: ast.PesFile): Transition[] {
    return file.sections
        .filter(ast.isTransitionsSection)
        .flatMap(section => section.transitions.map(node => lowerTransition(lowering, node)));
}

function readDeferred(lowering: Lowering, parser: PesParser, syntaxProblems: Problem[]): Transition[] {
    const reader = new DirectReader(lowering);
    const transitions: Transition[] = [];
    let broken = 0;
    for (const line of lowering.syntax.deferred) {
        const transition = reader.read(line);
        if (transition) {
            transitions.push(transition);
        } else if (broken < MAX_BROKEN_DEFERRED) {
            const problemsBefore = lowering.problems.length;
            const failuresBefore = lowering.failedLookups;
            const syntax = parser.parseTransition(lowering.syntax.lines, line);
            syntaxProblems.push(...syntax.problems);
            transitions.push(...transitionsOf(lowering, syntax.value));
            broken += Number(
                syntax.problems.length > 0 ||
                    lowering.failedLookups > failuresBefore ||
                    lowering.problems.slice(problemsBefore).some(isError)
            );
        }
    }
    return transitions;
}
