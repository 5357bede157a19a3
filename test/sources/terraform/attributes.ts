import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TYPE_RULES } from '../../../src/sources/terraform/attributes/resource-types';
import type { BlockRules } from '../../../src/sources/terraform/attributes/rows';

/** The attributes of provider 4.45.1, by type. scripts/provider-attributes.ts writes the file. */
export const ATTRIBUTES = new Map(
  readFileSync(join(__dirname, 'fixtures/provider-attributes.txt'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' '))
    .map(([type, ...paths]) => [type!, paths]),
);

/** They make credentials for another product, and are never understood. */
const WITHOUT_ROWS = /^grafana_(k6|synthetic_monitoring)_installation$/;

export function meaningOf(type: string, path: string) {
  const [name, ...blocks] = path.split('.').reverse();
  const rules = TYPE_RULES.get(type);
  const inner = blocks.reduceRight<BlockRules | undefined>((outer, block) => outer?.blocks.get(block), rules);
  return inner?.meanings.get(name!) ?? rules?.otherwise;
}

export function withoutRows(attributes: ReadonlyMap<string, string[]>): string[] {
  return [...attributes].flatMap(([type, paths]) =>
    paths.filter((path) => !WITHOUT_ROWS.test(type) && !meaningOf(type, path)).map((path) => `${type}.${path}`),
  );
}
