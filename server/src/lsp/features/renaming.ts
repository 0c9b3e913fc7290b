import { AstUtils, type AstNode } from 'langium';
import { isType } from '../../language/network/generated/ast.js';
import { ownerOf, sitesIn } from '../../language/network/sites.js';
import { isKeyword } from '../../language/network/syntax/services.js';
import { quote } from '../../language/problems.js';
import { RESERVED_WORDS } from '../../language/syntax/vocabulary.js';
import { nounOf, type Declared, type Names } from './names.js';

// A rename must not change the model. Where that is not sure, it is refused with a sentence that says why.

const NAME_KINDS = ['ID', 'TYPE_NAME', 'FUNCTION_NAME', 'LABEL'];

export function objectionToRenaming(names: Names, { name, origin, node }: Declared): string | undefined {
    const { parts, reading } = names;
    if (origin.file !== undefined) {
        return `${quote(name)} is declared in ${origin.file}. Rename it there.`;
    }
    if (reading.format === 'tchecker') {
        return "Names in TChecker's files cannot be renamed, since the queries in their comments would be missed.";
    }
    for (const {
        origin: { lines, file },
        problems,
        tokens,
        tree
    } of parts) {
        const where = (offset: number): string =>
            `line ${lines.lineAt(offset)}${file === undefined ? '' : ` of ${file}`}`;
        const uses = tokens.filter(token => token.text === name && NAME_KINDS.includes(token.kind));
        if (uses.length > 0 && problems.length > 0) {
            return `Mend the error at ${where(problems[0].offset)} first, so that no use of ${quote(name)} is missed.`;
        }
        const linked = new Set(uses.length > 0 && tree ? sitesIn(tree).map(({ offset }) => offset) : []);
        const isInQuery = (offset: number): boolean =>
            names.properties.some(query => query.tokens.some(token => token.offset === offset));
        const stray =
            node &&
            uses.find(({ offset }) => !linked.has(offset) && !(tree === names.network?.tree && isInQuery(offset)));
        if (stray) {
            return `${quote(name)} also stands at ${where(stray.offset)}, where a rename cannot follow it. Change it by hand.`;
        }
    }
    return undefined;
}

export function objectionToName(names: Names, declared: Declared, name: string): string | undefined {
    if (!/^[A-Za-z_]\w*$/.test(name) || RESERVED_WORDS.includes(name)) {
        return `${quote(name)} cannot be a name. Use letters, digits and '_', no digit first, and none of ${RESERVED_WORDS.join(', ')}.`;
    }
    if (name === declared.name) {
        return undefined;
    }
    if (names.parts.length > 0 && (isKeyword(name) || name === 'deadlock')) {
        return `${quote(name)} is a word of the network language.`;
    }
    const rival = names.declarationsOf(name).find(other => mayBeConfused(declared, other));
    if (rival) {
        const line = rival.origin.lines.lineAt(rival.range.offset);
        return `${quote(name)} is already a ${nounOf(rival)}, at line ${line}${rival.origin.file ? ` of ${rival.origin.file}` : ''}.`;
    }
    return undefined;
}

/** Whether the scope of one lies within that of the other. A field meets only the fields of its own struct. */
function mayBeConfused(...pair: [Declared, Declared]): boolean {
    const [a, b] = pair.map(({ node }) => node && ownerOf(node));
    const encloses = (outer: AstNode | undefined, inner: AstNode | undefined): boolean =>
        !outer || AstUtils.hasContainerOfType(inner, container => container === outer);
    return isType(a) || isType(b) ? a === b : encloses(a, b) || encloses(b, a);
}
