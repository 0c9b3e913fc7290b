import type { TextDocument, TextDocumentProvider } from 'langium';
import type { TextEdit } from 'vscode-languageserver';
import { changeFor, diagramOf, nameInUse } from '../diagram/diagram.js';
import { withEdits } from '../diagram/plain-text.js';
import { Refusal, refuse } from '../diagram/written.js';
import { LineMap } from '../language/common/line-map.js';
import { readQueryFile } from '../language/uppaal/query-file.js';
import {
    BLANK_XML,
    NOT_DRAWABLE,
    OUTDATED,
    type DiagramFormat,
    type DiagramRequests,
    type Gesture,
    type GestureEdits,
    type Refused
} from '../protocol/diagram.js';
import { fileNameIn, resolvePath } from '../protocol/paths.js';
import { namesOf } from './features/names.js';
import { objectionToAnyRenaming, objectionToName, objectionToRenaming } from './features/renaming.js';
import { toRange, toTextEdits } from './positions.js';
import type { Documents } from './workspace/documents.js';
import { formatOf } from './workspace/readings/read-document.js';
import type { Reading } from './workspace/readings/reading.js';

type Asked<Method extends keyof DiagramRequests> = DiagramRequests[Method][0];
type Answered<Method extends keyof DiagramRequests> = DiagramRequests[Method][1];

/** Answers the diagram editor from the open text. Only a rename and a first query wait for the model to be read. */
export class Diagrams {
    constructor(
        private readonly open: TextDocumentProvider,
        private readonly documents: Documents
    ) {}

    diagram({ uri }: Asked<'pes/diagram'>): Answered<'pes/diagram'> {
        const document = this.opened(uri);
        const { version } = document;
        try {
            return { version, diagram: diagramOf(document.getText(), diagramFormatOf(document)) };
        } catch (error) {
            return { version, ...refused(error) };
        }
    }

    async gesture({ uri, version, gesture }: Asked<'pes/gesture'>): Promise<Answered<'pes/gesture'>> {
        const document = this.opened(uri);
        const isOutdated = (): boolean => this.open.get(uri) !== document || document.version !== version;
        const answer = isOutdated() ? OUTDATED : await this.editsFor(document, gesture).catch(refused);
        return isOutdated() ? OUTDATED : answer;
    }

    private opened(uri: string): TextDocument {
        const document = this.open.get(uri);
        if (!document) {
            throw new Error(`${fileNameIn(uri)} is not open.`);
        }
        return document;
    }

    private async editsFor(document: TextDocument, gesture: Gesture): Promise<GestureEdits> {
        const { uri } = document;
        const text = document.getText();
        const format = diagramFormatOf(document);
        if ((gesture.kind === 'renameLocation' || gesture.kind === 'renameTemplate') && gesture.name.trim() !== '') {
            const reading = await this.documents.readingOf(uri);
            const others = [...reading.inputs.values()].filter(input => typeof input === 'string');
            const offset = nameInUse(text, format, gesture, others);
            if (offset !== undefined) {
                return renameEverywhere(uri, reading, format, offset, gesture.name.trim());
            }
        }
        const { edits, diagram, added } = changeFor(text, format, gesture);
        if (gesture.kind === 'addQuery' && format !== 'pes' && diagram.queries.length === 1) {
            refuseToHideQueries(await this.documents.readingOf(uri));
        }
        return { edits: toTextEdits(new LineMap(text), edits), otherEdits: {}, diagram, added };
    }
}

export function refused(error: unknown): Refused {
    if (error instanceof Refusal) {
        return { refusal: error.message };
    }
    throw error;
}

export function diagramFormatOf(document: TextDocument): DiagramFormat {
    const text = document.getText();
    const format = formatOf({ name: fileNameIn(document.uri), text, languageId: document.languageId });
    if (format === 'other' && BLANK_XML.test(text)) {
        return 'uppaal-xml';
    }
    return format === 'pes' || format === 'xta' || format === 'uppaal-xml' ? format : refuse(NOT_DRAWABLE);
}

/** The same edits and objections as for a rename in the text. */
function renameEverywhere(
    uri: string,
    reading: Reading,
    format: DiagramFormat,
    offset: number,
    name: string
): GestureEdits {
    const names = namesOf(reading);
    const { declared } =
        names.at(offset) ??
        refuse(
            objectionToAnyRenaming(names) ?? 'Mend the errors in the file first, so that no use of the name is missed.'
        );
    const objection = objectionToRenaming(names, declared) ?? objectionToName(names, declared, name);
    if (objection) {
        refuse(objection);
    }
    const uses = name === declared.name ? [] : names.occurrencesOf(declared);
    const otherEdits: Record<string, TextEdit[]> = {};
    for (const use of uses) {
        const other = use.origin.file && resolvePath(uri, use.origin.file);
        if (other) {
            otherEdits[other] ??= [];
            otherEdits[other].push({ range: toRange(use.origin.lines, use), newText: name });
        }
    }
    const edits = uses
        .filter(({ origin }) => origin.file === undefined)
        .map(use => ({ offset: use.offset, end: use.end, text: name }));
    const diagram = diagramOf(withEdits(reading.lines.text, edits), format);
    return { edits: toTextEdits(reading.lines, edits), otherEdits, diagram, added: { locations: [], edges: [] } };
}

/** A model that has queries of its own no longer takes those of its `.q` file. */
function refuseToHideQueries({ partner, inputs }: Reading): void {
    const text = partner && inputs.get(partner);
    if (typeof text === 'string' && readQueryFile({ lines: new LineMap(text) }).length > 0) {
        refuse(`The queries of this model are in ${partner}. Add it there.`);
    }
}
