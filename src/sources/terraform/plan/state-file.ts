import * as z from 'zod/mini';
import { InputError } from '../../../support/errors';
import { fields, items, text, type Values } from '../syntax/block';
import { limitResources } from '../syntax/json-file';

export const STATE_REMEDY = 'Save it with "terraform state pull > FILE".';
const STATE_VERSION = 4;
const SKIPPED = { mode: 'data', type: '', name: '', provider: '', instances: [] };

const state = z.object({
  version: z.literal(STATE_VERSION),
  resources: z.array(
    z.object({
      module: z.optional(z.string()),
      mode: z.enum(['managed', 'data']),
      type: z.string(),
      name: z.string(),
      provider: z.string(),
      instances: z.array(
        z.object({
          index_key: z.optional(z.union([z.string(), z.number()])),
          deposed: z.optional(z.string()),
          attributes: z.record(z.string(), z.unknown()),
          sensitive_attributes: z.optional(z.unknown()),
        }),
      ),
    }),
  ),
});

/** One instance of a resource or lookup in a state. */
export interface StoredInstance {
  readonly address: string;
  readonly module?: string;
  readonly mode: 'managed' | 'data';
  readonly type: string;
  readonly name: string;
  /** `grafana` or `grafana.alias`, after the address of a module that has a provider block of its own. */
  readonly provider: string;
  readonly values: Values;
  /** `true` for each attribute that has something sensitive in it. */
  readonly sensitive: Values;
}

/** The Grafana provider's instances in Terraform's own state file, as `terraform state pull` prints it. */
export function storedInstances(json: unknown, place: string): StoredInstance[] {
  // Other providers' resources may have any form. Each keeps its place, so that an error counts as the file does.
  const { version, resources } = fields(json);
  const isRead = ({ type, mode }: Values): boolean =>
    !text(type) || (String(type).startsWith('grafana_') && mode !== 'ephemeral');
  const read = Array.isArray(resources)
    ? resources.map((each: unknown) => (isRead(fields(each)) ? each : SKIPPED))
    : undefined;
  const parsed = state.safeParse({ version, resources: read });
  if (!parsed.success) {
    const fault =
      version === STATE_VERSION && read
        ? `the state is damaged at ${parsed.error.issues[0]?.path.join('.')}`
        : `this is not a Terraform state of version ${STATE_VERSION}`;
    throw new InputError(`${place}: ${fault}. ${STATE_REMEDY}`);
  }
  const all = parsed.data.resources.flatMap(({ module, mode, type, name, provider, instances }) =>
    instances
      .filter(({ deposed }) => deposed === undefined)
      .map(({ index_key, attributes, sensitive_attributes }) => ({
        address: `${module ? `${module}.` : ''}${mode === 'data' ? 'data.' : ''}${type}.${name}${index_key === undefined ? '' : `[${JSON.stringify(index_key)}]`}`,
        module,
        mode,
        type,
        name,
        provider: provider.replace(/provider\[".*?"\]/, 'grafana'),
        values: attributes,
        sensitive: Object.fromEntries(
          (items(sensitive_attributes) ?? []).map((path) => [text(fields(items(path)?.[0]).value) ?? '', true]),
        ),
      })),
  );
  limitResources(all.length, place);
  return all;
}
