import { InputError } from './errors';
import { parseJson } from './json';
import { placeOf, readText } from './text-file';

/** Programs that print lines of their own around a command's output: how to know each, and how to silence it. */
const WRAPPERS = [
  {
    mark: /^(\[command\]|::(debug|set-output)\b)/m,
    cause: 'the wrapper of setup-terraform or setup-opentofu',
    remedy: 'Give that action "terraform_wrapper: false", or "tofu_wrapper: false".',
  },
  {
    mark: /^(\S*\d\d:\d\d:\d\d\.\d+\S* +\S*(INFO|WARN|DEBUG|STDOUT)|time=\S+ level=|\[terragrunt\]|(INFO|WARN)\[\d+\])/m,
    cause: 'the log of Terragrunt',
    remedy: 'Run it with --log-disable.',
  },
  { mark: /^> \S/m, cause: 'the header of "npm run"', remedy: 'Write "npm run --silent".' },
];

/** `remedy` says how to make the right file. */
export function readJsonFile(path: string, limit: number, remedy: string): unknown {
  return parseJsonFile(readText(path, limit, remedy), placeOf(path), remedy);
}

/** Where other text surrounds the JSON, running the same command again would not help, so the error names that text. */
export function parseJsonFile(text: string, place: string, remedy: string): unknown {
  try {
    return parseJson(text, place, remedy);
  } catch (error) {
    const [start, end] = [text.search(/\{\s*"/), text.lastIndexOf('}') + 1];
    if (start < 0 || end < start) throw error;
    const [before, after] = [text.slice(0, start), text.slice(end)];
    const wrapper = WRAPPERS.find(({ mark }) => mark.test(before) || mark.test(after));
    const hasLineBefore = /^\s*[^\s"].*\n\s*$/s.test(before) && !/^\s*[[{]\s*([[{"]|$)/.test(before);
    if (!wrapper && !hasLineBefore) throw error;
    const where = before.trim() === '' ? 'after' : 'before';
    throw new InputError(
      wrapper
        ? `${place}: other text comes ${where} the JSON, and looks like ${wrapper.cause}. ${wrapper.remedy}`
        : `${place}: other text comes before the JSON, as from a wrapper or from "2>&1". Save only the command's own standard output.`,
    );
  }
}
