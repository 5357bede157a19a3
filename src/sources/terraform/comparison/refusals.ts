import { Catalog } from '../../../catalog/catalog';
import { isReservedRoleName } from '../../../catalog/names';
import { permissionKey, type Permission } from '../../../catalog/permission';
import { permissionProblem } from '../../../model/checks/permissions';
import type { ProblemCode } from '../../../model/checks/problem-code';
import type { Unclear } from '../../../model/comparison';
import { kindGrantedBy } from '../../../model/provider-kinds';
import { sortedUnique } from '../../../support/collections';
import { hasUnknown } from '../../../support/unknown';
import { listOf, quote } from '../../../support/words';
import { fields, items, text, texts, type Values } from '../syntax/block';
import type { ReadInstance } from '../to-model/read-blocks';
import { plainId } from '../to-model/references';
import type { OrganizationIds } from './normalize';
import { isList, isUnchanged, targetAttributeOf, type PlannedBlock, type PlannedServer } from './planned-block';
import { allManifests } from './statements';

/** What Grafana answers with a 400. It stores a scope that only never matches. */
const REFUSED: readonly ProblemCode[] = ['no-such-action', 'wrong-scope', 'data-source-in-global-role'];

export interface Refusals {
  readonly refused: Unclear[];
  /** Those that rest on a version, or on something else, that the input does not state. */
  readonly notes: string[];
}

/** What the apply will fail on, in blocks that no synthesis has checked. */
export function refusalsOf(
  server: PlannedServer,
  blocks: readonly PlannedBlock[],
  after: ReadInstance,
  organizations: OrganizationIds,
): Refusals {
  const found: Refusals = { refused: [], notes: [] };
  const manifests = allManifests(server);
  const catalog = Catalog.of(after.model.target);
  const isVersionSure =
    (manifests.length > 0 || server.isVersionStated === true) &&
    !(catalog.isApproximate || catalog.isOutdated || catalog.version.isCloud);
  for (const block of blocks) {
    const { type, address, after: values } = block;
    const isChecked = manifests.some(({ addressPrefix }) => address.startsWith(`${type}.${addressPrefix}`));
    if (!values || isUnchanged(block) || block.unreadable || isChecked) continue;
    const add = (isSure: boolean, reason: string): void =>
      void (isSure
        ? found.refused.push({ address, text: `${address}: ${reason}` })
        : found.notes.push(`The apply may fail on ${address}: ${reason}`));
    if (type === 'grafana_role') {
      for (const reason of permissionFaults(block, catalog)) add(isVersionSure, reason);
      const name = text(values.name) ?? '';
      if (!block.before && !block.imported && isReservedRoleName(name))
        add(true, `the name ${quote(name)} is of a kind that only Grafana may use. Start it with "custom:".`);
    } else if (type.startsWith('grafana_role_assignment') && text(values.role_uid)?.startsWith('basic_')) {
      add(true, "a basic role cannot be assigned. It is set on a user's or account's membership of the organization.");
    } else if (isList(block)) {
      const mismatch = organizationMismatch(block, values, after, organizations);
      if (mismatch && (text(values.org_id) || !server.mayOwnOtherOrganization)) add(mismatch.isSure, mismatch.reason);
    }
  }
  return found;
}

function permissionFaults({ before, after = {} }: PlannedBlock, catalog: Catalog): string[] {
  const permissionsOf = (values: Values = {}): Permission[] =>
    (items(values.permissions) ?? [])
      .map(fields)
      .map(({ action, scope }) => ({ action: text(action) ?? '', scope: text(scope) ?? '' }));
  // The server has taken these already.
  const stored = new Set(permissionsOf(before).map(permissionKey));
  const problems = permissionsOf(after)
    .filter((each) => each.action !== '' && !hasUnknown(each.action) && !stored.has(permissionKey(each)))
    .flatMap((each) => permissionProblem(each, catalog, after.global === true) ?? []);
  return sortedUnique(
    problems.filter(({ level, code }) => level === 'error' && REFUSED.includes(code)).map(({ message }) => message),
  );
}

/** A block without `org_id` goes to the provider's organization, whatever it refers to. */
function organizationMismatch(
  block: PlannedBlock,
  values: Values,
  { model, references }: ReadInstance,
  organizations: OrganizationIds,
): { reason: string; isSure: boolean } | undefined {
  const own = organizations.of(block, values);
  if (model.organizations.length < 2) return undefined;
  const kind = kindGrantedBy(block.type);
  const given = text(values[targetAttributeOf(block)]) ?? '';
  const uid = references.resourceUid(given);
  const homes = model.organizations.filter(({ resources }) =>
    resources.some((each) => each.kind === kind && each.uid === uid && each.owned),
  );
  const targetIn = homes.some(({ id }) => id === own) ? undefined : homes[0]?.id;
  const teamIn = [values, ...(items(values.permissions) ?? []).map(fields)]
    .flatMap(({ team, team_id, teams }) => texts(team ?? team_id ?? teams) ?? [])
    .map((id) => references.principalAt(plainId(id) ?? '', 'team')?.orgId)
    .find((orgId) => orgId !== undefined && orgId !== own);
  const other = targetIn ?? teamIn;
  if (other === undefined) return undefined;
  const things = [...(targetIn === other ? [kind ?? ''] : []), ...(teamIn === other ? ['team'] : [])];
  const label = (id: number): string | number => organizations.names.get(id) ?? id;
  return {
    reason:
      `it is in organization ${label(own)}, and its ${listOf(things)} ${things.length > 1 ? 'are' : 'is'} in ` +
      `${label(other)}. Give it the same org_id.`,
    // Two organizations can each have something of one uid.
    isSure: teamIn !== undefined || hasUnknown(given) || /^\d+:/.test(given),
  };
}
