import { generate as generateBenchmark } from '../benchmarks/generate.js';
import { perform } from '../jobs/perform.js';
import { formatText } from '../language/format.js';
import { analyseText } from '../language/pes-module.js';
import { propertiesOf } from '../model/model.js';
import { checkJob, checkReport, errorReport, findEquation, healthJob, healthReport, readSource, type Source } from './reports.js';
import type { CheckOptions, CheckReport, Diagnostic, HealthReport } from './types.js';

export type * from './types.js';

// Each function takes text or the bytes of a file, and works in the calling thread.

export function lint(content: string | Uint8Array): readonly Diagnostic[] {
    return readSource(content).diagnostics;
}

export function check(content: string | Uint8Array, options: CheckOptions = {}): CheckReport {
    const source = readSource(content);
    const equation = findEquation(source, options.equation);
    return typeof equation === 'number' ? checkEquation(source, equation, options) : equation;
}

/** One report for each equation of `pes check --all`, or a single one if the text has errors. */
export function checkAll(content: string | Uint8Array, options: Omit<CheckOptions, 'equation'> = {}): CheckReport[] {
    const source = readSource(content);
    return source.model ? propertiesOf(source.model).map(equation => checkEquation(source, equation, options)) : [errorReport(source)];
}

export function health(content: string | Uint8Array, options: Omit<CheckOptions, 'equation' | 'branches'> = {}): HealthReport {
    const source = readSource(content);
    const { model, diagnostics } = source;
    return model ? healthReport(source, model, perform(healthJob(model, options)).result, options.trace ?? false) : { diagnostics };
}

/** The formatted text, or undefined if it has syntax errors. */
export function format(text: string): string | undefined {
    return formatText(analyseText(text));
}

/** The text of `pes generate`. Throws if the protocol, size, specification or a parameter makes no sense. */
export function generate(protocol: string, size: number, options: { readonly spec?: string; readonly set?: Readonly<Record<string, number>> } = {}): string {
    return generateBenchmark(protocol, size, options);
}

function checkEquation(source: Source, equation: number, options: CheckOptions): CheckReport {
    const job = checkJob(source.model!, equation, options);
    return checkReport(source, job, perform(job).result);
}
