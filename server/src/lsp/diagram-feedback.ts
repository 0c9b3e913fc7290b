import type { TextDocumentProvider } from 'langium';
import { CompletionItemKind, DiagnosticSeverity, InsertTextFormat, type Diagnostic } from 'vscode-languageserver';
import { changeFor } from '../diagram/diagram.js';
import { withEdits } from '../diagram/plain-text.js';
import { refuse } from '../diagram/written.js';
import type { LineMap } from '../language/common/line-map.js';
import type { PesParser } from '../language/pes/syntax/parser.js';
import {
    CURSOR_WORD,
    textWrittenBy,
    type DiagramProblem,
    type DiagramProperty,
    type FeedbackRequests,
    type Findings,
    type Proposal,
    type TypedText
} from '../protocol/diagram-feedback.js';
import { rangesInText } from '../protocol/diagram-text.js';
import type { Diagram } from '../protocol/diagram.js';
import { fileNameIn, resolvePath } from '../protocol/paths.js';
import { isRunning, jobsOf, type FileState } from './checks/file-state.js';
import { Lenses } from './checks/lenses.js';
import { inlineVerdictsOf, onOneLine } from './checks/presentation.js';
import type { Client } from './client.js';
import { diagnosticsOf, problemDiagnostic } from './diagnostics.js';
import { diagramFormatOf, refused } from './diagrams.js';
import { proposalsAt } from './features/completion.js';
import { plainTextOf } from './features/snippets.js';
import { toOffset } from './positions.js';
import type { Documents } from './workspace/documents.js';
import { readDocument } from './workspace/readings/read-document.js';
import type { Reading } from './workspace/readings/reading.js';

/** The diagnostics that only repeat a verdict. */
const VERDICT_CODES = ['valid', 'invalid', 'unknown', 'statistical'];

/** Tells the drawing editor what a text editor would show as diagnostics, lenses and completions. */
export class DiagramFeedback {
    private readonly documents: Documents;
    private readonly lenses: Lenses;

    constructor(
        private readonly open: TextDocumentProvider,
        { Documents, Client }: { readonly Documents: Documents; readonly Client: Client },
        private readonly parser: PesParser
    ) {
        this.documents = Documents;
        this.lenses = new Lenses(Documents, Client);
    }

    async findings(uri: string): Promise<Findings | null> {
        const file = await this.documents.shown(uri);
        if (file?.version === undefined) {
            return null;
        }
        const { version, reading } = file;
        const problems = problemsAmong(
            diagnosticsOf(file).filter(found => found.uri === undefined),
            reading.lines
        );
        const properties = this.propertiesOf(file);
        const heading = this.lenses.rowsOf(file).find(([range]) => range === reading.heading);
        const queryFile = await this.queryFileOf(file);
        const beside = queryFile ? this.propertiesOf(queryFile).map(found => ({ ...found, range: undefined })) : [];
        return {
            version,
            problems,
            properties: [...properties, ...beside],
            actions: heading?.[1] ?? [],
            isChecking: [file, queryFile].some(state => state && jobsOf(state).some(isRunning))
        };
    }

    async tryText(typed: TypedText): Promise<FeedbackRequests['pes/tryText'][1]> {
        try {
            const { reading, diagram } = await this.readWith(typed);
            const text = textWrittenBy(typed.gesture, diagram);
            const diagnostics = reading.problems.map(found => problemDiagnostic(found, reading.lines));
            return { problems: text ? rangesInText(text, problemsAmong(diagnostics, reading.lines)) : [] };
        } catch (error) {
            return refused(error);
        }
    }

    async completeText(typed: TypedText): Promise<Proposal[]> {
        const tried = await this.readWith(typed).catch(refused);
        if ('refusal' in tried) {
            return [];
        }
        const { reading } = tried;
        return proposalsAt(reading, reading.lines.text.indexOf(CURSOR_WORD))
            .proposed.filter(({ kind, label }) => kind !== CompletionItemKind.Snippet && label !== CURSOR_WORD)
            .map(({ label, detail, insertText = label, insertTextFormat }) => ({
                label,
                detail,
                text: insertTextFormat === InsertTextFormat.Snippet ? plainTextOf(insertText) : insertText
            }));
    }

    /** Reads the file as it would be after the gesture. */
    private async readWith({ uri, gesture }: TypedText): Promise<{ reading: Reading; diagram: Diagram }> {
        const { inputs } = await this.documents.readingOf(uri);
        const document = this.open.get(uri) ?? refuse(`${fileNameIn(uri)} is not open.`);
        const { edits, diagram } = changeFor(document.getText(), diagramFormatOf(document), gesture);
        const text = withEdits(document.getText(), edits);
        const copy = { name: fileNameIn(uri), text, languageId: document.languageId };
        return { reading: readDocument(copy, inputs, this.parser), diagram };
    }

    private async queryFileOf({ uri, reading }: FileState): Promise<FileState | undefined> {
        const path = reading.format === 'pes' ? undefined : reading.partner;
        const partner = path && resolvePath(uri, path);
        const file = partner ? await this.documents.current(partner).catch(() => undefined) : undefined;
        return file?.reading.partner === fileNameIn(uri) ? file : undefined;
    }

    private propertiesOf(file: FileState): DiagramProperty[] {
        const { properties, lines, model } = file.reading;
        const rows = this.lenses.rowsOf(file);
        const verdicts = inlineVerdictsOf(file).map(({ position, ...verdict }) => ({
            offset: toOffset(lines, position),
            verdict
        }));
        return properties.map(({ name, range, query }) => {
            const span = model?.equations.find(equation => equation.name === name)?.span;
            const own = rows.filter(([place, commands]) => place === range || isSearchFor(name, commands));
            return {
                text: query === undefined ? name : onOneLine(query),
                range: { offset: range.offset, end: range.end },
                verdict: span && verdicts.find(({ offset }) => span.offset <= offset && offset <= span.end)?.verdict,
                actions: own.flatMap(([, commands]) => commands)
            };
        });
    }
}

/** The search for a tightest deadline may have a row of lenses to itself. */
function isSearchFor(name: string, commands: DiagramProperty['actions']): boolean {
    const isSearch = ({ command }: { command: string }): boolean => command.endsWith('Bound');
    const isCheck = ({ command }: { command: string }): boolean => ['pes.check', 'pes.cancel'].includes(command);
    return commands.find(isSearch)?.arguments?.[1] === name && !commands.some(isCheck);
}

function problemsAmong(diagnostics: readonly Diagnostic[], lines: LineMap): DiagramProblem[] {
    return diagnostics.flatMap(diagnostic => {
        const { range, message } = diagnostic;
        const severity = severityOf(diagnostic);
        return severity
            ? { offset: toOffset(lines, range.start), end: toOffset(lines, range.end), severity, message }
            : [];
    });
}

function severityOf({ code, severity }: Diagnostic): DiagramProblem['severity'] | undefined {
    if (VERDICT_CODES.includes(`${code}`)) {
        return undefined;
    }
    switch (severity) {
        case DiagnosticSeverity.Error:
            return 'error';
        case DiagnosticSeverity.Warning:
            return 'warning';
        default:
            return code === 'dead-transition' ? 'unused' : undefined;
    }
}
