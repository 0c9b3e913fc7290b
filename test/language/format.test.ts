import fc from 'fast-check';
import { expect, test } from 'vitest';
import { format } from '../../server/src/api/library.ts';
import { analyseText } from '../../server/src/language/pes-module.ts';
import { EXAMPLES, KETTLE } from '../support/fixtures.ts';
import { mutatedTexts } from '../support/mutations.ts';

const meaningOf = text => JSON.stringify(analyseText(text).model, (key, value) => ['span', 'updateSpan', 'source'].includes(key) ? undefined : value);

test('lays out a cramped file', () => {
    expect(format(`\n\n# define K -2*( 1+1 )  // why \nCLOCKS :{x,y}CONTROL:{p (3)=1}\n\n\n\nEQUATIONS:{1:nu X=\\forall  time \\rel [ x-y<-1 ] ( ! (p==1)->X [p=0] {x}
||\\AF [<=3] ({p==2}))2:mu Y=TRUE
// last
}INVARIANT:p==1->x<3 p==2->y<1 TRANSITIONS:(p==1,x>1)->(p=2) {x} [[y=x]] ;/* odd */ ( )->;`)).toBe(`#define K -2 * (1 + 1) // why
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
    expect(analyseText(format(text)).model.equations.map(equation => equation.expected)).toEqual(['invalid', undefined]);
});

test('on damaged files it never throws, changes only white space, keeps the meaning, and is idempotent', () => {
    let formatted = 0;
    fc.assert(fc.property(mutatedTexts, text => {
        const once = format(text);
        expect(once === undefined).toBe(analyseText(text).hasSyntaxErrors);
        if (once !== undefined) {
            formatted++;
            expect(once.replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
            expect(meaningOf(once)).toBe(meaningOf(text));
            expect(format(once)).toBe(once);
        }
    }), { seed: 5, numRuns: 3000 });
    expect(formatted).toBeGreaterThan(300);
});
