import type { RuleOperation } from '../../catalog/alerting';
import { describePermission, type Permission } from '../../catalog/permission';
import { FOLDER_SCOPE, idIn } from '../../catalog/scope';
import { describePrincipal, type PrincipalKey } from '../../model/principal';
import { showUnknown } from '../../support/unknown';
import { listOf } from '../../support/words';
import type { AbilityId } from '../abilities/abilities';
import type { OrgAccess } from '../engine/org-access';
import { ruleRequirement, silenceRequirement, type Requirement } from '../engine/requirements';
import { decide, pathsFor } from './decide';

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

/** For a permission that is held on a folder: a sentence on what else its purpose takes, if the principal lacks that. */
export function shortOfAbility(
  access: OrgAccess,
  key: PrincipalKey,
  { action, scope }: Permission,
): string | undefined {
  const folder = idIn(scope, FOLDER_SCOPE);
  const purpose = folder === undefined ? undefined : purposeOf(action, folder, access);
  if (!purpose) return undefined;
  const { allowed, proven, missing } = decide(access, key, purpose.requirement);
  if (allowed) return undefined;
  const except =
    purpose.byProvisioning && pathsFor(access, key, purpose.byProvisioning)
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
