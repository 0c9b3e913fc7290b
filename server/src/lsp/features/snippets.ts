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
    return body.replace(placeholder, (_, _number?: string, text?: string, mirrored?: string) => text ?? defaults.get(mirrored!) ?? '')
        .replaceAll('\\\\', '\\');
}

export const NEW_FILE: Snippet = {
    label: 'new model',
    detail: 'A small complete file to start from',
    body: [
        'CLOCKS: {${1:x}}',
        'CONTROL: {${2:p}}',
        '',
        'EQUATIONS: {',
        '  1: nu ${3:Returns} = \\\\AG($2 == 1 -> \\\\AF[<= 5]($2 == 0))',
        '}',
        '',
        'INVARIANT:',
        '  $2 == 1 -> $1 <= 5',
        '',
        'TRANSITIONS:',
        '  ($2 == 0)->($2 = 1){$1};',
        '  ($2 == 1, $1 >= 2)->($2 = 0);$0',
        ''
    ].join('\n')
};

export const TRANSITION: Snippet = { label: 'transition', detail: '(guard)->(assignments){resets};', body: '(${1:p} == ${2:0}, ${3:x} >= ${4:1})->($1 = ${5:1}){$3};' };
export const INVARIANT: Snippet = { label: 'invariant', detail: 'condition -> clock constraint', body: '${1:p} == ${2:1} -> ${3:x} <= ${4:5}' };

export function propertySnippets(block: number): Snippet[] {
    const property = (label: string, detail: string, name: string, formula: string): Snippet => ({ label, detail, body: `${block}: nu \${1:${name}} = ${formula}` });
    return [
        property('always', 'Something holds at every moment', 'Safe', '\\\\AG(${2:p != 1})'),
        property('reachable', 'Something can happen', 'Possible', '\\\\EF(${2:p == 1})'),
        property('inevitable', 'Something must happen', 'Inevitable', '\\\\AF(${2:p == 1})'),
        property('leads-to', 'One thing is always followed by another within a bound', 'Responds', '\\\\AG(${2:p == 1} -> \\\\AF[<= ${3:10}](${4:p == 0}))'),
        property('deadlock-free', 'Some transition can always fire, now or later', 'DeadlockFree', '\\\\AG(\\\\exists time(\\\\ExistAct(TRUE)))')
    ];
}

/** By the operator's first word. */
export const OPERATOR_SNIPPETS: readonly (readonly [word: string, label: string, body: string])[] = [
    ...['\\AG', '\\EF', '\\AF', '\\EG', '\\AllAct', '\\ExistAct'].map(word => [word, word, `\\${word}($1)`] as const),
    ...['\\AU', '\\EU'].map(word => [word, word, `\\${word}($1, $2)`] as const),
    ...['\\forall', '\\exists'].flatMap(word => [[word, `${word} time`, `\\${word} time($1)`], [word, `${word} time\\rel`, `\\${word} time\\\\rel[$1]($2)`]] as const)
];
