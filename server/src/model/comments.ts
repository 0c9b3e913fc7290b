/** Blanks for the comments of UPPAAL's language, so that offsets and lines stay. One that is never closed is kept. */
export function withoutComments(text: string): string {
    const blank = (comment: string, closer?: string): string =>
        closer === '' ? comment : comment.replace(/[^\r\n]/g, ' ');
    return text.replace(/\/\/[^\r\n]*|\/\*[^]*?(\*\/|$)/g, blank);
}
