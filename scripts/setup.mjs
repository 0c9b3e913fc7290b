// Installs the locked dependencies, unless they are already there.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const readJson = path => JSON.parse(readFileSync(new URL(path, root), 'utf8'));

function isInstalled([name, version]) {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(new URL(manifest, root)) && readJson(manifest).version === version;
}

if (!Object.entries(readJson('package.json').devDependencies).every(isInstalled)) {
    // No dependency needs its install script, and ours would call this file again.
    execSync('npm ci --include=dev --ignore-scripts --global=false --dry-run=false', {
        cwd: fileURLToPath(root),
        stdio: ['ignore', 2, 2]
    });
}
