/** The system as PES text, with each clock constant multiplied by `factor`. `places` maps "line:column:length" to the formula there. */
export function print(system, factor = 1) {
    const constraint = ({ x, y, op, k }) => `${x}${y ? ` - ${y}` : ''} ${op} ${k * factor}`;
    const test = ({ p, op, k }) => `${p} ${op} ${k}`;
    const condition = clauses => clauses.map(tests => tests.length === 1 ? test(tests[0]) : `(${tests.map(test).join(' || ')})`).join(' && ');
    const pairs = list => list.map(([name, value]) => `${name} = ${value}`);
    const places = new Map();
    const lines = [
        `CLOCKS: {${system.clocks.join(', ')}}`,
        `CONTROL: {${pairs(Object.entries(system.controls)).join(', ')}}`,
        `INITIALLY: ${(system.initially ?? []).map(constraint).join(' && ')}`,
        'EQUATIONS: {'
    ];
    let line;
    const write = (...pieces) => pieces.forEach(piece => typeof piece === 'string' ? line += piece : formula(piece));
    const formula = f => {
        const symbol = { and: '&&', or: '||', implies: '->' }[f.kind];
        const isBracketed = symbol || f.kind === 'not';
        write(isBracketed ? '(' : '');
        const start = line.length;
        if (symbol) {
            write(f.a, ` ${symbol} `, f.b);
        } else if (f.kind === 'exists' || f.kind === 'forall') {
            write(`\\${f.kind} time`, ...f.r ? ['\\rel[', f.r, ']'] : [], '(', f.a, ')');
        } else if (f.kind === 'update') {
            write('(', f.a, ')');
            places.set(`update ${lines.length + 1}:${line.length + 1}`, f);
            write(`[${[...pairs(f.assignments ?? []), ...f.resets ?? [], ...pairs(f.copies ?? [])].join(', ')}]`);
        } else if (f.kind === 'not') {
            write('!', f.a);
        } else if (f.a) {
            write(`\\${f.kind}${f.bound ? `[${f.bound.op} ${f.bound.k * factor}]` : ''}(`, f.a, ...f.b ? [', ', f.b] : [], ')');
        } else {
            write(f.kind === 'clock' ? constraint(f) : f.kind === 'test' ? test(f) : f.kind === 'constant' ? `${f.value}`.toUpperCase() : f.name ?? f.kind);
        }
        places.set(`${lines.length + 1}:${start + 1}:${line.length - start}`, f);
        write(isBracketed ? ')' : '');
    };
    for (const { block, sign, name, body } of system.equations) {
        line = `${block}: ${sign} ${name} = `;
        formula(body);
        lines.push(line);
    }
    lines.push('}', 'INVARIANT:', ...system.invariants.map(i => `  ${condition(i.condition) || 'TRUE'} -> ${i.constraints.map(constraint).join(' && ')}`), 'TRANSITIONS:');
    for (const t of system.transitions) {
        const copies = t.copies.length > 0 ? `[${pairs(t.copies).map(copy => `[${copy}]`).join(',')}]` : '';
        lines.push(`  (${[condition(t.condition), t.guard.map(constraint).join(' && ')].filter(Boolean).join(', ')})->(${pairs(t.assignments).join(', ')}){${t.resets.join(', ')}}${copies};`);
    }
    return { text: lines.join('\n'), places };
}
