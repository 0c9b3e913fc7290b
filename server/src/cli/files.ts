// Finds and reads the files that the command is given.
import { createReadStream, existsSync, readdirSync, readFileSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { readSource, unreadable, type Source } from '../api/sources.js';
import type { CheckOptions } from '../api/types.js';
import { refuseIfTooLarge, UnreadableFile } from '../language/common/encoding.js';

export const STANDARD_INPUT = '-';

/** The arguments, with each folder replaced by the `.pes` files below it. A folder with none stays, and fails to be read. */
export function expandFolders(paths: readonly string[]): string[] {
    return paths.flatMap(path => {
        const found = path === STANDARD_INPUT ? [] : pesFilesIn(path);
        return found.length > 0 ? found : [path];
    });
}

/** Linked folders come last, so that a folder which is also there under its own name is listed by that name, and once. */
function pesFilesIn(root: string): string[] {
    const visited = new Set<string>();
    const starts = [root];
    const visit = (folder: string): string[] => {
        try {
            const real = realpathSync(folder);
            const entries = visited.has(real) ? [] : readdirSync(folder, { withFileTypes: true });
            visited.add(real);
            return entries
                .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
                .sort((a, b) => (a.name < b.name ? -1 : 1))
                .flatMap(entry => filesAt(join(folder, entry.name), entry));
        } catch (error) {
            // A folder that cannot be listed must not pass for an empty one.
            return (error as NodeJS.ErrnoException).code === 'EACCES' ? [folder] : [];
        }
    };
    const filesAt = (path: string, entry: Dirent): string[] => {
        if (entry.isSymbolicLink() && existsSync(path) && statSync(path).isDirectory()) {
            starts.push(path);
            return [];
        }
        if (entry.isDirectory()) {
            return visit(path);
        }
        return /\.pes$/i.test(entry.name) ? [path] : [];
    };
    const found: string[][] = [];
    // The list grows as linked folders are found.
    for (const start of starts) {
        found.push(visit(start));
    }
    return found.flat();
}

export async function readBytes(path: string): Promise<Uint8Array> {
    try {
        const stats = path === STANDARD_INPUT ? undefined : statSync(path);
        if (stats?.isDirectory()) {
            // If the folder cannot be listed, that is the error to report.
            readdirSync(path);
            throw new UnreadableFile('This is a folder with no .pes file in it.');
        }
        if (stats?.isFile()) {
            refuseIfTooLarge(stats.size);
            return readFileSync(path);
        }
        const chunks: Buffer[] = [];
        let size = 0;
        for await (const chunk of stats ? createReadStream(path) : process.stdin) {
            size += (chunk as Buffer).length;
            refuseIfTooLarge(size);
            chunks.push(chunk as Buffer);
        }
        return Buffer.concat(chunks);
    } catch (error) {
        throw error instanceof UnreadableFile ? error : new UnreadableFile(describeFileError(error));
    }
}

export function describeFileError(error: unknown): string {
    const { code, message } = error as NodeJS.ErrnoException;
    switch (code) {
        case 'ENOENT':
        case 'ENOTDIR':
            return 'There is no such file or folder.';
        case 'EACCES':
        case 'EPERM':
        case 'EROFS':
            return 'Permission is denied.';
        case 'ENOSPC':
        case 'EDQUOT':
            return 'The disk is full, or your quota is used up.';
        case 'EFBIG':
            return 'It would be larger than the system allows (ulimit -f).';
        default:
            return `${message}.`;
    }
}

/** A file that a model names must be a regular one, since a device or a pipe might never end. The user's own may be any. */
function readOtherFile(path: string, isUsersOwn: boolean): Uint8Array | undefined {
    try {
        const stats = statSync(path, { throwIfNoEntry: false });
        if (stats && !stats.isFile() && !(isUsersOwn && stats.isFIFO())) {
            throw new UnreadableFile(stats.isDirectory() ? 'It is a folder.' : 'It is not a regular file.');
        }
        refuseIfTooLarge(stats?.size ?? 0);
        return stats && readFileSync(path);
    } catch (error) {
        throw error instanceof UnreadableFile ? error : new UnreadableFile(describeFileError(error));
    }
}

export function sourceFrom(
    bytes: Uint8Array,
    path: string,
    { query, queries, fair, set }: CheckOptions,
    asksNothing: boolean = false
): Source {
    const file = path === STANDARD_INPUT ? undefined : path;
    const readFile = (other: string): Uint8Array | undefined => readOtherFile(other, other === queries);
    return readSource(bytes, { file, readFile, query, queries, fair, set }, asksNothing);
}

export function loadSource(path: string, options: CheckOptions = {}, asksNothing: boolean = false): Promise<Source> {
    return readBytes(path).then(bytes => sourceFrom(bytes, path, options, asksNothing), unreadable);
}
