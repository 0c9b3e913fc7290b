// The hovers on the names of a network: the declaration, and what the model knows of the name.
import { AstUtils } from 'langium';
import * as ast from '../../../language/network/generated/ast.js';
import { rangeOfNode } from '../../../language/network/ranges.js';
import { writtenTypeOf } from '../../../language/network/scopes.js';
import { ownerOf } from '../../../language/network/sites.js';
import { isNumberType, type Type } from '../../../language/network/types.js';
import type { Instance, ProcessValue, Stored, Value } from '../../../language/network/values.js';
import { at, type TextRange } from '../../../language/common/problems.js';
import { templateOf } from '../../../model/network.js';
import { excerptOf } from '../../../model/span.js';
import { code, codeBlock, enumeration, listing } from '../markdown.js';
import { nounOf, type Declared, type Names } from '../names.js';
import { Uses } from './uses.js';

/** What a name stands for, with the process if it has one. */
interface Meaning {
    readonly process?: string;
    readonly value: Value;
}

/** The paragraphs of the hover on a name of a network. With errors in the network, there is only its declaration. */
export function describeDeclared({ instance }: Names, declared: Declared): string[] {
    const { name, node, origin, range } = declared;
    const owner = node && ownerOf(node);
    const noun = nounInHeading(declared);
    const scope = ast.isTemplate(owner) && owner.name ? ` of ${code(owner.name)}` : '';
    const file = origin.file === undefined ? '' : `, from ${code(origin.file)}`;
    const heading = `${noun[0].toUpperCase()}${noun.slice(1)} ${code(name)}${scope}${file}`;
    const text = node
        ? signatureOf(declared)
        : origin.lines.textOf(origin.lines.lineAt(range.offset)).trim().slice(0, 200);
    const addsNothing = node?.$type === 'Location' || text === `clock ${name}` || text === `chan ${name}`;
    const declaration = addsNothing ? [] : [codeBlock(text, node ? 'uppaal' : 'tchecker')];
    return [heading, ...declaration, ...(instance ? factsOf(instance, declared) : [])];
}

function nounInHeading(declared: Declared): string {
    const { kind, node } = declared;
    if (kind === 'template' && node?.$type !== 'Template') {
        return 'process';
    }
    return node?.$type === 'Binder' ? 'name' : nounOf(declared);
}

/** The declaration on one line, without any body. */
export function signatureOf({ name, node, origin: { lines } }: Pick<Declared, 'name' | 'node' | 'origin'>): string {
    const textOf = (range: TextRange): string =>
        excerptOf({ source: lines.text }, { ...lines.span(at(0)), ...range }, 120);
    const parametersOf = ({ parameters }: ast.Template | ast.Routine): string =>
        `(${parameters ? textOf(rangeOfNode(parameters)) : ''})`;
    if (!node) {
        return name;
    }
    const type = writtenTypeOf(node);
    const typeText = type ? textOf(rangeOfNode(type)) : 'const';
    switch (node.$type) {
        case 'Location':
            return name;
        case 'Template':
            return `process ${name}${parametersOf(node)}`;
        case 'Routine':
            return `${typeText} ${name}${parametersOf(node)}`;
        case 'Variable':
            return `${typeText} ${textOf(rangeOfNode(node))}`;
        case 'TypeName':
            return `typedef ${typeText} ${textOf(rangeOfNode(node))}`;
        default:
            return textOf(rangeOfNode(node));
    }
}

function factsOf(instance: Instance, declared: Declared): string[] {
    const { node, kind } = declared;
    if (ast.isLocation(node)) {
        return describeLocation(instance, node);
    }
    const meanings = meaningsOf(instance, declared);
    const value = meanings[0]?.value;
    if (kind === 'template') {
        const made = ast.isTemplate(node)
            ? processesOf(instance, node)
            : meanings.flatMap(meaning => processesIn(meaning.value));
        return [
            made.length > 0
                ? `Processes: ${enumeration(made.map(({ name }) => code(name)))}`
                : 'The system line makes no process of it.'
        ];
    }
    if (value?.kind === 'function') {
        const { reads, writes } = value.effects;
        if (writes) {
            return ['It changes variables or clocks, so only an assignment can call it.'];
        }
        return reads ? ['It reads variables.'] : [];
    }
    if (value?.kind === 'type') {
        return rangeOfValues(value.type);
    }
    const stored = meanings
        .map(meaning => meaning.value)
        .filter((found): found is Stored => found.kind === 'stored' && found.owner === 'state');
    if (stored.length === 0) {
        return describeConstant(meanings);
    }
    const uses = new Uses(instance.network, stored);
    if (kind === 'clock') {
        return uses.ofClock();
    }
    return kind === 'channel' ? uses.ofChannel() : [...rangeOfValues(stored[0].type), ...uses.ofVariable()];
}

/** None for the names inside functions, edges and structs. */
function meaningsOf(instance: Instance, { name, node, kind }: Declared): Meaning[] {
    const owner = node && ownerOf(node);
    if (ast.isTemplate(owner)) {
        return processesOf(instance, owner).map(process => ({
            process: process.name,
            value: process.members.get(name)!
        }));
    }
    const value = owner || kind === 'location' || (!node && kind === 'channel') ? undefined : instance.names.get(name);
    return value ? [{ value }] : [];
}

function processesIn(value: Value): readonly ProcessValue[] {
    if (value.kind === 'family') {
        return value.processes;
    }
    return value.kind === 'process' ? [value] : [];
}

function processesOf({ names, network }: Instance, template: ast.Template): ProcessValue[] {
    const made = new Set(
        network.processes
            .filter((_, index) => templateOf(network, index).name === template.name)
            .map(({ name }) => name)
    );
    return [...names.values()].flatMap(processesIn).filter(({ name }) => made.has(name));
}

function describeConstant(meanings: readonly Meaning[]): string[] {
    const known = meanings.flatMap(({ process, value }) =>
        value.kind === 'number' && value.expression.kind === 'number'
            ? [
                  {
                      process,
                      text: value.type.kind === 'bool' ? `${value.expression.value !== 0}` : `${value.expression.value}`
                  }
              ]
            : []
    );
    if (known.every(({ text }) => text === known[0].text)) {
        return known.slice(0, 1).map(({ text }) => `Value: ${text}`);
    }
    return [`Values: ${enumeration(known.map(({ process, text }) => `${text} in ${code(process!)}`))}`];
}

function rangeOfValues(type: Type): string[] {
    if (type.kind === 'array') {
        return [
            `Indices: ${type.index.min} to ${type.index.max}`,
            ...(type.element.kind === 'array' ? [] : rangeOfValues(type.element))
        ];
    }
    return isNumberType(type) && type.kind === 'int' ? [`Range: ${type.min} to ${type.max}`] : [];
}

function describeLocation({ network }: Instance, node: ast.Location): string[] {
    const template = network.templates.find(
        ({ name }) => name === AstUtils.getContainerOfType(node, ast.isTemplate)!.name
    );
    const index = template?.locations.findIndex(({ name }) => name === node.name) ?? -1;
    if (!template || index < 0) {
        return [];
    }
    const { locations, edges, initial } = template;
    const { urgency, invariant } = locations[index];
    const urgencies = {
        urgent: 'It is urgent: no time passes here.',
        committed: 'It is committed: no time passes here, and the next action leaves a committed location.'
    };
    const sources = [...new Set(edges.filter(({ to }) => to === index).map(({ from }) => code(locations[from].name)))];
    return [
        ...(initial.includes(index) ? ['The process starts here.'] : []),
        ...(urgency ? [urgencies[urgency]] : []),
        ...(invariant ? [`Invariant: ${code(invariant.text)}`] : []),
        sources.length > 0 ? `Entered from ${enumeration(sources)}` : 'No edge enters it.',
        listing(
            'Left by:',
            edges.filter(({ from }) => from === index),
            ({ span, to, guard, sync }) => {
                const labels = `${guard ? ` if ${code(guard.text)}` : ''}${sync ? ` on ${code(sync.text)}` : ''}`;
                return `line ${span.line}: to ${code(locations[to].name)}${labels}`;
            },
            'No edge leaves it.'
        )
    ];
}
