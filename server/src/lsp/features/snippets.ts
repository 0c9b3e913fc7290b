import type { SECTION_WORDS } from '../../language/pes/syntax/vocabulary.js';
import type { Names } from './names.js';
import { conditionsOf, freeName } from './snippet-names.js';

export interface Snippet {
    readonly label: string;
    readonly detail: string;
    /** In LSP's snippet syntax, where a backslash is doubled. */
    readonly body: string;
}

/** What a snippet gives if each of its defaults is kept. */
export function plainTextOf(body: string): string {
    const placeholder = /\$\{(\d):([^}]*)}|\$(\d)/g;
    const defaults = new Map([...body.matchAll(placeholder)].map(([, number, text]) => [number, text]));
    return body
        .replace(
            placeholder,
            (_, _number?: string, text?: string, mirrored?: string) => text ?? defaults.get(mirrored!) ?? ''
        )
        .replaceAll('\\\\', '\\');
}

export const NEW_NETWORK: Snippet = {
    label: 'new network',
    detail: 'A small complete file with two processes and a channel',
    body: [
        'NETWORK: {',
        '  chan ${1:press};',
        '',
        '  process ${2:Lamp}() {',
        '    clock x;',
        '    state off, on { x <= 5 };',
        '    init off;',
        '    trans',
        '      off -> on { sync $1?; assign x = 0; },',
        '      on -> off { guard x >= 2; };',
        '  }',
        '',
        '  process ${3:User}() {',
        '    state idle;',
        '    init idle;',
        '    trans',
        '      idle -> idle { sync $1!; };',
        '  }',
        '',
        '  system $2, $3;',
        '}',
        '',
        'EQUATIONS: {',
        '  1: nu ${4:GoesOff} = \\\\AG($2.on -> \\\\AF[<= 5]($2.off))$0',
        '}',
        ''
    ].join('\n')
};

export function templateSnippet(names: Names): Snippet {
    return {
        label: 'process',
        detail: 'A template with a clock, two locations and two edges',
        body: [
            `process \${1:${freeName('P', names)}}() {`,
            '  clock ${2:x};',
            '  state ${3:idle}, ${4:busy} { $2 <= ${5:5} };',
            '  init $3;',
            '  trans',
            '    $3 -> $4 { assign $2 = 0; },',
            '    $4 -> $3 { guard $2 >= ${6:2}; };',
            '}'
        ].join('\n')
    };
}

export const EDGE: Snippet = {
    label: 'edge',
    detail: 'source -> target { labels }',
    body: '${1:source} -> ${2:target} { $0 }'
};
export const FUNCTION: Snippet = {
    label: 'function',
    detail: 'type name(parameters) { … }',
    body: '${1:void} ${2:name}($3) {\n  $0\n}'
};

/** What follows the colon. */
export const SECTION_BODIES: Readonly<Record<(typeof SECTION_WORDS)[number], string>> = {
    CLOCKS: ' {$0}',
    CONTROL: ' {$0}',
    PREDICATE: ' {$0}',
    START: ' ',
    INITIALLY: ' ',
    EQUATIONS: ' {\n  $0\n}',
    NETWORK: ' {\n  $0\n}',
    QUERIES: ' {\n  $0\n}',
    INVARIANT: '\n  ',
    TRANSITIONS: '\n  '
};

export function propertySnippets(block: number, names: Names): Snippet[] {
    const property = (label: string, detail: string, name: string, formula: string): Snippet => ({
        label,
        detail,
        body: `${block}: nu \${1:${freeName(name, names)}} = ${formula}`
    });
    const { first, last, notLast } = conditionsOf(names);
    const canMove = names.reading.analysis!.network ? '!deadlock' : '\\\\exists time(\\\\ExistAct(TRUE))';
    return [
        property('always', 'Something holds at every moment', 'Safe', `\\\\AG(\${2:${notLast}})`),
        property('reachable', 'Something can happen', 'Possible', `\\\\EF(\${2:${last}})`),
        property('inevitable', 'Something must happen', 'Inevitable', `\\\\AF(\${2:${last}})`),
        property(
            'leads-to',
            'One thing is always followed by another within a bound',
            'Responds',
            `\\\\AG(\${2:${last}} -> \\\\AF[<= \${3:10}](\${4:${first}}))`
        ),
        property('deadlock-free', 'Some transition can always fire, now or later', 'DeadlockFree', `\\\\AG(${canMove})`)
    ];
}

/** By the operator's first word. */
export const OPERATOR_SNIPPETS: readonly (readonly [word: string, label: string, body: string])[] = [
    ...['\\AG', '\\EF', '\\AF', '\\EG', '\\AllAct', '\\ExistAct'].map(word => [word, word, `\\${word}($1)`] as const),
    ...['\\AllAct', '\\ExistAct', '\\Fair'].map(word => [word, `${word}[…]`, `\\${word}[$1]($2)`] as const),
    ['\\Fair', '\\Fair', '\\\\Fair($1)'],
    ...['\\AU', '\\EU'].map(word => [word, word, `\\${word}($1, $2)`] as const),
    ['\\Control', '\\Control', '\\\\Control(\\\\${1:AG}($2))'],
    ...['\\forall', '\\exists'].flatMap(
        word =>
            [
                [word, `${word} time`, `\\${word} time($1)`],
                [word, `${word} time\\rel`, `\\${word} time\\\\rel[$1]($2)`]
            ] as const
    )
];
