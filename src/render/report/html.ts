import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mapStrings } from '../../model/template';
import { printable } from '../../support/printable';
import type { ReportData } from './data';

// Windows checkouts may have CRLF, which a browser turns into LF before it compares the hashes.
const asset = (name: string): string => readFileSync(join(__dirname, 'page', name), 'utf8').replaceAll('\r\n', '\n');

const IMPORT = /^import [^;]* from '\.\/([\w-]+\.js)';\n/gm;

/** The page's modules as one, each after those that it imports. So no two of them may have a top-level name alike. */
function pageScript(name = 'main.js', seen = new Set<string>()): string {
  if (seen.has(name)) return '';
  seen.add(name);
  const source = asset(name);
  const imported = [...source.matchAll(IMPORT)].map(([, file]) => pageScript(file, seen));
  return imported.join('') + source.replace(IMPORT, '');
}

/** One file that needs no network. Users' text is in the data alone, and the script only ever sets it as text. */
export function reportHtml(data: ReportData): string {
  const style = asset('page.css');
  const script = pageScript();
  const allow = (source: string): string => `'sha256-${hash('sha256', source, 'base64')}'`;
  const json = JSON.stringify(mapStrings(data, printable)).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${allow(style)}; script-src ${allow(script)}">
<title>Grafana access report</title>
<style>${style}</style>
</head>
<body>
${asset('body.html')}<script type="application/json" id="data">${json}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}
