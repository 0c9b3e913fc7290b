import { MultiMap } from 'langium';
import { stronglyConnected } from '../../../model/components.js';
import { formulaUpdatesOf } from '../../../model/domains.js';
import type { Model } from '../../../model/model.js';
import type { Lowering, ValueSite } from '../lowering/lowering.js';
import { quote, replaceWith, type Fix } from '../../common/problems.js';
import { MAX_PROBLEMS_OF_A_KIND } from '../../common/select-problems.js';
import { scan } from '../syntax/scanner.js';

/** Warns of `train == CLOSED` where CLOSED is a value of `gate`. Constants are only numbers, so nothing else would notice. */
export function warnOfForeignConstants(lowering: Lowering, model: Model, sites: readonly ValueSite[]): void {
    const usage = new Usage(model, sites);
    let reported = 0;
    for (const site of sites) {
        const slip = reported < MAX_PROBLEMS_OF_A_KIND ? usage.slipAt(site) : undefined;
        if (!slip) {
            continue;
        }
        const [name, owner] = [site.variable, slip.owner].map(variable => model.controls[variable].name);
        const { tokens } = scan(model.source, site.range, false);
        const change = (from: string, to: string): Fix =>
            replaceWith(
                tokens.find(token => lowering.textOf(token) === from)!,
                to,
                `Change '${from}' to '${to}'`
            );
        const called = slip.ownName ? `, which ${quote(name)} calls ${quote(slip.ownName)}` : '';
        lowering.report(
            'foreign-constant',
            site.range,
            `${quote(site.constant!)} is otherwise a value of ${quote(owner)}, not of ${quote(name)}. Here it means ${site.value}${called}.`,
            change(name, owner),
            ...(slip.ownName ? [change(site.constant!, slip.ownName)] : [])
        );
        reported++;
    }
}

/** Which constants name the values of which variables. Variables that copy each other count as one family. */
class Usage {
    private readonly familyOf: number[] = [];
    private readonly byFamily = new MultiMap<number, ValueSite>();
    private readonly byConstant = new MultiMap<string, ValueSite>();
    private readonly byValue = new MultiMap<string, ValueSite>();
    /** The pairs of a family and a constant that occur in an assignment, and those that occur in one or in a test for equality. */
    private readonly given = new Set<string>();
    private readonly used = new Set<string>();

    constructor(
        private readonly model: Model,
        sites: readonly ValueSite[]
    ) {
        const partners = model.controls.map(() => new Set<number>());
        for (const { assignments } of [...model.transitions, ...formulaUpdatesOf(model)]) {
            for (const { variable, value, copies } of assignments) {
                if (copies) {
                    partners[variable].add(value);
                    partners[value].add(variable);
                }
            }
        }
        const families = stronglyConnected(partners.length, partners.keys(), variable => [...partners[variable]]);
        for (const members of families) {
            for (const variable of members) {
                this.familyOf[variable] = members[0];
            }
        }
        // Assignments come first, so that the one site kept for a family and a constant is an assignment if any is.
        for (const site of [...sites.filter(({ op }) => !op), ...sites.filter(isEquality)]) {
            const key = this.key(site, site.constant);
            if (site.constant !== undefined && !this.used.has(key)) {
                this.used.add(key);
                this.byFamily.add(this.familyOf[site.variable], site);
                this.byConstant.add(site.constant, site);
                this.byValue.add(this.key(site, site.value), site);
            }
            if (!site.op) {
                this.given.add(key);
            }
        }
    }

    /** The variable to which the constant of this test belongs, if that is another one. */
    slipAt(site: ValueSite): { owner: number; ownName?: string } | undefined {
        const { constant, variable, value } = site;
        if (constant === undefined || this.given.has(this.key(site, constant))) {
            return undefined;
        }
        const family = this.familyOf[variable];
        const other = this.byConstant.get(constant).find(use => this.familyOf[use.variable] !== family);
        const isOwn = (use: ValueSite): boolean => !use.op || this.byConstant.get(use.constant!).length === 1;
        const ownName = this.byValue
            .get(this.key(site, value))
            .find(use => use.constant !== constant && isOwn(use))?.constant;
        if (!other || ownName) {
            return other && { owner: other.variable, ownName };
        }
        // This variable has no name of its own for the value. Then it is a slip only if the two variables share no other
        // constant, and if the value is not the initial one, which needs no assignment.
        const own = this.byFamily.get(family).filter(use => use.constant !== constant);
        const isApart = own.length > 0 && !own.some(use => this.used.has(this.key(other, use.constant)));
        const isFirstValue = value === this.model.controls[variable].initial;
        return isEquality(site) && !other.op && isApart && !isFirstValue ? { owner: other.variable } : undefined;
    }

    private key({ variable }: ValueSite, part: string | number | undefined): string {
        return `${this.familyOf[variable]} ${part}`;
    }
}

function isEquality({ op }: ValueSite): boolean {
    return op === '==' || op === '!=';
}
