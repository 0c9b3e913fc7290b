import { problem, quote, type Problem, type TextRange } from '../common/problems.js';
import { closestTo } from '../common/suggestions.js';

/** A piece of the file, without the white space around it. */
export interface Word extends TextRange {
    readonly text: string;
}

export interface Attribute {
    readonly key: Word;
    readonly value: Word;
}

/** What stands between the colons after each keyword. A `sync` has any number of fields. */
const FORMS = {
    system: ['NAME'],
    process: ['NAME'],
    event: ['NAME'],
    clock: ['SIZE', 'NAME'],
    int: ['SIZE', 'MIN', 'MAX', 'INITIAL', 'NAME'],
    location: ['PROCESS', 'NAME'],
    edge: ['PROCESS', 'SOURCE', 'TARGET', 'EVENT'],
    sync: ['PROCESS@EVENT', 'PROCESS@EVENT']
} as const;

export type Keyword = keyof typeof FORMS;

export interface Declaration extends TextRange {
    readonly keyword: Keyword;
    readonly fields: readonly Word[];
    readonly attributes: readonly Attribute[];
}

export interface Declarations {
    readonly declarations: readonly Declaration[];
    /** Without their `#`. */
    readonly comments: readonly Word[];
    readonly problems: readonly Problem[];
}

/** Its groups are the text before the attributes, the attributes, their closing brace, and the rest of the line. */
const DECLARATION = /(?=\S)([^{\r\n]*)(?:\{([^{}]*)(\}?)([^\r\n]*))?/g;
const NAME = /^[A-Za-z_][\w.]*$/;
const INTEGER = /^[-+]?\d+$/;
const PATTERNS: Readonly<Record<string, RegExp>> = {
    SIZE: INTEGER,
    MIN: INTEGER,
    MAX: INTEGER,
    INITIAL: INTEGER,
    'PROCESS@EVENT': /^[A-Za-z_][\w.]*\s*@\s*[A-Za-z_][\w.]*\s*\??$/
};

/** Splits a file into its declarations. Each takes a line, but its attributes may run over several. */
export function readDeclarations(source: string): Declarations {
    const comments: Word[] = [];
    const text = source.replace(/#[^\r\n]*/g, (comment, offset: number) => {
        comments.push(trimmed(comment.slice(1), offset + 1));
        return ' '.repeat(comment.length);
    });
    const declarations: Declaration[] = [];
    const problems: Problem[] = [];
    for (const match of text.matchAll(DECLARATION)) {
        const found = readDeclaration(match);
        if ('code' in found) {
            problems.push(found);
        } else {
            declarations.push(found);
        }
    }
    return { declarations, comments, problems };
}

function readDeclaration(match: RegExpExecArray): Declaration | Problem {
    const [whole, head, body, closer, rest] = match;
    const offset = match.index;
    const bodyOffset = offset + head.length + 1;
    const [first, ...fields] = split({ text: head, offset }, ':');
    if (head === '') {
        return problem(
            'syntax',
            { offset, end: offset + 1 },
            "The '{' of the attributes must stand on the line of their declaration."
        );
    }
    if (!Object.hasOwn(FORMS, first.text)) {
        const meant = closestTo(first.text, Object.keys(FORMS));
        const advice = meant ? `Did you mean '${meant}'?` : `Those are ${Object.keys(FORMS).join(', ')}.`;
        return problem('syntax', first, `${quote(first.text)} starts no declaration of TChecker's. ${advice}`);
    }
    const keyword = first.text as Keyword;
    if (closer === '') {
        return problem('missing-bracket', { offset: bodyOffset - 1, end: bodyOffset }, "This '{' is never closed.");
    }
    if (rest?.trim()) {
        const extra = trimmed(rest, bodyOffset + body.length + 1);
        return problem('syntax', extra, `${quote(extra.text)} cannot follow the attributes. Start a new line.`);
    }
    const range = { offset, end: offset + whole.trimEnd().length };
    const attributes = body?.trim() ? readAttributes(body, bodyOffset) : [];
    return (
        checkFields(keyword, fields, trimmed(head, offset)) ??
        ('code' in attributes ? attributes : { keyword, fields, attributes, ...range })
    );
}

function checkFields(keyword: Keyword, fields: readonly Word[], head: TextRange): Problem | undefined {
    const form = FORMS[keyword];
    const advice = (): string => `Write ${[keyword, ...form].join(':')}.`;
    if (keyword === 'sync' ? fields.length === 0 : fields.length !== form.length) {
        return problem(
            'syntax',
            head,
            `This has too ${fields.length < form.length ? 'few' : 'many'} parts. ${advice()}`
        );
    }
    const roleOf = (index: number): string => form[index] ?? form[0];
    const wrong = fields.findIndex(({ text }, index) => !(PATTERNS[roleOf(index)] ?? NAME).test(text));
    return wrong < 0
        ? undefined
        : problem('syntax', fields[wrong], `${quote(fields[wrong].text)} cannot be the ${roleOf(wrong)}. ${advice()}`);
}

function readAttributes(text: string, offset: number): Attribute[] | Problem {
    const words = split({ text, offset }, ':');
    const attributes: Attribute[] = [];
    for (let index = 0; index < words.length; index += 2) {
        const [key, value] = [words[index], words[index + 1]];
        if (!NAME.test(key.text) || !value) {
            const advice = 'Write attributes as KEY:VALUE with colons between them, as in {initial: : invariant: x<3}.';
            return problem(
                'syntax',
                key,
                `${key.text ? `${quote(key.text)} is no` : 'Here is no'} attribute. ${advice}`
            );
        }
        attributes.push({ key, value });
    }
    return attributes;
}

export function split({ text, offset }: Omit<Word, 'end'>, separator: string): Word[] {
    let start = offset;
    return text.split(separator).map(part => {
        const word = trimmed(part, start);
        start += part.length + 1;
        return word;
    });
}

function trimmed(part: string, start: number): Word {
    const text = part.trim();
    const offset = text ? start + part.indexOf(text[0]) : start;
    return { text, offset, end: offset + text.length };
}
