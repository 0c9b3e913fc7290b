import type { LangiumDocument } from 'langium';
import type { CodeLensProvider, InlayHintProvider } from 'langium/lsp';
import type { CodeLens, CodeLensParams, Command, InlayHint, InlayHintParams } from 'vscode-languageserver';
import type { Health } from '../../explain/health.js';
import type { CheckResult } from '../../jobs/job.js';
import { describeHealth, VERDICT_MARKS } from '../../jobs/wording.js';
import type { TextRange } from '../../language/problems.js';
import type { Analyses } from '../analyses.js';
import type { Client } from '../client.js';
import { toPosition, toRange } from '../positions.js';
import type { CheckService } from './check-service.js';
import type { Activity } from './file-state.js';
import { describeCheck, describeRunning, runName, verdictMessage } from './presentation.js';

/** Shows checks in the text: as lenses, and as a hint after an equation's name. */
export class Lenses implements CodeLensProvider, InlayHintProvider {
    constructor(private readonly analyses: Analyses, private readonly checks: CheckService, private readonly client: Client) { }

    provideCodeLens(document: LangiumDocument, { textDocument: { uri } }: CodeLensParams): CodeLens[] {
        const { draft, model, syntax: { lines, tokens } } = this.analyses.of(document);
        const file = this.checks.stateOf(uri);
        const place = (range: TextRange | undefined, commands: readonly Command[]): CodeLens[] => range ? commands.map(command => ({ range: toRange(lines, range), command })) : [];
        const forEquation = (name: string): Command[] => checkCommands(uri, name, file?.checks.get(name));
        const views = [command('Diagram', 'pes.showDiagram', uri), command('Simulate', 'pes.simulate', uri)];
        const sections: CodeLens[] = [
            ...draft.equations.flatMap(({ name, span }) => place(span, forEquation(name))),
            ...draft.equations.length > 0 ? place(tokens.find(token => token.kind === 'START'), forEquation(draft.equations[draft.start].name)) : [],
            ...place(tokens.find(token => token.kind === 'TRANSITIONS'), [...healthCommands(uri, file?.health), ...this.client.hasRunView ? views : []])
        ];
        // A file with errors keeps its lines of lenses, so that the text does not jump while it is typed.
        return model ? sections : sections.filter(lens => ['pes.check', 'pes.checkHealth'].includes(lens.command!.command)).map(({ range }) => ({ range, command: command('Fix the errors to check', '') }));
    }

    getInlayHints(document: LangiumDocument, { textDocument: { uri }, range }: InlayHintParams): InlayHint[] {
        const { model, syntax: { lines } } = this.analyses.of(document);
        return (model?.equations ?? []).filter(({ span }) => span.line > range.start.line && span.line <= range.end.line + 1).flatMap(equation => {
            const result = this.checks.stateOf(uri)?.checks.get(equation.name)?.result;
            return result ? [{ position: toPosition(lines, equation.span.end), label: VERDICT_MARKS[result.verdict], tooltip: verdictMessage(equation, result), paddingLeft: true }] : [];
        });
    }
}

/** An empty name makes a lens that is only a label. */
function command(title: string, name: string, ...args: string[]): Command {
    return { title, command: name, arguments: args };
}

function checkCommands(uri: string, name: string, activity: Activity<CheckResult> | undefined): Command[] {
    if (!activity) {
        return [command('▶ Check', 'pes.check', uri, name)];
    }
    const { abort, result } = activity;
    if (abort) {
        return [command(describeCheck(activity), ''), ...result ? [command('Looking for the run…', '')] : [], command('Cancel', 'pes.cancel', uri, name)];
    }
    return [
        command(describeCheck(activity), 'pes.check', uri, name),
        ...result?.run ? [command(`Show ${runName(result)}`, 'pes.showRun', uri, name)] : [],
        ...result?.caveat?.run ? [command('⚠ Show timelock', 'pes.showRun', uri, name, 'timelock')] : []
    ];
}

function healthCommands(uri: string, activity: Activity<Health> | undefined): Command[] {
    if (!activity?.result) {
        return activity ? [command(describeRunning(activity), ''), command('Cancel', 'pes.cancelHealth', uri)] : [command('▶ Model health', 'pes.checkHealth', uri)];
    }
    const { result } = activity;
    const [deadlock, timelock, deadTransitions] = describeHealth(result);
    const finding = (title: string, kind: 'deadlock' | 'timelock'): Command => result[kind].run ? command(`${title}: show run`, 'pes.showRun', uri, '', kind) : command(title, 'pes.checkHealth', uri);
    return [finding(deadlock, 'deadlock'), finding(timelock, 'timelock'), command(deadTransitions, 'pes.checkHealth', uri)];
}
