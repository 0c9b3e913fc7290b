// The package's public functions. Each takes text or the bytes of a file, and works in the calling thread.
import { fileOf } from '../certify/assemble.js';
import { generate as generateBenchmark, type GenerateOptions } from '../generators/generate.js';
import { afterCertifying } from '../jobs/job.js';
import { perform } from '../jobs/perform-sync.js';
import { detectFormat } from '../model/formats.js';
import { fileNameOf } from '../language/load/other-files.js';
import { toPes as writePes } from '../language/load/to-pes.js';
import { formatText } from '../language/pes/formatting.js';
import { readPesText } from '../language/pes/pes-module.js';
import { valuesOf } from '../measures/sweep.js';
import { toSvgColumn } from '../plots/svg.js';
import { boundJob, boundReport, boundSubject } from './bounds.js';
import { certifiedFieldsOf, certifyJob, NOTHING_TO_CERTIFY, verifyStored } from './certificates.js';
import { convertSource } from './conversions.js';
import { plotOfReport, plotsOfSweep } from './plots.js';
import {
    allDiagnostics,
    checkJob,
    checkReport,
    forHealth,
    healthJob,
    healthReport,
    optionsReport,
    subjectsOf,
    type Subject
} from './reports.js';
import { faultsOfSampling } from './sampling-options.js';
import { readSource, type Source } from './sources.js';
import { refusalsOfSweep } from './sweeps.js';
import type {
    BoundOptions,
    BoundReport,
    CertificateOptions,
    CertificateReport,
    CertifyReport,
    CheckOptions,
    CheckReport,
    ConvertOptions,
    ConvertReport,
    Diagnostic,
    HealthReport,
    QueryOptions,
    ReadOptions,
    SweepOptions,
    SweepReport
} from './types.js';

export type * from './types.js';

export function lint(content: string | Uint8Array, options: ReadOptions = {}): readonly Diagnostic[] {
    return allDiagnostics(readSource(content, options));
}

export function check(content: string | Uint8Array, options: CheckOptions = {}): CheckReport {
    const source = readSource(content, options);
    return checkSubject(source, subjectsOf(source, { equation: options.equation })[0], options);
}

/** One report for each query, or each equation of `pes check --all`, or a single one if the text has errors. */
export function checkAll(content: string | Uint8Array, options: Omit<CheckOptions, 'equation'> = {}): CheckReport[] {
    const source = readSource(content, options);
    return subjectsOf(source, { all: true }).map(subject => checkSubject(source, subject, options));
}

/** As `check` with the option `certify`, but the report also has the certificate. */
export function certify(content: string | Uint8Array, options: Omit<CheckOptions, 'certify'> = {}): CertifyReport {
    const source = readSource(content, options);
    const [subject] = subjectsOf(source, { equation: options.equation });
    return checkSubject(source, subject, { ...options, certify: true }, true);
}

/** Whether a certificate, whole or in pieces, proves the verdict that it names of this model. */
export function verifyCertificate(
    content: string | Uint8Array,
    certificate: Uint8Array | Iterable<Uint8Array>,
    options: CertificateOptions = {}
): CertificateReport {
    const chunks = ArrayBuffer.isView(certificate) ? [certificate as Uint8Array] : certificate;
    return verifyStored(query => readSource(content, { ...options, query }), chunks, options);
}

/** The tightest deadline of an equation that has exactly one. */
export function bound(content: string | Uint8Array, options: BoundOptions = {}): BoundReport {
    const source = readSource(content, options);
    const subject = boundSubject(source, options.equation);
    if (typeof subject !== 'number') {
        return subject;
    }
    const job = boundJob(source.model!, subject, options);
    return boundReport(source, job, perform(job).result);
}

/** For each value of a constant in turn, the report of START, or of each query. */
export function sweep(content: string | Uint8Array, options: SweepOptions): SweepReport[] {
    const refusals = refusalsOfSweep(readSource(content, options), options);
    if (refusals.length > 0) {
        return refusals;
    }
    return valuesOf(options).flatMap(value => {
        const set = { ...options.set, [options.constant]: value };
        const source = readSource(content, { ...options, set });
        const subjects = subjectsOf(source, { equation: options.equation });
        return subjects.map(subject => ({ set, ...checkSubject(source, subject, options) }));
    });
}

/**
 * The SVG text that `--plot` writes for these reports, or undefined if they have nothing to plot. With `constant`, they
 * are those of a sweep over it.
 */
export function plot(
    reports: SweepReport | readonly SweepReport[],
    { constant }: { readonly constant?: string } = {}
): string | undefined {
    const all = [reports].flat();
    const plots =
        constant === undefined ? all.flatMap(report => plotOfReport(report) ?? []) : plotsOfSweep(all, constant);
    return plots.length > 0 ? toSvgColumn(plots) : undefined;
}

export function health(content: string | Uint8Array, options: Omit<BoundOptions, 'equation'> = {}): HealthReport {
    const source = forHealth(readSource(content, options, true));
    const { model, diagnostics } = source;
    return model
        ? healthReport(source, model, perform(healthJob(model, options)).result, options.trace ?? false)
        : { diagnostics };
}

/** The formatted text, or undefined if it has syntax errors or is not PES. */
export function format(text: string): string | undefined {
    return detectFormat(text) === 'pes' ? formatText(readPesText(text)) : undefined;
}

/** A PES file to save beside a UPPAAL or TChecker model, with its queries as equations. Undefined if there is no such model. */
export function toPes(
    content: string | Uint8Array,
    options: ReadOptions & QueryOptions & { readonly file: string }
): string | undefined {
    const { foreign } = readSource(content, options);
    return foreign && writePes(foreign, fileNameOf(options.file));
}

/** The model with its queries in the other format. Throws if `to` names no format. */
export function convert(content: string | Uint8Array, { to, file, readFile }: ConvertOptions): ConvertReport {
    if (to !== 'pes' && to !== 'uppaal') {
        throw new TypeError("The option 'to' must be 'pes' or 'uppaal'.");
    }
    return convertSource(readSource(content, { file, readFile }), to);
}

/** The text of `pes generate`. Throws if the protocol, size, specification or a parameter makes no sense. */
export function generate(protocol: string, size: number, options: GenerateOptions = {}): string {
    return generateBenchmark(protocol, size, options);
}

function checkSubject(
    source: Source,
    subject: Subject,
    options: CheckOptions,
    keepsCertificate: boolean = false
): CertifyReport {
    if (typeof subject !== 'number') {
        return subject;
    }
    const faults = faultsOfSampling(options);
    if (faults.length > 0) {
        return optionsReport(source, 'invalid-range', faults);
    }
    const job = checkJob(source.model!, subject, options);
    const { result } = perform(job);
    if (!options.certify) {
        return checkReport(source, job, result);
    }
    const certifying = certifyJob(job, result, keepsCertificate);
    const certification = certifying ? perform(certifying).result : NOTHING_TO_CERTIFY;
    const { certificate } = certification;
    return {
        ...checkReport(source, job, afterCertifying(result, certification)),
        ...certifiedFieldsOf(certification),
        ...(certificate && { certificate: Buffer.concat(fileOf(certificate)) })
    };
}
