import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const terms = licence => readFileSync(new URL(`licences/${licence}.txt`, import.meta.url), 'utf8').trim();

/** The paragraphs for the packages that come with no licence file. */
const SUPPLEMENTS = {
    saxes: ['Copyright (c) Contributors\nCopyright (c) Isaac Z. Schlueter and Contributors', terms('ISC')],
    '@viz-js/viz': [
        'Copyright (c) Michael Daines',
        terms('MIT'),
        'It contains Graphviz in object code, under the Eclipse Public License: https://graphviz.org/license/\n'
        + 'Its contributors give no warranty and accept no liability. Its source is at https://gitlab.com/graphviz/graphviz',
        'It contains Expat in object code, under the MIT terms above.\n'
        + 'Copyright (c) Thai Open Source Software Center Ltd and Clark Cooper\nCopyright (c) Expat maintainers'
    ]
};

function noticeOf(folder) {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find(entry => /^licen[cs]e/i.test(entry));
    const paragraphs = file ? [readFileSync(`${folder}/${file}`, 'utf8').trim()] : SUPPLEMENTS[name];
    if (!paragraphs) {
        throw new Error(`${name} is bundled, but has no licence file. Add its notice to scripts/notices.mjs.`);
    }
    return [`${name} ${version} (${license})`, ...paragraphs].join('\n\n');
}

/** Collects the licences of the packages that the bundles contain. */
export function writeNotices(bundledFiles, output) {
    const folders = new Set(bundledFiles.flatMap(file => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
    writeFileSync(output, `${[...folders].sort().map(noticeOf).join(`\n\n${'-'.repeat(80)}\n\n`)}\n`);
}
