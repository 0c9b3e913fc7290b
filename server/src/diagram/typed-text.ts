import { quote } from '../language/common/problems.js';
import { RESERVED_WORDS } from '../language/logic/vocabulary.js';
import { isKeyword } from '../language/network/syntax/services.js';
import type { DiagramFormat, LabelKind } from '../protocol/diagram.js';
import type { Draft, DraftTemplate } from './draft.js';
import { codeOf } from './text/tokens.js';
import { refuse } from './written.js';

// What a user may type. Unfinished text is welcome, but not text that would spill out of its place in the file.

/** No XML file can hold these, even as references. */
const UNWRITABLE = /(?![\t\n])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u;

export function plainText(typed: string): string {
    const text = typed.replace(/\r\n?/g, '\n').trim();
    const [found] = UNWRITABLE.exec(text) ?? [];
    if (found) {
        const code = found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
        refuse(`A model cannot hold the invisible character U+${code}. Take it out.`);
    }
    return text;
}

/** Declarations, parameters, a system line or a query. XML can hold any text. */
export function codeText(typed: string, format: DiagramFormat): string {
    const text = plainText(typed);
    const code = format === 'uppaal-xml' ? '' : codeOf(text);
    if (code.includes('/*')) {
        refuse("This '/*' would turn the rest of the file into a comment. Close it with '*/'.");
    }
    if (code.includes('"')) {
        refuse("This '\"' would take in the rest of its line. Close it with another.");
    }
    return text;
}

export function labelText(typed: string, kind: LabelKind, format: DiagramFormat): string {
    if (kind === 'comments') {
        if (format !== 'uppaal-xml' && typed.includes('*/')) {
            refuse("In this file, a comment cannot hold '*/', which would end it.");
        }
        return plainText(typed);
    }
    const text = codeText(typed, format);
    const [found] = format === 'uppaal-xml' ? [] : (/[;{}]/.exec(codeOf(text)) ?? []);
    if (found) {
        const advice = found === ';' && kind === 'update' ? " Separate assignments with ','." : '';
        refuse(`In this file, a label cannot hold ${quote(found)}, which marks where labels begin and end.${advice}`);
    }
    return text;
}

export function isUsableName(name: string): boolean {
    return /^[A-Za-z_]\w*$/.test(name) && !isReserved(name);
}

function isReserved(name: string): boolean {
    return RESERVED_WORDS.includes(name) || name === 'deadlock' || isKeyword(name);
}

/** `owner` says where the `taken` names are. */
export function checkName(name: string, taken: ReadonlySet<string>, owner: string): string {
    if (isReserved(name)) {
        refuse(`${quote(name)} is a word of the network language.`);
    }
    if (!isUsableName(name)) {
        refuse(`${quote(name)} cannot be a name. Use letters, digits and '_', with no digit first.`);
    }
    return taken.has(name) ? refuse(`${quote(name)} already has a meaning in ${owner}.`) : name;
}

export function freshName(stem: string, taken: ReadonlySet<string>): string {
    let number = 1;
    while (taken.has(stem + number)) {
        number++;
    }
    return stem + number;
}

export function wordsIn(...texts: readonly string[]): Set<string> {
    return new Set(texts.flatMap(text => codeOf(text).match(/[\w$#]+/g) ?? []));
}

/** Its texts that can refer to a name. */
export function codeIn({ parameters, declarations, locations, edges }: DraftTemplate): string[] {
    const labels = [...locations, ...edges].flatMap(part => Object.entries(part.labels));
    const code = labels.filter(([kind]) => kind !== 'name' && kind !== 'comments').map(([, { text }]) => text);
    return [parameters, declarations, ...code];
}

/** A location of one of these names would clash with another, or hide what a label means. */
export function namesTakenIn(template: DraftTemplate): Set<string> {
    return wordsIn(...codeIn(template), ...template.locations.map(({ labels }) => labels.name?.text ?? ''));
}

export function globalNames({ declarations, templates }: Draft): Set<string> {
    return wordsIn(declarations, ...templates.flatMap(({ name, preamble }) => [name, preamble]));
}
