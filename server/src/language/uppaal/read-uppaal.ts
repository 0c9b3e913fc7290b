// Reads UPPAAL's two formats, XTA and XML. Both become a syntax tree of the network grammar, and are lowered alike.
import type { ForeignModel } from '../load/foreign-model.js';
import { asksSomething, writtenQuery } from '../load/written-query.js';
import { readNetwork, type NetworkReading } from '../network/read-network.js';
import { pieceOf, type Origin } from '../network/source.js';
import { assembleNetwork } from '../network/syntax/drawn.js';
import { parseNetwork } from '../network/syntax/parse.js';
import { unansweredEdges } from '../network/warnings.js';
import { isError, type Problem } from '../common/problems.js';
import type { Overrides } from '../common/settable.js';
import { readXmlModel } from './xml-model.js';
import type { XmlElement } from './xml-tree.js';

export interface UppaalModel extends ForeignModel {
    readonly format: 'uppaal-xml' | 'xta';
    /** Its syntax tree has the offsets of the file, inside XML labels too. Undefined if the XML is not well-formed. */
    readonly reading?: NetworkReading;
    readonly root?: XmlElement;
}

function problemsOf({ problems, instance }: NetworkReading): Problem[] {
    return [...problems, ...(instance ? unansweredEdges(instance.network, true) : [])];
}

export function readXta(origin: Origin, overrides?: Overrides): UppaalModel {
    const reading = readNetwork(parseNetwork(pieceOf(origin)), undefined, overrides);
    const queries = reading.syntax.queries.map(piece => writtenQuery(piece)).filter(asksSomething);
    return { format: 'xta', origin, reading, problems: problemsOf(reading), instance: reading.instance, queries };
}

export function readUppaalXml(origin: Origin, overrides?: Overrides): UppaalModel {
    const { root, drawn, queries, problems } = readXmlModel(origin);
    const reading = drawn && readNetwork(assembleNetwork(drawn), undefined, overrides);
    const known = { format: 'uppaal-xml', origin, root, reading, queries } as const;
    // After an error in the XML, parts are missing, and the network's own problems would only follow from that.
    return !reading || problems.some(isError)
        ? { ...known, problems }
        : { ...known, problems: [...problems, ...problemsOf(reading)], instance: reading.instance };
}
