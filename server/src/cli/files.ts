import { createReadStream, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readSource, unreadable, type Source } from '../api/reports.js';
import { refuseIfTooLarge, UnreadableFile } from '../language/encoding.js';

export const STANDARD_INPUT = '-';

/** The arguments, with each folder replaced by the `.pes` files below it. A folder with none stays, and fails to be read. */
export function expandFolders(paths: readonly string[]): string[] {
    return paths.flatMap(path => {
        const found = path === STANDARD_INPUT ? [] : pesFilesIn(path);
        return found.length > 0 ? found : [path];
    });
}

function pesFilesIn(folder: string): string[] {
    try {
        return readdirSync(folder, { withFileTypes: true })
            .filter(entry => !entry.name.startsWith('.') && entry.name !== 'node_modules')
            .sort((a, b) => a.name < b.name ? -1 : 1)
            .flatMap(entry => entry.isDirectory() ? pesFilesIn(join(folder, entry.name)) : /\.pes$/i.test(entry.name) ? [join(folder, entry.name)] : []);
    } catch (error) {
        // A folder that cannot be listed must not pass for an empty one.
        return (error as NodeJS.ErrnoException).code === 'EACCES' ? [folder] : [];
    }
}

export async function readBytes(path: string): Promise<Uint8Array> {
    try {
        const stats = path === STANDARD_INPUT ? undefined : statSync(path);
        if (stats?.isDirectory()) {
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
            refuseIfTooLarge(size += (chunk as Buffer).length);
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
        case 'ENOENT': case 'ENOTDIR': return 'There is no such file or folder.';
        case 'EACCES': case 'EPERM': case 'EROFS': return 'Permission is denied.';
        default: return `${message}.`;
    }
}

export function loadSource(path: string): Promise<Source> {
    return readBytes(path).then(readSource, unreadable);
}
