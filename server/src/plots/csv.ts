import type { Layer, Plot } from './plot.js';

type Field = string | number | undefined;

/** One row for each point or bar (RFC 4180). */
export function toCsv({ x, layers }: Plot): string {
    const has = (kind: Layer['kind']): boolean => layers.some(layer => layer.kind === kind);
    const hasRuns = layers.some(layer => layer.kind === 'lines' && layer.lines.some(({ run }) => run !== undefined));
    const header = [
        'series',
        x.label,
        'value',
        ...(has('bars') ? ['from', 'to'] : []),
        ...(has('band') ? ['low', 'high'] : []),
        ...(hasRuns ? ['run'] : [])
    ];
    return [header, ...layers.flatMap(rowsOf)]
        .map(row => `${header.map((_, column) => writeField(row[column])).join(',')}\r\n`)
        .join('');
}

function rowsOf(layer: Layer): Field[][] {
    const { label } = layer;
    switch (layer.kind) {
        case 'lines':
            return layer.lines.flatMap(({ run, points }) => points.map(([x, y]) => [label, x, y, run]));
        case 'bars':
            return layer.bars.map(({ from, to, value }) => [
                label,
                Number(((from + to) / 2).toPrecision(15)),
                value,
                from,
                to
            ]);
        case 'band':
            return layer.points.map(({ x, value, low, high }) => [label, x, value, low, high]);
    }
}

function writeField(field: Field): string {
    if (typeof field !== 'string') {
        return String(field ?? '');
    }
    // A spreadsheet would run a text such as `-x + 1` as a formula. Some also start a new cell at a semicolon or a tab.
    const inert = field.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@])/g, "$1'");
    return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
