// The file system `browser:`. Its files lie in this extension's storage, which the editor keeps in IndexedDB.
// eslint-disable-next-line @typescript-eslint/no-require-imports -- The editor loads one file, as CommonJS.
const vscode = require('vscode');

const SCHEME = 'browser';
const { fs } = vscode.workspace;
const { Changed, Created, Deleted } = vscode.FileChangeType;

const exists = uri =>
    fs.stat(uri).then(
        () => true,
        () => false
    );

function fileSystemIn(storage) {
    const stored = uri => vscode.Uri.joinPath(storage, uri.path);
    const changes = new vscode.EventEmitter();
    const report = (type, uri) => changes.fire([{ type, uri }]);
    return {
        onDidChangeFile: changes.event,
        watch: () => new vscode.Disposable(() => {}),
        stat: uri => fs.stat(stored(uri)),
        readDirectory: uri => fs.readDirectory(stored(uri)),
        readFile: uri => fs.readFile(stored(uri)),
        async writeFile(uri, content) {
            const type = (await exists(stored(uri))) ? Changed : Created;
            await fs.writeFile(stored(uri), content);
            report(type, uri);
        },
        async createDirectory(uri) {
            await fs.createDirectory(stored(uri));
            report(Created, uri);
        },
        async delete(uri, { recursive }) {
            await fs.delete(stored(uri), { recursive });
            report(Deleted, uri);
        },
        async rename(from, to, { overwrite }) {
            await fs.rename(stored(from), stored(to), { overwrite });
            report(Deleted, from);
            report(Created, to);
        }
    };
}

/** Copies the examples that are missing, and never writes over a file. */
async function copyExamples(site, storage) {
    const download = async path => {
        const response = await fetch(vscode.Uri.joinPath(site, path).toString());
        if (!response.ok) {
            throw new Error(`${path} gave status ${response.status}`);
        }
        return response;
    };
    for (const path of await (await download('examples.json')).json()) {
        const target = vscode.Uri.joinPath(storage, 'examples', path);
        if (!(await exists(target))) {
            const content = await (await download(`examples/${path}`)).arrayBuffer();
            await fs.writeFile(target, new Uint8Array(content));
        }
    }
}

async function filesIn(folder) {
    const found = await Promise.all(
        (await fs.readDirectory(folder)).map(([name, type]) => {
            const uri = vscode.Uri.joinPath(folder, name);
            return type === vscode.FileType.Directory ? filesIn(uri) : [uri];
        })
    );
    return found.flat();
}

async function findFiles({ folder, includes, excludes }) {
    // `match` is the editor's only offer to match a glob.
    const matchesAny = (uri, globs) =>
        globs
            .flatMap(glob => [glob, `${glob}/**`])
            .some(glob => vscode.languages.match({ pattern: new vscode.RelativePattern(folder, glob) }, { uri }) > 0);
    return (await filesIn(folder)).filter(
        uri => (includes.length === 0 || matchesAny(uri, includes)) && !matchesAny(uri, excludes)
    );
}

async function findText({ pattern, isRegExp, isWordMatch, isCaseSensitive }, options, progress) {
    const source = isRegExp ? pattern : pattern.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    const sought = new RegExp(isWordMatch ? `\\b(?:${source})\\b` : source, isCaseSensitive ? 'g' : 'gi');
    for (const uri of await findFiles(options)) {
        new TextDecoder()
            .decode(await fs.readFile(uri))
            .split(/\r\n?|\n/)
            .forEach((text, line) => {
                for (const { 0: found, index } of text.matchAll(sought)) {
                    const rangeIn = row => new vscode.Range(row, index, row, index + found.length);
                    progress.report({ uri, ranges: rangeIn(line), preview: { text, matches: rangeIn(0) } });
                }
            });
    }
    return { limitHit: false };
}

exports.activate = async ({ extensionUri, globalStorageUri, subscriptions }) => {
    await copyExamples(vscode.Uri.joinPath(extensionUri, '..'), globalStorageUri).catch(
        error => void vscode.window.showErrorMessage(`The examples could not be fetched: ${error.message}`)
    );
    subscriptions.push(
        vscode.workspace.registerFileSystemProvider(SCHEME, fileSystemIn(globalStorageUri), { isCaseSensitive: true }),
        vscode.workspace.registerFileSearchProvider(SCHEME, {
            provideFileSearchResults: (_query, options) => findFiles(options)
        }),
        vscode.workspace.registerTextSearchProvider(SCHEME, { provideTextSearchResults: findText })
    );
};
