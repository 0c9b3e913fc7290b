import type { Instance } from '../language/network/values.js';
import type { PortableModel, PortableQuery } from './portable-model.js';
import { withoutDirectives } from './queries.js';
import { asLineComments, asLines, asParagraphs, indented } from './text-blocks.js';

export function writePes({ network, queries }: PortableModel, { names }: Instance): string {
    const entries = queries.map(spellQuery);
    if (queries.every(({ formula }) => formula === '')) {
        const first = names.has('deadlock') ? 'A[] true' : 'A[] not deadlock';
        entries.push(`// The model had no query, and a PES file needs one.\n${first}`);
    }
    return `NETWORK: {\n${indented(network)}\n}\n\nQUERIES: {\n${indented(asParagraphs(entries))}\n}\n`;
}

function spellQuery({ name, formula, comment }: PortableQuery): string {
    if (formula === '') {
        return asLineComments(withoutDirectives(comment));
    }
    return asLines(asLineComments(comment), name ? `${name}: ${formula}` : formula);
}
