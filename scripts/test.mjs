// Runs the tests, the linter, the formatter's check and the type checker side by side. Its arguments go to vitest.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

async function run(script, args) {
    const child = spawn(process.execPath, [`node_modules/${script}`, ...args], {
        stdio: ['ignore', 'inherit', 'inherit']
    });
    const [status] = await once(child, 'exit');
    return status === 0;
}

const steps = {
    tests: run('vitest/vitest.mjs', ['run', ...process.argv.slice(2)]),
    lint: run('eslint/bin/eslint.js', ['.']),
    format: run('prettier/bin/prettier.cjs', ['--check', '--log-level=warn', '.']),
    typecheck: run('typescript/bin/tsc', ['-p', 'tsconfig.json'])
};
for (const [name, step] of Object.entries(steps)) {
    const hasPassed = await step;
    console.log(`${name}: ${hasPassed ? 'passed' : 'FAILED'}`);
    process.exitCode ||= Number(!hasPassed);
}
