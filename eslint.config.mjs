import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const PLATFORMS = ['node:*', 'langium', 'langium/*', 'vscode', 'vscode-*', 'iconv-lite'];
const RIM = ['**/language/**', '**/lsp/**', '**/cli/**', '**/jobs/**'];

/** The core runs in any worker, and each of its layers knows only those before it. */
const core = (folder, later) => ({
    files: [`server/src/${folder}/**`],
    rules: {
        'no-restricted-imports': ['error', { patterns: [...PLATFORMS, ...RIM, ...later.map(name => `**/${name}/**`)] }],
        'no-restricted-globals': ['error', 'process', 'Buffer', 'require', 'window', 'document']
    }
});

export default defineConfig(
    { ignores: ['out', '**/generated', '.vscode-test'] },
    js.configs.recommended,
    typescript.configs.recommended,
    { languageOptions: { globals: globals.node }, rules: { curly: 'error', eqeqeq: 'error' } },
    {
        files: ['client/src/**/*.ts', 'server/src/**/*.ts'],
        ignores: ['**/generated/**'],
        languageOptions: { parserOptions: { projectService: true } },
        rules: {
            '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
            '@typescript-eslint/no-floating-promises': 'error',
            'no-restricted-properties': ['error', ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(property => ({ property, message: "Users' text must stay text." }))]
        }
    },
    // AssemblyScript has one kind of equality.
    { files: ['server/kernels/**'], rules: { eqeqeq: 'off' } },
    { files: ['test/editor/**'], languageOptions: { globals: { ...globals.mocha, ...globals.browser } } },
    { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
    core('model', ['zones', 'checker', 'explain']),
    core('zones', ['checker', 'explain']),
    core('checker', ['explain']),
    core('explain', [])
);
