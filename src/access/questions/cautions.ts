import type { RuleOperation } from '../../catalog/alerting';
import { describePermission, type Permission } from '../../catalog/permission';
import {
  isBuiltInDataSourceScope,
  RECEIVERS,
  resourceNamedBy,
  resourceScope,
  type ResourceName,
} from '../../catalog/resource-kinds';
import { FOLDER_SCOPE, idIn } from '../../catalog/scope';
import { describePrincipal, type PrincipalKey } from '../../model/principal';
import { sortedUnique } from '../../support/collections';
import { showUnknown } from '../../support/unknown';
import { capitalized, listOf } from '../../support/words';
import type { AbilityId } from '../abilities/abilities';
import { abilityOn, describeAbility } from '../abilities/resource-abilities';
import { evaluate, meets } from '../engine/evaluate';
import type { OrgAccess } from '../engine/org-access';
import { ruleRequirement, silenceRequirement, type Requirement } from '../engine/requirements';
import { decide } from './decide';

const RULE_ACTIONS = new Map<string, RuleOperation>([
  ['alert.rules:read', 'read'],
  ['alert.rules:create', 'create'],
  ['alert.rules:write', 'update'],
  ['alert.rules:delete', 'delete'],
]);

interface Purpose {
  readonly words: string;
  /** The ability to ask about instead. */
  readonly ability: AbilityId;
  readonly requirement: Requirement;
  readonly byProvisioning?: Requirement;
}

/** Grafana also lets the older, organization-wide actions do these to every contact point. */
const CONTACT_POINT_ABILITIES = new Map([
  [`${RECEIVERS}:read`, 'view'],
  [`${RECEIVERS}:write`, 'edit'],
  [`${RECEIVERS}:delete`, 'edit'],
  [`${RECEIVERS}.secrets:read`, 'read-secrets'],
]);

/** Where holding an action, or lacking it, does not settle the job that it is for. */
export function actionCaution(
  access: OrgAccess,
  key: PrincipalKey,
  asked: Permission,
  isAllowed: boolean,
): string | undefined {
  if (isAllowed) return shortOfAbility(access, key, asked);
  const id = CONTACT_POINT_ABILITIES.get(asked.action);
  const named = resourceNamedBy(asked.scope);
  if (!id || named?.kind !== 'contact point') return undefined;
  const ability = abilityOn(named.kind, id);
  const { isMet, firstWays } = evaluate(access, [key], ability.requirement(named.uid, access.catalog));
  if (!isMet) return undefined;
  const actions = firstWays.map((way) => way.asked.action);
  const can = describeAbility(ability, access.directory.describeScope(asked.scope));
  return showUnknown(
    `Even so, ${describePrincipal(key)} can ${can}, through ${listOf(sortedUnique(actions))}. Ask about the ability ${id} instead.`,
  );
}

/** What an ability that the principal has does not ask about, and may stop it all the same. */
export function abilityCaution(
  access: OrgAccess,
  key: PrincipalKey,
  id: string,
  resource: ResourceName,
): string | undefined {
  const { directory, catalog } = access;
  const queries = (): boolean =>
    access.grantsOf(key, 'datasources:query').some(({ permission }) => !isBuiltInDataSourceScope(permission.scope));
  const lacking = `takes datasources:query on its data sources, and nothing here gives ${describePrincipal(key)} that.`;
  const ability = resource.kind === 'dashboard' ? `${id}-dashboards` : id;
  if (ability === 'edit-rules' && catalog.target.edition !== 'oss' && !queries())
    return showUnknown(`Saving a rule's queries also ${lacking}`);
  // Any other basic role may query a data source by its default grants.
  if (ability === 'view-dashboards' && access.holdersFor(key).includes('basic:None') && !queries())
    return showUnknown(`Its panels will fail: each ${lacking}`);
  const folder = resource.kind === 'folder' ? resource.uid : directory.resourceAt(resourceScope(resource))?.parent;
  const manager = ability === 'edit-dashboards' && folder ? directory.folders.get(folder)?.manager : undefined;
  return manager && `${capitalized(manager)} manages the folder, and decides whether a save goes through.`;
}

/** For a permission that is held on a folder: a sentence on what else its purpose takes, if the principal lacks that. */
function shortOfAbility(access: OrgAccess, key: PrincipalKey, { action, scope }: Permission): string | undefined {
  const folder = idIn(scope, FOLDER_SCOPE);
  const purpose = folder === undefined ? undefined : purposeOf(action, folder, access);
  if (!purpose) return undefined;
  const { allowed, proven, missing } = decide(access, key, purpose.requirement);
  if (allowed) return undefined;
  const except =
    purpose.byProvisioning && meets(access, [key], purpose.byProvisioning)
      ? ', except through the provisioning API'
      : '';
  return showUnknown(
    `${proven ? 'Even so' : 'As far as can be seen'}, ${describePrincipal(key)} cannot ${purpose.words} in ` +
      `${access.directory.describeScope(scope)}${except}. That also takes ${listOf(missing.map(describePermission))}. ` +
      `Ask about the ability ${purpose.ability} instead.`,
  );
}

function purposeOf(action: string, folder: string, { catalog }: OrgAccess): Purpose | undefined {
  if (action === 'alert.silences:create' || action === 'alert.silences:write') {
    const operation = action.endsWith('create') ? 'create' : 'update';
    return {
      words: `${operation} a silence`,
      ability: 'silence',
      requirement: silenceRequirement({ operation, folder }, catalog),
    };
  }
  const operation = RULE_ACTIONS.get(action);
  if (!operation) return undefined;
  const question = { operation, folder, dataSources: [] };
  return {
    words: `${operation} an alert rule`,
    ability: operation === 'read' ? 'read-rules' : 'edit-rules',
    requirement: ruleRequirement(question, catalog),
    byProvisioning: ruleRequirement({ ...question, via: 'provisioning' }, catalog),
  };
}
