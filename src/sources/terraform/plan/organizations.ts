import { mapSides, type PlannedBlock } from '../comparison/planned-block';
import { fields, own, text, type Values } from '../syntax/block';
import type { PlanBlock } from './blocks';
import type { Plan } from './file';

const stated = ({ org_id, id }: Values): string | undefined => text(org_id) ?? /^(\d+):/.exec(text(id) ?? '')?.[1];
const setsOrganization = ({ configured }: PlanBlock): boolean => fields(configured?.expressions).org_id !== undefined;

/** Whether the provider's settings, or a block that names no organization, point to another than the first. */
export function mayOwnOtherOrganization(plan: Plan, provider: string, blocks: readonly PlanBlock[]): boolean {
  const { org_id, http_headers } = fields(
    fields(own(fields(plan.configuration).provider_config, provider)).expressions,
  );
  const isElsewhere = (block: PlanBlock): boolean =>
    block.configured !== undefined && !setsOrganization(block) && (stated(block.before ?? {}) ?? '1') !== '1';
  return (
    (org_id !== undefined && text(fields(org_id).constant_value) !== '1') ||
    http_headers !== undefined ||
    blocks.some((block) => block.type !== 'grafana_organization' && isElsewhere(block))
  );
}

/**
 * Leaves `org_id` only on blocks outside the credentials' own organization. With a token the provider writes that one
 * as 0 or as its real id, so only the configuration can tell that another is meant.
 */
export function withOrganizations(blocks: readonly PlanBlock[]): PlannedBlock[] {
  const unplaced = blocks.filter(
    (block) => block.configured && !setsOrganization(block) && block.before && !block.actions.includes('delete'),
  );
  const ownIds = new Set(
    unplaced
      .filter(({ type }) => !/^grafana_(team_external_group|organization|cloud_.*)$/.test(type))
      .map(({ before = {} }) => stated(before)),
  );
  const usesToken = blocks.some(
    ({ type, before }) => !/^grafana_(role|user)s?$/.test(type) && before && text(before.id)?.startsWith('0:'),
  );
  return blocks.map((block) => {
    if (block.type === 'grafana_organization') return block;
    const isOwn = (org: string | undefined): boolean =>
      usesToken || ownIds.has(org) || (ownIds.size === 0 && org === '1');
    return mapSides(block, (values, side) => {
      const org = stated(values);
      // A replacement may be there because the configuration has stopped naming another organization.
      const mayHaveLeft = side === 'before' && block.actions.includes('delete');
      const isDefault =
        block.configured && !mayHaveLeft ? !setsOrganization(block) : !setsOrganization(block) && isOwn(org);
      const org_id = isDefault || org === '0' ? undefined : org;
      return org_id === values.org_id ? values : { ...values, org_id };
    });
  });
}
