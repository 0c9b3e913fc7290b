// The part of a hover that says what a certificate shows of a location, or of each value of a flat file's variable.
import type { Fact, LocationFacts } from '../../certify/location-facts.js';
import type { Model } from '../../model/model.js';
import { templateOf } from '../../model/network.js';
import { certifiedFactsOf } from '../checks/certified.js';
import type { FileState } from '../checks/file-state.js';
import { code, enumeration } from './markdown.js';
import type { Declared } from './names.js';

const MAX_PLACES = 6;
const MAX_FACTS = 12;

export function describeCertified(file: FileState | undefined, declared: Declared): string[] {
    const certified = certifiedFactsOf(file);
    const model = file?.reading.model;
    const places = certified?.locations.filter(place => isDeclaredBy(declared, place, model!)) ?? [];
    if (places.length === 0) {
        return [];
    }
    const titleOf = ({ variable, name }: LocationFacts): string =>
        code(`${model!.controls[variable].name}${model!.network ? '.' : ' == '}${name}`);
    const reached = places.filter(({ facts }) => facts);
    const unreached = places.filter(({ facts }) => !facts);
    const lines = [
        ...(unreached.length > 0 ? [`Never reached: ${enumeration(unreached.map(titleOf))}`] : []),
        ...reached.slice(0, MAX_PLACES).map(place => `At ${titleOf(place)}, ${describeFacts(place.facts!)}`),
        ...(reached.length > MAX_PLACES ? [`And ${reached.length - MAX_PLACES} more, which the diagram shows`] : [])
    ];
    return [[`From the certificate of ${code(certified!.property)}:`, ...lines.map(line => `- ${line}`)].join('\n')];
}

function isDeclaredBy(
    { kind, name, range, origin }: Declared,
    place: LocationFacts,
    { network, controls }: Model
): boolean {
    if (!network) {
        return kind === 'control' && controls[place.variable].name === name;
    }
    const { span } = templateOf(network, place.variable).locations[place.value];
    const isThere = span.file === origin.file && span.offset < range.end && range.offset < span.end;
    return kind === 'location' && place.name === name && isThere;
}

function describeFacts(facts: readonly Fact[]): string {
    const shown = facts.slice(0, MAX_FACTS);
    const group = (heading: string, isExact: boolean): string[] => {
        const texts = shown.filter(fact => fact.isExact === isExact).map(({ text }) => code(text));
        return texts.length > 0 ? [`${heading}: ${texts.join(', ')}`] : [];
    };
    const rest = facts.length > shown.length ? [`and ${facts.length - shown.length} more`] : [];
    return [...group('exactly', true), ...group('only as bounds', false), ...rest].join('; ') || 'which is reached';
}
