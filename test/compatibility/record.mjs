// Records a release of releases.mjs: node test/compatibility/record.mjs FOLDER, where FOLDER is a built checkout of it.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { observersOf, recordPathOf, RELEASES } from './releases.mjs';

process.chdir(process.argv[2]);
// A later commit has the same version number until the next release, so only the commit tells them apart.
const head = execFileSync('git', ['rev-parse', 'HEAD'], { encoding: 'utf8' }).trim();
const release = RELEASES.find(({ commit }) => head.startsWith(commit));
if (!release) {
    throw new Error(`That folder is at commit ${head}, which is not in releases.mjs.`);
}
if (existsSync(recordPathOf(release))) {
    throw new Error(`Release ${release.version} is already recorded, in ${recordPathOf(release)}.`);
}

// One line for each observation.
const lines = part =>
    Object.entries(part)
        .map(([key, value]) => `    ${JSON.stringify(key)}: ${JSON.stringify(value)}`)
        .join(',\n');
const parts = [];
for (const [name, observe] of observersOf(release)) {
    parts.push(`  "${name}": {\n${lines(await observe())}\n  }`);
}
for (const [name, text] of Object.entries((await release.exportRuns?.()) ?? {})) {
    mkdirSync(release.runs, { recursive: true });
    writeFileSync(join(release.runs, `${name}.run.json`), text);
}
writeFileSync(recordPathOf(release), `{\n${parts.join(',\n')}\n}\n`);
