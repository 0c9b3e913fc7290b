// ESLint's rule against import cycles ignores imports of types. They matter to a reader all the same.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { stronglyConnected } from '../../server/src/model/components.ts';

const SOURCE = fileURLToPath(new URL('../../server/src', import.meta.url));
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
    'stochastic',
    'explain',
    'measures',
    'verify'
];

/** The groups of modules that import each other, given the text of each module by its path. */
function cyclesAmong(texts) {
    const paths = Object.keys(texts);
    const importsOf = path =>
        [...texts[path].matchAll(/\b(?:from |import ?\(?)'(\.[^']*)\.js'/g)]
            .map(([, target]) => paths.indexOf(posix.join(posix.dirname(path), `${target}.ts`)))
            .filter(index => index >= 0);
    return stronglyConnected(paths.length, paths.keys(), index => importsOf(paths[index]))
        .filter(members => members.length > 1)
        .map(members => members.map(index => paths[index]).sort());
}

test('a cycle is found even if it imports only types', () => {
    const texts = {
        'a/one.ts': "import type { Two } from '../b/two.js';",
        'b/two.ts': "export type {\n    One\n} from '../a/one.js';",
        'b/three.ts': "import { two } from './two.js';"
    };
    expect(cyclesAmong(texts)).toEqual([['a/one.ts', 'b/two.ts']]);
});

test('the modules of the core import each other in no cycle', () => {
    const paths = CORE.flatMap(folder =>
        readdirSync(join(SOURCE, folder), { recursive: true })
            .filter(name => name.endsWith('.ts'))
            .map(name => `${folder}/${name.replaceAll('\\', '/')}`)
    );
    const texts = Object.fromEntries(paths.map(path => [path, readFileSync(join(SOURCE, path), 'utf8')]));
    expect(cyclesAmong(texts)).toEqual([]);
});
