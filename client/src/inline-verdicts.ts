import * as vscode from 'vscode';
import type { InlineVerdict, Notifications } from '../../server/src/protocol/messages.js';
import type { Server } from './server.js';

type Verdicts = Notifications['pes/inlineVerdicts'];

const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);

function outlined(id: string, line: 'solid' | 'dashed' | 'dotted'): vscode.ThemableDecorationAttachmentRenderOptions {
    return { color: color(id), border: `1px ${line}`, borderColor: color(id) };
}

/** They differ in shape too, for those who cannot tell red from green: outlined, filled, dashed or dotted. */
const LOOKS: Readonly<Record<InlineVerdict['kind'], vscode.ThemableDecorationAttachmentRenderOptions>> = {
    valid: outlined('pes.validForeground', 'solid'),
    invalid: {
        color: color('pes.invalidForeground'),
        backgroundColor: color('pes.invalidBackground'),
        fontWeight: 'bold'
    },
    value: outlined('textLink.foreground', 'solid'),
    estimate: outlined('textLink.foreground', 'dotted'),
    unknown: outlined('pes.undecidedForeground', 'dashed'),
    error: { ...outlined('pes.undecidedForeground', 'solid'), fontWeight: 'bold' }
};

/** Draws each verdict in its line. Inlay hints would do that, but all in one grey. */
export class InlineVerdicts implements vscode.Disposable {
    private readonly decoration = vscode.window.createTextEditorDecorationType({
        rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed
    });
    private readonly byFile = new Map<string, Verdicts>();
    private readonly disposables: vscode.Disposable[];

    constructor(server: Server) {
        this.disposables = [
            this.decoration,
            server.on('pes/inlineVerdicts', verdicts => {
                const { uri } = verdicts;
                if (verdicts.verdicts.length > 0) {
                    this.byFile.set(uri, verdicts);
                } else {
                    this.byFile.delete(uri);
                }
                this.draw();
            }),
            server.onStopped(() => {
                this.byFile.clear();
                this.draw();
            }),
            vscode.window.onDidChangeVisibleTextEditors(() => this.draw())
        ];
    }

    dispose(): void {
        this.disposables.forEach(disposable => disposable.dispose());
    }

    private draw(): void {
        for (const editor of vscode.window.visibleTextEditors) {
            const known = this.byFile.get(editor.document.uri.toString());
            // Verdicts for an older text are skipped: new ones are on their way, and the editor moves the drawn ones meanwhile.
            if (!known || known.version === editor.document.version) {
                editor.setDecorations(this.decoration, known?.verdicts.map(toDecoration) ?? []);
            }
        }
    }
}

function toDecoration({ position: { line, character }, label, kind }: InlineVerdict): vscode.DecorationOptions {
    const contentText = ` ${label} `.replaceAll(' ', '\u00A0');
    return {
        range: new vscode.Range(line, character, line, character),
        renderOptions: { after: { ...LOOKS[kind], contentText, margin: '0 0.5ch' } }
    };
}
