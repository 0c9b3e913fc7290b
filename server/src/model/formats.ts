import { withoutComments } from './comments.js';

/** `xta` covers the older `.ta` files of UPPAAL too. `other-xml` is XML that is not UPPAAL's. */
export type Format = 'pes' | 'uppaal-xml' | 'xta' | 'tchecker' | 'other-xml';

export type ForeignFormat = Exclude<Format, 'pes'>;

export const FORMAT_NAMES: Readonly<Record<Format, string>> = {
    pes: 'a PES file',
    'uppaal-xml': 'a UPPAAL model',
    xta: 'a UPPAAL model',
    tchecker: 'a TChecker model',
    'other-xml': 'an XML file'
};

/** Tells the format by the content, since `.ta` and `.txt` say nothing. What is like no other format counts as PES. */
export function detectFormat(text: string): Format {
    if (/^\s*<[?!A-Za-z]/.test(text)) {
        return isUppaalXml(text) ? 'uppaal-xml' : 'other-xml';
    }
    if (/^(?:system|process|event)[ \t]*:|^(?:clock|int)[ \t]*:[ \t]*\d/.test(startAfter(text, /\s+|#[^\r\n]*/y))) {
        return 'tchecker';
    }
    if (/^(?:#|\w+\s*:(?!=))/.test(startAfter(text, /\s+|\/\/[^\r\n]*|\/\*[^]*?\*\//y))) {
        return 'pes';
    }
    const code = withoutComments(text);
    const hasProcesses = /\bprocess\s+[\w$#]+\s*[({]|\bsystem\s+[\w$#]+\s*[,;<]/.test(code);
    return hasProcesses && !/\b(?:EQUATIONS|NETWORK)\s*:/.test(code) ? 'xta' : 'pes';
}

/** `project` is also the root of Maven's and Ant's files. */
function isUppaalXml(text: string): boolean {
    const start = startAfter(text, /\s+|<\?[^]*?\?>|<!--[^]*?-->/y);
    const root = /^<(?:!DOCTYPE\s+)?([\w:.-]+)/.exec(start)?.[1];
    return root === 'nta' || (root === 'project' && text.includes('<init ') && text.includes('<system'));
}

/** The first characters of the text after all that the sticky pattern `skipped` matches, such as comments. */
function startAfter(text: string, skipped: RegExp): string {
    let offset = 0;
    while (skipped.test(text)) {
        offset = skipped.lastIndex;
    }
    return text.slice(offset, offset + 200);
}
