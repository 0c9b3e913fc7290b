import { convertModel } from '../convert/convert.js';
import type { Target } from '../convert/portable-model.js';
import { toDiagnostic } from './diagnostics.js';
import type { Source } from './sources.js';
import type { ConvertReport } from './types.js';

export function convertSource({ model, analysis, foreign, diagnostics }: Source, to: Target): ConvertReport {
    if (!model) {
        return { diagnostics };
    }
    const { text, notes } = convertModel(foreign ?? analysis!, to);
    const all = [...diagnostics, ...notes.map(({ problem, origin }) => toDiagnostic(problem, origin))];
    return text === undefined ? { diagnostics: all } : { text, diagnostics: all };
}
