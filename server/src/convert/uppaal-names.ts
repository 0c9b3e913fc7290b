// UPPAAL reserves many words that are free to be names here.

import { wordsIn } from '../diagram/typed-text.js';
import { at, quote, type TextEdit } from '../language/common/problems.js';
import { typedQuery } from '../language/load/written-query.js';
import { setSubject } from '../language/network/scopes.js';
import { sitesIn, type Site } from '../language/network/sites.js';
import { parseFragment } from '../language/network/syntax/parse.js';
import type { Instance } from '../language/network/values.js';
import { freeName, parseText } from './network-text.js';
import type { Notes, PortableModel } from './portable-model.js';
import { edited } from './text-blocks.js';

const OF_NETWORKS = `after_update and assert assign before_update bool branchpoint broadcast chan clock commit const default
    do double dynamic else exists exit false for forall gantt guard hybrid if imply import init int IO location meta not
    or priority probability process progress query return scalar select spawn state string struct sum sync system trans
    true typedef urgent void while xor`;
const OF_QUERIES = `control control_t deadlock foreach imitate loadStrategy maxE maxPr minE minPr numOf Pmax Pr sat
    saveStrategy simulate strategy under X`;
const FUNCTIONS = `abs acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp exp2 expm1 fabs fdim
    fint floor fma fmax fmin fmod fpclassify hypot ilogb isfinite isinf isnan isnormal isunordered ldexp lgamma ln log
    log10 log1p log2 logb nextafter pow random random_arcsine random_beta random_gamma random_normal random_poisson
    random_tri random_weibull round signbit sin sinh sqrt tan tanh tgamma trunc`;
const DECLARED = `DBL_MAX DBL_MIN FLT_MAX FLT_MIN INT8_MAX INT8_MIN INT16_MAX INT16_MIN INT32_MAX INT32_MIN UINT8_MAX
    UINT16_MAX int8_t int16_t int32_t uint8_t uint16_t M_1_PI M_2_PI M_2_SQRTPI M_E M_LN10 M_LN2 M_LOG10E M_LOG2E M_PI
    M_PI_2 M_PI_4 M_SQRT1_2 M_SQRT2`;

export const RESERVED_IN_UPPAAL: ReadonlySet<string> = wordsIn(OF_NETWORKS, OF_QUERIES, FUNCTIONS, DECLARED);

/** Renames each declaration that has a reserved name, with its uses. What is built in keeps its name. */
export function withoutReservedNames(model: PortableModel, source: Instance, notes: Notes): PortableModel {
    const { tree } = parseText(model.network);
    const sites = sitesIn(tree);
    const taken = wordsIn(model.network, ...model.queries.map(({ formula }) => formula), ...RESERVED_IN_UPPAAL);
    const declared = sites.filter(({ name, declaration }) => declaration && RESERVED_IN_UPPAAL.has(name));
    const renamed = new Map([...new Set(declared.map(({ name }) => name))].map(name => [name, freeName(name, taken)]));
    if (renamed.size === 0) {
        return model;
    }
    const inSource = source.tree ? sitesIn(source.tree) : [];
    for (const [name, other] of renamed) {
        const range = inSource.find(site => site.name === name && site.declaration) ?? at(0);
        notes.add('renamed', source.origin, range, `UPPAAL reserves ${quote(name)}, so it becomes ${quote(other)}.`);
    }
    const editsAt = (uses: readonly Site[]): TextEdit[] =>
        uses
            .filter(({ name, declaration, isMember }) => renamed.has(name) && (declaration || isMember))
            .map(({ offset, end, name }) => ({ offset, end, text: renamed.get(name)! }));
    const queries = model.queries.map(query => {
        const { tree: formula } = parseFragment(typedQuery(query.formula).piece, 'Query');
        if (!formula) {
            return query;
        }
        setSubject(formula, tree);
        return { ...query, formula: edited(query.formula, editsAt(sitesIn(formula))) };
    });
    return { network: edited(model.network, editsAt(sites)), queries };
}
