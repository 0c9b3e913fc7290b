import type { Expression } from '../../model/expression.js';
import type { Formula } from '../../model/formula.js';
import type { ForeignModel, PlainQuery } from '../load/foreign-model.js';
import { writtenQuery, type WrittenQuery } from '../load/written-query.js';
import { checkInitialState } from '../network/lowering/initial-state.js';
import { pieceOf, spanIn, type Origin } from '../network/source.js';
import {
    clockValue,
    conditionValue,
    processValue,
    variableValue,
    type Instance,
    type Value
} from '../network/values.js';
import { at, isError, problem, quote, type Problem } from '../common/problems.js';
import { readDeclarations, split, type Declaration, type Word } from './declarations.js';
import { DeclarationLowering } from './lower-declarations.js';
import { labelCondition, readPlainQuery } from './plain-query.js';
import type { Occurrence } from './symbols.js';

export interface TCheckerModel extends ForeignModel {
    readonly format: 'tchecker';
    readonly declarations: readonly Declaration[];
    /** Each name outside the comments, with its declaration. */
    readonly occurrences: readonly Occurrence[];
}

/** A comment `#labels=a:b`, which asks whether a state with all these labels can be reached. */
export interface LabelQuery extends WrittenQuery {
    readonly labels: readonly Word[];
}

export function readTChecker(origin: Origin): TCheckerModel {
    const { declarations, comments, problems: syntaxProblems } = readDeclarations(origin.lines.text);
    const file = new DeclarationLowering(origin, declarations);
    // After a syntax error, the other problems would be its echoes.
    const problems = syntaxProblems.length > 0 ? syntaxProblems : [...checkOutline(declarations), ...file.problems];
    const instance = problems.some(isError) ? undefined : instanceOf(origin, file);
    const failure = instance && checkInitialState(instance);
    return {
        format: 'tchecker',
        origin,
        declarations,
        occurrences: file.occurrences,
        problems: failure ? [...problems, failure] : problems,
        instance: failure ? undefined : instance,
        queries: comments.flatMap((comment, index) => queryIn(origin, comment, comments[index - 1]) ?? []),
        readDirectly: query =>
            'labels' in query ? readLabels(query as LabelQuery, file) : readPlainQuery(query.piece, file)
    };
}

function checkOutline(declarations: readonly Declaration[]): Problem[] {
    const [first, second] = declarations.filter(({ keyword }) => keyword === 'system');
    if (!first) {
        return [
            problem('syntax', declarations[0] ?? at(0), "A file of TChecker's starts with its name, as in system:gate.")
        ];
    }
    if (second) {
        return [problem('duplicate-section', second, 'A file can declare only one system.')];
    }
    const hasProcess = declarations.some(({ keyword }) => keyword === 'process');
    return hasProcess ? [] : [problem('syntax', first, 'The system has no process. Declare one, as in process:P.')];
}

/** A query's own comments are one on the line above, and whatever follows a second `#`. */
function queryIn(origin: Origin, comment: Word, previous: Word | undefined): WrittenQuery | LabelQuery | undefined {
    const opener = /^(?:query\s*:|labels\s*=)/;
    const start = opener.exec(comment.text)?.[0];
    if (!start) {
        return undefined;
    }
    const [body, ...remarks] = split(
        { text: comment.text.slice(start.length), offset: comment.offset + start.length },
        '#'
    );
    const { lines } = origin;
    const isAbove =
        previous && !opener.test(previous.text) && lines.lineAt(previous.offset) === lines.lineAt(comment.offset) - 1;
    const query = writtenQuery(
        pieceOf(origin, body),
        [...(isAbove ? [previous] : []), ...remarks].map(({ text }) => text).join('\n')
    );
    if (start.startsWith('query')) {
        return body.text === '' ? undefined : query;
    }
    const labels = split(body, ':')
        .flatMap(part => split(part, ','))
        .filter(({ text }) => text !== '');
    return labels.length === 0
        ? undefined
        : { ...query, text: `E<> ${labels.map(({ text }) => text).join(' && ')}`, labels };
}

function readLabels({ labels, piece: { origin }, range }: LabelQuery, file: DeclarationLowering): PlainQuery {
    const problems = labels
        .filter(({ text }) => !file.labels.has(text))
        .map(label => problem('unknown-name', label, `No location has the label ${quote(label.text)}.`));
    const operands = labels.flatMap(label => labelCondition(label.text, file, spanIn(origin, label)) ?? []);
    const span = spanIn(origin, range);
    const goal: Formula = operands.length === 1 ? operands[0] : { kind: 'and', operands, span };
    const formula: Formula = { kind: 'shorthand', operator: 'EF', operands: [goal], span };
    return { formula: problems.length > 0 ? undefined : formula, someStart: true, problems };
}

function instanceOf(origin: Origin, file: DeclarationLowering): Instance {
    const { clocks, controls, network } = file;
    const names = new Map<string, Value>();
    const span = spanIn(origin, at(0));
    for (const [label, locations] of file.labels) {
        const operands = locations.map(({ process, location }): Expression => ({
            kind: 'binary',
            op: '==',
            span,
            left: { kind: 'read', place: { space: 'state', offset: process, indices: [] } },
            right: { kind: 'number', value: location }
        }));
        names.set(label, conditionValue({ kind: 'or', operands }));
    }
    for (const [process, { name, locations }] of file.processes.entries()) {
        names.set(
            name.text,
            processValue(
                name.text,
                process,
                locations.map(location => location.name)
            )
        );
    }
    for (const [name, { kind, index, size }] of file.variables.byName) {
        const length = size > 1 ? size : undefined;
        names.set(
            name,
            kind === 'clock' ? clockValue(index, length) : variableValue(index, controls[index].range!, length)
        );
    }
    return { origin, clocks, controls, network, names };
}
