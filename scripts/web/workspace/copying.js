// Brings files into the database from elsewhere. Each comes once, so that it stays away if the user renames or deletes it.
// No file is ever written over. Each function gives the paths that it has made.
import * as vscode from 'vscode';
import { isFolder, parentOf } from './database.js';
import { filesIn } from './search.js';

const { fs } = vscode.workspace;

export const EXAMPLES = '/examples';

function isSame(one, other) {
    return one?.length === other.length && other.every((byte, index) => byte === one[index]);
}

/** Adds a file, or with no content a folder, and the folders above it. Adds nothing if something is in the way. */
export async function add(files, path, content) {
    if (await files.get(path)) {
        return [];
    }
    const made = await add(files, parentOf(path));
    const parent = await files.get(parentOf(path));
    if (!parent || !isFolder(parent)) {
        return [];
    }
    await files.put(path, content);
    return [...made, path];
}

/** The site's examples that this browser has never had. With `again`, all that are missing. */
export async function copyExamples(site, database, { again = false } = {}) {
    const download = async path => {
        const response = await fetch(vscode.Uri.joinPath(site, path).toString());
        if (!response.ok) {
            throw new Error(`${path} gave status ${response.status}`);
        }
        return response;
    };
    const made = [];
    for (const name of await (await download('examples.json')).json()) {
        const path = `${EXAMPLES}/${name}`;
        const source = `site:${path}`;
        const isWanted = async files => !(again ? await files.get(path) : await files.copiedFrom(source));
        if (await database.read(isWanted)) {
            const content = new Uint8Array(await (await download(path)).arrayBuffer());
            await database.write(async files => {
                // Another tab may have been quicker.
                if (await isWanted(files)) {
                    made.push(...(await add(files, path, content)));
                    files.noteCopy(source, true);
                }
            });
        }
    }
    return made;
}

/**
 * Up to version 0.2.0, the files lay in the extension's storage, where they also stay. A tab that still runs such a version
 * may change one later. Then it comes again, beside the file of that name.
 */
export async function copyOlderFiles(storage, database) {
    const made = [];
    const hasStorage = await fs.stat(storage).then(Boolean, () => false);
    for (const uri of hasStorage ? await filesIn(storage) : []) {
        const path = uri.path.slice(storage.path.length);
        const source = `storage:${path}`;
        const content = new Uint8Array(await fs.readFile(uri));
        await database.write(async files => {
            if (!isSame(await files.copiedFrom(source), content)) {
                made.push(...(await add(files, await freePathLike(files, path), content)));
                files.noteCopy(source, content);
            }
        });
    }
    return made;
}

async function freePathLike(files, path) {
    let candidate = path;
    for (let number = 2; await files.get(candidate); number++) {
        candidate = path.replace(/(\.[^./]*)?$/, extension => `-${number}${extension}`);
    }
    return candidate;
}
