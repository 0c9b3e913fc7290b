import { cpus, totalmem } from 'node:os';
import { benchmarkChecker } from './checker.mjs';
import { benchmarkEditor, benchmarkMemory, benchmarkReading } from './editor.mjs';

const PARTS = { checker: benchmarkChecker, editor: benchmarkEditor, memory: benchmarkMemory, reading: benchmarkReading };
const chosen = process.argv.slice(2);
if (chosen.some(name => !(name in PARTS))) {
    console.error(`Usage: npm run bench -- [${Object.keys(PARTS).join('] [')}]`);
    process.exit(2);
}
console.log(`${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`);
for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
    await PARTS[name]();
}
