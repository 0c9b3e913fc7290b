/** Code, which stays as it is, or else a link or an image whose target is a relative path. */
const CODE_OR_RELATIVE = /^```[^]*?^```|`[^`\n]*`|(!?)\[([^\]]*)\]\((?![a-z]+:|#)([^)#]+)[^)]*\)/gm;

/**
 * The README with its relative links and pictures as text. An extension's page takes both only from https URLs:
 * VS Code removes any other source, even a data URL.
 */
export function toExtensionPage(readme) {
    return readme.replace(CODE_OR_RELATIVE, (code, isImage, text, path) =>
        path === undefined ? code : `${isImage ? 'Picture: ' : ''}${text} (\`${path}\`)`);
}
