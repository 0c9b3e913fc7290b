import { conjunctsOf, mayHold, testsOf } from '../../server/src/model/conditions.ts';
import { valueDomains } from '../../server/src/model/domains.ts';

/**
 * The automaton in TChecker's format: a process for each control variable, and a synchronised event for each transition.
 * An invariant goes to the first variable that it tests. That is exact for LEADER too, but for the states after the election.
 */
export function toTChecker(model) {
    const domains = valueDomains(model, []);
    const constraintsText = constraints => constraints.map(({ clock, op, bound }) => `${model.clocks[clock]}${op}${bound}`).join('&&');
    const attributes = entries => `{${entries.filter(([, value]) => value !== undefined).map(([key, value]) => `${key}:${value}`).join(' : ')}}`;
    const lines = ['system:model', ...model.clocks.slice(1).map(name => `clock:1:${name}`)];
    model.controls.forEach(({ name, initial }, variable) => {
        lines.push(`process:${name}`, ...domains[variable].map(value => {
            const invariants = model.invariants.filter(({ condition }) => testsOf(condition)[0].variable === variable && mayHold(condition, variable, value));
            return `location:${name}:v${value}${attributes([['initial', value === initial ? '' : undefined], ['invariant', constraintsText(invariants.flatMap(one => one.constraints)) || undefined]])}`;
        }));
    });
    // TChecker's bounds are tightest if a clock is only ever touched by the process that has the same number.
    const ownerOf = clock => model.controls.findIndex(({ name }) => name === model.clocks[clock].replace('x', 'p'));
    model.transitions.forEach(({ condition, guard, assignments, copies }, index) => {
        const involved = [...new Set([...[...conjunctsOf(condition), ...assignments].map(part => part.variable), ...[...guard, ...copies].map(part => ownerOf(part.clock))])];
        lines.push(`event:t${index}`);
        for (const variable of involved) {
            const own = parts => parts.filter(part => ownerOf(part.clock) === variable);
            const effects = attributes([['provided', constraintsText(own(guard)) || undefined], ['do', own(copies).map(({ clock }) => `${model.clocks[clock]}=0`).join(';') || undefined]]);
            lines.push(...domains[variable].filter(from => mayHold(condition, variable, from)).map(from =>
                `edge:${model.controls[variable].name}:v${from}:v${assignments.find(one => one.variable === variable)?.value ?? from}:t${index}${effects}`));
        }
        if (involved.length > 1) {
            lines.push(`sync:${involved.map(variable => `${model.controls[variable].name}@t${index}`).join(':')}`);
        }
    });
    return `${lines.join('\n')}\n`;
}
