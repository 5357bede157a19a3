// Brings the generated parts of the docs up to date.
import { writeFileSync } from 'node:fs';
import { GENERATED_PAGES } from './pages';

async function write(): Promise<void> {
  for (const [page, generate] of Object.entries(GENERATED_PAGES)) writeFileSync(page, await generate());
}

void write();
