// The file system `browser:`. Each change is reported to the editor of every tab, which then shows the new text.
// An editor that has unsaved edits finds the file newer than its own when it saves, and asks the user what to do.
import * as vscode from 'vscode';
import { isFolder, parentOf } from './database.js';

export const SCHEME = 'browser';

const { Changed, Created, Deleted } = vscode.FileChangeType;
const { FileExists, FileIsADirectory, FileNotADirectory, FileNotFound, NoPermissions } = vscode.FileSystemError;

const pathOf = uri => uri.path.replace(/\/+$/, '') || '/';
const uriOf = path => vscode.Uri.from({ scheme: SCHEME, path });
const typeOf = entry => (isFolder(entry) ? vscode.FileType.Directory : vscode.FileType.File);

/**
 * The editor saves over a newer file without asking if its size is the same, as it is after changing a 5 to a 7.
 * So each version of a file adds its own fraction of a byte.
 */
function sizeOf({ content, mtime }) {
    return content ? content.byteLength + (mtime % 2 ** 24) / 2 ** 25 : 0;
}

async function existing(files, path) {
    const entry = await files.get(path);
    if (!entry) {
        throw FileNotFound(uriOf(path));
    }
    return entry;
}

async function requireFolder(files, path) {
    if (!isFolder(await existing(files, path))) {
        throw FileNotADirectory(uriOf(path));
    }
}

export class BrowserFileSystem {
    changes = new vscode.EventEmitter();
    onDidChangeFile = this.changes.event;
    otherTabs = new BroadcastChannel('pes-file-changes');
    /** By path, the time that the editor of this tab was last told. */
    toldTimes = new Map();

    constructor(database) {
        this.database = database;
        this.otherTabs.onmessage = ({ data }) => this.reportHere(data);
    }

    watch() {
        return new vscode.Disposable(() => {});
    }

    async stat(uri) {
        const entry = await this.database.read(files => existing(files, pathOf(uri)));
        this.toldTimes.set(pathOf(uri), entry.mtime);
        return { type: typeOf(entry), ctime: 0, mtime: entry.mtime, size: sizeOf(entry) };
    }

    readDirectory(uri) {
        const folder = pathOf(uri);
        return this.database.read(async files => {
            await requireFolder(files, folder);
            const children = (await files.pathsBelow(folder)).filter(path => parentOf(path) === folder);
            return Promise.all(children.map(async path => [path.split('/').at(-1), typeOf(await files.get(path))]));
        });
    }

    async readFile(uri) {
        const entry = await this.database.read(files => existing(files, pathOf(uri)));
        if (isFolder(entry)) {
            throw FileIsADirectory(uri);
        }
        return entry.content;
    }

    async writeFile(uri, content) {
        const path = pathOf(uri);
        const toldTime = this.toldTimes.get(path);
        const { old, mtime } = await this.database.write(async files => {
            await requireFolder(files, parentOf(path));
            const old = await files.get(path);
            if (old && isFolder(old)) {
                throw FileIsADirectory(uri);
            }
            // The editor asks for the time just before it writes, but another tab may write in between.
            if (old && toldTime !== undefined && old.mtime !== toldTime) {
                throw new Error('Another tab has just changed this file.');
            }
            // The content may be a view of a larger buffer, all of which would be stored.
            return { old, mtime: await files.put(path, new Uint8Array(content)) };
        });
        this.toldTimes.set(path, mtime);
        this.report([{ type: old ? Changed : Created, path }]);
    }

    async createDirectory(uri) {
        const path = pathOf(uri);
        await this.database.write(async files => {
            await requireFolder(files, parentOf(path));
            if (await files.get(path)) {
                throw FileExists(uri);
            }
            await files.put(path);
        });
        this.report([{ type: Created, path }]);
    }

    async delete(uri, { recursive }) {
        const path = pathOf(uri);
        await this.database.write(async files => {
            await existing(files, path);
            if (!recursive && (await files.pathsBelow(path)).length > 0) {
                throw NoPermissions('The folder is not empty.');
            }
            await files.remove(path);
        });
        this.report([{ type: Deleted, path }]);
    }

    async rename(fromUri, toUri, { overwrite }) {
        const [from, to] = [pathOf(fromUri), pathOf(toUri)];
        if (`${to}/`.startsWith(`${from}/`) || from.startsWith(`${to}/`)) {
            throw NoPermissions('A folder cannot be moved into itself, or be replaced by what it holds.');
        }
        const created = await this.database.write(async files => {
            await existing(files, from);
            await requireFolder(files, parentOf(to));
            if (!overwrite && (await files.get(to))) {
                throw FileExists(toUri);
            }
            await files.remove(to);
            const targets = [];
            for (const path of [from, ...(await files.pathsBelow(from))]) {
                const target = to + path.slice(from.length);
                await files.put(target, (await files.get(path)).content);
                targets.push(target);
            }
            await files.remove(from);
            return targets;
        });
        this.report([{ type: Deleted, path: from }, ...created.map(path => ({ type: Created, path }))]);
    }

    /** Tells the editors of all tabs. */
    report(changes) {
        this.reportHere(changes);
        this.otherTabs.postMessage(changes);
    }

    reportHere(changes) {
        this.changes.fire(changes.map(({ type, path }) => ({ type, uri: uriOf(path) })));
    }

    dispose() {
        this.otherTabs.close();
    }
}
