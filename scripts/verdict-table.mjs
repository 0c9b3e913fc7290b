// Prints the table of docs/benchmarks.md: each protocol and specification, checked with four and with five processes.
import { check, generate } from '../out/library.cjs';

const SPECS = ['as', 'bs', 'al', 'bl', 'm1', 'm2', 'm3', 'm4', 'm4ap'];
const row = cells => console.log(`| ${cells.join(' | ')} |`);

row(['Protocol', ...SPECS.map(spec => spec.toUpperCase())]);
row(['---', ...SPECS.map(() => '---')]);
for (const protocol of ['csma', 'fischer', 'grc', 'leader', 'fddi', 'pathos']) {
    const verdictOf = spec =>
        [...new Set([4, 5].map(size => check(generate(protocol, size, { spec })).verdict))].join(', then ');
    row([
        protocol.toUpperCase(),
        ...SPECS.map(spec => (spec === 'm4ap' && protocol !== 'grc' ? '–' : verdictOf(spec)))
    ]);
}
