/** Replaces the comments of UPPAAL's language by spaces, so that offsets and lines stay. An unclosed one is kept. */
export function withoutComments(text: string): string {
    const blank = (comment: string, closer?: string): string =>
        closer === '' ? comment : comment.replace(/[^\r\n]/g, ' ');
    return text.replace(/\/\/[^\r\n]*|\/\*[^]*?(\*\/|$)/g, blank);
}
