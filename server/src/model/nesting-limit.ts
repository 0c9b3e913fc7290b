export const MAX_NESTING: number = 200;
