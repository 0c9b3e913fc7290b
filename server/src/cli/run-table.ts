import { describeState, describeValue, summariseStep } from '../concrete/describe.js';
import { controlValueOf, timesOf } from '../concrete/run-states.js';
import type { Place, Run, RunState } from '../concrete/run.js';
import { tableOf } from '../concrete/strategy-table.js';
import type { Strategy } from '../concrete/strategy.js';
import { count } from '../jobs/wording.js';
import { wholeModelOf, type Model } from '../model/model.js';

/** With more variables than this, or in a network, there is no column for each: the steps say what changes. */
const MAX_COLUMNS = 12;
const MAX_STRATEGY_ROWS = 40;

export function describePlace({ file, line }: Place): string {
    return `${file === undefined ? '' : `${file}, `}line ${line}`;
}

/** A model may have thousands of variables, and most start at 0. */
function describeStart(model: Model, state: RunState): string {
    const all = describeState(model, state);
    const named = all.length > MAX_COLUMNS ? all.filter(value => !/ = (0|false)$/.test(value)) : all;
    const rest = `all ${named.length > 0 ? 'else ' : ''}0${all.some(value => value.endsWith(' = false')) ? ' or false' : ''}`;
    return (named.length < all.length ? [...named, rest] : named).join(', ');
}

export function runTable(checked: Model, run: Run): string {
    const { states, steps, end, sampled } = run;
    const model = sampled ? wholeModelOf(checked) : checked;
    const clocks = model.clocks.slice(1);
    const hasValueColumns = !model.network && model.controls.length + clocks.length <= MAX_COLUMNS;
    const valuesIn = (state: RunState): string[] => [
        ...model.controls.map((variable, number) => describeValue(variable, controlValueOf(model, state, number))),
        ...clocks.map(name => state.clocks[name])
    ];
    const startName = sampled?.omitted ? `after ${count(sampled.omitted.actions, 'action')}` : 'start';
    const start = hasValueColumns ? startName : `${startName}: ${describeStart(model, states[0])}`;
    const times = describeTimes(run);
    const rows = states.map((state, index) => {
        const isInLoop = end.kind === 'loop' && index > end.loopStart!;
        return [
            `${isInLoop ? '↻' : ' '} ${index}`,
            times[index],
            index === 0 ? start : summariseStep(model, steps[index - 1], states[index - 1], state),
            ...(hasValueColumns ? valuesIn(state) : [])
        ];
    });
    const valueNames = hasValueColumns ? [...model.controls.map(({ name }) => name), ...clocks] : [];
    const branches = end.unreachable ? [] : (end.branches ?? []);
    return [
        ...(sampled ? [`Random run ${sampled.number} of the seed ${sampled.seed}:`] : []),
        ...aligned([['  #', 'time', 'step', ...valueNames], ...rows]),
        `  ${end.message} (${describePlace(end)}, column ${end.column})`,
        ...(end.demands ?? []).map(({ demand, message }) => `    '${demand}' ${message}.`),
        ...branches.map(({ label }, index) => `    branch ${index}: ${label}`)
    ]
        .map(line => `  ${line}`)
        .join('\n');
}

export function strategyTable(model: Model, strategy: Strategy): string {
    const { caption, rows, note } = tableOf(model, strategy, MAX_STRATEGY_ROWS);
    const cells = rows.map(({ where, when, what }) => [`  ${where}`, when, what]);
    const table = rows.length > 0 ? aligned([['  in', 'when', 'do'], ...cells]) : [];
    return [caption, ...table, ...(note ? [`  ${note}`] : [])].map(line => `  ${line}`).join('\n');
}

/** Exact fractions, but decimals for a random run, whose delays are rounded. */
function describeTimes({ steps, sampled }: Run): string[] {
    const before = sampled?.omitted?.time ?? 0;
    return timesOf(steps).map(time =>
        sampled ? String(Number((before + time.valueOf()).toPrecision(7))) : time.toFraction()
    );
}

function aligned(table: readonly (readonly string[])[]): string[] {
    const widths = table[0].map((_, column) => table.reduce((most, row) => Math.max(most, row[column].length), 0));
    return table.map(row =>
        row
            .map((cell, column) => cell.padEnd(widths[column]))
            .join('  ')
            .trimEnd()
    );
}
