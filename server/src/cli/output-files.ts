// The files that `--junit`, `--plot` and `--certificate` ask for.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Certificate } from '../certificate-checker/certificate.js';
import { fileOf } from '../certify/assemble.js';
import { replaceFile } from '../disk/replace-file.js';
import type { Plot } from '../plots/plot.js';
import { toSvgColumn } from '../plots/svg.js';
import { describeFileError } from './files.js';
import { junitXml, type CheckRecord } from './junit.js';
import { Exit, print } from './terminal.js';

export function writeJunit(path: string, records: readonly CheckRecord[]): Exit {
    // The path may be a device, such as /dev/stdout, which must not be replaced.
    return attempt(path, 'JUnit report', () => writeFileSync(path, junitXml(records)));
}

export function writePlots(path: string, plots: readonly Plot[]): Exit {
    if (plots.length === 0) {
        print(`${path}: warning: The file was not written, because no query gave anything to plot.`, process.stderr);
        return Exit.Ok;
    }
    return attempt(path, 'plot', () => replaceFile(path, Buffer.from(toSvgColumn(plots))));
}

export function writeCertificate(path: string, certificate: Certificate | undefined): Exit {
    if (!certificate) {
        print(`${path}: warning: The file was not written, because the verdict is not certified.`, process.stderr);
        return Exit.Ok;
    }
    return attempt(path, 'certificate', () => replaceFile(path, fileOf(certificate)));
}

function attempt(path: string, what: string, write: () => void): Exit {
    try {
        mkdirSync(dirname(path), { recursive: true });
        write();
        return Exit.Ok;
    } catch (error) {
        print(`${path}: error: The ${what} cannot be written. ${describeFileError(error)}`, process.stderr);
        return Exit.Error;
    }
}
