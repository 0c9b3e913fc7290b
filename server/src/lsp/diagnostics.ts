import { DiagnosticSeverity, DiagnosticTag, type Diagnostic, type DiagnosticRelatedInformation } from 'vscode-languageserver';
import { summariseStep, writtenStep } from '../explain/describe.js';
import type { Health } from '../explain/health.js';
import type { Run } from '../explain/run.js';
import type { CheckResult } from '../jobs/job.js';
import type { Analysis } from '../language/analysis.js';
import type { LineMap } from '../language/line-map.js';
import { isError, problem, type Problem, type TextRange } from '../language/problems.js';
import type { Equation } from '../model/model.js';
import type { FileState } from './checks/file-state.js';
import { systemOf } from '../system/system-of.js';
import { statusOf, verdictMessage } from './checks/presentation.js';
import { toRange } from './positions.js';

const SOURCE = 'pes';
const MAX_RELATED_STEPS = 100;
const MAX_GREYED_TRANSITIONS = 1000;
const SEVERITY_OF_STATUS = { intended: DiagnosticSeverity.Information, unintended: DiagnosticSeverity.Error, unknown: DiagnosticSeverity.Warning };

export function problemDiagnostic(found: Problem, lines: LineMap): Diagnostic {
    const { code, message } = found;
    const severity = isError(found) ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
    return { range: toRange(lines, found), severity, code, message, source: SOURCE, ...code === 'unused-name' ? { tags: [DiagnosticTag.Unnecessary] } : {} };
}

export function diagnosticsOf({ uri, analysis, checks, health }: FileState): Diagnostic[] {
    const { problems, syntax: { lines }, model } = analysis;
    return [
        ...problems.map(found => problemDiagnostic(found, lines)),
        ...model?.equations.flatMap(equation => verdictDiagnostics(uri, analysis, equation, checks.get(equation.name)?.result)) ?? [],
        ...health?.result ? healthDiagnostics(uri, analysis, health.result) : []
    ];
}

function verdictDiagnostics(uri: string, analysis: Analysis, equation: Equation, result: CheckResult | undefined): Diagnostic[] {
    if (!result) {
        return [];
    }
    const { lines } = analysis.syntax;
    const { verdict, caveat, run } = result;
    return [
        {
            range: toRange(lines, equation.span), severity: SEVERITY_OF_STATUS[statusOf(equation, result)], code: verdict, source: SOURCE,
            message: verdictMessage(equation, result), relatedInformation: stepsOf(uri, analysis, run)
        },
        ...caveat ? [{ ...problemDiagnostic(problem(caveat.code, equation.span, caveat.message), lines), relatedInformation: stepsOf(uri, analysis, caveat.run) }] : []
    ];
}

function healthDiagnostics(uri: string, analysis: Analysis, health: Health): Diagnostic[] {
    const { syntax: { lines, tokens }, draft } = analysis;
    const heading = toRange(lines, tokens.find(token => token.kind === 'TRANSITIONS') ?? draft.equations[0].span);
    const findings = ([['deadlock', health.deadlock], ['timelock', health.timelock], ['dead-transition', health.deadTransitions]] as const).flatMap(([code, { status, run, reason }]): Diagnostic[] => {
        const message = status === 'unknown' ? `The search for a ${code.replace('-', ' ')} was given up: ${reason}.` : run?.end.message ?? `A ${code} is reachable. ${reason}`;
        return status === 'unknown' || (status === 'found' && code !== 'dead-transition')
            ? [{ range: heading, severity: DiagnosticSeverity.Warning, code, source: SOURCE, message, relatedInformation: stepsOf(uri, analysis, run) }] : [];
    });
    return [...findings, ...health.deadTransitions.transitions.slice(0, MAX_GREYED_TRANSITIONS).map((index): Diagnostic => ({
        range: toRange(lines, systemOf(draft).narrator.written(index).span), severity: DiagnosticSeverity.Hint, tags: [DiagnosticTag.Unnecessary], code: 'dead-transition', source: SOURCE,
        message: 'This transition fires in no reachable state.'
    }))];
}

function stepsOf(uri: string, { draft, syntax: { lines } }: Analysis, run: Run | undefined): DiagnosticRelatedInformation[] | undefined {
    if (!run) {
        return undefined;
    }
    const { steps, states, end } = run;
    const at = (line: number, column: number, length: number): TextRange => ({ offset: lines.startOf(line) + column - 1, end: lines.startOf(line) + column - 1 + length });
    const note = (range: TextRange, message: string): DiagnosticRelatedInformation => ({ location: { uri, range: toRange(lines, range) }, message });
    const ending = at(end.line, end.column, end.length);
    const listed = steps.slice(0, MAX_RELATED_STEPS).map((step, index) => {
        // A delay has no text of its own, so it points at what it waits for.
        const shown = step.kind === 'delay' ? steps[index + 1] : step;
        const range = shown?.kind === 'transition' ? writtenStep(draft, shown).span : shown?.kind === 'update' ? at(shown.line, shown.column, 1) : ending;
        return note(range, `${index + 1}. ${summariseStep(draft, step, states[index], states[index + 1])}`);
    });
    return [...listed, ...steps.length > listed.length ? [note(ending, `… and ${steps.length - listed.length} more steps`)] : [], note(ending, end.message)];
}
