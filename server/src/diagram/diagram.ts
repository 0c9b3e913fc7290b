import type { TextEdit } from '../language/common/problems.js';
import type { Diagram, DiagramFormat, Gesture, Selection } from '../protocol/diagram.js';
import { draftOf, gistOf, isNew, type Draft } from './draft.js';
import { perform } from './gestures.js';
import { layOut } from './layout.js';
import { inOrder, withEdits } from './plain-text.js';
import { pesSource, xtaSource } from './text/source.js';
import { codeIn, wordsIn } from './typed-text.js';
import { refuse, type Source, type WrittenNetwork } from './written.js';
import { xmlSource } from './xml/source.js';

// The way in. Text becomes a diagram without the grammar or lowering, so that this is quick and survives any error.
// A gesture changes a draft of the network, and the file's notation writes down the difference. The result is read
// again, and the gesture is refused unless it says just what the draft does.

export interface Change {
    /** In the order of the text. */
    readonly edits: readonly TextEdit[];
    readonly diagram: Diagram;
    readonly added: Selection;
}

const SOURCES = { 'uppaal-xml': xmlSource, xta: xtaSource, pes: pesSource };

/** Throws a `Refusal` if the text holds no network. */
export function diagramOf(text: string, format: DiagramFormat): Diagram {
    return placed(SOURCES[format](text).network);
}

function placed(network: WrittenNetwork): Diagram {
    return { ...network, templates: network.templates.map(layOut) };
}

/** Throws a `Refusal`. A rename here reaches only the graph itself: see `nameInUse`. */
export function changeFor(text: string, format: DiagramFormat, gesture: Gesture): Change {
    const source = SOURCES[format](text);
    if (source.skeleton) {
        return withSkeleton(text, source.skeleton, format, gesture);
    }
    const draft = draftOf(source.network);
    perform(gesture, draft, format);
    const edits = inOrder(source.editsFor(draft)).filter(edit => edit.text !== text.slice(edit.offset, edit.end));
    const { network } = SOURCES[format](withEdits(text, edits));
    if (gistOf(draftOf(network)) !== gistOf(withAllPreambles(draft, source))) {
        refuse('The file would then say something else than you meant. Mend its errors first, or edit the text.');
    }
    const template = 'template' in gesture ? draft.templates.find(({ was }) => was === gesture.template) : undefined;
    const added = (parts: readonly { readonly was?: number }[] = []): number[] =>
        [...parts.keys()].filter(index => isNew(parts[index]));
    return {
        edits,
        diagram: placed(network),
        added: { locations: added(template?.locations), edges: added(template?.edges) }
    };
}

/** What stood before a deleted template stays in the file, where it joins the next global part. */
function withAllPreambles(draft: Draft, { network }: Source): Draft {
    const gone = network.templates.findIndex((_, index) => draft.templates[index]?.was !== index);
    if (gone < 0) {
        return draft;
    }
    const { text } = network.templates[gone].preamble;
    const templates = draft.templates.map((template, index) =>
        index === gone ? { ...template, preamble: `${text} ${template.preamble}` } : template
    );
    return { ...draft, templates, system: gone < templates.length ? draft.system : `${text} ${draft.system}` };
}

/** The skeleton and the gesture's edits become one. */
function withSkeleton(text: string, skeleton: TextEdit, format: DiagramFormat, gesture: Gesture): Change {
    const begun = withEdits(text, [skeleton]);
    if (SOURCES[format](begun).skeleton) {
        refuse('The file has errors that hide where its network begins. Mend them in the text first.');
    }
    const change = changeFor(begun, format, gesture);
    const result = withEdits(begun, change.edits);
    const grown = skeleton.text.length;
    const offset = Math.min(skeleton.offset, change.edits.at(0)?.offset ?? Infinity);
    const kept = begun.length - Math.max(skeleton.offset + grown, change.edits.at(-1)?.end ?? 0);
    return {
        ...change,
        edits: [{ offset, end: text.length - kept, text: result.slice(offset, result.length - kept) }]
    };
}

/**
 * For a rename, where the name is declared, if any code may refer to it: that of the file, or of the `others` that
 * belong to it. Only a rename that knows the scopes can then follow its uses. Any other works in a file with errors too.
 */
export function nameInUse(
    text: string,
    format: DiagramFormat,
    gesture: Extract<Gesture, { kind: 'renameLocation' | 'renameTemplate' }>,
    others: readonly string[]
): number | undefined {
    const { network } = SOURCES[format](text);
    const template = network.templates[gesture.template];
    const name =
        gesture.kind === 'renameTemplate' ? template?.name : template?.locations[gesture.location]?.labels.name;
    const { declarations, instantiation, system, templates, queries } = draftOf(network);
    const { offset: start } = network.declarations.range;
    const outside = format === 'pes' ? [text.slice(0, start), text.slice(network.system.range.end)] : [];
    const code = [
        ...[declarations, instantiation, system, ...outside, ...others],
        ...templates.flatMap(one => [one.preamble, ...codeIn(one)]),
        ...queries.map(({ formula }) => formula)
    ];
    return name && wordsIn(code.join('\n')).has(name.text) ? name.range.offset : undefined;
}
