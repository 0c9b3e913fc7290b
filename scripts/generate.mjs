// Writes the generated sources: the syntax tree types from the grammars, and the compiled zone kernels.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';

function isCurrent(output, inputs) {
    return (
        existsSync(output) &&
        [...inputs, 'package-lock.json'].every(input => statSync(input).mtimeMs < statSync(output).mtimeMs)
    );
}

function generateGrammar(name) {
    const folder = `server/src/language/${name}`;
    const config = `${folder}/langium-config.json`;
    if (!isCurrent(`${folder}/generated/ast.ts`, [`${folder}/${name}.langium`, config])) {
        const command = ['node_modules/langium-cli/bin/langium.js', 'generate', '--mode=production', '--file', config];
        execFileSync(process.execPath, command, { stdio: ['ignore', 2, 2] });
    }
}

async function compileKernels() {
    const output = 'server/src/zones/generated/kernel-binary.ts';
    if (
        isCurrent(
            output,
            readdirSync('server/kernels').map(name => `server/kernels/${name}`)
        )
    ) {
        return;
    }
    const { default: compiler } = await import('assemblyscript/asc');
    let binary;
    const { error } = await compiler.main(
        [
            'server/kernels/index.ts',
            '--outFile',
            'kernels.wasm',
            '-O3',
            '--converge',
            '--noAssert',
            '--runtime',
            'stub',
            '--enable',
            'simd',
            '--initialMemory',
            '1',
            '--debug'
        ],
        {
            stderr: process.stderr,
            writeFile: (_name, contents) => {
                binary = contents;
            }
        }
    );
    if (error) {
        throw error;
    }
    mkdirSync('server/src/zones/generated', { recursive: true });
    writeFileSync(
        output,
        `// Compiled from server/kernels by scripts/generate.mjs.\nexport const KERNEL_BINARY: Uint8Array<ArrayBuffer> = /* @__PURE__ */ new Uint8Array([${binary.join(',')}]);\n`
    );
}

export async function generateSources() {
    await compileKernels();
    generateGrammar('pes');
    generateGrammar('network');
}
