// Records a release: node test/compatibility/record.mjs FOLDER, where FOLDER is a built checkout of it.
import { readFileSync, writeFileSync } from 'node:fs';
import { observeServer } from './observe-server.mjs';
import { observeCommand, observeFiles, observeLibrary, observeManifest } from './observe.mjs';

process.chdir(process.argv[2]);
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const record = {
    manifest: observeManifest(),
    library: observeLibrary(),
    files: observeFiles(),
    command: await observeCommand(),
    server: await observeServer()
};
// One line for each observation.
const lines = part =>
    Object.entries(part)
        .map(([key, value]) => `    ${JSON.stringify(key)}: ${JSON.stringify(value)}`)
        .join(',\n');
const parts = Object.entries(record).map(([name, part]) => `  "${name}": {\n${lines(part)}\n  }`);
writeFileSync(new URL(`${version}.json`, import.meta.url), `{\n${parts.join(',\n')}\n}\n`);
