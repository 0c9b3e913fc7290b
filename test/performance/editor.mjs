import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { generate } from '../../server/src/generators/generate.ts';
import { largeNetwork } from '../support/large-network.mjs';
import { LspClient } from '../support/lsp.mjs';
import { measurePes, median, printTable, scratchFile } from './measure.mjs';

const URI = 'untitled:bench';
const WARM_UP = 10;
const ROUNDS = 30;

async function timeEach(rounds, prepare, action) {
    const times = [];
    for (let round = 0; round < rounds; round++) {
        await prepare(round);
        const started = performance.now();
        await action(round);
        times.push(performance.now() - started);
    }
    const warm = times.slice(rounds > WARM_UP ? WARM_UP : 1);
    return [median(warm), Math.max(...warm)];
}

export async function benchmarkEditor() {
    const client = await LspClient.start({ settings: { timeLimit: 0 } });
    const typing = (text, rounds = WARM_UP + ROUNDS) =>
        timeEach(
            rounds,
            () => {},
            round => client.set(URI, `${text}// ${round}`)
        );
    const model = generate('fischer', 36);
    const equations = `CLOCKS: {x}\nCONTROL: {p}\nEQUATIONS: {\n${Array.from({ length: 296 }, (_, index) => `  1: nu X${index} = \\AG(p == 0 -> \\AF[<= ${index}](x > 1))\n`).join('')}}\n`;
    const network = largeNetwork(1000);
    const small = readFileSync('examples/fischer.pes', 'utf8');
    const large = generate('csma', 8);
    const lines = text => text.split('\n').length - 1;
    const rows = [
        [`Keystroke to diagnostics, FISCHER-36 (${lines(model)} lines)`, ...(await typing(model))],
        ['The same with a syntax error', ...(await typing(model.replace('CRITICAL)\n', 'CRITICAL\n')))],
        [`The same on ${lines(equations)} lines of equations`, ...(await typing(equations))],
        [`The same on a network of ${lines(network)} lines`, ...(await typing(network))],
        [
            'Click to verdict, examples/fischer.pes',
            ...(await timeEach(
                WARM_UP + ROUNDS,
                round => client.set(URI, `${small}// ${round}`),
                () => client.execute('pes.check', URI).then(() => client.verdict(URI))
            ))
        ]
    ];
    for (const [name, interrupt] of [
        ['Cancel', () => client.execute('pes.cancel', URI)],
        ['An edit', () => client.write(URI, small)]
    ]) {
        let ended;
        rows.push([
            `${name} to the end of a long check`,
            ...(await timeEach(
                6,
                async () => {
                    await client.set(URI, generate('pathos', 14, { spec: 'as' }));
                    ended = client.connection.sendRequest('pes/check', { uri: URI, equation: 'X' });
                    await client.until(async () => (await client.lenses(URI))[0].title.includes('states'));
                },
                () => Promise.all([interrupt(), ended])
            ))
        ]);
    }
    rows.push([
        `Keystroke to diagnostics, CSMA-8 (${Math.round(large.length / 2 ** 20)} MB)`,
        ...(await typing(large, 4))
    ]);
    rows.push([
        'Hover in that file',
        ...(await timeEach(
            6,
            () => {},
            () => client.ask('hover', URI, { position: { line: 30_000, character: 3 } })
        ))
    ]);
    await client.stop();
    printTable('The language server, warm, over LSP', ['Work', 'Median ms', 'Slowest ms'], rows);
}

export async function benchmarkMemory() {
    const client = await LspClient.start({ isProbed: true });
    const text = readFileSync('examples/fischer.pes', 'utf8');
    const rows = [];
    const weigh = async moment => {
        const { rss, heapUsed } = await client.probe();
        rows.push([moment, rss / 2 ** 20, heapUsed / 2 ** 20]);
    };
    for (let checks = 1; checks <= 3000; checks++) {
        await client.set(URI, `${text}// ${checks}`);
        await client.connection.sendRequest('pes/check', { uri: URI, equation: 'MutualExclusion' });
        if (checks === 1 || checks % 1000 === 0) {
            await weigh(checks);
        }
    }
    // V8 enlarges its heaps under load, and shrinks them only at rest.
    await pause(120_000);
    await weigh('Two minutes later');
    await client.stop();
    printTable(
        "The server's memory, with an edit before each check",
        ['Checks', 'Whole process MB', 'Main heap MB'],
        rows
    );
}

export function benchmarkReading() {
    const repeated = (count, part) => Array.from({ length: count }, (_, index) => part(index));
    const file = (equations, transitions = []) =>
        `CLOCKS: {x} CONTROL: {p} EQUATIONS: {\n1: nu X = TRUE\n${equations.join('\n')} } TRANSITIONS:\n${transitions.join('\n')}`;
    const shapes = [
        [
            'Transitions',
            20_000,
            count =>
                file(
                    [],
                    repeated(count, index => `(p == ${index}, x > ${index})->(p = ${index + 1}){x};`)
                )
        ],
        [
            'Operands of one chain',
            4000,
            count => file([`1: nu Y = ${repeated(count, index => `x > ${index}`).join(' || ')}`])
        ],
        ['Equations', 2000, count => file(repeated(count, index => `1: nu Y${index} = \\AG(x > ${index} || p == 0)`))]
    ];
    printTable(
        'Reading and validating ten times the input',
        ['Input', 'Count', 'ms', 'ms for ten times as many', 'Ratio'],
        shapes.map(([name, count, textOf]) => {
            const [small, large] = [count, 10 * count].map(
                size => measurePes([scratchFile('reading.pes', textOf(size))]).parseMs
            );
            return [name, count, small, large, large / small];
        })
    );
}
