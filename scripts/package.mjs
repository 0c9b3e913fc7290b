// Makes pes.vsix from the built bundles. `--base-url` says where the README's links and pictures are on the web.
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import vsce from '@vscode/vsce';
import { toExtensionPage, webAddressesOf } from './extension-page.mjs';

const LIMIT_MEGABYTES = 5;
const packagePath = resolve('pes.vsix');
const baseUrl = parseArgs({ options: { 'base-url': { type: 'string' } } }).values['base-url'];

const staging = mkdtempSync(join(tmpdir(), 'pes-vsix-'));
try {
    const { files, repository } = JSON.parse(readFileSync('package.json', 'utf8'));
    // A code cache fits only the Node that wrote it, and an editor brings its own.
    const filter = path => !path.endsWith('.cache');
    ['package.json', ...files].forEach(entry => cpSync(entry, join(staging, entry), { recursive: true, filter }));
    writeFileSync(
        join(staging, 'README.md'),
        toExtensionPage(readFileSync('README.md', 'utf8'), webAddressesOf({ repository, baseUrl }))
    );
    await vsce.createVSIX({
        cwd: staging,
        packagePath,
        dependencies: false,
        allowMissingRepository: true,
        rewriteRelativeLinks: false
    });
} finally {
    rmSync(staging, { recursive: true });
}

const megabytes = statSync(packagePath).size / 1e6;
if (megabytes >= LIMIT_MEGABYTES) {
    rmSync(packagePath);
    throw new Error(`pes.vsix would have ${megabytes.toFixed(2)} MB, but must stay under ${LIMIT_MEGABYTES} MB.`);
}
