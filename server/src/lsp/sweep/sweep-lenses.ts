import type { Command } from 'vscode-languageserver';
import type { Model } from '../../model/model.js';
import type { Span } from '../../model/span.js';
import type { FileState } from '../checks/file-state.js';

/** A block goes on over a comment or an empty line. */
const MAX_LINES_APART = 2;
const MAX_NAMED = 3;

/** One line of lenses for each block of constants, so that the block keeps its height. */
export function sweepRows(
    { uri, reading: { settable } }: FileState,
    { controls, equations }: Model
): [Span, Command[]][] {
    // A constant that names a value of a control variable is not worth varying. The panel offers those too.
    const valueNames = new Set(controls.flatMap(control => Object.values(control.valueNames)));
    const constants = (equations.length > 0 ? settable : []).filter(
        ({ name, span }) => span.file === undefined && !valueNames.has(name)
    );
    const starts = [...constants.keys()].filter(
        index => index === 0 || constants[index].span.line - constants[index - 1].span.line > MAX_LINES_APART
    );
    const lens = (title: string, name: string): Command => ({ title, command: 'pes.sweep', arguments: [uri, name] });
    return starts.map((start, index) => {
        const block = constants.slice(start, starts[index + 1]);
        const [first] = block;
        return [
            first.span,
            block.length > MAX_NAMED
                ? [lens('Sweep a constant…', first.name)]
                : block.map(({ name }) => lens(`Sweep ${name}…`, name))
        ];
    });
}
