// The browser's database, which all tabs of the site share. Nothing of it is cached, so no tab has an outdated view.
// The editor's own storage would not do: each tab lists it once, and does not learn when another has written a file.

const NAME = 'pes-files';

/** By path: `{ mtime, content }` for a file, and `{ mtime }` for a folder. */
const ENTRIES = 'entries';
/** What has been copied in from elsewhere, by its source. */
const COPIED = 'copied';

function resultOf(request) {
    return new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
    });
}

export function parentOf(path) {
    return path.slice(0, path.lastIndexOf('/')) || '/';
}

export function isFolder(entry) {
    return entry.content === undefined;
}

class Transaction {
    constructor(transaction) {
        this.entries = transaction.objectStore(ENTRIES);
        this.copied = transaction.objectStore(COPIED);
    }

    async get(path) {
        return path === '/' ? { mtime: 0 } : resultOf(this.entries.get(path));
    }

    /** The paths of all that lies in a folder, at any depth. */
    pathsBelow(folder) {
        const stem = folder === '/' ? '' : folder;
        // The digit 0 is the character after the slash.
        return resultOf(this.entries.getAllKeys(IDBKeyRange.bound(`${stem}/`, `${stem}0`, true, true)));
    }

    /** Stores a file, or with no content a folder, and gives its new time. That time always grows. */
    async put(path, content) {
        const old = await this.get(path);
        const mtime = Math.max(Date.now(), (old?.mtime ?? 0) + 1);
        this.entries.put({ mtime, content }, path);
        return mtime;
    }

    async remove(path) {
        for (const removed of [path, ...(await this.pathsBelow(path))]) {
            this.entries.delete(removed);
        }
    }

    copiedFrom(source) {
        return resultOf(this.copied.get(source));
    }

    noteCopy(source, note) {
        this.copied.put(note, source);
    }
}

export class Database {
    static async open() {
        const request = indexedDB.open(NAME, 1);
        request.onupgradeneeded = () => [ENTRIES, COPIED].forEach(name => request.result.createObjectStore(name));
        return new Database(await resultOf(request));
    }

    constructor(connection) {
        this.connection = connection;
    }

    read(work) {
        return work(new Transaction(this.connection.transaction([ENTRIES, COPIED], 'readonly')));
    }

    /** Stores all of the work or none of it, and no other tab comes between. The work may wait for nothing else. */
    async write(work) {
        const transaction = this.connection.transaction([ENTRIES, COPIED], 'readwrite');
        const stored = new Promise((resolve, reject) => {
            transaction.oncomplete = resolve;
            transaction.onabort = () => transaction.error && reject(transaction.error);
        });
        const done = work(new Transaction(transaction)).catch(error => {
            if (!transaction.error) {
                transaction.abort();
            }
            throw error;
        });
        const [result] = await Promise.all([done, stored]);
        return result;
    }
}
