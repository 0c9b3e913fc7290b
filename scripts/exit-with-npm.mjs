// npm runs a script through a shell, which passes no signal on. So the script has to notice that npm has gone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const POLL_MS = 250;

/** The parent and the command line of a process. Small Linux systems have no ps, and macOS has no /proc. */
function describe(pid) {
    if (existsSync(`/proc/${pid}/status`)) {
        const [, parent] = /^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
        return { parent: Number(parent), command: readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ') };
    }
    const { stdout } = spawnSync('ps', ['-o', 'ppid=', '-o', 'args=', '-p', String(pid)], { encoding: 'utf8' });
    const [, parent, command = ''] = /(\d+) (.*)/.exec(stdout ?? '') ?? [];
    return { parent: Number(parent), command };
}

function exists(pid) {
    try {
        return process.kill(pid, 0);
    } catch (error) {
        return error.code === 'EPERM';
    }
}

export function exitWithNpm() {
    if (!process.env.npm_lifecycle_event) {
        return;
    }
    const launcher = process.ppid;
    const { parent, command } = describe(launcher);
    // Some shells hand their process over to their last command.
    const npm = /^\S+ -c /.test(command) ? parent : launcher;
    setInterval(() => {
        if (process.ppid !== launcher || !exists(npm)) {
            process.exit(130);
        }
    }, POLL_MS).unref();
}
