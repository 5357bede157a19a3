import { checkPrincipal } from '../../model/checks/principals';
import type { Principal } from '../../model/model';
import {
  BUILT_IN_ADMIN,
  describePrincipal,
  principalKind,
  principalName,
  type PrincipalKey,
} from '../../model/principal';
import { count, listOf } from '../../support/words';
import { list, object, optionalText, text, type Code, type Props, type Statement } from './code';
import { CLASSES, type Inventory } from './inventory';
import { firstError, nameObstacle, textObstacle } from './obstacles';

type OwnableKind = 'team' | 'service-account';

/** Adopts those that the model owns. The others are referred to where they are used. */
export function writePrincipals(inventory: Inventory, kind: OwnableKind): Statement[] {
  return inventory.organization.principals
    .filter(({ key, owned, byId }) => principalKind(key) === kind && (owned || byId))
    .map((principal) => writePrincipal(inventory, principal, kind));
}

function writePrincipal(inventory: Inventory, principal: Principal, kind: OwnableKind): Statement {
  const { script } = inventory;
  const name = principalName(principal.key);
  const place = inventory.placeOf(kind.replace('-', ' '), name);
  const thing = inventory.principal(principal.key);
  const reason = whyNotOwned(inventory, principal);
  if (reason !== undefined || !thing) {
    return { comments: [script.note('referenced', place, `${reason} It is only referred to, where it has access.`)] };
  }
  const comments: string[] = [];
  const props =
    kind === 'team'
      ? teamProps(inventory, principal, place, comments)
      : { role: optionalText(principal.basicRole), disabled: principal.disabled };
  const declaration = inventory.construct(
    CLASSES[kind],
    thing.variable,
    object({ name: text(name), ...props, adopt: true }),
  );
  return { comments, code: declaration, declares: thing };
}

function whyNotOwned(inventory: Inventory, principal: Principal): string | undefined {
  const { script, organization } = inventory;
  const { key, basicRole } = principal;
  const facts = script.options.facts?.get(organization.id);
  const isTeam = principalKind(key) === 'team';
  if (key === facts?.callerKey) return 'These are the credentials in use, and a deploy must not change its own.';
  if (facts?.external?.has(key)) return isTeam ? 'An identity provider provisions it.' : 'A plugin owns it.';
  const unknownRole = !isTeam && basicRole === undefined ? 'Its basic role is not known.' : undefined;
  return (
    inventory.obstacleToName(principal) ??
    unknownRole ??
    firstError((problems) => checkPrincipal({ key, basicRole }, script.model, problems))
  );
}

function teamProps(inventory: Inventory, team: Principal, place: string, comments: string[]): Props {
  const { script, organization } = inventory;
  const leaveAlone = (what: string, reason: string): undefined =>
    void comments.push(script.note('left-out', place, `The code leaves its ${what} alone. ${reason}`));

  const synced = new Set(script.options.facts?.get(organization.id)?.syncedMembers?.get(team.key));
  const everyone = [...(team.members ?? []), ...(team.admins ?? [])];
  const isListed = (key: PrincipalKey): boolean => !synced.has(key) && key !== BUILT_IN_ADMIN;
  if (synced.size > 0) comments.push(`Team sync added ${count(synced.size, 'more member')}, whom a deploy keeps.`);
  if (everyone.includes(BUILT_IN_ADMIN)) comments.push('admin@localhost is in it too, whom the provider never lists.');
  const unnamed = everyone.filter((key) => isListed(key) && !inventory.principal(key));
  if (unnamed.length > 0) leaveAlone('members', `It cannot name ${listOf(unnamed.map(describePrincipal), 5)}.`);
  const emails = (keys: readonly PrincipalKey[] | undefined): Code | undefined =>
    keys && unnamed.length === 0 ? list(keys.filter(isListed).map(principalName).map(text)) : undefined;

  const groups = script.model.target.edition === 'oss' ? [] : (team.externalGroups ?? []);
  const [emailObstacle, groupObstacle] = [textObstacle(team.email), groups.map(nameObstacle).find(Boolean)];
  return {
    email: emailObstacle ? leaveAlone('email', emailObstacle) : optionalText(team.email),
    members: emails(team.members),
    admins: emails(team.admins),
    externalGroups: groupObstacle ? leaveAlone('groups', groupObstacle) : groups.length > 0 && list(groups.map(text)),
  };
}
