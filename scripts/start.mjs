// Opens the examples in VS Code with the extension loaded.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CACHE, findOnPath, startCodeServer } from './code-server.mjs';
import { exitWithNpm } from './exit-with-npm.mjs';

const root = resolve('.');
const examples = join(root, 'examples');
const firstFile = join(examples, 'tour', '1-lamp.pes');

function openDesktop() {
    const code = findOnPath('code', 'code-insiders', 'codium');
    if (!code || (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)) {
        return false;
    }
    const args = ['--new-window', `--extensionDevelopmentPath=${root}`, examples, firstFile];
    // On Windows `code` is a batch file, which only a shell can run.
    const { status } =
        process.platform === 'win32'
            ? spawnSync([code, ...args].map(arg => `"${arg}"`).join(' '), { shell: true, stdio: 'inherit' })
            : spawnSync(code, args, { stdio: 'inherit' });
    return status === 0;
}

if (!openDesktop()) {
    exitWithNpm();
    const password = randomBytes(12).toString('hex');
    const { url } = await startCodeServer({
        home: join(CACHE, 'profile'),
        vsix: join(root, 'pes.vsix'),
        password,
        options: ['--disable-workspace-trust', examples]
    });
    const { host, port } = new URL(url);
    // A served editor takes the file to open from its address.
    const payload = JSON.stringify([['openFile', `vscode-remote://${host}${pathToFileURL(firstFile).pathname}`]]);
    const address = `${url}/?${new URLSearchParams({ folder: examples, payload })}`;
    console.log(
        `\nNo desktop VS Code was found, so one is being served.\n\n  Open      ${address}\n  Password  ${password}\n`
    );
    console.log(
        `It opens tour/1-lamp.pes: click "Check" there. From another machine, first run: ssh -L ${port}:127.0.0.1:${port} THIS-HOST\nCtrl-C stops it.`
    );
}
