import { checkPrincipal } from '../../model/checks/principals';
import type { Principal } from '../../model/model';
import {
  BUILT_IN_ADMIN,
  describePrincipal,
  principalKind,
  principalName,
  type PrincipalKey,
} from '../../model/principal';
import { count, listOf, quote, someOf } from '../../support/words';
import { list, object, optionalText, text, type Code, type Props, type CodeStatement } from './code';
import { CLASSES, type Inventory } from './inventory';
import { firstError, nameProblem, textProblem } from './problems';

type OwnableKind = 'team' | 'service-account';

/** Adopts those that the model owns. The others are referred to where they are used. */
export function writePrincipals(inventory: Inventory, kind: OwnableKind): CodeStatement[] {
  return inventory.organization.principals
    .filter(({ key, owned, byId }) => principalKind(key) === kind && (owned || byId))
    .map((principal) => writePrincipal(inventory, principal, kind));
}

function writePrincipal(inventory: Inventory, principal: Principal, kind: OwnableKind): CodeStatement {
  const { context } = inventory;
  const name = principalName(principal.key);
  const place = inventory.placeOf(kind.replace('-', ' '), name);
  const variable = inventory.principal(principal.key);
  const reason = whyNotOwned(inventory, principal);
  if (reason !== undefined || !variable) {
    return { comments: [context.note('referenced', place, `${reason} It is only referred to, where it has access.`)] };
  }
  const comments: string[] = [];
  const props =
    kind === 'team'
      ? teamProps(inventory, principal, place, comments)
      : { role: optionalText(principal.basicRole), disabled: principal.disabled };
  const declaration = inventory.construct(
    CLASSES[kind],
    variable.name,
    object({ name: text(name), ...props, adopt: true }),
  );
  return { comments, code: declaration, declares: variable };
}

function whyNotOwned(inventory: Inventory, principal: Principal): string | undefined {
  const { context, organization } = inventory;
  const { key, basicRole } = principal;
  const details = context.options.details?.get(organization.id);
  const isTeam = principalKind(key) === 'team';
  if (key === details?.callerKey) return 'These are the credentials in use, and a deploy must not change its own.';
  if (details?.external?.has(key)) return isTeam ? 'An identity provider provisions it.' : 'A plugin owns it.';
  if (!isTeam && details && details.callerKey === undefined) {
    return 'Grafana does not tell which account the credentials are, and a deploy must not change its own.';
  }
  const unknownRole = !isTeam && basicRole === undefined ? 'Its basic role is not known.' : undefined;
  return (
    inventory.problemWithName(principal) ??
    unknownRole ??
    firstError((problems) => checkPrincipal({ key, basicRole }, context.model, problems))
  );
}

function teamProps(inventory: Inventory, team: Principal, place: string, comments: string[]): Props {
  const { context, organization } = inventory;
  const leaveAlone = (what: string, reason: string): undefined =>
    void comments.push(context.note('left-out', place, `The code leaves its ${what} alone. ${reason}`));

  const synced = new Set(context.options.details?.get(organization.id)?.syncedMembers?.get(team.key));
  const everyone = [...(team.members ?? []), ...(team.admins ?? [])];
  const isListed = (key: PrincipalKey): boolean => !synced.has(key) && key !== BUILT_IN_ADMIN;
  if (synced.size > 0) comments.push(`Team sync added ${count(synced.size, 'more member')}, whom a deploy keeps.`);
  if (everyone.includes(BUILT_IN_ADMIN)) comments.push('admin@localhost is in it too, whom the provider never lists.');
  const unnamed = everyone.filter((key) => isListed(key) && !inventory.principal(key));
  if (unnamed.length > 0) leaveAlone('members', `It cannot name ${someOf(unnamed.map(describePrincipal))}.`);
  const emails = (keys: readonly PrincipalKey[] | undefined): Code | undefined =>
    keys && unnamed.length === 0 ? list(keys.filter(isListed).map(principalName).map(text)) : undefined;

  const groups = team.externalGroups ?? [];
  const needsEdition = groups.length > 0 && context.model.target.edition === 'oss';
  const groupProblem = needsEdition
    ? `They are ${listOf(groups.map(quote))}, and code with edition "oss" cannot state them.`
    : groups.map(nameProblem).find(Boolean);
  const emailProblem = textProblem(team.email);
  return {
    email: emailProblem ? leaveAlone('email', emailProblem) : optionalText(team.email),
    members: emails(team.members),
    admins: emails(team.admins),
    externalGroups: groupProblem ? leaveAlone('groups', groupProblem) : groups.length > 0 && list(groups.map(text)),
  };
}
