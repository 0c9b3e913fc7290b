import type { TextEdit } from '../language/common/problems.js';
import type { Point } from '../model/network.js';
import type {
    Diagram,
    DiagramEdge,
    DiagramLocation,
    DiagramTemplate,
    DiagramText,
    Labels
} from '../protocol/diagram.js';
import type { Draft } from './draft.js';

// A diagram as its file has it, before anything is placed.

export interface WrittenLabel extends DiagramText {
    readonly at?: Point;
}

export interface WrittenLocation extends Omit<DiagramLocation, 'at' | 'labels'> {
    readonly at?: Point;
    readonly labels: Labels<WrittenLabel>;
}

export interface WrittenEdge extends Omit<DiagramEdge, 'course' | 'labels'> {
    readonly labels: Labels<WrittenLabel>;
}

export interface WrittenTemplate extends Omit<DiagramTemplate, 'locations' | 'edges'> {
    readonly locations: readonly WrittenLocation[];
    readonly edges: readonly WrittenEdge[];
}

export interface WrittenNetwork extends Omit<Diagram, 'templates'> {
    readonly templates: readonly WrittenTemplate[];
}

/** A file of either notation. */
export interface Source {
    readonly network: WrittenNetwork;
    /** What the file lacks to take a first part, such as `<nta>`. */
    readonly skeleton?: TextEdit;
    /** The edits that make the file say what the draft does. */
    editsFor(draft: Draft): TextEdit[];
}

/** Its message is a sentence for the user. */
export class Refusal extends Error {}

export function refuse(sentence: string): never {
    throw new Refusal(sentence);
}
