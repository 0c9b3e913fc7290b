import type { Connection } from 'vscode-languageserver';
import { refuseIfTooLarge } from '../../language/common/encoding.js';
import { decodeFile } from '../../language/load/decode-file.js';
import { MISSING, type Unopened } from '../../language/load/other-files.js';
import { MAX_FILE_BYTES } from '../../model/limits.js';
import { readDisk, stampOnDisk } from './disk.js';
import type { ClientRequests } from '../../protocol/messages.js';

type FileContent = ClientRequests['pes/readFile'][1];

/** Reads files that are not open: through the editor, which knows virtual workspaces, or else from the disk. */
export class Files {
    canAskClient: boolean = false;

    constructor(private readonly connection: Connection) {}

    async read(uri: string): Promise<string | Unopened> {
        try {
            const bytes = this.canAskClient ? await this.askClient(uri) : readDisk(uri);
            return bytes ? withEvenLineEnds(decodeFile(bytes)) : MISSING;
        } catch (error) {
            const { code, message } = error as Error & { code?: unknown };
            return code === 'ENOENT' ? MISSING : { error: message };
        }
    }

    /** A text that changes when the file does, and is cheap to get. */
    async stampOf(uri: string): Promise<string> {
        try {
            if (!this.canAskClient) {
                return stampOnDisk(uri);
            }
            const found = await this.connection.sendRequest<FileContent>('pes/readFile', { uri, maxBytes: 0 });
            return found ? `${found.size} ${found.mtime}` : MISSING.error;
        } catch (error) {
            return (error as Error).message;
        }
    }

    private async askClient(uri: string): Promise<Uint8Array | undefined> {
        const content = await this.connection.sendRequest<FileContent>('pes/readFile', {
            uri,
            maxBytes: MAX_FILE_BYTES
        });
        if (!content) {
            return undefined;
        }
        refuseIfTooLarge(content.size);
        const bytes = new Uint8Array(content.bytes.length);
        for (let index = 0; index < bytes.length; index++) {
            bytes[index] = content.bytes.charCodeAt(index);
        }
        return bytes;
    }
}

/** The text as VS Code will hold it, so that opening the file is no edit: with CRLF if most line ends have a CR, else LF. */
function withEvenLineEnds(text: string): string {
    if (!text.includes('\r')) {
        return text;
    }
    const lines = text.split(/\r\n?|\n/);
    const withCarriageReturn = text.split('\r').length - 1;
    return lines.join(2 * withCarriageReturn > lines.length - 1 ? '\r\n' : '\n');
}
