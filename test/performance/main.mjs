import { cpus, totalmem } from 'node:os';
import { benchmarkBrowser } from './browser.mjs';
import { benchmarkCliffs, benchmarkFairness, benchmarkGames, benchmarkProtocols } from './checker.mjs';
import { benchmarkCertificates } from './certificates.mjs';
import { benchmarkDeep } from './deep.mjs';
import { benchmarkDrawing } from './drawing.mjs';
import { benchmarkEditor, benchmarkMemory, benchmarkReading } from './editor.mjs';
import { benchmarkPublicModels } from './public-models.mjs';
import { benchmarkStatistics } from './statistics.mjs';
import { benchmarkLiveness, benchmarkNative } from './tchecker.mjs';

const PARTS = {
    native: benchmarkNative,
    liveness: benchmarkLiveness,
    fairness: benchmarkFairness,
    games: benchmarkGames,
    deep: benchmarkDeep,
    certificates: benchmarkCertificates,
    public: benchmarkPublicModels,
    cliffs: benchmarkCliffs,
    protocols: benchmarkProtocols,
    statistics: benchmarkStatistics,
    editor: benchmarkEditor,
    drawing: benchmarkDrawing,
    memory: benchmarkMemory,
    reading: benchmarkReading,
    browser: benchmarkBrowser
};
const chosen = process.argv.slice(2);
if (chosen.some(name => !(name in PARTS))) {
    console.error(`Usage: npm run bench -- [${Object.keys(PARTS).join('] [')}]`);
    process.exit(2);
}
console.log(
    `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`
);
for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
    await PARTS[name]();
}
