import type { Model } from '../model/model.js';
import { lowerFile } from './lowering/lower-file.js';
import { Lowering } from './lowering/lowering.js';
import { isError, type Problem } from './problems.js';
import type { PesSymbol, SymbolTable } from './symbols.js';
import type { PesParser, Syntax } from './syntax/parser.js';
import { checkInitialStates } from './warnings/initial-states.js';
import { selectProblems } from './select-problems.js';
import { warnOfForeignConstants } from './warnings/foreign-constants.js';
import { distinctValueSites, warnOfUnusedNames, warnOfValues } from './warnings/names-and-values.js';
import { warnOfDuplicateTransitions, warnOfImpossibleGuards } from './warnings/transitions.js';

/** All that is known about a text without checking it. */
export interface Analysis {
    readonly syntax: Syntax;
    readonly symbols: SymbolTable;
    readonly constants: ReadonlyMap<PesSymbol, number | undefined>;
    readonly problems: readonly Problem[];
    readonly hasSyntaxErrors: boolean;
    /** Undefined if there is any error: such a file is never checked. */
    readonly model: Model | undefined;
    /** What could be read, errors or not. It serves to describe the file. */
    readonly draft: Model;
}

export function analyse(syntax: Syntax, parser: PesParser): Analysis {
    const lowering = new Lowering(syntax);
    const file = lowerFile(lowering, parser);
    const syntaxProblems = [...syntax.problems, ...file.syntaxProblems];
    const hasSyntaxErrors = syntaxProblems.length > 0;
    if (!hasSyntaxErrors && !lowering.problems.some(isError)) {
        checkInitialStates(lowering, file);
        warnOfUnusedNames(lowering);
        const sites = distinctValueSites(lowering, file.model);
        warnOfValues(lowering, file, sites);
        warnOfForeignConstants(lowering, file.model, sites);
        warnOfImpossibleGuards(lowering, file.model);
        warnOfDuplicateTransitions(lowering, file.model);
    }
    // What lowering says about a tree with parts missing would be echoes of the syntax errors.
    const problems = selectProblems(hasSyntaxErrors ? syntaxProblems : lowering.problems);
    const model = problems.some(isError) ? undefined : file.model;
    return { syntax, symbols: lowering.symbols, constants: lowering.constants, problems, hasSyntaxErrors, model, draft: file.model };
}
