import type { Manifest } from '../../../model/manifest';
import { fromTemplate, mapStrings } from '../../../model/template';
import { BASIC_ROLE_EDIT, fields, items, text, texts, type Block, type Values } from '../syntax/block';
import { basicRoleEditOf } from './basic-role-edits';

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

/** The Grafana blocks of a stack's Terraform JSON. */
export function blocksOf(configuration: Values, manifest: Manifest | undefined): Block[] {
  const imports = (items(configuration.import) ?? []).map(fields);
  const adopted = new Set(imports.filter((block) => block.for_each === undefined).map(({ to }) => to));
  const blocks: Block[] = [];
  for (const mode of ['data', 'resource']) {
    for (const [type, bodies] of Object.entries(fields(configuration[mode]))) {
      for (const [name, value] of type.startsWith('grafana_') ? Object.entries(fields(bodies)) : []) {
        const edit = type === 'grafana_role' ? basicRoleEditOf(configuration, name, fields(value)) : undefined;
        const body = edit ?? fields(value);
        const address = `${mode === 'data' ? 'data.' : ''}${type}.${name}`;
        const org = text(body.org_id) ?? '0';
        const ignored = texts(fields(body.lifecycle).ignore_changes) ?? [];
        const isHarmlessToIgnore = (attribute: string): boolean =>
          HARMLESS_TO_IGNORE.includes(attribute) || (attribute === 'members' && body.members === undefined);
        const isComputed = ['count', 'for_each', 'dynamic'].some((key) => key in body) || !/^\d+$/.test(org);
        blocks.push({
          address,
          type: edit ? BASIC_ROLE_EDIT : type,
          isData: mode === 'data',
          provider: text(body.provider) ?? 'grafana',
          orgId: Number(org) || undefined,
          values: mapStrings({ ...body, '//': undefined }, fromTemplate),
          isNew: !adopted.has(address),
          adopted: adopted.has(address) || undefined,
          isComputed: isComputed || !ignored.every(isHarmlessToIgnore),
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
  return blocks;
}
