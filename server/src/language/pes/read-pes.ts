import type { Model } from '../../model/model.js';
import { isNetworkSection, isQueriesSection } from './generated/ast.js';
import { lowerFile, type LoweredFile } from './lowering/lower-file.js';
import { Lowering } from './lowering/lowering.js';
import { lowerNetworkFile, type NetworkLoader, type NetworkSection } from '../network/network-file.js';
import { isError, type Problem } from '../common/problems.js';
import { NO_OVERRIDES, type Overrides, type Settable } from '../common/settable.js';
import type { PesSymbol, SymbolTable } from './symbols.js';
import type { PesParser, Syntax } from './syntax/parser.js';
import { checkInitialStates } from './warnings/initial-states.js';
import { selectProblems } from '../common/select-problems.js';
import { warnOfForeignConstants } from './warnings/foreign-constants.js';
import { distinctValueSites, warnOfUnusedNames, warnOfValues } from './warnings/names-and-values.js';
import { warnOfDuplicateTransitions, warnOfImpossibleGuards } from './warnings/transitions.js';

/** All that is known about a text without checking it. */
export interface PesReading {
    readonly syntax: Syntax;
    readonly symbols: SymbolTable;
    readonly constants: ReadonlyMap<PesSymbol, number | undefined>;
    readonly problems: readonly Problem[];
    readonly hasSyntaxErrors: boolean;
    /** Undefined if there is any error: such a file is never checked. */
    readonly model: Model | undefined;
    /** What could be read, errors or not. It serves to describe the file. */
    readonly draft: Model;
    /** Set if the file has a NETWORK section. */
    readonly network?: NetworkSection;
    /** The constants that an override can name. */
    readonly settable: readonly Settable[];
}

/** Lowers a parsed file to a model, and gathers its errors or, if it has none, its warnings. */
export function readPesSyntax(
    syntax: Syntax,
    parser: PesParser,
    loadNetwork?: NetworkLoader,
    overrides: Overrides = NO_OVERRIDES
): PesReading {
    const lowering = new Lowering(syntax, overrides);
    const file = syntax.value.sections.some(isNetworkSection)
        ? lowerNetworkFile(lowering, loadNetwork)
        : lowerFile(lowering, parser);
    const network = 'network' in file ? file.network : undefined;
    const strayQueries = network ? undefined : syntax.value.sections.find(isQueriesSection);
    if (strayQueries) {
        lowering.report(
            'misplaced-section',
            strayQueries,
            'QUERIES needs a NETWORK. Without one, state each property as an equation.'
        );
    }
    const isCutShort = network !== undefined && syntax.problems.some(({ code }) => code === 'unclosed-comment');
    const syntaxProblems = [...syntax.problems, ...(isCutShort ? [] : file.syntaxProblems)];
    const hasSyntaxErrors = syntaxProblems.length > 0;
    if (!hasSyntaxErrors && !lowering.problems.some(isError)) {
        warnOfUnusedNames(lowering);
        if (!('network' in file)) {
            warnOfAutomaton(lowering, file);
        }
    }
    // What lowering says about a tree with parts missing would be echoes of the syntax errors.
    const problems = selectProblems(hasSyntaxErrors ? syntaxProblems : lowering.problems);
    const model = problems.some(isError) ? undefined : file.model;
    const { symbols, constants } = lowering;
    const settable = [...definesOf(lowering), ...(network?.instance?.settable ?? [])];
    return { syntax, symbols, constants, problems, hasSyntaxErrors, model, draft: file.model, network, settable };
}

function warnOfAutomaton(lowering: Lowering, file: LoweredFile): void {
    checkInitialStates(lowering, file);
    const sites = distinctValueSites(lowering, file.model);
    warnOfValues(lowering, file, sites);
    warnOfForeignConstants(lowering, file.model, sites);
    warnOfImpossibleGuards(lowering, file.model);
    warnOfDuplicateTransitions(lowering, file.model);
}

function definesOf({ symbols, constants, syntax: { lines } }: Lowering): Settable[] {
    return symbols.byKind.constant.flatMap(symbol => {
        const value = constants.get(symbol);
        return value === undefined ? [] : [{ name: symbol.name, value, span: lines.span(symbol.range) }];
    });
}
