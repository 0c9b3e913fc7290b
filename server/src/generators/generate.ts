// Writes a protocol of the benchmark suite in one of three forms: a readable flat file with all its properties, a classic
// file with one property and no shorthands, or a network.

import { MAX_CONSTANT } from '../model/limits.js';
import { CSMA } from './csma.js';
import { FDDI } from './fddi.js';
import { FISCHER } from './fischer.js';
import { GRC } from './grc.js';
import { LEADER } from './leader.js';
import { PATHOS } from './pathos.js';
import {
    all,
    type FlatForm,
    type NetworkForm,
    type Parameter,
    type Protocol,
    type Specification,
    type SpecName
} from './protocol.js';
import { wrapEquation } from './wrap.js';

export const PROTOCOLS: ReadonlyMap<string, Protocol> = new Map(
    Object.entries({ csma: CSMA, fischer: FISCHER, grc: GRC, leader: LEADER, fddi: FDDI, pathos: PATHOS })
);

/** From this size on, no verdict changes. */
const SIZE_OF_FINAL_VERDICTS = 5;

const RETIMED_NOTE = 'The expected verdicts are those at the default timing.';

export interface GenerateOptions {
    /** One specification, in classic PES. Without it, all of them in one readable file. */
    readonly spec?: string;
    /** Timing parameters by name. */
    readonly set?: Readonly<Record<string, number>>;
    /** A network of processes, with all specifications, instead of one flat automaton. */
    readonly network?: boolean;
}

/** The request makes no sense; the message says why. */
export class GenerateError extends Error {}

export function generate(
    name: string,
    size: number,
    { spec, set = {}, network = false }: GenerateOptions = {}
): string {
    const protocol = PROTOCOLS.get(name.toLowerCase());
    if (!protocol) {
        throw new GenerateError(
            `There is no protocol '${name}'. The protocols are ${[...PROTOCOLS.keys()].join(', ')}.`
        );
    }
    if (network && spec !== undefined) {
        throw new GenerateError(
            'A network comes with all its specifications. Leave out --spec, and choose one when you check it.'
        );
    }
    const { minSize, members } = protocol;
    const { maxSize } = network ? protocol.network : protocol;
    if (!Number.isInteger(size) || size < minSize || size > maxSize) {
        const hint =
            size > maxSize && size <= protocol.network.maxSize
                ? ` With --network it may be up to ${protocol.network.maxSize}.`
                : '';
        throw new GenerateError(
            `The number of ${members} for ${name} must be a whole number from ${minSize} to ${maxSize}.${hint}`
        );
    }
    const parameters = withSettings(protocol.parameters(size), set);
    const isRetimed = Object.keys(set).length > 0;
    if (network) {
        return asNetwork(`${protocol.title}.`, protocol, parameters, size, isRetimed);
    }
    const flat = protocol.instantiate(size, spelledStates(protocol, spec === undefined));
    const heading = `${protocol.title}, with ${size} ${size === 1 ? protocol.members.slice(0, -1) : protocol.members}.`;
    if (spec === undefined) {
        return readable(heading, protocol, parameters, flat, size, isRetimed);
    }
    const chosen = Object.entries(flat.specs).find(([key]) => key === spec.toLowerCase().replace('-', ''))?.[1];
    if (!chosen) {
        throw new GenerateError(
            `${name} has no specification '${spec}'. It has ${Object.keys(flat.specs).join(', ')}.`
        );
    }
    if (size < (chosen.minSize ?? 0)) {
        throw new GenerateError(
            `Specification ${spec} of ${name} needs at least ${chosen.minSize} ${protocol.members}.`
        );
    }
    return classic(heading, parameters, flat, chosen);
}

function spelledStates({ states }: Protocol, byName: boolean): Record<string, string> {
    return Object.fromEntries(Object.entries(states).map(([state, value]) => [state, byName ? state : `${value}`]));
}

function withSettings(defaults: readonly Parameter[], settings: Readonly<Record<string, number>>): Parameter[] {
    const parameters = [...defaults];
    for (const [name, value] of Object.entries(settings)) {
        const index = parameters.findIndex(parameter => parameter.name.toLowerCase() === name.toLowerCase());
        if (index < 0) {
            throw new GenerateError(
                `There is no parameter '${name}'. The parameters are ${defaults.map(parameter => `${parameter.name} (${parameter.meaning})`).join(', ')}.`
            );
        }
        if (!Number.isInteger(value) || value < 0 || value > MAX_CONSTANT) {
            throw new GenerateError(
                `${name} must be a whole number from 0 to ${MAX_CONSTANT.toLocaleString('en-US')}.`
            );
        }
        parameters[index] = { ...parameters[index], value };
    }
    return parameters;
}

function classic(
    heading: string,
    parameters: readonly Parameter[],
    flat: FlatForm,
    { sentence, property }: Specification
): string {
    const equations = property.classic;
    const timer = equations.some(equation => /\bz\b/.test(equation)) ? ['z'] : [];
    const body = [
        `CLOCKS: {${[...flat.clocks, ...timer].join(', ')}}`,
        `CONTROL: {${flat.controls.join(', ')}}`,
        ...(flat.initially ? [`INITIALLY: ${all(flat.initially)}`] : []),
        `PREDICATE: {${equations.map(equation => equation.split(' ')[1]).join(', ')}}`,
        'START: X',
        'EQUATIONS: {',
        ...equations.map((equation, index) => `  ${index + 1}: ${equation}`),
        '}',
        ...automatonSections(flat, false)
    ].join('\n');
    const constants = parameters
        .filter(({ name }) => mentions(body, name))
        .map(({ name, value }) => `#define ${name} ${value}`);
    return [`// ${heading}`, `// ${sentence}`, ...constants, body, ''].join('\n');
}

function header(heading: string, { healthNote = [] }: Protocol, isRetimed: boolean): string[] {
    return [heading, ...healthNote, ...(isRetimed ? [RETIMED_NOTE] : [])].map(line => `// ${line}`);
}

/** The properties that make sense at this size, each with its sentence and its verdict. */
function equationsSection(
    specs: FlatForm['specs'],
    size: number,
    properties: NetworkForm['properties'] = {}
): string[] {
    const offered = Object.entries(specs).filter(([, { minSize }]) => size >= (minSize ?? 0));
    const equations = offered.flatMap(([key, { name, sentence, valid, property }], index) => {
        const own = properties[key as SpecName];
        const { sign, body } = (own ?? property).modern(name);
        return [
            ...(index > 0 ? [''] : []),
            `  // ${key.toUpperCase()}: ${own?.sentence ?? sentence}`,
            `  // expect: ${valid ? 'valid' : 'invalid'}`,
            ...wrapEquation(`${index + 1}: ${sign} ${name} = ${body}`)
        ];
    });
    return ['EQUATIONS: {', ...equations, '}'];
}

function asNetwork(
    heading: string,
    protocol: Protocol,
    parameters: readonly Parameter[],
    size: number,
    isRetimed: boolean
): string {
    const { derived = {}, text, properties } = protocol.network;
    const defaults = protocol.parameters(size);
    const constants = parameters.map(({ name, value, meaning }, index) => {
        const formula = value === defaults[index].value ? derived[name] : undefined;
        return `  const int ${name} = ${formula ?? value}; // ${meaning}`;
    });
    // The flat automaton may be far too large to build, and a small one has the same sentences and verdicts.
    const { specs } = protocol.instantiate(Math.min(size, SIZE_OF_FINAL_VERDICTS), spelledStates(protocol, true));
    return [
        ...header(heading, protocol, isRetimed),
        '',
        'NETWORK: {',
        `  const int N = ${size}; // the number of ${protocol.members}`,
        ...constants,
        text,
        '}',
        '',
        ...equationsSection(specs, size, properties),
        ''
    ].join('\n');
}

function readable(
    heading: string,
    protocol: Protocol,
    parameters: readonly Parameter[],
    flat: FlatForm,
    size: number,
    isRetimed: boolean
): string {
    return [
        ...header(heading, protocol, isRetimed),
        '',
        ...parameters.map(({ name, value, meaning }) => `#define ${name} ${value} // ${meaning}`),
        '',
        ...Object.entries(protocol.states).map(([state, value]) => `#define ${state} ${value}`),
        '',
        ...flat.legend.split('\n').map(line => `// ${line}`),
        `CLOCKS: {${flat.clocks.join(', ')}}`,
        `CONTROL: {${flat.controls.join(', ')}}`,
        ...(flat.initially ? [`INITIALLY: ${all(flat.initially)}`] : []),
        '',
        ...equationsSection(flat.specs, size),
        ...automatonSections(flat, true),
        ''
    ].join('\n');
}

function automatonSections({ invariants, transitions }: FlatForm, isReadable: boolean): string[] {
    const gap = isReadable ? [''] : [];
    return [
        ...gap,
        'INVARIANT:',
        ...invariants.map(invariant => `  ${invariant}`),
        ...gap,
        'TRANSITIONS:',
        ...transitions
            .filter(line => isReadable || typeof line === 'string')
            .map(line => (typeof line === 'string' ? `  ${line}` : `  // ${line.comment}`))
    ];
}

function mentions(text: string, name: string): boolean {
    return new RegExp(`\\b${name}\\b`).test(text);
}
