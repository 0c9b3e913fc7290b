import { MAX_CONSTANT } from '../model/limits.js';
import { CSMA } from './csma.js';
import { FDDI } from './fddi.js';
import { FISCHER } from './fischer.js';
import { GRC } from './grc.js';
import { LEADER } from './leader.js';
import { PATHOS } from './pathos.js';
import { all, type Instance, type Parameter, type Protocol, type Specification } from './protocol.js';

export const PROTOCOLS: ReadonlyMap<string, Protocol> = new Map(Object.entries({ csma: CSMA, fischer: FISCHER, grc: GRC, leader: LEADER, fddi: FDDI, pathos: PATHOS }));

export interface GenerateOptions {
    /** One specification, in classic PES. Without it, all of them in one readable file. */
    readonly spec?: string;
    /** Timing parameters by name. */
    readonly set?: Readonly<Record<string, number>>;
}

/** The request makes no sense; the message says why. */
export class GenerateError extends Error { }

export function generate(name: string, size: number, { spec, set = {} }: GenerateOptions = {}): string {
    const protocol = PROTOCOLS.get(name.toLowerCase());
    if (!protocol) {
        throw new GenerateError(`There is no protocol '${name}'. The protocols are ${[...PROTOCOLS.keys()].join(', ')}.`);
    }
    if (!Number.isInteger(size) || size < protocol.minSize || size > protocol.maxSize) {
        throw new GenerateError(`The number of ${protocol.members} for ${name} must be a whole number from ${protocol.minSize} to ${protocol.maxSize}.`);
    }
    const parameters = withSettings(protocol.parameters(size), set);
    const states = Object.fromEntries(Object.entries(protocol.states).map(([state, value]) => [state, spec === undefined ? state : `${value}`]));
    const instance = protocol.instantiate(size, states);
    const heading = `${protocol.title}, with ${size} ${size === 1 ? protocol.members.slice(0, -1) : protocol.members}.`;
    if (spec === undefined) {
        return readable(heading, protocol, parameters, instance, size, Object.keys(set).length > 0);
    }
    const chosen = Object.entries(instance.specs).find(([key]) => key === spec.toLowerCase().replace('-', ''))?.[1];
    if (!chosen) {
        throw new GenerateError(`${name} has no specification '${spec}'. It has ${Object.keys(instance.specs).join(', ')}.`);
    }
    if (size < (chosen.minSize ?? 0)) {
        throw new GenerateError(`Specification ${spec} of ${name} needs at least ${chosen.minSize} ${protocol.members}.`);
    }
    return classic(heading, parameters, instance, chosen);
}

function withSettings(defaults: readonly Parameter[], settings: Readonly<Record<string, number>>): Parameter[] {
    const parameters = [...defaults];
    for (const [name, value] of Object.entries(settings)) {
        const index = parameters.findIndex(parameter => parameter.name.toLowerCase() === name.toLowerCase());
        if (index < 0) {
            throw new GenerateError(`There is no parameter '${name}'. The parameters are ${defaults.map(parameter => `${parameter.name} (${parameter.meaning})`).join(', ')}.`);
        }
        if (!Number.isInteger(value) || value < 0 || value > MAX_CONSTANT) {
            throw new GenerateError(`${name} must be a whole number from 0 to ${MAX_CONSTANT.toLocaleString('en-US')}.`);
        }
        parameters[index] = { ...parameters[index], value };
    }
    return parameters;
}

function classic(heading: string, parameters: readonly Parameter[], instance: Instance, { sentence, property }: Specification): string {
    const equations = property.classic;
    const timer = equations.some(equation => /\bz\b/.test(equation)) ? ['z'] : [];
    const body = [
        `CLOCKS: {${[...instance.clocks, ...timer].join(', ')}}`,
        `CONTROL: {${instance.controls.join(', ')}}`,
        ...instance.initially ? [`INITIALLY: ${all(instance.initially)}`] : [],
        `PREDICATE: {${equations.map(equation => equation.split(' ')[1]).join(', ')}}`,
        'START: X',
        'EQUATIONS: {', ...equations.map((equation, index) => `  ${index + 1}: ${equation}`), '}',
        ...automatonSections(instance, false)
    ].join('\n');
    const constants = parameters.filter(({ name }) => mentions(body, name)).map(({ name, value }) => `#define ${name} ${value}`);
    return [`// ${heading}`, `// ${sentence}`, ...constants, body, ''].join('\n');
}

function readable(heading: string, protocol: Protocol, parameters: readonly Parameter[], instance: Instance, size: number, isRetimed: boolean): string {
    const equations = Object.entries(instance.specs).filter(([, { minSize }]) => size >= (minSize ?? 0)).flatMap(([key, { name, sentence, valid, property }], index) => {
        const { sign, body } = property.modern(name);
        return [...index > 0 ? [''] : [], `  // ${key.toUpperCase()}: ${sentence}`, `  // expect: ${valid ? 'valid' : 'invalid'}`, `  ${index + 1}: ${sign} ${name} = ${body}`];
    });
    return [
        `// ${heading}`,
        ...isRetimed ? ['// The expected verdicts are those at the default timing.'] : [],
        '',
        ...parameters.map(({ name, value, meaning }) => `#define ${name} ${value} // ${meaning}`),
        '',
        ...Object.entries(protocol.states).map(([state, value]) => `#define ${state} ${value}`),
        '',
        ...instance.legend.split('\n').map(line => `// ${line}`),
        `CLOCKS: {${instance.clocks.join(', ')}}`,
        `CONTROL: {${instance.controls.join(', ')}}`,
        ...instance.initially ? [`INITIALLY: ${all(instance.initially)}`] : [],
        '',
        'EQUATIONS: {', ...equations, '}',
        ...automatonSections(instance, true),
        ''
    ].join('\n');
}

function automatonSections({ invariants, transitions }: Instance, isAiry: boolean): string[] {
    const gap = isAiry ? [''] : [];
    return [
        ...gap, 'INVARIANT:', ...invariants.map(invariant => `  ${invariant}`),
        ...gap, 'TRANSITIONS:', ...transitions.flatMap(line => typeof line === 'string' ? [`  ${line}`] : isAiry ? [`  // ${line.comment}`] : [])
    ];
}

function mentions(text: string, name: string): boolean {
    return new RegExp(`\\b${name}\\b`).test(text);
}
