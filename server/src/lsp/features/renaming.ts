import { AstUtils, type AstNode } from 'langium';
import { withoutComments } from '../../model/comments.js';
import { isType } from '../../language/network/generated/ast.js';
import { hasWrittenName, ownerOf, sitesIn } from '../../language/network/sites.js';
import { isKeyword } from '../../language/network/syntax/services.js';
import { quote } from '../../language/common/problems.js';
import { RESERVED_WORDS } from '../../language/logic/vocabulary.js';
import { decodeContent } from '../../language/uppaal/xml-text.js';
import type { XmlElement } from '../../language/uppaal/xml-tree.js';
import { nounOf, type Declared, type Names } from './names.js';

// A rename must not change the model. Where that is not sure, it is refused with a sentence that says why.

const NAME_KINDS = ['ID', 'TYPE_NAME', 'FUNCTION_NAME', 'LABEL'];

export function objectionToRenaming(names: Names, declared: Declared): string | undefined {
    const { name, origin, node } = declared;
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
            return cannotFollow(name, where(stray.offset));
        }
    }
    return objectionInXml(names, declared);
}

/** Why no name is found at the cursor, if the cause is not the cursor's place. */
export function objectionToAnyRenaming({ reading: { foreign, error, lines } }: Names): string | undefined {
    const isUnread = foreign?.format === 'uppaal-xml' && !foreign.root && foreign.origin.file === undefined;
    return isUnread && error ? `Mend the error in the XML at line ${lines.lineAt(error.offset)} first.` : undefined;
}

function objectionInXml(names: Names, declared: Declared): string | undefined {
    const { foreign } = names.reading;
    if (foreign?.format !== 'uppaal-xml' || !foreign.root || foreign.origin.file !== undefined) {
        return undefined;
    }
    const { name, node } = declared;
    if (node && !hasWrittenName(node)) {
        return `${quote(name)} stands for a location that has no name. Give it a <name> first.`;
    }
    const { origin, root } = foreign;
    const { lines } = origin;
    const withMarkup = names
        .occurrencesOf(declared)
        .find(use => use.origin.file === undefined && lines.text.slice(use.offset, use.end) !== name);
    if (withMarkup) {
        return `At line ${lines.lineAt(withMarkup.offset)}, ${quote(name)} is mixed with XML markup. Write it plainly first.`;
    }
    const read = new Set(names.network?.tokens.map(({ offset }) => offset));
    for (const { content } of elementsWithCode(root)) {
        const piece = decodeContent(origin, content);
        for (const { 0: word, index } of withoutComments(piece.text).matchAll(/[\w$#]+/g)) {
            if (word === name && !read.has(piece.offsetAt(index))) {
                return cannotFollow(name, `line ${lines.lineAt(piece.offsetAt(index))}`);
            }
        }
    }
    return undefined;
}

/** They include what UPPAAL reads and a check does not, such as rates, test code and sequence charts. */
function elementsWithCode(element: XmlElement, isInChart: boolean = false): XmlElement[] {
    const { name, attributes, children } = element;
    if (children.length > 0) {
        return children.flatMap(child => elementsWithCode(child, isInChart || name === 'lsc'));
    }
    const isComment = /^comments?$/i.test(attributes.kind ?? '');
    return !isComment && (isInChart || ['label', 'declaration', 'parameter'].includes(name)) ? [element] : [];
}

function cannotFollow(name: string, place: string): string {
    return `${quote(name)} also stands at ${place}, where a rename cannot follow it. Change it by hand.`;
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
