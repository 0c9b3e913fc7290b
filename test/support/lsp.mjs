import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import rpc from 'vscode-languageserver/node.js';

const upTo = last => Array.from({ length: last }, (_, index) => index + 1);

/** What a modern editor says that it can do. */
const RICH = {
    window: { workDoneProgress: true, showDocument: { support: true } },
    workspace: {
        applyEdit: true,
        configuration: true,
        codeLens: { refreshSupport: true },
        inlayHint: { refreshSupport: true }
    },
    textDocument: {
        codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
        completion: { completionItem: { snippetSupport: true }, completionItemKind: { valueSet: upTo(25) } },
        definition: { linkSupport: true },
        documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: upTo(26) } },
        hover: { contentFormat: ['markdown', 'plaintext'] },
        rename: { prepareSupport: true }
    }
};

const LANGUAGES = { xml: 'xml', xta: 'uppaal', q: 'uppaal', tck: 'tchecker' };

/** An editor's end of a conversation with the real `pes lsp`. */
export class LspClient extends EventEmitter {
    diagnostics = new Map();
    published = [];
    messages = [];
    notifications = [];
    requests = [];
    progress = [];
    versions = new Map();

    /** With `refuses`, each request of the server gets an error. `files` is a virtual workspace: texts or bytes by URI. */
    static async start({
        settings = {},
        runView = true,
        isProbed = false,
        capabilities = RICH,
        refuses = false,
        files,
        sweeps,
        plots
    } = {}) {
        const client = new LspClient();
        client.settings = { recheck: 'off', certify: false, ...settings };
        client.files = files;
        client.process = fork('out/pes.cjs', ['lsp', '--stdio'], {
            silent: true,
            execArgv: isProbed ? ['--expose-gc', '--require', './test/support/probe.cjs'] : []
        });
        client.exited = new Promise(resolve => client.process.on('exit', resolve));
        client.stderr = '';
        client.process.stderr.on('data', chunk => {
            client.stderr += chunk;
        });
        const connection = (client.connection = rpc.createMessageConnection(
            new rpc.StreamMessageReader(client.process.stdout),
            new rpc.StreamMessageWriter(client.process.stdin)
        ));
        connection.onRequest((method, params) => {
            client.requests.push({ method, params });
            client.emit('message');
            if (refuses) {
                return new rpc.ResponseError(rpc.ErrorCodes.MethodNotFound, `Unhandled method ${method}`);
            }
            if (method === 'pes/readFile') {
                const bytes = files.has(params.uri) && Buffer.from(files.get(params.uri));
                return bytes ? { size: bytes.length, bytes: bytes.toString('latin1') } : null;
            }
            if (method === 'workspace/applyEdit') {
                return { applied: true };
            }
            return method === 'workspace/configuration' ? params.items.map(() => client.settings) : null;
        });
        connection.onNotification((method, params) => {
            if (method === 'textDocument/publishDiagnostics') {
                client.diagnostics.set(params.uri, params);
                client.published.push(params);
            } else if (method === 'window/showMessage') {
                client.messages.push(params.message);
            } else {
                client.notifications.push({ method, params });
            }
            client.emit('message');
        });
        connection.onUnhandledProgress(({ value }) => client.progress.push(value));
        connection.listen();
        const initializationOptions = { runView, sweeps, plots, readsFiles: files !== undefined };
        client.capabilities = (
            await connection.sendRequest('initialize', {
                processId: process.pid,
                rootUri: null,
                capabilities,
                initializationOptions
            })
        ).capabilities;
        await connection.sendNotification('initialized', {});
        return client;
    }

    async stop() {
        if (this.process.exitCode === null && this.process.signalCode === null) {
            await this.connection.sendRequest('shutdown');
            await this.connection.sendNotification('exit');
        }
        await this.exited;
        this.connection.dispose();
    }

    /** Talks to probe.cjs in a server that was started with `isProbed`. */
    async probe(order = 'weigh') {
        this.process.send(order);
        return (await once(this.process, 'message'))[0];
    }

    /** Sends the text without waiting for the server. */
    write(uri, text) {
        const version = (this.versions.get(uri) ?? 0) + 1;
        this.versions.set(uri, version);
        const languageId = LANGUAGES[uri.split('.').at(-1)] ?? 'pes';
        void (version === 1
            ? this.connection.sendNotification('textDocument/didOpen', {
                  textDocument: { uri, languageId, version, text }
              })
            : this.connection.sendNotification('textDocument/didChange', {
                  textDocument: { uri, version },
                  contentChanges: [{ text }]
              }));
        return version;
    }

    /** Opens or changes a document, and gives its diagnostics. */
    async set(uri, text) {
        const version = this.write(uri, text);
        await this.until(() => this.diagnostics.get(uri)?.version === version);
        return this.diagnostics.get(uri).diagnostics;
    }

    close(uri) {
        this.versions.delete(uri);
        return this.connection.sendNotification('textDocument/didClose', { textDocument: { uri } });
    }

    ask(method, uri, params = {}) {
        return this.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...params });
    }

    execute(command, ...args) {
        return this.connection.sendRequest('workspace/executeCommand', { command, arguments: args });
    }

    request(method, params) {
        return this.connection.sendRequest(method, params);
    }

    /** Changes a file of the virtual workspace, or deletes it, and reports that. */
    store(uri, text) {
        void (text === undefined ? this.files.delete(uri) : this.files.set(uri, text));
        return this.connection.sendNotification('workspace/didChangeWatchedFiles', {
            changes: [{ uri, type: text === undefined ? 3 : 2 }]
        });
    }

    /** The parameters of each notification of one kind so far. */
    heard(method) {
        return this.notifications.filter(notification => notification.method === method).map(({ params }) => params);
    }

    async lenses(uri) {
        return (await this.ask('codeLens', uri)).map(({ range, command }) => ({
            line: range.start.line + 1,
            ...command
        }));
    }

    verdicts(uri) {
        return (this.diagnostics.get(uri)?.diagnostics ?? []).filter(({ code }) =>
            ['valid', 'invalid', 'unknown'].includes(code)
        );
    }

    verdict(uri) {
        return this.until(() => this.verdicts(uri)[0]);
    }

    /** Tries again after each message from the server. */
    async until(probe) {
        for (;;) {
            const message = new Promise(resolve => this.once('message', resolve));
            const found = await probe();
            if (found) {
                this.removeAllListeners('message');
                return found;
            }
            await message;
        }
    }
}
