import type { LangiumDocument } from 'langium';
import type { CodeLensProvider, InlayHintProvider } from 'langium/lsp';
import type { CodeLens, CodeLensParams, Command, InlayHint, InlayHintParams } from 'vscode-languageserver';
import type { CheckResult } from '../../jobs/job.js';
import { describeBound, describeHealth } from '../../jobs/wording.js';
import type { TextRange } from '../../language/common/problems.js';
import { findDeadline } from '../../measures/deadline.js';
import { obstacleTo, type Equation } from '../../model/model.js';
import { describeSampleRun } from '../../statistics/wording.js';
import type { Client } from '../client.js';
import type { Documents } from '../workspace/documents.js';
import { resolvePath } from '../../protocol/paths.js';
import { toRange, toTextEdits } from '../positions.js';
import { fixCommand } from '../quick-fixes.js';
import type { Reading } from '../workspace/readings/reading.js';
import { sweepRows } from '../sweep/sweep-lenses.js';
import { certifyCommands } from './certified.js';
import type { FileState } from './file-state.js';
import { boundRunName, describeCheck, describeRunning, evidenceOf, inlineVerdictsOf, runName } from './presentation.js';
import { boundFix } from './result-fixes.js';
import { nameOfSample, sampleRunsOf } from './sample-runs.js';

type Row = readonly [TextRange | undefined, readonly Command[]];

const LINES_IN_SIGHT = 30;

/** Shows checks in the text: as lenses, and as hints in the line. */
export class Lenses implements CodeLensProvider, InlayHintProvider {
    constructor(
        private readonly documents: Documents,
        private readonly client: Client
    ) {}

    async provideCodeLens(_: LangiumDocument, { textDocument: { uri } }: CodeLensParams): Promise<CodeLens[]> {
        const file = await this.documents.shown(uri);
        return (file ? this.rowsOf(file) : []).flatMap(([range, commands]) =>
            range ? commands.map(command => ({ range: toRange(file!.reading.lines, range), command })) : []
        );
    }

    async getInlayHints(_: LangiumDocument, { textDocument: { uri }, range }: InlayHintParams): Promise<InlayHint[]> {
        const file = await this.documents.shown(uri);
        const padding = { paddingLeft: true, paddingRight: file?.reading.format !== 'pes' };
        return (file ? inlineVerdictsOf(file) : [])
            .filter(({ position: { line } }) => line >= range.start.line && line <= range.end.line)
            .map(({ position, label, tooltip }) => ({ position, label, tooltip, ...padding }));
    }

    rowsOf(file: FileState): Row[] {
        const {
            reading,
            reading: { model, heading }
        } = file;
        const places = propertyPlaces(reading);
        if (!model) {
            // A file with errors keeps its lines of lenses, so that the text does not jump while it is typed.
            return [...places.map(({ range }) => range), heading].map(range => [
                range,
                [command('Fix the errors to check', '')]
            ]);
        }
        const indices = new Map(model.equations.map(({ name }, index) => [name, index]));
        const otherRows: Row[] = [
            [heading, this.modelCommands(file)],
            ...(this.client.hasSweeps ? sweepRows(file, model) : [])
        ];
        const ranges = [...places.map(({ range }) => range), ...otherRows.map(([range]) => range)];
        const takenLines = new Set(ranges.map(range => range && reading.lines.lineAt(range.offset)));
        const propertyRows = places.flatMap(({ name, range }): Row[] => {
            const index = indices.get(name);
            return index === undefined || obstacleTo(model, index)
                ? [[range, [command(whyUnchecked(reading, name), '')]]]
                : this.equationRows(file, index, range, takenLines);
        });
        return [...propertyRows, ...otherRows];
    }

    /**
     * An editor cuts a long row of lenses off, so the search for a deadline gets a row of its own, under the equation.
     * Where that place has other lenses, it goes first in the equation's row.
     */
    private equationRows(
        file: FileState,
        index: number,
        range: TextRange | undefined,
        takenLines: ReadonlySet<number | undefined>
    ): Row[] {
        const { model, lines } = file.reading;
        const equation = model!.equations[index];
        const check = [
            ...checkCommands(file, equation, this.client.hasPlots),
            ...certifyCommands(file, equation.name, this.client.hasRunView)
        ];
        const bound = this.boundCommands(file, index);
        if (!range || !file.bounds.has(equation.name)) {
            return [[range, [...check, ...bound]]];
        }
        const isAtEquation = lines.lineAt(range.offset) === equation.span.line;
        const nextLine = lines.lineAt(isAtEquation ? equation.body.span.end : range.end) + 1;
        const offset = lines.startOf(nextLine);
        if (takenLines.has(nextLine) || lines.lineAt(offset) !== nextLine) {
            return [[range, [...bound, ...check]]];
        }
        return [
            [range, check],
            [{ offset, end: offset }, bound]
        ];
    }

    private boundCommands(file: FileState, index: number): Command[] {
        const {
            uri,
            reading: { model, lines }
        } = file;
        const { name } = model!.equations[index];
        const jobState = file.bounds.get(name);
        if (!jobState) {
            return typeof findDeadline(model!, index) === 'string'
                ? []
                : [command('Tightest deadline', 'pes.findBound', uri, name)];
        }
        const { result } = jobState;
        if (!result) {
            return [
                command(describeRunning(jobState, 'Tightening'), ''),
                command('Cancel', 'pes.cancelBound', uri, name)
            ];
        }
        const fix = this.client.capabilities.workspace?.applyEdit ? boundFix(file, index) : undefined;
        return [
            command(describeBound(result), 'pes.findBound', uri, name),
            ...(fix ? [fixCommand('Write it in', file, toTextEdits(lines, fix.edits))] : []),
            ...(result.run ? [command(`Show ${boundRunName(result)}`, 'pes.showRun', uri, name, 'bound')] : [])
        ];
    }

    private modelCommands(file: FileState): Command[] {
        const {
            uri,
            reading: { format, properties, partner, lines }
        } = file;
        const ifOwnClient = (...commands: Command[]): Command[] => (this.client.hasRunView ? commands : []);
        // Health and the simulator need exact runs.
        const isExact = !file.reading.model?.obstacle;
        const health = isExact ? healthCommands(file) : [];
        const simulate = isExact ? [command('Simulate', 'pes.simulate', uri)] : [];
        const views = ifOwnClient(command('Diagram', 'pes.showDiagram', uri), ...simulate);
        if (format === 'pes') {
            return [...health, ...views];
        }
        const opens = this.client.capabilities.window?.showDocument?.support ? 'pes.open' : '';
        const partnerTitle = `${format === 'queries' ? 'Model' : 'Queries'}: ${partner}`;
        const firstQuery = lines.lineAt(properties.at(0)?.range.offset ?? 0);
        return [
            ...(properties.length > 1
                ? [command(`▶ Check all ${properties.length} queries`, 'pes.checkAll', uri)]
                : []),
            ...(opens && firstQuery > LINES_IN_SIGHT ? [command('Go to queries', opens, uri, `${firstQuery}`)] : []),
            ...(partner === undefined ? [] : [command(partnerTitle, opens, resolvePath(uri, partner)!)]),
            ...(format === 'queries' ? [] : health),
            ...views,
            ...ifOwnClient(command('Type a query…', 'pes.checkQuery', uri))
        ];
    }
}

/** START has the lenses of its equation. */
function propertyPlaces({ properties, analysis }: Reading): { name: string; range: TextRange | undefined }[] {
    const start = analysis?.draft.equations[analysis.draft.start];
    const keyword = analysis?.syntax.tokens.find(({ kind }) => kind === 'START');
    return [...properties, ...(start ? [{ name: start.name, range: keyword }] : [])];
}

function whyUnchecked({ properties }: Reading, name: string): string {
    const isRefused = properties.find(property => property.name === name)?.error?.code === 'unsupported';
    return isRefused ? 'This query is not supported' : 'Fix this query to check it';
}

/** An empty name makes a lens that is only a label. */
function command(title: string, name: string, ...args: string[]): Command {
    return { title, command: name, arguments: args };
}

function checkCommands({ uri, checks }: FileState, equation: Equation, hasPlots: boolean): Command[] {
    const { name } = equation;
    const jobState = checks.get(name);
    if (!jobState) {
        return [command('▶ Check', 'pes.check', uri, name)];
    }
    const { abort, result } = jobState;
    const title = describeCheck(jobState, equation);
    const plot =
        hasPlots && equation.statistical && !result?.fault ? [command('Show plot', 'pes.showPlot', uri, name)] : [];
    if (abort && equation.statistical) {
        // The text changes its length as the estimate narrows, so what can be clicked goes before it.
        return [command('Cancel', 'pes.cancel', uri, name), ...plot, command(title, '')];
    }
    if (abort) {
        const labels = [title, ...(result ? ['Looking for the run…'] : [])];
        return [...labels.map(label => command(label, '')), command('Cancel', 'pes.cancel', uri, name)];
    }
    const samples = hasPlots ? [] : sampleRunsOf(result?.statistics);
    return [
        command(title, 'pes.check', uri, name),
        ...plot,
        ...samples.map(sample =>
            command(
                `Show ${describeSampleRun(sample, result!.statistics!)}`,
                'pes.showRun',
                uri,
                name,
                nameOfSample(sample)
            )
        ),
        ...(result && (samples.length === 0 || evidenceOf(result)) ? runCommands(uri, name, result) : []),
        ...(result?.caveat?.run ? [command('⚠ Show timelock', 'pes.showRun', uri, name, 'timelock')] : [])
    ];
}

function runCommands(uri: string, name: string, result: CheckResult): Command[] {
    const { values, run } = result;
    if (result.strategy) {
        return [command(run ? 'Play the controller' : 'Show strategy', 'pes.showRun', uri, name)];
    }
    if (!values) {
        return run ? [command(`Show ${runName(result)}`, 'pes.showRun', uri, name)] : [];
    }
    const titleFor = (expression: string): string => (values.length > 1 ? `Show run for ${expression}` : 'Show run');
    return values.flatMap((value, index) =>
        value.run ? [command(titleFor(value.expression), 'pes.showRun', uri, name, `${index}`)] : []
    );
}

function healthCommands({ uri, health }: FileState): Command[] {
    if (!health) {
        return [command('▶ Model health', 'pes.checkHealth', uri)];
    }
    const { result } = health;
    if (!result) {
        return [command(describeRunning(health), ''), command('Cancel', 'pes.cancelHealth', uri)];
    }
    const [deadlock, timelock, deadTransitions] = describeHealth(result);
    const finding = (title: string, kind: 'deadlock' | 'timelock'): Command =>
        result[kind].run
            ? command(`${title}: show run`, 'pes.showRun', uri, '', kind)
            : command(title, 'pes.checkHealth', uri);
    return [
        finding(deadlock, 'deadlock'),
        finding(timelock, 'timelock'),
        command(deadTransitions, 'pes.checkHealth', uri)
    ];
}
