// Completion in UPPAAL's files. In XML, the element or the kind of label around the cursor says what its text holds.
import type { CompletionItem } from 'vscode-languageserver';
import type { Names } from '../names.js';
import { NetworkProposals, type Holder } from './proposals.js';

const HOLDER_OF: Readonly<Partial<Record<string, Holder>>> = {
    declaration: 'declarations',
    system: 'network',
    instantiation: 'network',
    parameter: 'parameters',
    formula: 'query',
    select: 'select',
    guard: 'guard',
    invariant: 'guard',
    exponentialrate: 'guard',
    probability: 'guard',
    synchronisation: 'sync',
    assignment: 'assign'
};

/** What can be typed in a UPPAAL model, or in a file of queries. */
export function foreignProposals(names: Names, offset: number): CompletionItem[] {
    const { format, lines } = names.reading;
    const inQuery = (from: number): CompletionItem[] => {
        const query = names.properties.findLast(
            ({ tokens, origin }) => origin.file === undefined && tokens[0]?.offset < offset
        );
        const reaches = query !== undefined && query.tokens.at(-1)!.end > from;
        return new NetworkProposals(names, reaches ? query : undefined, 'query', offset).items();
    };
    if (format === 'queries') {
        return inQuery(lines.startOf(lines.lineAt(offset)));
    }
    if (format === 'xta') {
        return new NetworkProposals(names, names.network, 'network', offset).items();
    }
    const tagStart = format === 'uppaal-xml' ? lines.text.lastIndexOf('<', offset - 1) : -1;
    const [tag, element] = /^<(\w+)[^<>]*(?<!\/)>/.exec(tagStart < 0 ? '' : lines.text.slice(tagStart, offset)) ?? [];
    const name = element === 'label' ? /kind\s*=\s*["'](\w+)/.exec(tag!)?.[1] : element;
    const holder = name && Object.hasOwn(HOLDER_OF, name) ? HOLDER_OF[name] : undefined;
    if (holder === 'query') {
        return inQuery(tagStart);
    }
    // In XML a template is an element, so the `process` snippet is left out.
    return holder
        ? new NetworkProposals(names, names.network, holder, offset, tagStart)
              .items()
              .filter(({ label }) => label !== 'process')
        : [];
}
