// Runs inside the extension host, of desktop VS Code or of code-server.
const assert = require('node:assert/strict');
const Mocha = require('mocha');
const vscode = require('vscode');

const { executeCommand } = vscode.commands;
const SOURCE =
    'CLOCKS: {x}\nCONTROL: {p}\nEQUATIONS: {\n  1: nu Soon = \\AF[<= 2](p == 1)\n}\nINVARIANT:\n  p == 0 -> x <= 2\nTRANSITIONS:\n  (p == 0)->(p = 1);\n';

async function until(probe) {
    for (;;) {
        const found = await probe();
        if (found) {
            return found;
        }
        await new Promise(done => setTimeout(done, 50));
    }
}

const diagnostic = (uri, code) => until(() => vscode.languages.getDiagnostics(uri).find(found => found.code === code));

async function untitled(content) {
    const document = await vscode.workspace.openTextDocument({ language: 'pes', content });
    await vscode.window.showTextDocument(document);
    await until(async () => (await executeCommand('vscode.executeCodeLensProvider', document.uri))?.length);
    return document;
}

const TESTS = {
    async 'checks an unsaved file from the command palette'() {
        const { uri } = await untitled(SOURCE);
        await executeCommand('pes.check');
        assert.equal((await diagnostic(uri, 'valid')).severity, vscode.DiagnosticSeverity.Hint);
    },
    async 'offers a fix that mends an error'() {
        const document = await untitled(SOURCE.replace('(p == 0)', '(p = 0)'));
        const { range } = await diagnostic(document.uri, 'assignment-in-test');
        const fixes = await executeCommand('vscode.executeCodeActionProvider', document.uri, range, 'quickfix');
        await vscode.workspace.applyEdit(fixes.find(fix => fix.edit).edit);
        assert.equal(document.getText(), SOURCE);
    },
    async 'hovers a clock'() {
        const { uri } = await untitled(SOURCE);
        const [hover] = await executeCommand('vscode.executeHoverProvider', uri, new vscode.Position(0, 9));
        assert.match(hover.contents[0].value, /Largest constant: 2/);
    },
    async 'reads each encoding as the command line does'() {
        const text = `// Größe\n${SOURCE.replaceAll(' == ', '\u00A0== ')}`;
        const variants = {
            latin: Buffer.from(text, 'latin1'),
            wide: Buffer.from(`\uFEFF${text}`, 'utf16le'),
            marked: Buffer.from(`\uFEFF${text.replaceAll('\n', '\r')}`)
        };
        for (const [name, bytes] of Object.entries(variants)) {
            const uri = vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, `${name}.pes`);
            await vscode.workspace.fs.writeFile(uri, bytes);
            assert.equal(
                (await vscode.window.showTextDocument(uri)).document.getText().replaceAll('\r\n', '\n'),
                text,
                name
            );
            await executeCommand('pes.check', uri);
            await diagnostic(uri, 'valid');
        }
    }
};

exports.run = () =>
    new Promise((resolve, reject) => {
        const mocha = new Mocha({ timeout: 90_000, color: false });
        Object.entries(TESTS).forEach(([title, body]) => mocha.suite.addTest(new Mocha.Test(title, body)));
        const faults = [];
        mocha
            .run(() => (faults.length === 0 ? resolve() : reject(new Error(faults.join('\n')))))
            .on('fail', (test, error) => faults.push(`${test.title}: ${error.message}`));
    });
