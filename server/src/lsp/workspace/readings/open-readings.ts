import type { LangiumDocument, TextDocumentProvider } from 'langium';
import { readPesSyntax, type PesReading } from '../../../language/pes/read-pes.js';
import { MISSING } from '../../../language/load/other-files.js';
import type { PesParser, Syntax } from '../../../language/pes/syntax/parser.js';
import { fileNameIn } from '../../../protocol/paths.js';
import { inputPathsOf, readDocument, type DocumentText } from './read-document.js';
import type { Inputs, Reading } from './reading.js';
import { UriMap } from '../uris.js';

/** The reading of each open document. It is always that of the current text, even if Langium's tree lags behind. */
export class OpenReadings {
    private readonly latest = new UriMap<Reading>();
    private empty?: PesReading;

    constructor(
        private readonly parser: PesParser,
        private readonly open: TextDocumentProvider
    ) {}

    /** A document that is not PES has the analysis of an empty text. */
    of(document: LangiumDocument): PesReading {
        const { analysis } = this.readingOf(document);
        if (analysis) {
            return analysis;
        }
        this.empty ??= readPesSyntax(this.parser.parseText('', false), this.parser);
        return this.empty;
    }

    /** It answers at once, and so takes other files as they were when last read. */
    readingOf({ uri, parseResult }: LangiumDocument): Reading {
        const open = this.open.get(uri);
        if (!open) {
            return readDocument({ name: '', text: '' }, new Map(), this.parser);
        }
        const document = { name: fileNameIn(open.uri), text: open.getText(), languageId: open.languageId };
        if (this.latest.get(open.uri)?.lines.text === document.text) {
            return this.latest.get(open.uri)!;
        }
        const known = this.latest.get(open.uri)?.inputs;
        const inputs = new Map(inputPathsOf(document).map(path => [path, known?.get(path) ?? MISSING]));
        return this.read(open.uri, document, inputs, { parsed: parseResult as Syntax });
    }

    /** Reads a text, unless the latest reading or the `known` one is of just these texts. */
    read(
        uri: string,
        document: DocumentText,
        inputs: Inputs,
        { parsed, known }: { parsed?: Syntax; known?: Reading }
    ): Reading {
        const fitting = [known, this.latest.get(uri)].find(
            reading => reading && isReadingOf(reading, document.text, inputs)
        );
        // The old reading may be large, and can be collected while the new one is made.
        this.latest.delete(uri);
        const reading = fitting ?? readDocument(document, inputs, this.parser, parsed);
        if (this.open.get(uri)) {
            this.latest.set(uri, reading);
        }
        return reading;
    }

    forget(uri: string): void {
        this.latest.delete(uri);
    }
}

function isReadingOf(reading: Reading, text: string, inputs: Inputs): boolean {
    const gist = (source: Inputs, path: string): string | undefined => {
        const content = source.get(path);
        return typeof content === 'object' ? content.error : content;
    };
    return (
        reading.lines.text === text &&
        [...inputs.keys()].every(path => gist(inputs, path) === gist(reading.inputs, path))
    );
}
