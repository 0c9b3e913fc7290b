// Usage: npm run test:random -- [COUNT] [SEED] [--flat] [--networks] [--fairness] [--reductions] [--certificates] [--reals] [--family NAME]
import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';

const FILES = {
    flat: 'test/oracle/random-systems.test.ts',
    networks: 'test/oracle/random-networks.test.ts',
    fairness: 'test/oracle/random-fairness.test.ts',
    reductions: ['test/reductions/forced.test.ts', 'test/reductions/random-walks.test.ts'],
    reals: 'test/analysis/exact-part-random.test.ts',
    certificates: 'test/certify/reductions.test.ts'
};
const flags = Object.fromEntries(Object.keys(FILES).map(kind => [kind, { type: 'boolean' }]));
const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { ...flags, family: { type: 'string' } }
});
const { family } = values;
const [count = '100000', seed = `${Date.now() % 1_000_000_000}`] = positionals;
const chosen = Object.keys(FILES).filter(kind => values[kind]);
const kinds = chosen.length > 0 ? chosen : Object.keys(FILES);
if (family && kinds.length > 1) {
    console.error('With --family, give one of --flat, --networks, --fairness and --reductions.');
    process.exit(2);
}
console.log(`Comparing ${count} cases of each (${kinds.join(', ')}), from seed ${seed}.`);
const files = kinds.flatMap(kind => FILES[kind]);
const env = { ...process.env, PES_RANDOM_SYSTEMS: count, PES_RANDOM_SEED: seed, PES_RANDOM_FAMILY: family };
// Nearly all objects die young, and a larger nursery spares the collector much work.
const options = ['--bail=5', '--reporter=verbose', '--execArgv=--max-semi-space-size=64'];
const { status } = spawnSync(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', ...files, ...options], {
    stdio: 'inherit',
    env
});
process.exitCode = status ?? 1;
