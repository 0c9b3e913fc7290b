// Usage: npm run test:random -- [SYSTEMS] [SEED]
import { spawnSync } from 'node:child_process';

const [systems = '100000', seed = `${Date.now() % 1_000_000_000}`] = process.argv.slice(2);
console.log(`Comparing ${systems} systems, from seed ${seed}.`);
const { status } = spawnSync(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', 'test/oracle', '--bail=1', '--reporter=verbose'],
    { stdio: 'inherit', env: { ...process.env, PES_RANDOM_SYSTEMS: systems, PES_RANDOM_SEED: seed } });
process.exitCode = status ?? 1;
