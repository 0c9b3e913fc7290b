// Parses XML into elements that know their places in the file, and explains XML that is not well-formed.
import { SaxesParser } from 'saxes';
import { at, problem, quote, type Problem, type TextRange } from '../common/problems.js';

export interface XmlElement extends TextRange {
    readonly name: string;
    readonly attributes: Readonly<Record<string, string | undefined>>;
    readonly children: readonly XmlElement[];
    /** The tag that opens it. */
    readonly tag: TextRange;
    /** What lies between its tags. */
    readonly content: TextRange;
}

/** XML forbids these, but their meaning is plain: `--` in a comment, `a[b[0]]>1` in a label, a stray control character. */
const HARMLESS =
    /^(?:malformed comment|the string "\]\]>"|disallowed character\.|an XML declaration must be at the start)/;
/**
 * What may have misled the parser: a comment or a CDATA section, which may be unclosed, or an `&` that XML does not
 * know.
 */
const SUSPECTS =
    /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|&(?!(?:#x[\da-fA-F]+|#\d+|lt|gt|amp|quot|apos);)([\w.-]+;)?/g;

const NO_ENTITIES =
    'XML entities are not supported, and never loaded. Write their text in place, and remove the <!ENTITY> declarations.';

class Malformed extends Error {
    constructor(readonly problem: Problem) {
        super(problem.message);
    }
}

/** The root element, or the first reason why there is none. The parser loads no DTD and expands no entity of the file's. */
export function parseXml(text: string): XmlElement | Problem {
    const parser = new SaxesParser({ position: false, xmlns: false } as const);
    const roots: XmlElement[] = [];
    const open: (Omit<XmlElement, 'end' | 'content'> & { readonly children: XmlElement[] })[] = [];
    let lastTagEnd = 0;
    let lastClosed: XmlElement | undefined;
    parser.on('doctype', doctype => {
        if (doctype.includes('<!ENTITY')) {
            const offset = text.indexOf('<!ENTITY', text.indexOf('<!DOCTYPE'));
            throw new Malformed(problem('unsupported', { offset, end: offset + '<!ENTITY'.length }, NO_ENTITIES));
        }
    });
    parser.on('opentag', ({ name, attributes }) => {
        lastTagEnd = parser.position;
        const offset = text.lastIndexOf('<', lastTagEnd - 1);
        open.push({ name, attributes, children: [], offset, tag: { offset, end: lastTagEnd } });
    });
    parser.on('closetag', ({ isSelfClosing }) => {
        lastTagEnd = parser.position;
        const element = open.pop()!;
        const content = {
            offset: element.tag.end,
            end: isSelfClosing ? lastTagEnd : text.lastIndexOf('<', lastTagEnd - 1)
        };
        lastClosed = { ...element, content, end: lastTagEnd };
        (open.at(-1)?.children ?? roots).push(lastClosed);
    });
    parser.on('error', ({ message }) => {
        if (!HARMLESS.test(message)) {
            const stillOpen = message.startsWith('unclosed tag') ? open.at(-1) : undefined;
            const unclosed = message.startsWith('unexpected close tag') ? lastClosed : stillOpen;
            const stretch = { offset: lastTagEnd, end: Math.min(parser.position, text.length) };
            throw new Malformed(explain(text, stretch, message, unclosed));
        }
    });
    try {
        parser.write(text).close();
        return roots[0];
    } catch (error) {
        if (error instanceof Malformed) {
            return error.problem;
        }
        throw error;
    }
}

/** `stretch` leads from the last sound tag to where the parser gave up, which can be far from the cause. */
function explain(
    text: string,
    stretch: TextRange,
    message: string,
    unclosed: Pick<XmlElement, 'name' | 'tag'> | undefined
): Problem {
    const written = text.slice(stretch.offset, stretch.end);
    for (const { 0: found, 1: entity, index } of written.matchAll(SUSPECTS)) {
        const offset = stretch.offset + index;
        const [opener, closer] = found.startsWith('<!--') ? ['<!--', '-->'] : ['<![CDATA[', ']]>'];
        if (found.startsWith(opener) && !found.endsWith(closer)) {
            return problem(
                'syntax',
                { offset, end: offset + opener.length },
                `This '${opener}' is never closed. End it with '${closer}'.`
            );
        }
        if (found.startsWith('&')) {
            const range = { offset, end: offset + found.length };
            const cause = entity ? `XML has no entity ${quote(found)}.` : "In XML, '&' cannot stand alone.";
            return problem('syntax', range, `${cause} Write '&amp;' for the character '&'.`);
        }
    }
    if (unclosed) {
        return problem('syntax', unclosed.tag, `This <${unclosed.name}> is never closed.`);
    }
    const lessThan = written.lastIndexOf('<');
    if (/^disallowed character in (?:tag|attribute) name/.test(message) && lessThan >= 0) {
        const offset = stretch.offset + lessThan;
        return problem(
            'syntax',
            { offset, end: offset + 1 },
            "This starts no well-formed XML tag. Write '&lt;' for the character '<'."
        );
    }
    return problem(
        'syntax',
        at(Math.max(0, stretch.end - 1)),
        `The XML is not well-formed: ${message.slice(0, 100).replace(/\.?$/, '.')}`
    );
}
