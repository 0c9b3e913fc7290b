// The names that snippets fill in. They come from the file, so that a snippet fits it as it is inserted.
import * as ast from '../../language/network/generated/ast.js';
import { templateOf } from '../../model/network.js';
import type { Names } from './names.js';

/** Conditions on the model's state, for a property to speak of. */
export interface Conditions {
    readonly first: string;
    readonly last: string;
    readonly notLast: string;
}

/** The first control variable and clock of a flat file, if it has any. */
export interface FlatNames {
    readonly control?: string;
    readonly clock?: string;
}

const NO_SUBJECT: Conditions = { first: 'TRUE', last: 'TRUE', notLast: 'TRUE' };

/** The wanted name, with a number after it if it is taken. */
export function freeName(wanted: string, names: Names): string {
    let name = wanted;
    for (let number = 2; names.declarationsOf(name).length > 0 || names.instance?.names.has(name); number++) {
        name = `${wanted}${number}`;
    }
    return name;
}

export function flatNamesOf({ reading }: Names): FlatNames {
    const { control, clock } = reading.analysis!.symbols.byKind;
    return { control: control.at(0)?.name, clock: clock.at(0)?.name };
}

/** They are about a network's first process, or a flat file's first variable. */
export function conditionsOf(names: Names): Conditions {
    if (names.reading.analysis!.network) {
        const places = placesOf(names).map(place => place.replaceAll('$', '\\$'));
        const last = places.at(-1);
        return last ? { first: places[0], last, notLast: `!${last}` } : NO_SUBJECT;
    }
    const { control } = flatNamesOf(names);
    return control ? { first: `${control} == 0`, last: `${control} == 1`, notLast: `${control} != 1` } : NO_SUBJECT;
}

function placesOf({ instance, network }: Names): string[] {
    if (instance) {
        const [process] = instance.network.processes;
        return templateOf(instance.network, 0).locations.map(({ name }) => `${process.name}.${name}`);
    }
    return network ? placesInTree(network.tree) : [];
}

/** A network with an error has no processes, but what was read of it may tell of one. */
function placesInTree({ items }: ast.Network): string[] {
    const listed = items.find(ast.isSystem)?.processes.map(({ declaration }) => declaration?.ref);
    const makers = listed ?? [...items.filter(ast.isInstantiation), ...items.filter(ast.isTemplate)];
    for (const maker of makers) {
        if ((ast.isTemplate(maker) || ast.isInstantiation(maker)) && maker.name && !maker.parameters) {
            const template = ast.isTemplate(maker) ? maker : maker.template?.declaration?.ref;
            const locations = ast.isTemplate(template) ? template.locations.filter(({ name }) => name) : [];
            if (locations.length > 0) {
                return locations.map(({ name }) => `${maker.name}.${name}`);
            }
        }
    }
    return [];
}
