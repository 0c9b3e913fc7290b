import { expect, test } from 'vitest';
import { analyseText } from '../../server/src/language/pes-module.ts';
import { Occurrences } from '../../server/src/lsp/features/navigation.ts';
import { after, applyLspEdits } from '../support/fixtures.ts';

test.each([false, true])("renaming s leaves '|s|' alone (transitions deferred: %s)", defers => {
    const named = name => `CONTROL: {${name}} EQUATIONS: { 1: nu X = ${name} == 0 |s| X }
TRANSITIONS: (${name} == 0 |s| ${name} == 1)->(${name} = 1); (${name}==0||${name}==1|s|0==${name}||${name}==1)->; (${name} == 1)->;`;
    const text = named('s');
    const params = { position: after(text, 'CONTROL: {'), newName: 'state', textDocument: { uri: 'a' } };
    const { changes } = new Occurrences({ of: () => analyseText(text, defers) }).rename({}, params);
    expect(applyLspEdits(text, changes.a)).toBe(named('state'));
});
