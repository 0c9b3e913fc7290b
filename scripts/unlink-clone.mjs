// For `npm install --global GIT-URL`, npm prepares a temporary clone with a nested install that inherits --global.
// That links the clone in place of the package, which is then unpacked through the link and deleted with the clone.
// This puts back the empty folder that npm had there.
import { lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const { npm_config_global: isGlobal, npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
if (isGlobal === 'true' && prefix && basename(process.cwd()).startsWith('git-clone')) {
    const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
    if (
        lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink() &&
        realpathSync(installed) === realpathSync('.')
    ) {
        unlinkSync(installed);
        mkdirSync(installed);
    }
}
