import { levelsOf } from '../../../catalog/levels';
import { accountFinder } from '../../../model/accounts';
import type { Reading } from '../../../model/comparison';
import { resourceKey } from '../../../model/merge';
import { emptyOrganization, isCreated, type Organization, type Ownable } from '../../../model/model';
import { describePrincipal } from '../../../model/principal';
import { indexBy } from '../../../support/collections';
import { expressionOf, hasUnknown } from '../../../support/unknown';
import { someOf } from '../../../support/words';
import { text, type Values } from '../syntax/block';
import { parseReference } from '../syntax/expression';
import { plainId, type References } from '../to-model/references';
import type { OrganizationIds } from './normalize';
import { does, isList, type PlannedBlock } from './planned-block';

// Ways in which writing single grants does other than the blocks say.

const IDENTITY = ['role_uid', 'folder_uid', 'dashboard_uid', 'datasource_uid', 'service_account_id'];
const HOLDER = ['team', 'team_id', 'user', 'user_id', 'role'];

/** Terraform does not order the destroy of one address against the create of another. */
export function racingItemNotes(blocks: readonly PlannedBlock[], organizations: OrganizationIds): string[] {
  const grantItems = blocks.filter((block) => isList(block) && block.type.endsWith('_item'));
  const keyOf = (block: PlannedBlock, values: Values = {}): string =>
    [
      block.type,
      organizations.of(block, values),
      ...[...IDENTITY, ...HOLDER].map((name) => plainId(text(values[name]))),
    ].join('\0');
  const destroyed = new Set(
    grantItems.filter((block) => does(block, 'delete') && !block.after).map((block) => keyOf(block, block.before)),
  );
  const racing = grantItems
    .filter((block) => does(block, 'create') && !block.before && destroyed.has(keyOf(block, block.after)))
    .map(({ address }) => address);
  if (racing.length === 0) return [];
  return [
    `These grants are revoked at one address and given at another, in no set order, and may be lost until the next apply: ${someOf(racing)}. ` +
      'If a reference was renamed, give it "renamedFrom".',
  ];
}

/** The provider gives the new holder the grant, and does not take it from the old one. */
export function itemsThatChangeHolder(blocks: readonly PlannedBlock[]): PlannedBlock[] {
  const holderOf = (values: Values = {}): string => HOLDER.map((name) => plainId(text(values[name]))).join('\0');
  return blocks.filter(
    (block) =>
      block.type.endsWith('_permission_item') &&
      does(block, 'update') &&
      holderOf(block.before) !== holderOf(block.after) &&
      !hasUnknown(holderOf(block.after)),
  );
}

export function changedHolderNotes(changing: readonly PlannedBlock[]): string[] {
  if (changing.length === 0) return [];
  const addresses = changing.map(({ address }) => address);
  return [
    `These grants get another holder in place, so the apply fails once and the former holder keeps its grant: ${someOf(addresses)}. ` +
      'If "renamedFrom" names another team, user or account, take it out. Otherwise plan with -replace of each.',
  ];
}

/** Grafana keeps one level for each holder, and Terraform does not read it before it writes a first one. */
export function loweredLevelNotes({ before, after }: Reading): string[] {
  const grants = after.organizations.flatMap((later) =>
    firstGrants(before.organizations.find(({ id }) => id === later.id) ?? emptyOrganization(later.id), later),
  );
  return grants.length > 0 ? [`These replace any higher level that was given by hand: ${someOf(grants)}.`] : [];
}

/** Those below the highest level, where both the holder and the resource exist already. */
function firstGrants(before: Organization, after: Organization): string[] {
  const resources = indexBy(before.resources, resourceKey);
  const [earlierPrincipals, principals] = [before, after].map((each) => indexBy(each.principals, ({ key }) => key));
  const accountBefore = accountFinder(before);
  const accountAfter = accountFinder(after);
  const isNew = (is: Ownable | undefined, was: Ownable | undefined): boolean => isCreated(is) && !was?.owned;
  return after.resources.flatMap((resource) => {
    const { kind, uid, title = uid, grants, exclusive } = resource;
    const earlier = resources.get(resourceKey(resource));
    if (
      exclusive ||
      earlier?.exclusive ||
      isNew(accountAfter(resource) ?? resource, accountBefore(resource) ?? earlier)
    )
      return [];
    const known = new Set(earlier?.grants.map(({ holder }) => holder));
    return grants
      .filter(({ holder, level }) => !known.has(holder) && level !== levelsOf(kind).at(-1))
      .filter(({ holder }) => !isNew(principals?.get(holder), earlierPrincipals?.get(holder)))
      .map(({ holder, level }) => `${level} on ${kind} ${title} for ${describePrincipal(holder)}`);
  });
}

/** An id has its organization in front, and the provider stores the uid without it, so the two never agree. */
export function prefixedUidNotes(blocks: readonly PlannedBlock[], references: References): string[] {
  const addresses = blocks
    .filter((block) => block.type === 'grafana_data_source_permission' && does(block, 'create'))
    .filter(({ after }) => {
      const given = text(after?.datasource_uid) ?? '';
      const isId = references.blockAt(given) && parseReference(expressionOf(given)).attribute === 'id';
      return Boolean(isId) || /^\d+:/.test(given);
    })
    .map(({ address }) => address);
  if (addresses.length === 0) return [];
  return [
    `These lists name their data source by its id, and so are removed and made again in every apply: ${someOf(addresses)}. Write .uid in place of .id.`,
  ];
}
