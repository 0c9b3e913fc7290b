import type { Location } from 'vscode-languageserver';
import type { Place } from '../../concrete/run.js';
import { LineMap } from '../../language/common/line-map.js';
import type { Span } from '../../model/span.js';
import { resolvePath } from '../../protocol/paths.js';
import { toRange } from '../positions.js';
import type { FileState } from './file-state.js';

/** Finds the spans and places of a model, in whichever of its files they lie. */
export class SourceLocator {
    private readonly others = new Map<string, LineMap>();

    constructor(private readonly file: FileState) {}

    span(span: Pick<Span, 'offset' | 'end' | 'file'>): Location {
        const uri = span.file === undefined ? this.file.uri : resolvePath(this.file.uri, span.file)!;
        return { uri, range: toRange(this.linesOf(span.file), span) };
    }

    place({ line, column, file }: Place, length: number): Location {
        const offset = this.linesOf(file).startOf(line) + column - 1;
        return this.span({ offset, end: offset + length, file });
    }

    private linesOf(path: string | undefined): LineMap {
        const { lines, model } = this.file.reading;
        if (path === undefined) {
            return lines;
        }
        if (!this.others.has(path)) {
            this.others.set(path, new LineMap(model?.otherSources?.[path] ?? ''));
        }
        return this.others.get(path)!;
    }
}
