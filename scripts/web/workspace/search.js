// Finds files by name and by text, which the editor cannot do by itself in a file system of ours.
import * as vscode from 'vscode';

const { fs } = vscode.workspace;

export async function filesIn(folder) {
    const found = await Promise.all(
        (await fs.readDirectory(folder)).map(([name, type]) => {
            const uri = vscode.Uri.joinPath(folder, name);
            return type === vscode.FileType.Directory ? filesIn(uri) : [uri];
        })
    );
    return found.flat();
}

export async function findFiles({ folder, includes, excludes }) {
    // `match` is the editor's only offer to match a glob.
    const matchesAny = (uri, globs) =>
        globs
            .flatMap(glob => [glob, `${glob}/**`])
            .some(glob => vscode.languages.match({ pattern: new vscode.RelativePattern(folder, glob) }, { uri }) > 0);
    return (await filesIn(folder)).filter(
        uri => (includes.length === 0 || matchesAny(uri, includes)) && !matchesAny(uri, excludes)
    );
}

export async function findText({ pattern, isRegExp, isWordMatch, isCaseSensitive }, options, progress) {
    const source = isRegExp ? pattern : pattern.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    const sought = new RegExp(isWordMatch ? `\\b(?:${source})\\b` : source, isCaseSensitive ? 'g' : 'gi');
    for (const uri of await findFiles(options)) {
        new TextDecoder()
            .decode(await fs.readFile(uri))
            .split(/\r\n?|\n/)
            .forEach((text, line) => {
                for (const { 0: found, index } of text.matchAll(sought)) {
                    const rangeIn = row => new vscode.Range(row, index, row, index + found.length);
                    progress.report({ uri, ranges: rangeIn(line), preview: { text, matches: rangeIn(0) } });
                }
            });
    }
    return { limitHit: false };
}
