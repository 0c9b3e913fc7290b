import { readFileSync } from 'node:fs';
import { extname } from 'node:path';

const IMAGE_TYPES = { '.png': 'image/png', '.gif': 'image/gif', '.jpg': 'image/jpeg' };

/** Code, which stays as it is, or else a link or an image whose target is a relative path. */
const CODE_OR_RELATIVE = /^```[^]*?^```|`[^`\n]*`|(!?)\[([^\]]*)\]\((?![a-z]+:|#)([^)#]+)[^)]*\)/gm;

function inlineImage(description, path) {
    const type = IMAGE_TYPES[extname(path)];
    if (!type) {
        throw new Error(`The README's picture ${path} must be a PNG, GIF or JPEG file to show on the extension's page.`);
    }
    const alt = description.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
    return `<img alt="${alt}" src="data:${type};base64,${readFileSync(path, 'base64')}">`;
}

/** The README as an extension's page can show it. That page loads no file of the package, and follows no relative link. */
export function toExtensionPage(readme) {
    return readme.replace(CODE_OR_RELATIVE, (code, isImage, text, path) =>
        path === undefined ? code : isImage ? inlineImage(text, path) : `${text} (\`${path}\`)`);
}
