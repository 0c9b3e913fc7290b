import type { Comparison } from '../../../model/automaton.js';
import { compare } from '../../../model/conditions.js';
import { formulaUpdatesOf, valueDomains } from '../../../model/domains.js';
import type { Model } from '../../../model/model.js';
import { removeDeclaration } from '../declaration-fixes.js';
import type { LoweredFile } from '../lowering/lower-file.js';
import type { Lowering, ValueSite } from '../lowering/lowering.js';
import { quote } from '../../common/problems.js';
import { KIND_NAMES } from '../symbols.js';
import { MAX_PROBLEMS_OF_A_KIND } from '../../common/select-problems.js';

export function warnOfUnusedNames(lowering: Lowering): void {
    const unused = [...lowering.symbols.byName.values()].filter(
        symbol => symbol.kind !== 'predicate' && !lowering.used.has(symbol)
    );
    for (const { name, kind, range, node } of unused.slice(0, MAX_PROBLEMS_OF_A_KIND)) {
        lowering.report(
            'unused-name',
            range,
            `The ${KIND_NAMES[kind]} ${quote(name)} is never used.`,
            removeDeclaration(node, name, lowering.syntax)
        );
    }
}

/** The sites in the order of the text. Of those that transitions repeat only the first is kept, since `DirectReader` records no more. */
export function distinctValueSites({ valueSites }: Lowering, { transitions }: Model): ValueSite[] {
    const from = transitions[0]?.span.offset ?? 0;
    const to = transitions.at(-1)?.span.end ?? 0;
    const seen = new Set<string>();
    return valueSites
        .toSorted((a, b) => a.range.offset - b.range.offset)
        .filter(({ variable, op, value, constant, range }) => {
            if (range.offset < from || range.offset >= to) {
                return true;
            }
            const key = `${variable} ${op} ${value} ${constant}`;
            const isFirst = !seen.has(key);
            seen.add(key);
            return isFirst;
        });
}

export function warnOfValues(lowering: Lowering, { model, counts }: LoweredFile, sites: readonly ValueSite[]): void {
    const domains = valueDomains(model, formulaUpdatesOf(model));
    const taken = domains.map(domain => new Set(domain));
    for (const { variable, value, op, range } of sites) {
        const { name } = model.controls[variable];
        const count = counts[variable];
        const domain = domains[variable];
        const isOutOfReach = (comparison: Comparison): boolean =>
            comparison === '==' || comparison === '!='
                ? !taken[variable].has(value)
                : !compare(domain[0], comparison, value) && !compare(domain.at(-1)!, comparison, value);
        if (op !== undefined && isOutOfReach(op)) {
            const values =
                domain.length > 8
                    ? `its values lie between ${domain[0]} and ${domain.at(-1)}`
                    : `it only takes ${domain.join(', ')}`;
            lowering.report(
                'impossible-value',
                range,
                `This is always ${op === '!=' ? 'true' : 'false'}: nothing gives ${quote(name)} such a value; ${values}.`
            );
        } else if (op === undefined && count !== undefined && value >= count) {
            lowering.report(
                'value-beyond-count',
                range,
                `${quote(name)} is declared with ${count} values, counted from 0, but gets the value ${value} here.`
            );
        }
    }
}
