import {
    DiagnosticSeverity,
    DiagnosticTag,
    type Diagnostic,
    type DiagnosticRelatedInformation,
    type Location
} from 'vscode-languageserver';
import { writtenStep } from '../concrete/describe.js';
import type { Health } from '../verify/health.js';
import type { Run } from '../concrete/run.js';
import type { BoundResult, CheckResult } from '../jobs/job.js';
import type { LineMap } from '../language/common/line-map.js';
import { SEVERITY_OF, type Problem } from '../language/common/problems.js';
import { findDeadline, type WrittenDeadline } from '../measures/deadline.js';
import type { Equation, Model } from '../model/model.js';
import type { Span } from '../model/span.js';
import { systemOf } from '../system/system-of.js';
import type { FileState } from './checks/file-state.js';
import { SourceLocator } from './checks/source-locator.js';
import { adviceOn, evidenceOf, listSteps, MAX_LISTED_STEPS, statusOf, verdictMessage } from './checks/presentation.js';
import { toRange } from './positions.js';
import type { PlacedDiagnostic } from './publisher.js';

const SOURCE = 'pes';
const MAX_GREYED_TRANSITIONS = 1000;
const { Error: ERROR, Warning: WARNING, Information: INFORMATION, Hint: HINT } = DiagnosticSeverity;
const LSP_SEVERITY = { error: ERROR, warning: WARNING, info: INFORMATION, hint: HINT };
/** A hint is not listed among the problems. */
const SEVERITY_OF_STATUS = { intended: HINT, unintended: ERROR, unknown: WARNING, error: ERROR };

export function problemDiagnostic(found: Problem, lines: LineMap): Diagnostic {
    const { code, message } = found;
    const tags = code === 'unused-name' ? { tags: [DiagnosticTag.Unnecessary] } : {};
    return {
        range: toRange(lines, found),
        severity: LSP_SEVERITY[SEVERITY_OF[code]],
        code,
        message,
        source: SOURCE,
        ...tags
    };
}

export function diagnosticsOf(file: FileState): PlacedDiagnostic[] {
    const { problems, lines, model } = file.reading;
    return [
        ...problems.map(found => problemDiagnostic(found, lines)),
        ...(model ? new ResultDiagnostics(file, model).all() : [])
    ];
}

/** What the checks of a file have found, as diagnostics. */
class ResultDiagnostics {
    private readonly locator: SourceLocator;
    private readonly found = new Map<string, PlacedDiagnostic>();

    constructor(
        private readonly file: FileState,
        private readonly model: Model
    ) {
        this.locator = new SourceLocator(file);
    }

    all(): PlacedDiagnostic[] {
        const { checks, bounds, health } = this.file;
        for (const [index, equation] of this.model.equations.entries()) {
            const [result, bound] = [checks.get(equation.name)?.result, bounds.get(equation.name)?.result];
            if (result) {
                this.addVerdict(equation, result);
            }
            if (bound) {
                this.addBound(index, bound);
            }
        }
        if (health?.result) {
            this.addHealth(health.result);
        }
        return [...this.found.values()];
    }

    private addVerdict(equation: Equation, result: CheckResult): void {
        const { verdict, fault, caveat, advice, run } = result;
        if (fault) {
            this.add(fault.span, { severity: ERROR, code: 'runtime-error', message: fault.message }, run);
        } else {
            const severity = SEVERITY_OF_STATUS[statusOf(equation, result)];
            const code = equation.statistical && verdict !== 'unknown' ? 'statistical' : verdict;
            this.add(equation.span, { severity, code, message: verdictMessage(equation, result) }, evidenceOf(result));
        }
        if (caveat) {
            this.add(equation.span, { severity: WARNING, code: caveat.code, message: caveat.message }, caveat.run);
        }
        if (advice) {
            this.add(equation.span, { severity: INFORMATION, code: 'unfair-run', message: advice.message });
        }
        result.vacuous?.forEach(({ span, message }) => this.add(span, { severity: WARNING, code: 'vacuous', message }));
    }

    private addBound(equation: number, result: BoundResult): void {
        const { status, fault, caveat, run } = result;
        const { boundSpan } = findDeadline(this.model, equation) as WrittenDeadline;
        if (fault) {
            this.add(fault.span, { severity: ERROR, code: 'runtime-error', message: fault.message }, run);
        } else {
            const message = result.message + (status === 'unknown' ? adviceOn(result) : '');
            this.add(
                boundSpan,
                { severity: status === 'unknown' ? WARNING : HINT, code: 'tightest-deadline', message },
                run
            );
        }
        if (caveat) {
            this.add(boundSpan, { severity: WARNING, code: caveat.code, message: caveat.message }, caveat.run);
        }
    }

    private addHealth({ deadlock, timelock, deadTransitions }: Health): void {
        const { heading, lines } = this.file.reading;
        const span = heading ? lines.span(heading) : this.model.equations[0].span;
        const findings = [
            ['deadlock', deadlock],
            ['timelock', timelock],
            ['dead-transition', deadTransitions]
        ] as const;
        for (const [code, { status, run, reason }] of findings) {
            if (status === 'unknown') {
                const message = `The search for a ${code.replace('-', ' ')} was given up: ${reason?.replace(/\.$/, '')}.`;
                this.add(span, { severity: WARNING, code, message }, run);
            } else if (status === 'found' && code !== 'dead-transition') {
                this.add(
                    span,
                    { severity: WARNING, code, message: run?.end.message ?? `A ${code} is reachable. ${reason}` },
                    run
                );
            }
        }
        const message = 'This transition fires in no reachable state.';
        for (const index of deadTransitions.transitions.slice(0, MAX_GREYED_TRANSITIONS)) {
            const written = systemOf(this.model).describer.written(index);
            this.add(written.span, {
                severity: HINT,
                tags: [DiagnosticTag.Unnecessary],
                code: 'dead-transition',
                message
            });
        }
    }

    /** Several checks may meet one error, which is still one problem. */
    private add(span: Span, diagnostic: Omit<Diagnostic, 'range'>, run?: Run): void {
        const key = [span.file, span.offset, diagnostic.code, diagnostic.message].join('\n');
        if (!this.found.has(key)) {
            const { uri, range } = this.locator.span(span);
            const elsewhere = span.file === undefined ? {} : { uri };
            this.found.set(key, {
                ...diagnostic,
                ...elsewhere,
                range,
                source: SOURCE,
                relatedInformation: run && this.stepsOf(run)
            });
        }
    }

    private stepsOf(run: Run): DiagnosticRelatedInformation[] {
        const { steps, end } = run;
        const ending = this.locator.place(end, end.length);
        const locate = (index: number): Location => {
            // A delay has no text of its own, so it points at what it waits for.
            const shown =
                index >= MAX_LISTED_STEPS ? undefined : steps[steps[index].kind === 'delay' ? index + 1 : index];
            if (shown?.kind === 'transition') {
                return this.locator.span(writtenStep(this.model, shown).span);
            }
            return shown?.kind === 'update' ? this.locator.place(shown, 1) : ending;
        };
        const listed = listSteps(this.model, run).map((message, index) => ({ location: locate(index), message }));
        return [...listed, { location: ending, message: end.message }];
    }
}
