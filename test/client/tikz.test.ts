import { expect, test } from 'vitest';
import { toTikz } from '../../client/src/convert/tikz.ts';
import { diagramOf } from '../../server/src/diagram/diagram.ts';

const tikzOf = body => toTikz(diagramOf(`process P() { ${body} }`, 'xta').templates[0]);

test('a picture has the layout, the bends and the marks', () => {
    const picture = tikzOf(`state a /*@ 0,0 */, b /*@ 100,-17 */; branchpoint p /*@ 50,50 */; commit b; init a;
        trans a -u-> b { guard x > 1; } /*@ 40,-60 guard 30,-80 */, b -> p { };`);
    expect(picture).toContain('\\node[location, initial] (l0) at (0,0) {};');
    expect(picture).toContain('\\node[location] (l1) at (100,-17) {C};');
    expect(picture).toContain('\\node[branchpoint] (l2) at (50,50) {};');
    expect(picture).toContain('\\draw[transition, environment] (l0) -- (40,-60) -- (l1);');
    expect(picture).toContain('\\node[text label, guard label] at (30,-80) {\\strut{}x > 1};');
});

test('names and labels stay text', () => {
    const picture = tikzOf('state a_$ /* }\\input{x}%^^5c~&#é α--\n[1] */; init a_$;');
    expect(picture).toContain('{\\strut{}a{\\char95}{\\char36}}');
    expect(picture).toContain(
        '{\\char125}{\\char92}input{\\char123}x{\\char125}{\\char37}{\\char94}{\\char94}5c{\\char126}{\\char38}{\\char35}é [U+03B1]-{\\kern0pt}-\\\\\\strut{}[1]}'
    );
});
