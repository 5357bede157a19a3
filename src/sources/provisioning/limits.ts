import { MEBIBYTE } from '../../support/text-file';

export const MAX_FILE_BYTES = 8 * MEBIBYTE;
/** Words, marks and runs of spaces. The parser's memory follows these, however few bytes each takes. */
export const MAX_TOKENS = 1_000_000;
export const MAX_NESTING = 32;
export const MAX_ALIASES = 50_000;
/** The values of one file, and their length, with every alias and variable written out. */
export const MAX_EXPANDED_VALUES = 1_000_000;
export const MAX_EXPANDED_CHARACTERS = 16 * MEBIBYTE;
/** Of a name, uid, action or scope. Grafana itself stores 190 characters. */
export const MAX_NAME_LENGTH = 500;
/** How many roles a chain of `from` may lead through that are defined further down. */
export const MAX_FROM_DEPTH = 64;
/** The permissions of all roles together, counting each copy. */
export const MAX_PERMISSIONS = 500_000;
export const MAX_NOTES = 50_000;
