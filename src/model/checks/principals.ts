import { Catalog } from '../../catalog/catalog';
import { ORG_ROLES } from '../../catalog/names';
import { choiceOf, quote } from '../../support/words';
import type { AccessModel, Principal } from '../model';
import { BUILT_IN_ADMIN, describePrincipal, principalKind, principalName } from '../principal';
import type { Problems } from './problem';
import { checkLength, NEEDS_LICENCE } from './roles';

export function checkPrincipal(principal: Principal, model: AccessModel, problems: Problems): void {
  const { key, place, basicRole, members = [], admins = [] } = principal;
  const catalog = Catalog.of(model.target);
  checkLength('name', principalName(key), place, problems);
  if (basicRole !== undefined && !ORG_ROLES.includes(basicRole)) {
    problems.error('not-a-basic-role', place, `${quote(basicRole)} is not a basic role. Write ${choiceOf(ORG_ROLES)}.`);
  } else if (basicRole === 'None' && !catalog.version.has('basic role None')) {
    problems.error('not-in-version', place, `${catalog.label} has no basic role None. Write role: "Viewer".`, 'None');
  }
  if (principal.externalGroups && model.target.edition === 'oss') {
    problems.error('needs-licence', place, `Team sync needs ${NEEDS_LICENCE}. List "members" instead.`);
  }
  for (const member of [...members, ...admins]) {
    if (principalKind(member) !== 'user')
      problems.error(
        'member-not-a-user',
        place,
        `Only users can be members, and not ${describePrincipal(member)}.`,
        member,
      );
    if (member === BUILT_IN_ADMIN)
      problems.error(
        'built-in-admin-in-team',
        place,
        'The provider cannot list admin@localhost in a team. Leave it out.',
      );
  }
  for (const member of members.filter((candidate) => admins.includes(candidate))) {
    problems.error(
      'member-and-admin',
      place,
      `${quote(principalName(member))} is in both "members" and "admins". An admin is a member: keep that entry.`,
      member,
    );
  }
}
