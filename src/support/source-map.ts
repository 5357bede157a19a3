import { readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { getOrAdd } from './collections';

/** Lines and columns count from 1, as in a stack trace. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

type Mapper = (position: Position) => Position | undefined;

const mappers = new Map<string, Mapper | undefined>();

/** Where compiled JavaScript came from. Plain `node` follows no source map unless it is told to. */
export function originalPosition(position: Position): Position {
  const { file } = position;
  if (!/\.[cm]?js$/.test(file)) return position;
  try {
    return getOrAdd(mappers, file, () => readMapper(file))?.(position) ?? position;
  } catch {
    // A map that is missing or damaged must not hide the mistake that is being reported.
    return position;
  }
}

function readMapper(file: string): Mapper | undefined {
  const link = /\n\/\/# sourceMappingURL=(\S+)\s*$/.exec(readFileSync(file, 'utf8'))?.[1];
  if (link === undefined) return undefined;
  const isInline = link.startsWith('data:');
  const base = new URL(isInline ? '' : link, pathToFileURL(file));
  const bytes = isInline ? Buffer.from(link.slice(link.indexOf(',') + 1), 'base64') : readFileSync(base);
  const payload = JSON.parse(bytes.toString()) as SourceMapPayload;
  const map = new SourceMap(payload);
  const root = payload.sourceRoot ? payload.sourceRoot.replace(/\/?$/, '/') : '';
  return ({ line, column }) => {
    const entry = map.findEntry(line - 1, column - 1);
    if (!('originalSource' in entry) || entry.generatedLine !== line - 1) return undefined;
    const source = fileURLToPath(new URL(root + entry.originalSource, base));
    return { file: source, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
  };
}
