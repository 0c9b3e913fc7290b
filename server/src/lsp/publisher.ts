import type { Connection, Diagnostic } from 'vscode-languageserver';
import { isSameFile, UriMap } from './workspace/uris.js';

/** One with a `uri` lies in another file than the one whose check found it. */
export type PlacedDiagnostic = Diagnostic & { readonly uri?: string };

interface Publication {
    readonly uri: string;
    readonly version: number | undefined;
    readonly own: readonly Diagnostic[];
    readonly elsewhere: readonly PlacedDiagnostic[];
}

/** LSP has one list of diagnostics for a file, so this joins its own with those from checks of files that name it. */
export class Publisher {
    private readonly publications = new UriMap<Publication>();

    constructor(private readonly connection: Connection) {}

    has(uri: string): boolean {
        return this.publications.get(uri) !== undefined;
    }

    publish(uri: string, version: number | undefined, diagnostics: readonly PlacedDiagnostic[]): void {
        const earlier = this.publications.get(uri)?.elsewhere ?? [];
        const elsewhere = diagnostics.filter(found => found.uri !== undefined);
        this.publications.set(uri, {
            uri,
            version,
            own: diagnostics.filter(found => found.uri === undefined),
            elsewhere
        });
        this.sendAll(uri, [...earlier, ...elsewhere]);
    }

    withdraw(uri: string): void {
        const earlier = this.publications.get(uri)?.elsewhere ?? [];
        this.publications.delete(uri);
        this.sendAll(uri, earlier);
    }

    private sendAll(uri: string, elsewhere: readonly PlacedDiagnostic[]): void {
        const fromOtherFiles = this.publications.values().flatMap(publication => publication.elsewhere);
        for (const target of new Set([uri, ...elsewhere.map(found => found.uri!)])) {
            const publication = this.publications.get(target);
            const added = fromOtherFiles
                .filter(found => isSameFile(target, found.uri!))
                .map(found => ({ ...found, uri: undefined }));
            const diagnostics = [...(publication?.own ?? []), ...added];
            void this.connection.sendDiagnostics({
                uri: publication?.uri ?? target,
                version: publication?.version,
                diagnostics
            });
        }
    }
}
