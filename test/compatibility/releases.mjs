// The releases whose promises we keep, oldest first. To add one:
//   1. Make a folder of its name, with files in its new formats, and observers of what it added.
//   2. Add an entry here.
//   3. Run record.mjs on a built checkout of it.
// A release is observed with its own observers and all earlier ones. Its files, runs and record never change afterwards.
import { fileURLToPath } from 'node:url';
import { exportRuns } from './0.2.0/export-runs.mjs';
import { observeNetworkServer } from './0.2.0/observe-server.mjs';
import { observeNetworkCommand, observeNetworkFiles, observeNetworkLibrary } from './0.2.0/observe.mjs';
import { observeServer } from './observe-server.mjs';
import { observeCommand, observeFiles, observeLibrary, observeManifest } from './observe.mjs';

const pathOf = name => fileURLToPath(new URL(name, import.meta.url));

/**
 * `observers` are those that the release added, by the part of the record that each gives. `runs` is the folder of the
 * runs that it exported. `corrected` has the paths of results that were wrong in it; other tests hold the right ones.
 */
export const RELEASES = [
    {
        version: '0.1.0',
        commit: '121c71c',
        observers: {
            manifest: observeManifest,
            library: observeLibrary,
            files: observeFiles,
            command: observeCommand,
            server: observeServer
        },
        runs: pathOf('runs'),
        corrected: [
            // The run went on after its deadline had passed.
            'files/2-deadline.pes/checks/DoneInSix/trace/',
            // The end of an invalid \EF pointed at all of it, and not at the goal that cannot be reached.
            'files/3-timelock.pes/checks/TimeCanPass/trace/end/column',
            'files/3-timelock.pes/checks/TimeCanPass/trace/end/length',
            // It was advertised, and always empty.
            'server/providers/workspaceSymbolProvider',
            // An intended verdict was underlined like a problem.
            'server/verdicts/0/invalid/severity'
        ]
    },
    {
        version: '0.2.0',
        commit: '5080b26',
        observers: {
            networkLibrary: observeNetworkLibrary,
            networkFiles: observeNetworkFiles,
            networkCommand: observeNetworkCommand,
            networkServer: observeNetworkServer
        },
        runs: pathOf('0.2.0/runs'),
        exportRuns,
        corrected: [
            // This file's statistical query was refused, and is now read.
            'networkFiles/models/kiln.xml/lint/diagnostics/unsupported 45:21',
            'networkFiles/models/kiln.xml/checks/Query5/diagnostics/unsupported 45:21',
            'networkCommand/check/lines/5/diagnostics/unsupported 45:21',
            'networkCommand/lint/status',
            'networkCommand/lint/lines/0/verdict',
            'networkCommand/lint/lines/0/diagnostics/unsupported 45:21',
            'networkServer/models/kiln.xml/problems/unsupported'
        ]
    }
];

export const recordPathOf = ({ version }) => pathOf(`${version}.json`);

/** The release's own observers and those before it, as pairs of a part's name and its observer. */
export const observersOf = release =>
    RELEASES.slice(0, RELEASES.indexOf(release) + 1).flatMap(({ observers }) => Object.entries(observers));
