import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const terms = licence => readFileSync(new URL(`licences/${licence}.txt`, import.meta.url), 'utf8').trim();

/** The version and the address of a source archive that a package was built from, as its provenance records them. */
function builtFrom(folder, name) {
    const { resolvedDependencies } = JSON.parse(readFileSync(`${folder}/lib/provenance.json`, 'utf8')).predicate
        .buildDefinition;
    const [url, version] = resolvedDependencies
        .map(({ uri }) => new RegExp(`^.*/${name}-([\\d.]+)\\.tar\\.gz$`).exec(uri))
        .find(Boolean);
    return { url, version };
}

function vizNotice(folder) {
    const [graphviz, expat] = ['graphviz', 'expat'].map(name => builtFrom(folder, name));
    return [
        'Copyright (c) Michael Daines',
        terms('MIT'),
        `It contains Graphviz ${graphviz.version} in object code, under the Eclipse Public License: https://graphviz.org/license/\n` +
            `Its contributors give no warranty and accept no liability. Its source, with the text of that licence, is at\n${graphviz.url}`,
        `It contains Expat ${expat.version} in object code, under the MIT terms above.\n` +
            'Copyright (c) Thai Open Source Software Center Ltd and Clark Cooper\nCopyright (c) Expat maintainers'
    ];
}

/** The paragraphs for the packages that come with no licence file. */
const SUPPLEMENTS = {
    saxes: () => ['Copyright (c) Contributors\nCopyright (c) Isaac Z. Schlueter and Contributors', terms('ISC')],
    '@viz-js/viz': vizNotice
};

function noticeOf(folder) {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find(entry => /^licen[cs]e/i.test(entry));
    const paragraphs = file ? [readFileSync(`${folder}/${file}`, 'utf8').trim()] : SUPPLEMENTS[name]?.(folder);
    if (!paragraphs) {
        throw new Error(`${name} is bundled, but has no licence file. Add its notice to scripts/notices.mjs.`);
    }
    return [`${name} ${version} (${license})`, ...paragraphs].join('\n\n');
}

/** Collects the licences of the packages that the bundles contain. */
export function writeNotices(bundledFiles, output) {
    const folders = new Set(bundledFiles.flatMap(file => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
    writeFileSync(
        output,
        `${[...folders]
            .sort()
            .map(noticeOf)
            .join(`\n\n${'-'.repeat(80)}\n\n`)}\n`
    );
}
