import { XML_ENTITIES } from '../../model/span.js';
import { pieceOf, type Origin, type Piece } from '../network/source.js';
import type { TextRange } from '../common/problems.js';

/** A character reference, an entity, a CDATA section, a comment, a processing instruction, or a line end with CR. */
const MARKUP =
    /&(?:#(x[\da-fA-F]+|\d+)|(lt|gt|amp|quot|apos));|<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|<\?[^]*?\?>|\r\n?/g;

/** The text that well-formed content stands for, with the way back to each character's place in the file. */
export function decodeContent(origin: Origin, range: TextRange): Piece {
    const plain = pieceOf(origin, range);
    const written = plain.text;
    if (!/[&<\r]/.test(written)) {
        return plain;
    }
    const offsets = new Int32Array(written.length + 1).fill(range.offset);
    let text = '';
    const append = (part: string, from: number, to: number = from + part.length): void => {
        for (let index = 0; index < part.length; index++) {
            offsets[text.length + index] = range.offset + from + index;
            offsets[text.length + index + 1] = range.offset + to;
        }
        text += part;
    };
    let done = 0;
    for (const { 0: markup, 1: number, 2: entity, 3: verbatim, index } of written.matchAll(MARKUP)) {
        append(written.slice(done, index), done);
        done = index + markup.length;
        if (verbatim) {
            append(verbatim, index + '<![CDATA['.length);
        } else if (number) {
            append(String.fromCodePoint(Number(`0${number}`)), index, done);
        } else if (!markup.startsWith('<')) {
            append(entity ? XML_ENTITIES[entity] : '\n', index, done);
        }
    }
    append(written.slice(done), done);
    return { text, origin, offsetAt: index => offsets[index] };
}
