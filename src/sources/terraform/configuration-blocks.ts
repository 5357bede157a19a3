import type { Manifest } from '../../model/manifest';
import type { BasicRoleEdit } from '../../model/model';
import { fromTemplate, mapStrings } from '../../model/template';
import { basicRoleEditOf } from './basic-role-edits';
import { fields, items, text, texts, type Block, type Values } from './block';

const HARMLESS_TO_IGNORE = [
  'email',
  'preferences',
  'org_id',
  'description',
  'display_name',
  'group',
  'hidden',
  'title',
];

interface ProviderEdit {
  readonly provider: string;
  readonly edit: BasicRoleEdit;
}

/** The Grafana blocks of a stack's Terraform JSON, with our edits of basic roles apart. */
export function blocksOf(
  configuration: Values,
  manifest: Manifest | undefined,
): { blocks: Block[]; edits: ProviderEdit[] } {
  const imports = (items(configuration.import) ?? []).map(fields);
  const adopted = new Set(imports.filter((block) => block.for_each === undefined).map(({ to }) => to));
  const [blocks, edits]: [Block[], ProviderEdit[]] = [[], []];
  for (const mode of ['data', 'resource']) {
    for (const [type, bodies] of Object.entries(fields(configuration[mode]))) {
      for (const [name, value] of type.startsWith('grafana_') ? Object.entries(fields(bodies)) : []) {
        const body = fields(value);
        const edit =
          mode === 'resource' && type === 'grafana_role' ? basicRoleEditOf(configuration, name, body) : undefined;
        if (edit) {
          edits.push({ provider: text(body.provider) ?? 'grafana', edit });
          continue;
        }
        const address = `${mode === 'data' ? 'data.' : ''}${type}.${name}`;
        const org = text(body.org_id) ?? '0';
        const ignored = texts(fields(body.lifecycle).ignore_changes) ?? [];
        const isComputed = ['count', 'for_each', 'dynamic'].some((key) => key in body) || !/^\d+$/.test(org);
        blocks.push({
          address,
          type,
          isData: mode === 'data',
          provider: text(body.provider) ?? 'grafana',
          orgId: Number(org) || undefined,
          values: mapStrings({ ...body, '//': undefined }, fromTemplate),
          isNew: !adopted.has(address),
          adopted: adopted.has(address) || undefined,
          opaque: isComputed || ignored.some((attribute) => !HARMLESS_TO_IGNORE.includes(attribute)),
        });
      }
    }
  }
  // What a module holds cannot be seen before a plan. It matters only where Grafana is in use at all.
  const provider =
    manifest?.instances[0]?.provider ??
    blocks[0]?.provider ??
    (fields(configuration.provider).grafana ? 'grafana' : undefined);
  for (const [name, body] of provider ? Object.entries(fields(configuration.module)) : []) {
    blocks.push({
      address: `module.${name}`,
      type: 'module',
      isData: false,
      provider: provider ?? '',
      values: mapStrings({ ...fields(body), '//': undefined }, fromTemplate),
    });
  }
  return { blocks, edits };
}
