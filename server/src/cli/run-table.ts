import Fraction from 'fraction.js';
import { describeState, describeValue } from '../explain/describe.js';
import type { Run } from '../explain/run.js';
import type { Model } from '../model/model.js';

/** With more variables than this, a row lists changes instead of having a column for each. */
const MAX_COLUMNS = 12;

export function runTable(model: Model, { states, steps, end }: Run): string {
    const clocks = model.clocks.slice(1);
    const isWide = model.controls.length + clocks.length > MAX_COLUMNS;
    let time = new Fraction(0);
    const rows = states.map((state, index) => {
        const step = steps[index - 1];
        time = step?.kind === 'delay' ? time.add(step.duration) : time;
        const action = !step ? 'start' : step.kind === 'delay' ? `wait ${step.duration}` : `${step.kind === 'update' ? 'update, ' : ''}line ${step.line}`;
        const values = isWide
            ? [step?.kind === 'delay' ? '' : describeState(model, state, states[index - 1]).join(', ')]
            : [...model.controls.map(variable => describeValue(variable, state.control[variable.name])), ...clocks.map(name => state.clocks[name])];
        return [`${end.kind === 'loop' && index > end.loopStart! ? '↻' : ' '} ${index}`, time.toFraction(), action, ...values];
    });
    const table = [['  #', 'time', 'step', ...isWide ? ['changes'] : [...model.controls.map(variable => variable.name), ...clocks]], ...rows];
    const widths = table[0].map((_, column) => table.reduce((most, row) => Math.max(most, row[column].length), 0));
    return [
        ...table.map(row => row.map((cell, column) => cell.padEnd(widths[column])).join('  ').trimEnd()),
        `  ${end.message} (line ${end.line}, column ${end.column})`,
        ...end.branches?.map(({ label }, index) => `    branch ${index}: ${label}`) ?? []
    ].map(line => `  ${line}`).join('\n');
}
