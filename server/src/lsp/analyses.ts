import type { LangiumDocument, TextDocumentProvider } from 'langium';
import { analyse, type Analysis } from '../language/analysis.js';
import type { PesParser, Syntax } from '../language/syntax/parser.js';
import { UriMap } from './uris.js';

/** The analysis of each open document. It is always that of the current text, even if Langium's tree lags behind. */
export class Analyses {
    private readonly latest = new UriMap<Analysis>();

    constructor(private readonly parser: PesParser, private readonly open: TextDocumentProvider) { }

    of(document: LangiumDocument): Analysis {
        const current = this.open.get(document.uri);
        return current ? this.ofText(current.uri, current.getText(), document.parseResult as Syntax) : analyse(this.parser.parseText('', false), this.parser);
    }

    ofText(uri: string, text: string, parsed?: Syntax): Analysis {
        let analysis = this.latest.get(uri);
        if (analysis?.syntax.lines.text !== text) {
            this.latest.delete(uri);
            analysis = analyse(parsed?.lines?.text === text ? parsed : this.parser.parse(text) as Syntax, this.parser);
            this.latest.set(uri, analysis);
        }
        return analysis;
    }

    forget(uri: string): void {
        this.latest.delete(uri);
    }
}
