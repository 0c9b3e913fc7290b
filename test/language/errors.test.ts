import { describe, expect, test } from 'vitest';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { applyEdits, KETTLE } from '../support/fixtures.ts';

function problemsOf(text, defers) {
    const { problems, syntax } = readPesText(text, defers);
    return problems.map(problem => ({ ...problem, line: syntax.lines.lineAt(problem.offset) }));
}

// What is replaced in the kettle, by what, and the code, line and some words of the one error. A last `true` says that its first fix mends the file.
const MISTAKES = [
    ['{t};', '{t}', 'missing-semicolon', 10, "';' is missing", true],
    ['(kettle = 0);', '(kettle = 0)', 'missing-semicolon', 11, "';' is missing", true],
    ['{t};', '{t},', 'missing-semicolon', 10, "not with ','", true],
    ['t <= 4)', 't <= 4', 'missing-bracket', 5, "the '(' at line 5, column 20", true],
    ['(kettle == 0)->', '(kettle == 0->', 'missing-bracket', 10, "')' is missing", true],
    ['(kettle = 1){', '(kettle = 1{', 'missing-bracket', 10, "')' is missing", true],
    ['{t};', '{t;', 'missing-bracket', 10, "'}' is missing", true],
    ['CLOCKS: {t}', 'CLOCKS: {t', 'missing-bracket', 2, "'}' is missing", true],
    ['4)\n}', '4)', 'missing-bracket', 5, "'}' is missing", true],
    ['EQUATIONS: {', 'EQUATIONS:', 'missing-bracket', 4, "'{' is missing", true],
    ['CLOCKS: {t}', 'CLOCKS: t', 'missing-bracket', 2, "'{' is missing"],
    ['t <= 4)', 't <= 4))', 'unmatched-bracket', 5, 'closes nothing', true],
    ['t <= 4)', 't <= 4]', 'unmatched-bracket', 5, 'does not match', true],
    ['(kettle == 0)->', '(kettle == 0))->', 'unmatched-bracket', 10, 'closes nothing', true],
    ['\\AG', 'AG', 'missing-backslash', 5, 'needs a backslash', true],
    ['\\AG', '/AG', 'missing-backslash', 5, 'needs a backslash', true],
    ['\\AG', 'exists time', 'missing-backslash', 5, '\\exists', true],
    ['\\AG', '\\AlAct', 'misspelling', 5, "Did you mean '\\AllAct'", true],
    ['\\AG', '\\\\AG', 'misspelling', 5, "Did you mean '\\AG'", true],
    ['\\AG', '\\forall', 'syntax', 5, "'time' is missing", true],
    ['INVARIANT:', 'INVARIANTS:', 'misspelling', 7, "Did you mean 'INVARIANT'", true],
    ['INVARIANT:', 'RULES:', 'misspelling', 7, 'is not a section'],
    ['TRANSITIONS:', 'TRANSITIONS', 'syntax', 9, 'needs a colon', true],
    ['CLOCKS:', 'CLOCKS', 'syntax', 2, 'needs a colon', true],
    ['1, t >= 3', '1 & t >= 3', 'misspelling', 11, "Write '&&'", true],
    ['1, t >= 3', '1 and t >= 3', 'misspelling', 11, "'&&'", true],
    ['t <= BOIL', 't =< BOIL', 'misspelling', 8, "Write '<='", true],
    ['kettle = 1', 'kettle := 1', 'misspelling', 10, "Write '='", true],
    ['1, t >= 3', '1 t >= 3', 'missing-operator', 11, "between '1' and 't'", true],
    ['t <= 4)', 't <= 4 &&)', 'missing-operand', 5, "after '&&'"],
    ['t <= BOIL', 't <=', 'missing-operand', 8, 'A number is missing'],
    ['t <= BOIL', 't <=\n  kettle == 0 -> t <= BOIL', 'missing-operand', 8, 'A number is missing'],
    ['t >= 3', '3 <= t <= 4', 'syntax', 11, 'cannot be chained'],
    ['(kettle == 0)->', '(kettle == 0)', 'syntax', 10, "'->' is missing", true],
    ['kettle == 1 -> t <= BOIL', 't <= BOIL', 'syntax', 8, 'TRUE -> x <= 5'],
    ['(kettle = 1){t}', '{t}(kettle = 1)', 'syntax', 10, 'in this order'],
    ['{t};', '[t];', 'syntax', 10, 'resets are written {x}'],
    ['1: nu', 'nu', 'syntax', 5, 'block number', true],
    ['1: nu', ': nu', 'syntax', 5, 'block number is missing', true],
    ['kettle == 1 -> t <= BOIL', '== 1 -> t <= BOIL', 'missing-operand', 8, "before '=='"],
    ['1: nu', '1 nu', 'syntax', 5, 'needs a colon', true],
    ['1: nu', '1:', 'syntax', 5, 'sign is missing', true],
    ['1: nu', '1: NU', 'misspelling', 5, "Did you mean 'nu'", true],
    ['Quick =', 'Quick ==', 'syntax', 5, "a single '='", true],
    ['\\AG', '\\AG[5]', 'syntax', 5, 'begins with a comparison', true],
    ['{kettle}', '{kettle lid}', 'syntax', 3, "',' is missing", true],
    ['BOIL 4', 'BOIL = 4', 'syntax', 1, "has no '='", true],
    ['BOIL 4', 'BOIL', 'syntax', 1, 'A value is missing'],
    ['BOIL 4', 'BOIL 4min', 'syntax', 1, 'no unit'],
    ['#define', 'define', 'syntax', 1, '#define'],
    ['{t};\n', '{t};\n#define LATE 1\n', 'syntax', 11, 'ends the TRANSITIONS section'],
    ['CLOCKS', '# clocks come first\nCLOCKS', 'unexpected-character', 2, "begins with '//'"],
    ['t >= 3', 't >= $3', 'unexpected-character', 11, "'$' has no meaning"],
    ['t >= 3', 't >= 3\0', 'unexpected-character', 11, 'U+0000'],
    ['BOIL 4', 'BOIL 8 / 2', 'unexpected-character', 1, 'no division'],
    [/kettle/g, 'théière', 'bad-name', 3, 'cannot be a name'],
    ['INVARIANT', '/* INVARIANT', 'unclosed-comment', 7, 'never closed'],
    ['CLOCKS: {t}', 'CLOCKS: {}', 'unknown-name', 5, "'t' is not declared", true],
    ['CLOCKS: {t}', '', 'unknown-name', 5, "'t' is not declared", true],
    ['CONTROL: {kettle}', '', 'unknown-name', 5, "'kettle' is not declared", true],
    ['#define BOIL 4', '', 'unknown-name', 8, 'as a constant', true],
    ['(kettle = 0)', '(ketle = 0)', 'unknown-name', 11, "Did you mean 'kettle'", true],
    ['t <= 4', 'Later', 'unknown-name', 5, "No equation defines 'Later'", true],
    ['t <= 4', 'true', 'unknown-name', 5, "Did you mean 'TRUE'", true],
    ['EQUATIONS', 'START: Quik EQUATIONS', 'unknown-name', 4, "Did you mean 'Quick'", true],
    ['{kettle}', '{kettle, BOIL}', 'duplicate-name', 3, 'already declared as a constant'],
    ['4)\n', '4)\n  2: mu Quick = TRUE\n', 'duplicate-name', 6, 'at line 5'],
    ['INVARIANT', 'CLOCKS: {t}\nINVARIANT', 'duplicate-section', 7, 'at line 2'],
    [/EQUATIONS[^}]*}/, '', 'no-equations', 1, 'no EQUATIONS section'],
    ['(kettle == 0)', '(kettle = 0)', 'assignment-in-test', 10, "write '=='", true],
    ['(kettle = 0)', '(kettle == 0)', 'comparison-in-update', 11, "write '='", true],
    ['{t};', '{kettle};', 'wrong-kind', 10, 'Only clocks are reset'],
    ['(kettle = 1){t}', '(kettle = 1, t = 0)', 'wrong-kind', 10, 'reset in braces'],
    ['kettle == 1 -> t <= 4', 'kettle', 'wrong-kind', 5, 'kettle == 1'],
    ['{t};', '{t = 0};', 'bad-update', 10, 'by naming it', true],
    ['kettle = 1', 'kettle = kettle + 1', 'bad-update', 10, 'no arithmetic'],
    ['kettle = 1', 'kettle = 1 - 2', 'negative-value', 10, '-1'],
    ['BOIL 4', 'BOIL 0.5', 'not-an-integer', 1, 'whole number'],
    ['BOIL 4', 'BOIL 20000 * 20000', 'constant-too-large', 1, '100,000,000'],
    ['BOIL 4', 'BOIL HOT\n#define HOT BOIL + 1', 'circular-constant', 1, 'depends on itself'],
    ['t >= 3', 't + 1 >= 3', 'bad-comparison', 11, 'nothing added'],
    ['t >= 3', 't >= t', 'bad-comparison', 11, 't - t >= 0', true],
    ['t >= 3', 't != 3', 'bad-condition', 11, 'one transition for each case'],
    ['t >= 3', 't < 1 || t > 3', 'bad-condition', 11, "only be joined with '&&'"],
    ['t >= 3', 'Quick', 'bad-condition', 11, 'not in a guard'],
    ['kettle == 1 -> t <= BOIL', 't <= BOIL -> kettle == 1', 'bad-condition', 8, 'only control variables'],
    ['EQUATIONS', 'INITIALLY: kettle == 1 EQUATIONS', 'bad-condition', 4, 'where it is declared'],
    ['\\AG', '\\AU', 'bad-shorthand', 5, 'two formulas'],
    ['t <= 4', '!(t > 4 && Quick)', 'negated-predicate', 5, "after '!'"],
    ['t <= 4)', 'Other)\n  1: mu Other = Quick', 'mixed-block', 6, 'cannot share block 1'],
    ['EQUATIONS', 'INITIALLY: t < 0 EQUATIONS', 'no-initial-state', 4, 'No clock values'],
    ['TRANSITIONS', 'kettle == 0 -> t > 0 TRANSITIONS', 'no-initial-state', 9, 'does not hold at the start']
];

describe.each([false, true])('one mistake gives one error (transitions deferred: %s)', defers => {
    test.each(MISTAKES)('%s → %s', (from, to, code, line, words, isMended) => {
        const text = KETTLE.replace(from, () => to);
        const problems = problemsOf(text, defers);
        expect(problems).toMatchObject([{ code, line, message: expect.stringContaining(words) }]);
        expect(readPesText(text, defers).model).toBeUndefined();
        if (isMended) {
            expect(readPesText(applyEdits(text, problems[0].fixes[0].edits)).model).toBeDefined();
        }
    });
});

test('separate mistakes each get their error', () => {
    const text = KETTLE.replace('t <= 4)', 't <= 4').replace('{t};', '{t}').replace('t >= 3', 't >=');
    expect(problemsOf(text).map(({ code, line }) => [code, line])).toEqual([
        ['missing-bracket', 5],
        ['missing-semicolon', 10],
        ['missing-operand', 11]
    ]);
});

test.each([
    ['{t}\nCONTROL', '{t, spare}\nCONTROL', 'unused-name', 2, true],
    ['CLOCKS', '#define SPARE 1\nCLOCKS', 'unused-name', 2, true],
    ['EQUATIONS', 'PREDICATE: {Quick, Ghost} EQUATIONS', 'unused-name', 4, true],
    ['EQUATIONS: {', 'PREDICATE: {Quick} EQUATIONS: { 2: nu Other = TRUE', 'unlisted-predicate', 4, true],
    ['kettle == 1 -> t <= 4', 't > 0 && {kettle == 1} || t <= 4', 'brace-precedence', 5, true],
    ['(kettle = 1)', '(kettle = 0, kettle = 1)', 'set-twice', 10],
    [/\{t\}([^]*kettle == 0)/, '{t, u} INITIALLY: u == 0$1, t > 1', 'unnamed-initial-clock', 2, true],
    [/CONTROL: .*/, 'CONTROL: {kettle = 1} INITIALLY: t <= 9', 'initial-states-cut', 3],
    ['t >= 3', 't >= 3 && t < 3', 'impossible-guard', 11],
    ['t >= 3', 't > 4', 'impossible-guard', 11],
    ['(kettle == 1,', '(kettle == 1 && kettle < 1,', 'impossible-guard', 11],
    ['kettle == 1 -> t <= 4', 'kettle != 5', 'impossible-value', 5],
    ['{kettle}', '{kettle(1)}', 'value-beyond-count', 10],
    ['(kettle = 0);', '(kettle = 0);\n  (t >= 3 && kettle == 1)->(kettle = 0);', 'duplicate-transition', 12, true],
    ['  1: nu', '  // expect: false\n  1: nu', 'stray-expectation', 5]
])('warns of %s → %s', (from, to, code, line, isMended) => {
    const text = KETTLE.replace(from, to);
    const problems = problemsOf(text);
    expect(problems).toMatchObject([{ code, line }]);
    expect(readPesText(text).model).toBeDefined();
    if (isMended) {
        expect(problemsOf(applyEdits(text, problems[0].fixes[0].edits))).toEqual([]);
    }
});

test('a clock that is reset before it is read may stay out of INITIALLY', () => {
    expect(problemsOf(KETTLE.replace('CLOCKS: {t}', 'CLOCKS: {t, u} INITIALLY: u == 0'))).toEqual([]);
});
