import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const OPENING = `# API reference

Generated from the comments in the source. \`accessMatchers\`, \`accessSnapshot\`, \`StandInGrafana\` and the \`StandIn…\` types come from
\`cdktf-grafana-rbac/testing\`, and all else from \`cdktf-grafana-rbac\`.
`;

/** As in cdktf, `@default - …` describes a default that is no value. TypeDoc would set it as code. */
const DEFAULT_IN_WORDS = /\*\*Default\*\* (?:`- ([^`]*)`|- )/g;

/** docs/api.md, by TypeDoc. Its settings are in typedoc.json. */
export function apiReference(): string {
  const out = mkdtempSync(join(tmpdir(), 'grafana-rbac-api-'));
  try {
    const typedoc = join(require.resolve('typedoc/package.json'), '../bin/typedoc');
    execFileSync(process.execPath, [typedoc, '--options', join(__dirname, 'typedoc.json'), '--out', out], {
      stdio: 'inherit',
    });
    const page = readFileSync(join(out, 'README.md'), 'utf8').trim();
    return `${OPENING}\n${page.replace(DEFAULT_IN_WORDS, (_, quoted?: string) => `**Default** ${quoted ?? ''}`)}\n`;
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}
