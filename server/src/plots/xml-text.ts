/** For text and for attributes in double quotes. A character that XML forbids becomes the replacement character. */
export function escapeXml(text: string): string {
    return text
        .replace(/[^\t\n\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, '\uFFFD')
        .replace(/[&<>"]/g, character => `&#${character.charCodeAt(0)};`);
}
