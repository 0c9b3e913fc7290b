// Serves VS Code's browser build with the extension and the examples.
import { Command, InvalidArgumentError } from 'commander';
import { exitWithNpm } from './exit-with-npm.mjs';
import { startWebServer } from './web/server.mjs';

// A browser keeps the user's files by address, so the port must be the same each time.
const DEFAULT_PORT = 7357;

const WHY_NOT = {
    EADDRINUSE: 'Another program uses that port. Stop it, or choose another: npm run web -- --port 7358',
    EACCES: 'That port needs more rights. Choose one above 1023.',
    EADDRNOTAVAIL: 'This machine does not have that address.',
    ENOTFOUND: 'That name is not known.'
};

function portNumber(text) {
    if (!/^\d+$/.test(text) || Number(text) > 65535) {
        throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
    }
    return Number(text);
}

function hostName(text) {
    // Node would take an empty one for all addresses.
    if (text.trim() === '') {
        throw new InvalidArgumentError('It must be an address, such as 0.0.0.0.');
    }
    return text;
}

const { host, port } = new Command('npm run web --')
    .option('--port <number>', 'listen on this port', portNumber, DEFAULT_PORT)
    .option('--host <address>', 'listen on this address; 0.0.0.0 lets other machines in', hostName, '127.0.0.1')
    .parse()
    .opts();

exitWithNpm();
try {
    const { url, isPublic } = await startWebServer({ host, port });
    console.log(`\nOpen ${url} and click "Check". Your edits are kept in the browser.\nCtrl-C stops the server.`);
    if (isPublic) {
        console.log('\nOther machines can connect too. There the run view needs HTTPS: see docs/browser.md.');
    }
} catch (error) {
    console.error(`Cannot listen on ${host}, port ${port}. ${WHY_NOT[error.code] ?? error.message}`);
    process.exit(2);
}
