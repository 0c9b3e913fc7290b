import type { AskedQuery } from '../language/load/ask.js';
import type { Origin } from '../language/network/source.js';
import { at, SEVERITY_OF, type Problem } from '../language/common/problems.js';
import type { Diagnostic } from './types.js';

export function toDiagnostic({ code, message, offset, end }: Problem, { lines, file }: Origin): Diagnostic {
    const { line, column } = lines.span(at(offset));
    const last = lines.span(at(end));
    const diagnostic = {
        severity: SEVERITY_OF[code],
        line,
        column,
        endLine: last.line,
        endColumn: last.column,
        code,
        message
    };
    return file === undefined ? diagnostic : { file, ...diagnostic };
}

export function diagnosticsOf({ problems, piece }: AskedQuery): Diagnostic[] {
    return problems.map(found => toDiagnostic(found, piece.origin));
}
