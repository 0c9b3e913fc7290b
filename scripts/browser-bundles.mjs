// What makes the same sources run in a browser, and keeps them able to.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { transform } from 'esbuild';

/** Takes `x.browser.ts` in place of `x.ts` wherever there is one. */
export const browserTwins = {
    name: 'browser-twins',
    setup: build =>
        build.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
            const twin = resolve(resolveDir, path.replace(/\.js$/, '.browser.ts'));
            return existsSync(twin) ? { path: twin } : undefined;
        })
};

const NODE_GLOBALS = ['process', 'Buffer', 'setImmediate', '__dirname', '__filename'];

/** esbuild refuses Node's modules in a browser bundle, but lets its globals pass. Libraries test for them first; we do not. */
export async function refuseNodeGlobals(bundledFiles) {
    const define = Object.fromEntries(NODE_GLOBALS.map(name => [name, `NODE_ONLY.${name}`]));
    const ours = [...new Set(bundledFiles)].filter(file => file.endsWith('.ts') && !file.includes('node_modules'));
    await Promise.all(
        ours.map(async file => {
            const source = readFileSync(file, 'utf8');
            if (NODE_GLOBALS.some(name => source.includes(name))) {
                const [, name] =
                    /NODE_ONLY\.(\w+)/.exec((await transform(source, { loader: 'ts', define })).code) ?? [];
                if (name) {
                    throw new Error(
                        `${file} uses ${name}, which a browser does not have. Move that into a file with a .browser.ts twin.`
                    );
                }
            }
        })
    );
}
