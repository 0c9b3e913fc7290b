/** The URI of a file that the one at `base` names. Undefined for a typed query, and if `base` lies in no folder. */
export function resolvePath(base: string, path: string): string | undefined {
    if (/^<.*>$/.test(path)) {
        return undefined;
    }
    const rooted = /^[a-z]:[\\/]/i.test(path) ? `/${path}` : path;
    try {
        // A second slash at the start would name another host.
        return new URL(
            rooted
                .split(/[\\/]+/)
                .map(encodeURIComponent)
                .join('/'),
            base
        ).href;
    } catch {
        return undefined;
    }
}

export function fileNameIn(uri: string): string {
    const name = uri
        .replace(/[?#].*/, '')
        .split('/')
        .at(-1)!
        .replace(/^untitled:/, '');
    try {
        return decodeURIComponent(name);
    } catch {
        return name;
    }
}
