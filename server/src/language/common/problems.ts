export type Severity = 'error' | 'warning' | 'info' | 'hint';

/** Scripts rely on these codes, and docs/language.md lists them. */
export const SEVERITY_OF = {
    'unreadable-file': 'error',
    'limit-exceeded': 'error',
    'unclosed-comment': 'error',
    'unexpected-character': 'error',
    'bad-name': 'error',
    misspelling: 'error',
    'missing-backslash': 'error',
    'missing-semicolon': 'error',
    'missing-bracket': 'error',
    'unmatched-bracket': 'error',
    'missing-operand': 'error',
    'missing-operator': 'error',
    syntax: 'error',
    'duplicate-section': 'error',
    'no-equations': 'error',
    'unknown-name': 'error',
    'duplicate-name': 'error',
    'wrong-kind': 'error',
    'assignment-in-test': 'error',
    'comparison-in-update': 'error',
    'not-an-integer': 'error',
    'constant-too-large': 'error',
    'circular-constant': 'error',
    'negative-value': 'error',
    'bad-comparison': 'error',
    'bad-condition': 'error',
    'bad-update': 'error',
    'bad-shorthand': 'error',
    'negated-predicate': 'error',
    'mixed-block': 'error',
    'no-initial-state': 'error',
    'unknown-equation': 'error',
    'unknown-constant': 'error',
    'no-deadline': 'error',
    'invalid-range': 'error',
    'misplaced-section': 'error',
    'no-system': 'error',
    'type-mismatch': 'error',
    'not-constant': 'error',
    'not-assignable': 'error',
    'side-effect': 'error',
    'bad-value': 'error',
    unsupported: 'error',
    'runtime-error': 'error',
    'brace-precedence': 'warning',
    'set-twice': 'warning',
    'unnamed-initial-clock': 'warning',
    'initial-states-cut': 'warning',
    'unused-name': 'warning',
    'unlisted-predicate': 'warning',
    'impossible-guard': 'warning',
    'impossible-value': 'warning',
    'foreign-constant': 'warning',
    'value-beyond-count': 'warning',
    'duplicate-transition': 'warning',
    'stray-expectation': 'warning',
    'no-effect': 'warning',
    'chained-comparison': 'warning',
    'old-precedence': 'warning',
    'old-comparison': 'warning',
    'sum-as-condition': 'warning',
    'weak-implication': 'warning',
    'hidden-name': 'warning',
    'meta-in-state': 'warning',
    'unmatched-channel': 'warning',
    'unreachable-location': 'warning',
    'implicit-value': 'warning',
    ignored: 'warning',
    renamed: 'warning',
    vacuous: 'warning',
    timelock: 'warning',
    'zeno-loop': 'warning',
    'no-fair-run': 'warning',
    'unfair-run': 'info'
} as const satisfies Record<string, Severity>;

export type ProblemCode = keyof typeof SEVERITY_OF;

export interface TextRange {
    readonly offset: number;
    readonly end: number;
}

export interface TextEdit extends TextRange {
    readonly text: string;
}

export interface Fix {
    readonly title: string;
    readonly edits: readonly TextEdit[];
}

export interface Problem extends TextRange {
    readonly code: ProblemCode;
    readonly message: string;
    readonly fixes: readonly Fix[];
}

export function problem(code: ProblemCode, { offset, end }: TextRange, message: string, ...fixes: Fix[]): Problem {
    return { code, offset, end, message, fixes };
}

export function isError({ code }: Problem): boolean {
    return SEVERITY_OF[code] === 'error';
}

/** The empty range at an offset. */
export function at(offset: number): TextRange {
    return { offset, end: offset };
}

export function replaceWith({ offset, end }: TextRange, text: string, title: string = `Change to '${text}'`): Fix {
    return { title, edits: [{ offset, end, text }] };
}

export function insertAt(offset: number, text: string): Fix {
    return replaceWith(at(offset), text, `Insert '${text.trim()}'`);
}

/** A piece of the user's text for a message. */
export function quote(text: string): string {
    const line = text.slice(0, 200).replace(/\s+/g, ' ');
    return `'${line.length > 40 ? `${line.slice(0, 39)}…` : line}'`;
}
