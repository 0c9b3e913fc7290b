import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, convert } from '../../server/src/api/library.ts';
import { NETWORK_FAMILIES } from '../oracle/networks/families.ts';
import { printNetwork } from '../oracle/networks/print.ts';

test.each(['queries', 'data'])('random networks keep their verdicts through XML: %s', family => {
    const seen = [];
    for (const network of fc.sample(NETWORK_FAMILIES[family], { seed: 26, numRuns: 12, unbiased: true })) {
        const { text, queries } = printNetwork(network);
        const source = queries ? `NETWORK: {${text}\n}\nQUERIES: { ${queries[0]} }` : text;
        const { verdict } = check(source);
        const { text: xml, diagnostics } = convert(source, { to: 'uppaal' });
        if (xml === undefined) {
            const errors = diagnostics.filter(
                ({ severity, code }) => severity === 'error' && code !== 'no-initial-state'
            );
            errors.forEach(({ message }) => expect(message, source).toMatch(/^UPPAAL/));
            continue;
        }
        const back = convert(xml, { to: 'pes' }).text;
        // Most random equations have no query, so they are put to the converted networks as they stand.
        const logic = source.slice(source.search(/^(CLOCKS|EQUATIONS|QUERIES)/m));
        const verdicts = [
            check(`NETWORK: "m.xml"\n${logic}`, { readFile: () => xml }),
            check(back.slice(0, back.indexOf('QUERIES')) + logic),
            ...(queries ? [check(xml), check(back)] : [])
        ];
        verdicts.forEach(report => expect(report.verdict, source).toBe(verdict));
        seen.push(verdict);
    }
    expect(seen).toEqual(expect.arrayContaining(['valid', 'invalid']));
});
