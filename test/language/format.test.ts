import fc from 'fast-check';
import { expect, test } from 'vitest';
import { format } from '../../server/src/api/library.ts';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { EXAMPLES, KETTLE } from '../support/fixtures.ts';
import { mutatedTexts } from '../support/mutations.ts';

/** A network keeps the texts of its labels, to show them. */
const meaningOf = text =>
    JSON.stringify(readPesText(text).model, (key, value) =>
        ['span', 'updateSpan', 'source'].includes(key) ? undefined : key === 'text' ? value.replace(/\s/g, '') : value
    );

test('lays out a cramped file', () => {
    expect(
        format(`\n\n# define K -2*( 1+1 )  // why \nCLOCKS :{x,y}CONTROL:{p (3)=1}\n\n\n\nEQUATIONS:{1:nu X=\\forall  time \\rel [ x-y<-1 ] ( ! (p==1)->X [p=0] {x}
||\\AF [<=3] ({p==2}))2:mu Y=TRUE
// last
}INVARIANT:p==1->x<3 p==2->y<1 TRANSITIONS:(p==1,x>1)->(p=2) {x} [[y=x]] ;/* odd */ ( )->;`)
    ).toBe(`#define K -2 * (1 + 1) // why
CLOCKS: {x, y}
CONTROL: {p(3) = 1}

EQUATIONS: {
  1: nu X = \\forall time\\rel[x - y < -1](!(p == 1) -> X[p = 0]{x}
    || \\AF[<= 3]({p == 2}))
  2: mu Y = TRUE
  // last
}
INVARIANT:
  p == 1 -> x < 3
  p == 2 -> y < 1
TRANSITIONS:
  (p == 1, x > 1)->(p = 2){x}[[y = x]]; /* odd */
  ()->;
`);
});

test.each(EXAMPLES)('leaves $name as it is', ({ text }) => {
    expect(format(text)).toBe(text);
});

test.each(['\r\n', '\r'])('keeps the line end %j', lineEnd => {
    expect(format(KETTLE.replaceAll(' == ', '==').replaceAll('\n', lineEnd))).toBe(KETTLE.replaceAll('\n', lineEnd));
});

test('keeps an expectation above its equation', () => {
    const text = 'EQUATIONS: { // expect: invalid\n1: nu A = FALSE 2: nu B = TRUE }';
    expect(readPesText(format(text)).model.equations.map(equation => equation.expected)).toEqual([
        'invalid',
        undefined
    ]);
});

test('on damaged files it never throws, changes only white space, keeps the meaning, and is idempotent', () => {
    let formatted = 0;
    fc.assert(
        fc.property(mutatedTexts, text => {
            const once = format(text);
            expect(once === undefined).toBe(readPesText(text).hasSyntaxErrors);
            if (once !== undefined) {
                formatted++;
                expect(once.replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
                expect(meaningOf(once)).toBe(meaningOf(text));
                expect(format(once)).toBe(once);
            }
        }),
        { seed: 5, numRuns: 1000 }
    );
    expect(formatted).toBeGreaterThan(100);
});

test('does not break the line between an expectation and its equation', () => {
    const text = '// expect: invalid\nEQUATIONS: { 1: nu A = FALSE }\n';
    expect(format(text)).toBe(text);
});

const WORDS =
    `#define ON 1 #define UP 1 CLOCKS : { x , idle } CONTROL : { p ( 1 ) , pp } EQUATIONS : { 1 : nu A = \\AG ( p == 0 ) 2 : mu B = \\EF ( pp == ON ) ;
3 : nu C = x > 0 && { p == 7 } || A } INVARIANT : p == ON -> x <= 2 TRANSITIONS : ( pp == 9 && p == 9 ) -> ( p = ON ) ; ( p == 9 ) -> ( p = ON , pp = UP ) ;
( p == 9 |s| p == 0 , x > 1 ) -> { x , x } ; ( p == UP ) -> ; ( p == UP ) -> ;`.split(/\s/);
const gap = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom('', ' ') },
    fc.constantFrom(
        '\n',
        '\r\n',
        '\n\n\n',
        ' /* a */ ',
        '/* a\nb */',
        ' // a\n',
        ' // expect: invalid\n',
        '\n// expect: valid\n',
        '\n// expect: invalid\n\n'
    )
);

/** One model in any layout. Some are padded, so that formatting takes them across the size from which transitions are deferred. */
const layouts = fc
    .tuple(
        fc.array(gap, { minLength: WORDS.length, maxLength: WORDS.length }),
        fc.constantFrom('', ' '.repeat(4096), `//${'-'.repeat(4096)}`)
    )
    .map(
        ([gaps, padding]) =>
            WORDS.map(
                (word, index) => (gaps[index] || (/\w \w/.test(`${WORDS[index - 1]} ${word}`) ? ' ' : '')) + word
            ).join('') + padding
    );

/** Places count the characters that are not white space. */
function diagnosticsOf(text) {
    const place = offset => text.slice(0, offset).replace(/\s/g, '').length;
    return readPesText(text).problems.map(({ code, offset, end, message }) => [
        code,
        place(offset),
        place(end),
        message.replace(/(line|column) \d+|'[^']*…'|\s/g, '')
    ]);
}

test.each([
    ['any layout', layouts],
    ['damaged files', mutatedTexts]
])('never changes the model, an expectation or a diagnostic: %s', (_, texts) => {
    let formatted = 0;
    fc.assert(
        fc.property(fc.noShrink(texts), text => {
            const once = format(text);
            if (once !== undefined) {
                formatted++;
                expect(meaningOf(once)).toBe(meaningOf(text));
                expect(diagnosticsOf(once)).toEqual(diagnosticsOf(text));
                expect(format(once)).toBe(once);
            }
        }),
        { seed: 6, numRuns: 600 }
    );
    expect(formatted).toBeGreaterThan(50);
});
