import { describeState, describeValue, summariseStep } from '../concrete/describe.js';
import { controlValueOf, timesOf } from '../concrete/run-states.js';
import type { Place, Run, RunState } from '../concrete/run.js';
import type { Model } from '../model/model.js';

/** With more variables than this, or in a network, there is no column for each: the steps say what changes. */
const MAX_COLUMNS = 12;

export function describePlace({ file, line }: Place): string {
    return `${file === undefined ? '' : `${file}, `}line ${line}`;
}

/** A model may have thousands of variables, and most start at 0. */
function describeStart(model: Model, state: RunState): string {
    const all = describeState(model, state);
    const named = all.length > MAX_COLUMNS ? all.filter(value => !value.endsWith(' = 0')) : all;
    return `start: ${[...named, ...(named.length < all.length ? [`all ${named.length > 0 ? 'else ' : ''}0`] : [])].join(', ')}`;
}

export function runTable(model: Model, { states, steps, end }: Run): string {
    const clocks = model.clocks.slice(1);
    const isWide = model.network !== undefined || model.controls.length + clocks.length > MAX_COLUMNS;
    const times = timesOf(steps);
    const rows = states.map((state, index) => {
        const step = steps[index - 1];
        const values = [
            ...model.controls.map((variable, number) => describeValue(variable, controlValueOf(model, state, number))),
            ...clocks.map(name => state.clocks[name])
        ];
        return [
            `${end.kind === 'loop' && index > end.loopStart! ? '↻' : ' '} ${index}`,
            times[index].toFraction(),
            step
                ? summariseStep(model, step, states[index - 1], state)
                : isWide
                  ? describeStart(model, state)
                  : 'start',
            ...(isWide ? [] : values)
        ];
    });
    const table = [
        ['  #', 'time', 'step', ...(isWide ? [] : [...model.controls.map(variable => variable.name), ...clocks])],
        ...rows
    ];
    const widths = table[0].map((_, column) => table.reduce((most, row) => Math.max(most, row[column].length), 0));
    return [
        ...table.map(row =>
            row
                .map((cell, column) => cell.padEnd(widths[column]))
                .join('  ')
                .trimEnd()
        ),
        `  ${end.message} (${describePlace(end)}, column ${end.column})`,
        ...(end.unreachable ? [] : (end.branches ?? [])).map(({ label }, index) => `    branch ${index}: ${label}`)
    ]
        .map(line => `  ${line}`)
        .join('\n');
}
