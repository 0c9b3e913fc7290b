// Serves VS Code to a browser, for the editor tests and for machines that have no desktop VS Code.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

const PACKAGES = ['code-server=4.114.0', 'nodejs=22.22.3'];
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'pes');
const folder = join(CACHE, PACKAGES[0].replace('=', '-'));

export function findOnPath(...names) {
    const extensions = process.platform === 'win32' ? ['.cmd', '.exe'] : [''];
    return names
        .flatMap(name =>
            (process.env.PATH ?? '')
                .split(delimiter)
                .flatMap(entry => extensions.map(extension => join(entry, name + extension)))
        )
        .find(existsSync);
}

/** The program and its first arguments: conda-forge's pinned build, or else the user's own code-server. */
function findCodeServer() {
    const pinned = [join(folder, 'bin', 'node'), join(folder, 'share', 'code-server', 'out', 'node', 'entry.js')];
    if (existsSync(join(folder, 'complete'))) {
        return pinned;
    }
    if (process.platform === 'win32') {
        throw new Error('code-server does not run on Windows. Install VS Code, and put its `code` command on PATH.');
    }
    const installer = findOnPath('micromamba', 'mamba', 'conda');
    if (installer) {
        install(installer);
        return pinned;
    }
    const own = findOnPath('code-server');
    if (!own) {
        throw new Error(
            'This needs code-server, which serves VS Code to a browser. Put `code-server` on PATH, or one of ' +
                '`micromamba`, `mamba` and `conda`, which will then install it from conda-forge.'
        );
    }
    return [own];
}

function install(installer) {
    console.error(`Installing code-server from conda-forge in ${folder}. This happens once, and takes 430 MB.`);
    // An install that was interrupted leaves a folder that the installer refuses.
    rmSync(folder, { recursive: true, force: true });
    const options = ['--yes', '--quiet', '--prefix', folder, '--override-channels', '--channel', 'conda-forge'];
    execFileSync(installer, ['create', ...options, ...PACKAGES], { stdio: ['ignore', 2, 2] });
    writeFileSync(join(folder, 'complete'), '');
}

/** Serves on loopback with a profile of its own in `home`. Without a password, anyone on this machine can connect. */
export async function startCodeServer({ home, vsix, password, settings, options = [] }) {
    const [program, ...firstArguments] = findCodeServer();
    mkdirSync(join(home, 'data', 'User'), { recursive: true });
    writeFileSync(join(home, 'config.yaml'), password ? `auth: password\npassword: "${password}"\n` : 'auth: none\n', {
        mode: 0o600
    });
    if (!existsSync(join(home, 'data', 'User', 'settings.json'))) {
        writeFileSync(
            join(home, 'data', 'User', 'settings.json'),
            JSON.stringify(
                {
                    'workbench.startupEditor': 'none',
                    'workbench.secondarySideBar.defaultVisibility': 'hidden',
                    'chat.disableAIFeatures': true,
                    'telemetry.telemetryLevel': 'off',
                    'git.openRepositoryInParentFolders': 'never',
                    ...settings
                },
                undefined,
                2
            )
        );
    }
    const command = [
        ...firstArguments,
        '--config',
        join(home, 'config.yaml'),
        '--user-data-dir',
        join(home, 'data'),
        '--extensions-dir',
        join(home, 'extensions')
    ];
    const env = { PATH: process.env.PATH, HOME: home, LANG: process.env.LANG ?? 'C.UTF-8', EXTENSIONS_GALLERY: '{}' };
    if (vsix) {
        execFileSync(program, [...command, '--install-extension', vsix, '--force'], {
            env,
            stdio: 'pipe'
        });
    }
    const child = spawn(
        program,
        [
            ...command,
            '--bind-addr',
            '127.0.0.1:0',
            '--disable-telemetry',
            '--disable-update-check',
            '--disable-proxy',
            ...options
        ],
        { env, detached: true }
    );
    const exit = () => process.exit(130);
    const stop = () => {
        process.off('exit', stop);
        SIGNALS.forEach(signal => process.off(signal, exit));
        try {
            process.kill(-child.pid);
        } catch {
            // It has ended already.
        }
    };
    process.on('exit', stop);
    SIGNALS.forEach(signal => process.once(signal, exit));
    const url = await new Promise((resolve, reject) => {
        let output = '';
        const read = chunk => {
            output = (output + chunk).slice(-5000);
            const found = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output);
            if (found) {
                resolve(found[1]);
            }
        };
        [child.stdout, child.stderr].forEach(stream => stream.on('data', read));
        child.on('exit', () => reject(new Error(`code-server did not start:\n${output}`)));
    });
    return { url, stop, pid: child.pid };
}
