import { TextDocument, URI, UriUtils } from 'langium';
import { NormalizedTextDocuments } from 'langium/lsp';
import type { Connection, Disposable } from 'vscode-languageserver';

// One file has many URIs: `C:` or `c%3A`, `(` or `%28`. The server takes them as one, and answers in the client's spelling.

export class UriMap<Value> {
    private readonly entries = new Map<string, Value>();

    get(uri: string): Value | undefined {
        return this.entries.get(UriUtils.normalize(uri));
    }

    set(uri: string, value: Value): void {
        this.entries.set(UriUtils.normalize(uri), value);
    }

    delete(uri: string): void {
        this.entries.delete(UriUtils.normalize(uri));
    }

    values(): Value[] {
        return [...this.entries.values()];
    }
}

export function isSameFile(one: string, other: string): boolean {
    return UriUtils.normalize(one) === UriUtils.normalize(other);
}

/**
 * A test for whether a URI is one of these files, or lies in one of these folders. They may be many thousands.
 * It ignores case, because the disk may.
 */
export function mayLieWithin(filesOrFolders: readonly string[]): (uri: string) => boolean {
    const folded = (uri: string): string => URI.parse(uri).toString(true).normalize().toLowerCase();
    const places = new Set(filesOrFolders.map(uri => folded(uri).replace(/\/$/, '')));
    return uri => {
        const parts = folded(uri).split('/');
        return parts.some((_, last) => places.has(parts.slice(0, last + 1).join('/')));
    };
}

/** The open documents. Each is found by any spelling, and its `uri` is the one that it was opened with. */
export class OpenDocuments extends NormalizedTextDocuments<TextDocument> {
    private beingOpened = '';

    constructor() {
        super({
            create: (_normalized, ...rest) => TextDocument.create(this.beingOpened, ...rest),
            update: TextDocument.update
        });
    }

    override listen(connection: Connection): Disposable {
        return super.listen({
            ...connection,
            onDidOpenTextDocument: open =>
                connection.onDidOpenTextDocument(params => {
                    this.beingOpened = params.textDocument.uri;
                    return open(params);
                })
        });
    }
}
