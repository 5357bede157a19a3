import { unknownActionMessage } from '../../catalog/explain';
import { isPluginAction } from '../../catalog/names';
import { describePermission, type Permission } from '../../catalog/permission';
import type { ResourceName } from '../../catalog/resource-kinds';
import { kindOf } from '../../catalog/scope';
import type { PrincipalKey } from '../../model/principal';
import { InputError } from '../../support/errors';
import { hasUnknown, showUnknown } from '../../support/unknown';
import { choiceOf, quote } from '../../support/words';
import { abilityOn, describeAbility } from '../abilities/resource-abilities';
import type { OrgAccess } from '../engine/org-access';
import { any, isMet, type Requirement } from '../engine/requirements';
import { abilityCaution, actionCaution } from './cautions';
import { decide, type Decision } from './decide';

/** An ability on a resource, or an action on a scope, as the commands, `Access` and the matchers ask it. */
export interface Question {
  /** What follows "has". */
  readonly words: string;
  /** What the JSON says of the question. */
  readonly fields: { readonly ability?: string; readonly folder?: string; readonly resource?: ResourceName };
  readonly requirement: Requirement;
  decide(principal: PrincipalKey): Decision;
  /** Why the answer for this principal may mislead. */
  caution(principal: PrincipalKey, isAllowed: boolean): string | undefined;
}

/** Tells an action from an ability, even where it is misspelt. */
export function isAction(text: string): boolean {
  return /[:.]/.test(text);
}

export function abilityQuestion(access: OrgAccess, id: string, resource: ResourceName): Question {
  const ability = abilityOn(resource.kind, id);
  const requirement = ability.requirement(resource.uid, access.catalog);
  const { kind } = resource;
  const uid = showUnknown(resource.uid);
  return {
    words: showUnknown(`the right to ${describeAbility(ability, access.directory.describeResource(resource))}`),
    fields: { ability: id, ...(kind === 'folder' && { folder: uid }), resource: { kind, uid } },
    requirement,
    decide: (principal) => decide(access, principal, withoutClosedWays(access, principal, requirement)),
    caution: (principal, isAllowed) => (isAllowed ? abilityCaution(access, principal, id, resource) : undefined),
  };
}

export function actionQuestion(access: OrgAccess, asked: Permission): Question {
  checkQuestion(access, asked);
  return {
    words: showUnknown(describePermission(asked)),
    fields: {},
    requirement: asked,
    decide: (principal) => decide(access, principal, asked),
    caution: (principal, isAllowed) => actionCaution(access, principal, asked, isAllowed),
  };
}

/** A way that surely lacks one part cannot turn the answer around, whatever is unseen of its other parts. */
function withoutClosedWays(access: OrgAccess, key: PrincipalKey, requirement: Requirement): Requirement {
  if (!('any' in requirement)) return requirement;
  const mayHold = (action: string, scope: string): boolean => {
    const { allowed, proven } = decide(access, key, { action, scope });
    return (
      allowed || !proven || access.possibleBasicRoles(key).some((role) => access.allows(`basic:${role}`, action, scope))
    );
  };
  // The first way stays, since it is the one that `missing` suggests.
  return any(...requirement.any.filter((way, index) => index === 0 || isMet(way, mayHold)));
}

/** A misspelt question would get a confident "no", so it is refused instead. */
function checkQuestion(access: OrgAccess, { action, scope }: Permission): void {
  const known = access.catalog.action(action) ?? access.catalog.toleratedAction(action);
  if (!known) {
    const isHeld = access.principals().some((key) => access.directly(key).withAction(action).length > 0);
    if (isHeld || isPluginAction(action)) return;
    throw new InputError(unknownActionMessage(action, access.catalog));
  }
  if (scope === '' || scope === '*' || known.scopesIncomplete || hasUnknown(kindOf(scope))) return;
  if (known.scopes.length === 0) throw new InputError(`${quote(action)} takes no scope. Ask without ${quote(scope)}.`);
  if (known.scopes.some((prefix) => kindOf(prefix) === kindOf(scope)) && /^[^:]+:(\*$|[^:]+:.)/.test(scope)) return;
  if (known.scopes.some((prefix) => scope.startsWith(prefix) && scope !== prefix)) return;
  const forms = choiceOf(known.scopes.map((prefix) => `${prefix}…`));
  throw new InputError(`${quote(scope)} is not a scope of ${quote(action)}. Write ${forms}.`);
}
