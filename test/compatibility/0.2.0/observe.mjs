// What release 0.2.0 added to the library and the command: networks, other formats, queries, deadlines and sweeps.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { keyed, steady } from '../comparing.mjs';
import { commandIn, digest, loadLibrary, outcomeOf, PROTOCOLS, textOf as flatTextOf } from '../observe.mjs';
import { FILES, MODELS, textOf } from './files.mjs';

const readFile = path => (existsSync(join(FILES, path)) ? readFileSync(join(FILES, path)) : undefined);

/** Calls a function of the library on one of the files, and lets it read the others. */
const onFile = (action, file, options) => action(readFile(file), { file, readFile, ...options });

export function observeNetworkLibrary() {
    const pes = loadLibrary();
    const deadline = flatTextOf('2-deadline.pes');
    const verdictsOf = reports =>
        keyed(
            reports,
            ({ equation }) => equation,
            ({ verdict }) => verdict
        );
    const convertedVerdictsOf = file =>
        verdictsOf(pes.checkAll(onFile(pes.toPes, file), { file: 'models/converted.pes', readFile }));
    return steady({
        set: [{ PATIENCE: 5 }, { BAKE: 8 }, { MISSING: 1 }].map(set => onFile(pes.check, 'oven.pes', { set })),
        firstQuery: onFile(pes.check, 'models/kiln.xml'),
        namedQuery: onFile(pes.check, 'models/kiln.xml', { equation: 'Query2' }),
        query: onFile(pes.check, 'kiln.pes', { query: 'E<> pots == 3' }),
        queryList: onFile(pes.checkAll, 'oven.pes', { query: ['A[] loaves <= 2', 'E<> missing'] }),
        queryFile: pes.checkAll(textOf('models/lift.xta'), { queries: 'models/lift.q', readFile }),
        flatQuery: pes.check(deadline, { query: 'sup{job == WORKING}: x' }),
        unreadNetwork: pes.check(textOf('kiln.pes')),
        branches: onFile(pes.check, 'beacon.pes', { equation: 'StaysDark', trace: true, branches: [1] }),
        bound: {
            flat: pes.bound(deadline, { equation: 'DoneInSix', set: { WORK: 5 }, trace: true }),
            network: onFile(pes.bound, 'kiln.pes', { trace: true, reduce: false, timeout: 600, maxMemory: 500 }),
            fastest: onFile(pes.bound, 'properties/ferry.pes'),
            none: pes.bound(textOf('oven.pes').replace('](Cook.ready)', '](loaves > 2)')),
            any: pes.bound(textOf('oven.pes').replace('\\AF[<= PATIENCE](Cook.ready)', '!\\EF[<= 1](loaves > 2)')),
            error: onFile(pes.bound, 'oven.pes', { equation: 'Alive' })
        },
        sweep: {
            flat: pes.sweep(deadline, { constant: 'WORK', from: 3, to: 4, equation: 'DoneInSix', set: { QUEUE: 3 } }),
            network: onFile(pes.sweep, 'oven.pes', { constant: 'PATIENCE', from: 5, to: 6, trace: true }),
            query: onFile(pes.sweep, 'kiln.pes', {
                constant: 'FIRING',
                from: 3,
                to: 4,
                query: 'sup{Kiln.Hot}: Kiln.t'
            }),
            refused: onFile(pes.sweep, 'oven.pes', { constant: 'MISSING', from: 1, to: 2 })
        },
        healthWithSet: onFile(pes.health, 'models/kiln.xml', { set: { FIRING: 2 } }),
        toPes: {
            ...keyed(['models/kiln.xml', 'models/lift.xta', 'models/ferry.tck'], file => file, convertedVerdictsOf),
            refused: onFile(pes.toPes, 'oven.pes') === undefined
        },
        format: [
            pes.format('NETWORK:{process P(){state a;init a;}\nsystem P;}\nEQUATIONS:{1:nu X=\\AG(P.a)}'),
            pes.format(textOf('models/lift.xta')) === undefined
        ],
        generate: keyed(
            PROTOCOLS,
            name => name,
            name => outcomeOf(() => digest(pes.generate(name, 3, { network: true })))
        )
    });
}

/** The vans of every-declaration.pes have many equally good runs, so that file is not held to its own. */
export function observeNetworkFiles() {
    const pes = loadLibrary();
    const observeFile = file => {
        const trace = file !== 'every-declaration.pes';
        return {
            lint: { diagnostics: onFile(pes.lint, file) },
            checks: keyed(onFile(pes.checkAll, file, { trace }), report => report.equation ?? 'none'),
            health: onFile(pes.health, file, { trace })
        };
    };
    return steady(keyed(MODELS, file => file, observeFile));
}

export async function observeNetworkCommand() {
    const { runCommand, json, flagsOf } = commandIn(FILES);
    const limits = '--timeout 600 --max-memory 500 --no-reduce';
    return steady({
        flags: { bound: await flagsOf('bound'), sweep: await flagsOf('sweep') },
        check: await json('check kiln.pes models/kiln.xml models/ferry.tck'),
        query: await json([
            'check',
            '--set',
            'BAKE=1',
            '--query',
            'E<> loaves == 2',
            '--query',
            'sup{Oven.baking}: Oven.x',
            'oven.pes'
        ]),
        queries: await json('check --queries models/lift.q properties/lift.pes'),
        bound: await json(`bound --trace --equation InTime --set BAKE=2 ${limits} oven.pes`),
        sweep: await json(
            `sweep --trace --equation InTime --set PATIENCE=3..4 --set BAKE=2 --jobs 1 ${limits} oven.pes`
        ),
        sweepQuery: await json('sweep --set FIRING=3..4 --query sup{Kiln.Hot}:Kiln.t --jobs 1 models/kiln.xml'),
        health: await json('health --set TRAVEL=4 models/lift.xta'),
        lint: await json('lint models/kiln.xml properties'),
        generate: digest((await runCommand('generate fischer 3 --network --set CB=9')).stdout)
    });
}
