const test = ({ p, op, k }) => `${p} ${op} ${k}`;
const pairs = list => list.map(([name, value]) => `${name} = ${value}`);

/** Adds the section to `lines`, and gives `places`. `leafText` spells the kinds of atom that only some systems have. */
export function printEquations(equations, lines, { leafText, typeName = undefined, factor = 1 }) {
    const places = new Map();
    lines.push('EQUATIONS: {');
    let line;
    const write = (...pieces) =>
        pieces.forEach(piece => (typeof piece === 'string' ? (line += piece) : formula(piece)));
    const formula = f => {
        const symbol = { and: '&&', or: '||', implies: '->' }[f.kind];
        const quantifier = { all: 'forall', some: 'exists' }[f.kind];
        const isBracketed = symbol || quantifier || f.kind === 'not';
        write(isBracketed ? '(' : '');
        const start = line.length;
        if (symbol) {
            write(f.a, ` ${symbol} `, f.b);
        } else if (quantifier) {
            write(`${quantifier} (${f.name} : ${typeName(f.type)}) `, f.a);
        } else if (f.kind === 'exists' || f.kind === 'forall') {
            write(`\\${f.kind} time`, ...(f.r ? ['\\rel[', f.r, ']'] : []), '(', f.a, ')');
        } else if (f.kind === 'update') {
            write('(', f.a, ')');
            places.set(`update ${lines.length + 1}:${line.length + 1}`, f);
            write(`[${[...pairs(f.assignments ?? []), ...(f.resets ?? []), ...pairs(f.copies ?? [])].join(', ')}]`);
        } else if (f.kind === 'not') {
            write('!', ...(f.a.kind === 'atom' ? ['(', f.a, ')'] : [f.a]));
        } else if (f.a) {
            write(
                `\\${f.kind}${f.bound ? `[${f.bound.op} ${f.bound.k * factor}]` : ''}(`,
                f.a,
                ...(f.b ? [', ', f.b] : []),
                ')'
            );
        } else {
            write(f.kind === 'constant' ? `${f.value}`.toUpperCase() : (leafText(f) ?? f.name ?? f.kind));
        }
        places.set(`${lines.length + 1}:${start + 1}:${line.length - start}`, f);
        write(isBracketed ? ')' : '');
    };
    for (const { block, sign, name, body } of equations) {
        line = `${block}: ${sign} ${name} = `;
        formula(body);
        lines.push(line);
    }
    lines.push('}');
    return places;
}

/** The system as PES text, with each clock constant multiplied by `factor`. `places` maps "line:column:length" to the formula there. */
export function print(system, factor = 1) {
    const constraint = ({ x, y, op, k }) => `${x}${y ? ` - ${y}` : ''} ${op} ${k * factor}`;
    const condition = clauses =>
        clauses.map(tests => (tests.length === 1 ? test(tests[0]) : `(${tests.map(test).join(' || ')})`)).join(' && ');
    const lines = [
        `CLOCKS: {${system.clocks.join(', ')}}`,
        `CONTROL: {${pairs(Object.entries(system.controls)).join(', ')}}`,
        `INITIALLY: ${(system.initially ?? []).map(constraint).join(' && ')}`
    ];
    const leafText = f => (f.kind === 'clock' ? constraint(f) : f.kind === 'test' ? test(f) : undefined);
    const places = printEquations(system.equations, lines, { leafText, factor });
    lines.push(
        'INVARIANT:',
        ...system.invariants.map(
            i => `  ${condition(i.condition) || 'TRUE'} -> ${i.constraints.map(constraint).join(' && ')}`
        ),
        'TRANSITIONS:'
    );
    for (const t of system.transitions) {
        const copies =
            t.copies.length > 0
                ? `[${pairs(t.copies)
                      .map(copy => `[${copy}]`)
                      .join(',')}]`
                : '';
        lines.push(
            `  (${[condition(t.condition), t.guard.map(constraint).join(' && ')].filter(Boolean).join(', ')})${t.uncontrollable ? '-u' : ''}->(${pairs(t.assignments).join(', ')}){${t.resets.join(', ')}}${copies};`
        );
    }
    return { text: lines.join('\n'), places };
}
