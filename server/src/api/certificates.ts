// Certifies a verdict, and checks a stored certificate, for both the library and the command.
import { readCertificate, type Certificate } from '../certificate-checker/certificate.js';
import { checkCertificate } from '../certificate-checker/check-certificate.js';
import { Refusal } from '../certificate-checker/refusal.js';
import type { Certification } from '../certify/certify.js';
import { DEFAULT_MEGABYTES, type CertifyJob, type CheckJob, type CheckResult } from '../jobs/job.js';
import { LimitWatch } from '../jobs/limit-watch.js';
import { spend } from '../model/effort.js';
import { LimitReached } from '../model/limits.js';
import { diagnosticsOf } from './diagnostics.js';
import type { Source } from './sources.js';
import type { CertificateOptions, CertificateReport, CheckReport } from './types.js';

export const NOTHING_TO_CERTIFY: Certification = { status: 'uncovered', reason: 'there is no verdict to certify' };

/** Undefined if the check has given no verdict. */
export function certifyJob(job: CheckJob, { verdict }: CheckResult, keepsCertificate: boolean): CertifyJob | undefined {
    const { model, equation, reduce, limits } = job;
    return verdict === 'valid' || verdict === 'invalid'
        ? { kind: 'certify', model, equation, reduce, limits, verdict, keepsCertificate }
        : undefined;
}

export function certifiedFieldsOf({ status, reason }: Certification): Pick<CheckReport, 'certified' | 'certifyReason'> {
    return { certified: status === 'certified', certifyReason: reason };
}

/** `read` gives the model with its own queries, or with the one given in their place. */
export function verifyStored(
    read: (query?: string) => Source,
    chunks: Iterable<Uint8Array>,
    { timeout, maxMemory = DEFAULT_MEGABYTES }: CertificateOptions
): CertificateReport {
    let source = read();
    let certificate: Certificate | undefined;
    const report = (status: CertificateReport['status'], reason?: string): CertificateReport => ({
        status,
        equation: certificate?.property,
        query: certificate?.query,
        verdict: certificate?.verdict,
        reason,
        zones: certificate && certificate.entries.length / 2,
        diagnostics: source.diagnostics
    });
    if (!source.model) {
        return report('error', 'the model has errors');
    }
    try {
        certificate = readCertificate(chunks, source.model, maxMemory * 2 ** 20);
        const { query } = certificate;
        if (typeof query === 'string' && !source.model.equations.some(equation => equation.query === query)) {
            const asked = read(query);
            source = { ...asked, diagnostics: [...asked.diagnostics, ...(asked.queries ?? []).flatMap(diagnosticsOf)] };
        }
        const { model } = source;
        if (!model) {
            return report('error', 'the model has errors');
        }
        new LimitWatch({ seconds: timeout, megabytes: maxMemory }).run(() =>
            checkCertificate(model, certificate!, spend)
        );
        return report('proved');
    } catch (error) {
        if (error instanceof Refusal) {
            return report(error.kind === 'input' ? 'error' : 'refused', error.message);
        }
        if (error instanceof LimitReached) {
            return report('unknown', error.message);
        }
        throw error;
    }
}
