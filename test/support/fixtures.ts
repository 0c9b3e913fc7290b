import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from '../../server/src/generators/generate.ts';

export const KETTLE = `#define BOIL 4
CLOCKS: {t}
CONTROL: {kettle}
EQUATIONS: {
  1: nu Quick = \\AG(kettle == 1 -> t <= 4)
}
INVARIANT:
  kettle == 1 -> t <= BOIL
TRANSITIONS:
  (kettle == 0)->(kettle = 1){t};
  (kettle == 1, t >= 3)->(kettle = 0);
`;

export const SLOW_KETTLE = KETTLE.replace('BOIL 4', 'BOIL 9');

/** No machine finishes this. */
export const ENDLESS = generate('pathos', 14, { spec: 'as' });

export const EXAMPLES = readdirSync('examples', { recursive: true })
    .filter(name => name.endsWith('.pes'))
    .sort()
    .map(name => ({ name, text: readFileSync(join('examples', name), 'utf8') }));

export function applyEdits(text, edits) {
    return edits
        .toSorted((a, b) => b.offset - a.offset)
        .reduce((result, edit) => result.slice(0, edit.offset) + edit.text + result.slice(edit.end), text);
}

export function applyLspEdits(text, edits) {
    const offsetOf = ({ line, character }) =>
        text
            .split('\n')
            .slice(0, line)
            .reduce((sum, before) => sum + before.length + 1, character);
    return applyEdits(
        text,
        edits.map(({ range, newText }) => ({ offset: offsetOf(range.start), end: offsetOf(range.end), text: newText }))
    );
}

/** The LSP position just after `before`, which must be in the text. */
export function after(text, before) {
    const lines = text.slice(0, text.indexOf(before) + before.length).split('\n');
    if (!text.includes(before)) {
        throw new Error(`The text has no ${before}`);
    }
    return { line: lines.length - 1, character: lines.at(-1).length };
}
