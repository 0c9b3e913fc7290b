// Reads the elements of a UPPAAL XML file: templates with their locations and edges, declarations, and queries.
import { withoutComments } from '../../model/comments.js';
import type { Point } from '../../model/network.js';
import type { StatisticalOptions } from '../../model/statistical-query.js';
import { asksSomething, rangeOfPiece, trimPiece, writtenQuery, type WrittenQuery } from '../load/written-query.js';
import type { Origin, Piece } from '../network/source.js';
import type { DrawnEdge, DrawnLabel, DrawnLocation, DrawnNetwork, DrawnTemplate } from '../network/syntax/drawn.js';
import { problem, quote, type Problem, type ProblemCode, type TextRange } from '../common/problems.js';
import { decodeContent } from './xml-text.js';
import { parseXml, type XmlElement } from './xml-tree.js';

/** What the XML of a UPPAAL file holds, with its labels not yet parsed. */
export interface XmlModel {
    /** Both are undefined if the XML is not well-formed. */
    readonly root?: XmlElement;
    readonly drawn?: DrawnNetwork;
    readonly queries: readonly WrittenQuery[];
    readonly problems: readonly Problem[];
}

/** These serve documentation and test generation. */
const IGNORED_LABELS = /^(?:comments?|testcode\w*)$/i;

const STATISTICAL_OPTIONS = new Map<string, keyof StatisticalOptions>([
    ['--alpha', 'alpha'],
    ['--beta', 'beta'],
    ['--epsilon', 'epsilon'],
    ['--lower-delta', 'lowerDelta'],
    ['--upper-delta', 'upperDelta']
]);

/** The verdict that `<expect outcome="…">` says a query should have. */
const OUTCOMES = new Map<string, WrittenQuery['marked']>([
    ['success', 'valid'],
    ['failure', 'invalid']
]);

export function readXmlModel(origin: Origin): XmlModel {
    const root = parseXml(origin.lines.text);
    if ('code' in root) {
        return { queries: [], problems: [root] };
    }
    const reader = new ElementReader(origin);
    return { root, drawn: reader.network(root), queries: reader.queries(root), problems: reader.problems };
}

function childrenOf(parent: XmlElement, ...names: string[]): XmlElement[] {
    return parent.children.filter(child => names.includes(child.name));
}

function pointOf({ attributes }: XmlElement): Point | undefined {
    const [x, y] = [parseFloat(attributes.x ?? ''), parseFloat(attributes.y ?? '')];
    return Number.isFinite(x) && Number.isFinite(y) ? { x, y } : undefined;
}

/**
 * The statistical options, each a probability. One that is not between 0 and 1 is left out, so that the default holds.
 */
function optionsIn(parent: XmlElement): StatisticalOptions {
    return Object.fromEntries(
        childrenOf(parent, 'option').flatMap(({ attributes }) => {
            const name = STATISTICAL_OPTIONS.get(attributes.key ?? '');
            const value = Number(attributes.value);
            return name && value > 0 && value < 1 ? [[name, value]] : [];
        })
    );
}

function isBlank(piece: Piece): boolean {
    return withoutComments(piece.text).trim() === '';
}

class ElementReader {
    readonly problems: Problem[] = [];

    constructor(private readonly origin: Origin) {}

    network(root: XmlElement): DrawnNetwork {
        this.warnOfOthers(root, 'imports', 'declaration', 'template', 'lsc', 'instantiation', 'system', 'queries');
        const system = [...childrenOf(root, 'instantiation'), ...childrenOf(root, 'system')].map(element =>
            this.text(element)
        );
        if (system.every(isBlank)) {
            const place = childrenOf(root, 'system')[0] ?? root;
            this.report(
                'syntax',
                place.tag,
                "The model has no processes. Name them in <system>, as in 'system Train, Gate;'."
            );
        }
        for (const imports of childrenOf(root, 'imports').filter(element => !isBlank(this.text(element)))) {
            this.report('unsupported', imports.tag, 'Imports are not supported.');
        }
        this.refuseCharts(root, system);
        return {
            origin: this.origin,
            declarations: childrenOf(root, 'declaration').map(element => this.text(element)),
            templates: childrenOf(root, 'template').flatMap(element => this.template(element) ?? []),
            system
        };
    }

    queries(root: XmlElement): WrittenQuery[] {
        return childrenOf(root, 'queries')
            .flatMap(list =>
                childrenOf(list, 'query').map(query => ({
                    query,
                    options: { ...optionsIn(list), ...optionsIn(query) }
                }))
            )
            .flatMap(({ query, options }) => {
                const comments = childrenOf(query, 'comment').map(
                    ({ content }) => decodeContent(this.origin, content).text
                );
                const formulas = childrenOf(query, 'formula').map(({ content }) => decodeContent(this.origin, content));
                const marked = OUTCOMES.get(childrenOf(query, 'expect')[0]?.attributes.outcome ?? '');
                return formulas.map(formula => ({ ...writtenQuery(formula, comments.join('\n')), marked, options }));
            })
            .filter(asksSomething);
    }

    /** A chart that the system does not name has no effect. */
    private refuseCharts(root: XmlElement, system: readonly Piece[]): void {
        const words = new Set(system.flatMap(piece => withoutComments(piece.text).match(/[\w$#]+/g) ?? []));
        const names = childrenOf(root, 'lsc').flatMap(chart => childrenOf(chart, 'name'));
        for (const name of names.map(element => trimPiece(this.text(element)))) {
            if (words.has(name.text)) {
                const message = `Live sequence charts are not supported, and the system uses ${quote(name.text)}.`;
                this.report('unsupported', rangeOfPiece(name), message);
            }
        }
    }

    private template(element: XmlElement): DrawnTemplate | undefined {
        this.warnOfOthers(element, 'name', 'parameter', 'declaration', 'location', 'branchpoint', 'init', 'transition');
        const name = this.name(element)?.piece;
        if (!name) {
            return this.report('syntax', element.tag, 'This template has no <name>.');
        }
        const locations = childrenOf(element, 'location', 'branchpoint').map(child => this.location(child));
        const numbers = new Map<string, number>();
        locations.forEach(({ id, range }, number) => {
            if (numbers.has(id)) {
                this.report(
                    'duplicate-name',
                    range,
                    `Another location of ${quote(name.text)} has the id ${quote(id)}.`
                );
            }
            numbers.set(id, number);
        });
        const find = (reference: XmlElement): number | undefined => {
            const id = reference.attributes.ref ?? '';
            return (
                numbers.get(id) ??
                this.report(
                    'unknown-name',
                    reference.tag,
                    `No location of ${quote(name.text)} has the id ${quote(id)}.`
                )
            );
        };
        const [parameters, declarations, init] = ['parameter', 'declaration', 'init'].map(part =>
            this.only(childrenOf(element, part), `<${part}>`)
        );
        return {
            name,
            range: { offset: element.offset, end: element.end },
            parameters: parameters && this.text(parameters),
            declarations: declarations && this.text(declarations),
            locations,
            initial: init && find(init),
            edges: childrenOf(element, 'transition').flatMap(child => this.edge(child, find) ?? [])
        };
    }

    private location(element: XmlElement): DrawnLocation {
        this.warnOfOthers(element, 'name', 'label', 'urgent', 'committed');
        const id = element.attributes.id ?? `at${element.offset}`;
        if (element.attributes.id === undefined) {
            this.report('syntax', element.tag, `This <${element.name}> has no id.`);
        }
        const [invariant, rate] = this.labels(element, 'invariant', 'exponentialrate');
        return {
            id,
            name: this.name(element),
            range: { offset: element.offset, end: element.end },
            at: pointOf(element),
            invariant,
            rate,
            urgency: (['committed', 'urgent'] as const).find(mark => childrenOf(element, mark).length > 0),
            isBranchpoint: element.name === 'branchpoint'
        };
    }

    private edge(element: XmlElement, find: (reference: XmlElement) => number | undefined): DrawnEdge | undefined {
        this.warnOfOthers(element, 'source', 'target', 'label', 'nail');
        const [from, to] = ['source', 'target'].map(end => {
            const reference = this.only(childrenOf(element, end), `<${end}>`);
            return reference ? find(reference) : this.report('syntax', element.tag, `This transition has no <${end}>.`);
        });
        const [select, guard, sync, update, weight] = this.labels(
            element,
            'select',
            'guard',
            'synchronisation',
            'assignment',
            'probability'
        );
        const nails = childrenOf(element, 'nail').flatMap(nail => pointOf(nail) ?? []);
        const range = { offset: element.offset, end: element.end };
        const uncontrollable = element.attributes.controllable === 'false';
        return from === undefined || to === undefined
            ? undefined
            : { from, to, range, nails, select, guard, sync, update, weight, uncontrollable };
    }

    /** The label of each of these kinds, if it says anything. */
    private labels(parent: XmlElement, ...kinds: string[]): (DrawnLabel | undefined)[] {
        const labels = childrenOf(parent, 'label')
            .filter(({ attributes }) => !IGNORED_LABELS.test(attributes.kind ?? ''))
            .map(element => ({
                kind: element.attributes.kind ?? '',
                tag: element.tag,
                piece: this.text(element),
                at: pointOf(element)
            }))
            .filter(({ piece }) => !isBlank(piece));
        for (const { kind, tag } of labels.filter(label => !kinds.includes(label.kind))) {
            const refusal = `A label of the kind ${quote(kind)} is not supported on a ${parent.name}.`;
            this.report('unsupported', tag, `${refusal} The kinds are: ${kinds.join(', ')}.`);
        }
        return kinds.map(kind => {
            const label = this.only(
                labels.filter(candidate => candidate.kind === kind),
                `${kind} label`
            );
            return label && { piece: trimPiece(label.piece), at: label.at };
        });
    }

    private name(parent: XmlElement): DrawnLabel | undefined {
        const element = this.only(childrenOf(parent, 'name'), '<name>');
        const piece = element && trimPiece(this.text(element));
        return piece?.text ? { piece, at: pointOf(element!) } : undefined;
    }

    private only<Part extends { readonly tag: TextRange }>(parts: readonly Part[], what: string): Part | undefined {
        if (parts.length > 1) {
            const line = this.origin.lines.lineAt(parts[0].tag.offset);
            this.report(
                'syntax',
                parts[1].tag,
                `There can be only one ${what} here, and line ${line} has one already.`
            );
        }
        return parts[0];
    }

    private text({ name, children, content }: XmlElement): Piece {
        if (children.length > 0) {
            this.report('syntax', children[0].tag, `<${name}> can hold only text. Write '&lt;' for the character '<'.`);
        }
        return decodeContent(this.origin, content);
    }

    /** UPPAAL skips the elements that it does not know, and other tools keep their own data in such. */
    private warnOfOthers(parent: XmlElement, ...known: string[]): void {
        for (const { name, tag } of parent.children.filter(child => !known.includes(child.name))) {
            this.report('ignored', tag, `<${name}> has no meaning in <${parent.name}>, and is ignored.`);
        }
    }

    private report(code: ProblemCode, range: TextRange, message: string): undefined {
        this.problems.push(problem(code, range, message));
    }
}
