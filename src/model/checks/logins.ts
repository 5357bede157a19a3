import { groupBy } from '../../support/collections';
import { hasUnknown } from '../../support/unknown';
import { quote } from '../../support/words';
import type { Organization, Principal } from '../model';
import { principalKind, principalName } from '../principal';
import type { Problems } from './problem';
import { LONGEST_NAME } from './roles';

/**
 * Grafana derives a new service account's login from its name, and the login must be unique and fit its column.
 * These only warn, since an account that was renamed keeps its first login.
 */
export function checkAccountLogins({ id, principals }: Organization, problems: Problems): void {
  const loginOf = ({ key }: Principal): string => `sa-${id}-${principalName(key).toLowerCase().replaceAll(' ', '-')}`;
  const accounts = principals.filter(({ key }) => principalKind(key) === 'service-account' && !hasUnknown(key));
  for (const [login, same] of groupBy(accounts, loginOf)) {
    const account = same.findLast(({ owned, adopt, formerNames }) => owned && !adopt && !formerNames?.length);
    const other = same.find((each) => each !== account && !each.byId && !each.formerNames?.length);
    const excess = [...login].length - LONGEST_NAME;
    if (account && other)
      problems.warn(
        'same-login',
        account.place,
        `Grafana gives it and ${quote(principalName(other.key))} the same login, ${quote(login)}, and refuses to create the second. Give it a name that differs in more than case, spaces and dashes.`,
      );
    if (account && excess > 0 && [...principalName(account.key)].length <= LONGEST_NAME)
      problems.warn(
        'too-long',
        account.place,
        `Grafana puts "sa-${id}-" before the name to make a login of at most ${LONGEST_NAME} characters. Shorten "name" by ${excess}.`,
        'login',
      );
  }
}
