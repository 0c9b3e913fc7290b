// Usage: npm run test:random -- [COUNT] [SEED] [--flat | --networks] [--family NAME]
import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';

const {
    values: { flat, networks, family },
    positionals
} = parseArgs({
    allowPositionals: true,
    options: { flat: { type: 'boolean' }, networks: { type: 'boolean' }, family: { type: 'string' } }
});
const [count = '100000', seed = `${Date.now() % 1_000_000_000}`] = positionals;
const kinds = [...(flat || !networks ? ['systems'] : []), ...(networks || !flat ? ['networks'] : [])];
if (family && kinds.length > 1) {
    console.error('With --family, give --flat or --networks.');
    process.exit(2);
}
console.log(`Comparing ${count} ${kinds.join(' and as many ')}, from seed ${seed}.`);
const files = kinds.map(kind => `test/oracle/random-${kind}.test.ts`);
const env = { ...process.env, PES_RANDOM_SYSTEMS: count, PES_RANDOM_SEED: seed, PES_RANDOM_FAMILY: family };
// Nearly all objects die young, and a larger nursery spares the collector much work.
const options = ['--bail=5', '--reporter=verbose', '--execArgv=--max-semi-space-size=64'];
const { status } = spawnSync(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', ...files, ...options], {
    stdio: 'inherit',
    env
});
process.exitCode = status ?? 1;
