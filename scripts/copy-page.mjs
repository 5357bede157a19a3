// The report's page is plain HTML, CSS and JavaScript, which the TypeScript compiler does not carry over.
import { cpSync } from 'node:fs';

cpSync('src/render/report/page', 'dist/render/report/page', {
  recursive: true,
  filter: (path) => !path.endsWith('.json'),
});
