import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

const PLATFORMS = ['node:*', 'langium', 'langium/*', 'vscode', 'vscode-*', 'iconv-lite'];
const CORE = [
    'model',
    'query',
    'zones',
    'analysis',
    'system',
    'stepper',
    'random-search',
    'reductions',
    'checker',
    'concrete',
    'explain',
    'stopwatches',
    'verify',
    'certify',
    'measures',
    'stochastic',
    'statistics',
    'plots'
];
const KNOWN_TO_CLIENT = [...CORE, 'protocol', 'disk'];
const FRONT_ENDS = ['cli', 'launch', 'lsp'];
const ABOVE_LANGUAGE = [...CORE.slice(CORE.indexOf('checker')), 'jobs', 'api', ...FRONT_ENDS];
const RIM = ['language', 'diagram', 'generators', 'disk', 'jobs', 'api', ...FRONT_ENDS].map(name => `**/${name}/**`);

/** The folders that each one outside the core must not know. */
const UNKNOWN_TO = {
    language: ABOVE_LANGUAGE,
    'language/{common,logic}': [...ABOVE_LANGUAGE, 'pes', 'network', 'uppaal', 'tchecker', 'load'],
    diagram: ABOVE_LANGUAGE,
    convert: ABOVE_LANGUAGE,
    generators: ABOVE_LANGUAGE,
    disk: ABOVE_LANGUAGE,
    protocol: ['language', 'diagram', 'generators', 'jobs', 'api', ...FRONT_ENDS],
    jobs: ['api', ...FRONT_ENDS],
    api: FRONT_ENDS,
    cli: ['lsp'],
    launch: ['lsp'],
    lsp: ['cli', 'launch']
};

const outer = ([folder, unknown]) => ({
    files: [`server/src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: unknown.map(name => `../**/${name}/**`) }] }
});

/** The core runs in any worker, and each of its layers knows only those before it. */
const core = (folder, later) => ({
    files: [`server/src/${folder}/**`],
    rules: {
        'no-restricted-imports': ['error', { patterns: [...PLATFORMS, ...RIM, ...later.map(name => `**/${name}/**`)] }],
        'no-restricted-globals': ['error', 'process', 'Buffer', 'require', 'window', 'document']
    }
});

/** The fields that only one kind of model fills. */
const OF_ONE_KIND = '/^(network|transitions|invariants)$/';
/** The ways to tell a network from a flat automaton: by such a field, under any name for the model, or by an import. */
const KNOWING_THE_KIND = [
    `MemberExpression[property.name=${OF_ONE_KIND}]:not([object.type="ThisExpression"])`,
    `MemberExpression[property.value=${OF_ONE_KIND}]`,
    `ObjectPattern > Property[key.name=${OF_ONE_KIND}]`,
    `BinaryExpression[operator="in"][left.value=${OF_ONE_KIND}]`,
    'ImportDeclaration[source.value=/(model|system|symmetry).(network|flat)[^a-z]/]'
];

export default defineConfig(
    { ignores: ['out', '**/generated', '.vscode-test'] },
    js.configs.recommended,
    typescript.configs.recommended,
    { languageOptions: { globals: globals.node }, rules: { curly: 'error', eqeqeq: 'error' } },
    {
        plugins: { 'import-x': importX },
        settings: {
            'import-x/resolver-next': [createTypeScriptImportResolver()],
            // The editor supplies this module.
            'import-x/core-modules': ['vscode']
        },
        rules: { 'import-x/no-extraneous-dependencies': ['error', { includeTypes: true }] }
    },
    {
        files: ['client/src/**/*.ts', 'server/src/**/*.ts'],
        ignores: ['**/generated/**'],
        languageOptions: { parserOptions: { projectService: true } },
        settings: {
            'import-x/extensions': ['.ts'],
            // Or else the search for cycles parses the libraries' declarations, and forgets its graph every 30 seconds.
            'import-x/ignore': ['node_modules'],
            'import-x/cache': { lifetime: Infinity }
        },
        rules: {
            'import-x/no-cycle': ['error', { ignoreExternal: true }],
            '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
            '@typescript-eslint/no-floating-promises': 'error',
            'no-restricted-properties': [
                'error',
                ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(property => ({
                    property,
                    message: "Users' text must stay text."
                }))
            ]
        }
    },
    // AssemblyScript has one kind of equality.
    { files: ['server/kernels/**'], rules: { eqeqeq: 'off' } },
    { files: ['test/editor/**'], languageOptions: { globals: { ...globals.mocha, ...globals.browser } } },
    { files: ['scripts/web/workspace/**'], languageOptions: { globals: globals.worker } },
    { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
    ...CORE.map((folder, index) => core(folder, CORE.slice(index + 1))),
    // The run view uses concrete runs, and replay must not trust what it checks.
    core(
        'concrete',
        CORE.slice(CORE.indexOf('reductions')).filter(folder => folder !== 'concrete')
    ),
    {
        // A certified verdict rests on this folder alone, so it runs no code from any other.
        files: ['server/src/certificate-checker/**'],
        rules: {
            'no-restricted-globals': ['error', 'process', 'Buffer', 'require', 'window', 'document'],
            'no-restricted-syntax': ['error', 'ImportExpression'],
            '@typescript-eslint/no-import-type-side-effects': 'error',
            '@typescript-eslint/no-restricted-imports': [
                'error',
                {
                    patterns: [
                        { regex: '^(?!(\\./|\\.\\./model/)[\\w-]+\\.js$)', message: 'The checker stands alone.' },
                        { regex: '^\\.\\./model/', allowTypeImports: true, message: 'The checker takes only types.' }
                    ]
                }
            ]
        }
    },
    ...Object.entries(UNKNOWN_TO).map(outer),
    {
        files: ['client/src/**'],
        rules: {
            'no-restricted-imports': [
                'error',
                {
                    patterns: [
                        {
                            regex: `/server/(?!src/(${KNOWN_TO_CLIENT.join('|')})/)`,
                            message: 'The client may import only the protocol, the core and disk.'
                        }
                    ]
                }
            ]
        }
    },
    {
        files: ['server/src/{checker,concrete,explain,verify,measures}/**'],
        rules: {
            'no-restricted-syntax': [
                'error',
                ...KNOWING_THE_KIND.map(selector => ({
                    selector,
                    message: 'Ask the system, the model or find-reductions, so that this serves every kind of model.'
                }))
            ]
        }
    }
);
