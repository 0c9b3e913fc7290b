import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

/** Collects the licences of the packages that the bundles contain. */
export function writeNotices(bundledFiles, output) {
    const folders = new Set(bundledFiles.flatMap(file => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
    const notices = [...folders].sort().map(folder => {
        const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
        const file = readdirSync(folder).find(entry => /^licen[cs]e/i.test(entry));
        return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : ''}`;
    });
    writeFileSync(output, `${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`);
}
