// Certificates on disk: what `check --certificate` writes, and `verify-certificate` reads.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { verifyStored } from '../api/certificates.js';
import { unreadable } from '../api/sources.js';
import type { CertificateOptions, CertificateReport } from '../api/types.js';
import { FORMAT } from '../certificate-checker/certificate.js';
import { count } from '../jobs/wording.js';
import { UnreadableFile } from '../language/common/encoding.js';
import { describeFindings, oneLine } from './details.js';
import { describeFileError, readBytes, sourceFrom } from './files.js';
import { Exit, print, printJson } from './terminal.js';

const CHUNK_BYTES = 1 << 20;

const EXITS: Readonly<Record<CertificateReport['status'], Exit>> = {
    proved: Exit.Ok,
    refused: Exit.Unintended,
    error: Exit.Error,
    unknown: Exit.Limit
};

export async function verifyCertificateCommand(
    modelPath: string,
    path: string,
    flags: CertificateOptions & { readonly json?: boolean }
): Promise<Exit> {
    const bytes = await readBytes(modelPath).catch((error: UnreadableFile) => error);
    const read = (query?: string): ReturnType<typeof sourceFrom> =>
        bytes instanceof UnreadableFile ? unreadable(bytes) : sourceFrom(bytes, modelPath, { set: flags.set, query });
    const source = read();
    let report: CertificateReport;
    try {
        report = verifyStored(query => (query === undefined ? source : read(query)), chunksOf(path), flags);
    } catch (error) {
        if (!(error instanceof UnreadableFile)) {
            throw error;
        }
        report = {
            status: 'error',
            reason: `the certificate cannot be read. ${error.message.slice(0, -1)}`,
            diagnostics: []
        };
    }
    if (flags.json) {
        printJson({ file: modelPath, certificate: path, ...report });
    } else {
        const errors = report.diagnostics.filter(
            ({ severity, file }) => severity === 'error' && !file?.startsWith('<')
        );
        print([...describeFindings(modelPath, errors, source), `${path}: ${describeReport(report)}`].join('\n'));
    }
    return EXITS[report.status];
}

function describeReport({ status, equation, query, verdict, reason, zones }: CertificateReport): string {
    const claim = `${oneLine(query ?? equation ?? '')} is ${verdict}`;
    switch (status) {
        case 'proved':
            return `✓ proves that ${claim} · ${count(zones!, 'zone')}`;
        case 'refused':
            return `✗ does not prove that ${claim}: ${reason}.`;
        case 'unknown':
            return `? unknown: ${reason}.`;
        case 'error':
            return `error: ${reason![0].toUpperCase()}${reason!.slice(1)}.`;
    }
}

/** Each piece is overwritten by the next. */
function* chunksOf(path: string): Generator<Uint8Array> {
    const buffer = new Uint8Array(CHUNK_BYTES);
    let descriptor: number | undefined;
    try {
        descriptor = openSync(path, 'r');
        for (let size = readSync(descriptor, buffer); size > 0; size = readSync(descriptor, buffer)) {
            yield buffer.subarray(0, size);
        }
    } catch (error) {
        const isFolder = (error as NodeJS.ErrnoException).code === 'EISDIR';
        throw new UnreadableFile(isFolder ? 'It is a folder.' : describeFileError(error));
    } finally {
        if (descriptor !== undefined) {
            closeSync(descriptor);
        }
    }
}

/** Whether writing a certificate there would destroy something else, such as a model that was taken for the path. */
export function holdsSomethingElse(path: string): boolean {
    try {
        if (!statSync(path).isFile()) {
            return true;
        }
        const [first] = chunksOf(path);
        return (
            first !== undefined && !Buffer.from(first).toString('latin1', 0, 100).startsWith(`{"format":"${FORMAT}"`)
        );
    } catch (error) {
        // A path that leads nowhere is free, or else fails when it is written.
        return error instanceof UnreadableFile;
    }
}
