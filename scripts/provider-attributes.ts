import { readFileSync } from 'node:fs';

// Lists the names of the provider's attributes, for test/sources/terraform/fixtures/provider-attributes.txt:
//   terraform providers schema -json | npx tsx scripts/provider-attributes.ts

interface SchemaBlock {
  readonly attributes?: Record<string, { type?: unknown; nested_type?: SchemaBlock }>;
  readonly block_types?: Record<string, { block: SchemaBlock }>;
}

interface ProviderSchema {
  readonly provider: { block: SchemaBlock };
  readonly resource_schemas: Record<string, { block: SchemaBlock }>;
}

/** For each type, and for `provider`, the paths of its attributes: `webhook.url`. */
export function attributesIn(schemaJson: string): Map<string, string[]> {
  const { provider_schemas: providers } = JSON.parse(schemaJson) as {
    provider_schemas: Record<string, ProviderSchema>;
  };
  const [, grafana] = Object.entries(providers).find(([source]) => /(^|\/)grafana$/.test(source)) ?? [];
  if (!grafana) throw new Error('This schema has no Grafana provider. Run it in a directory that uses one.');
  const types = Object.entries({ provider: grafana.provider, ...grafana.resource_schemas });
  return new Map(types.map(([type, { block }]) => [type, pathsIn(block).sort()]));
}

function pathsIn({ attributes = {}, block_types: blocks = {} }: SchemaBlock): string[] {
  return [
    ...Object.entries(attributes).flatMap(([name, { type, nested_type: nested }]) =>
      under(name, nested ? pathsIn(nested) : pathsOfType(type)),
    ),
    ...Object.entries(blocks).flatMap(([name, { block }]) => under(name, pathsIn(block))),
  ];
}

/** A type is a word, or such as `["list", ["object", { "name": "string" }]]`. */
function pathsOfType(type: unknown): string[] {
  if (!Array.isArray(type)) return [];
  const [kind, inner] = type as [string, Record<string, unknown>];
  if (kind !== 'object') return pathsOfType(inner);
  return Object.entries(inner).flatMap(([name, each]) => under(name, pathsOfType(each)));
}

function under(name: string, paths: readonly string[]): string[] {
  return paths.length > 0 ? paths.map((path) => `${name}.${path}`) : [name];
}

if (process.argv[1]?.endsWith('provider-attributes.ts'))
  for (const [type, paths] of attributesIn(readFileSync(0, 'utf8'))) console.log([type, ...paths].join(' '));
