import { getOrAdd } from '../../../support/collections';
import { expressionOf, hasUnknown, unknownValue } from '../../../support/unknown';
import { fields, ORGANIZATION_USERS, text, type Values } from '../syntax/block';
import { GENERIC_FOLDER, tableTypeOf } from '../attributes/resource-types';
import { isReplaced, mapSides, type PlannedBlock, type PlannedServer } from './planned-block';

export const FOLDER_ANNOTATION = 'grafana.app/folder';
const CLOUD_ACCOUNT = 'grafana_cloud_stack_service_account';

/** A Cloud service account, or its token, is an ordinary one, in the stack that it names and not on the provider's own server. */
export function splitCloudStacks(server: PlannedServer): PlannedServer[] {
  const stacks = new Map<string, PlannedBlock[]>();
  const add = (values: Values, block: PlannedBlock): void =>
    void getOrAdd(stacks, text(values.stack_slug) ?? '', () => []).push({
      ...block,
      type: block.type.replace('_cloud_stack', ''),
    });
  const isOfStack = ({ type }: PlannedBlock): boolean => type.startsWith(CLOUD_ACCOUNT);
  for (const block of server.blocks.filter(isOfStack)) {
    const { before, after } = block;
    if (before && after && before.stack_slug !== after.stack_slug) {
      add(before, { ...block, actions: ['delete'], after: undefined });
      add(after, { ...block, actions: ['create'], before: undefined });
    } else if (before && after && before.name === after.name && isReplaced(block) && block.type === CLOUD_ACCOUNT) {
      // The provider cannot change its role in place.
      add(after, { ...block, actions: ['update'], after: { ...after, id: before.id } });
    } else add(after ?? before ?? {}, block);
  }
  if (stacks.size === 0) return [server];
  const withoutPlace = (values: Values): Values => ({ ...values, stack_slug: undefined, org_id: undefined });

  return [
    { ...server, blocks: server.blocks.filter((block) => !isOfStack(block)) },
    ...[...stacks].map(([slug, blocks]): PlannedServer => ({
      name: `Cloud stack ${slug}`,
      source: server.source,
      blocks: blocks.map((block) => mapSides(block, withoutPlace)),
      statements: { later: [] },
      fallback: { version: 'cloud', edition: 'enterprise' },
      events: [],
      unclear: [],
      notes: [],
    })),
  ];
}

/** Gives the readers each thing under the one type that they know it by. */
export function asReadableType(block: PlannedBlock): PlannedBlock {
  if (block.isData) return block;
  if (block.type === 'grafana_organization') return { ...block, type: ORGANIZATION_USERS };
  if (tableTypeOf(block.type, [block.before, block.after]) !== GENERIC_FOLDER) return block;
  const asFolder = ({ manifest, org_id }: Values): Values => {
    const { metadata, spec } = fields(manifest);
    const { name, uid, annotations } = fields(metadata);
    return {
      org_id,
      uid: name ?? uid,
      title: fields(spec).title,
      parent_folder_uid: fields(annotations)[FOLDER_ANNOTATION],
    };
  };
  return { ...mapSides(block, asFolder), type: 'grafana_folder' };
}

/** Organizations by id. One whose id is unknown until apply gets a negative id, and a name to be shown instead. */
export class OrganizationIds {
  readonly names = new Map<number, string>();
  private readonly invented = new Map<string, number>();
  private readonly labels = new Map<string, string>();

  constructor(
    blocks: readonly PlannedBlock[],
    private readonly defaultOrgId: number,
  ) {
    for (const block of blocks.filter(({ type }) => type === ORGANIZATION_USERS || type === 'grafana_organization')) {
      const values = block.after ?? block.before ?? {};
      this.labels.set(this.ownId(block, values), text(values.name) ?? block.address);
    }
  }

  of(block: PlannedBlock, values: Values): number {
    const given = block.type === ORGANIZATION_USERS ? this.ownId(block, values) : text(values.org_id);
    if (given === undefined || (!hasUnknown(given) && /^\d+$/.test(given))) return Number(given) || this.defaultOrgId;
    // An organization's two attributes hold one id.
    const key = given.replace(/\.id(.)$/, '.org_id$1');
    return getOrAdd(this.invented, key, () => {
      const id = -1 - this.invented.size;
      this.names.set(id, this.labels.get(key) ?? (expressionOf(key) === undefined ? 'unknown' : key));
      return id;
    });
  }

  private ownId({ address }: PlannedBlock, { org_id, id }: Values): string {
    return text(org_id) ?? text(id) ?? unknownValue(`${address}.org_id`);
  }
}
