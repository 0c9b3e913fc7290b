import type { FlatNames } from '../snippet-names.js';
import type { Snippet } from '../snippets.js';

export const NEW_FILE: Snippet = {
    label: 'new model',
    detail: 'A small complete file with one flat automaton',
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

export function transitionSnippet({ control = 'p', clock }: FlatNames): Snippet {
    const [clockGuard, reset] = clock ? [`, \${3:${clock}} >= \${4:1}`, '{$3}'] : ['', ''];
    return {
        label: 'transition',
        detail: '(guard)->(assignments){resets};',
        body: `(\${1:${control}} == \${2:0}${clockGuard})->($1 = \${5:1})${reset};`
    };
}

export function invariantSnippet({ control = 'p', clock = 'x' }: FlatNames): Snippet {
    return {
        label: 'invariant',
        detail: 'condition -> clock constraint',
        body: `\${1:${control}} == \${2:1} -> \${3:${clock}} <= \${4:5}`
    };
}
