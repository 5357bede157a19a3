import type { Reading, Unclear } from '../../model/comparison';
import { describePrincipal, type PrincipalKey } from '../../model/principal';
import {
  everybodyOf,
  mappingOf,
  namedIn,
  rankOfSignedIn,
  signedIn,
  type RoleMapping,
  type SignIn,
} from '../../model/sign-in';
import { groupBy } from '../../support/collections';
import { listOf } from '../../support/words';
import type { OrgAccess } from '../engine/org-access';

function counterpart(all: readonly SignIn[], { provider, address }: SignIn): SignIn | undefined {
  const same = all.filter((each) => each.provider === provider);
  return same.find((each) => each.address === address) ?? same[0];
}

/**
 * A group that one side does not name gets there what everybody gets. Where the later side sets no roles, or they are
 * not known, nobody can be said to lose theirs.
 */
export function withSamePeople({ before, after }: Reading): Reading {
  if (before.signIns.length + after.signIns.length === 0) return { before, after };
  const naming = (own: SignIn, others: readonly SignIn[]): SignIn => {
    const [mapping, other] = [own, counterpart(others, own) ?? own].map(mappingOf);
    return mapping && other ? { ...own, roles: { ...mapping, alsoNamed: namedIn(other) } } : own;
  };
  const staying = before.signIns.filter((was) => {
    const is = counterpart(after.signIns, was);
    return !is || is.roles === 'left alone' || is.roles === 'not understood';
  });
  return {
    before: { ...before, signIns: before.signIns.map((each) => naming(each, after.signIns)) },
    after: { ...after, signIns: [...after.signIns.map((each) => naming(each, before.signIns)), ...staying] },
  };
}

/** What changes in how people sign in, and does not show as a change of somebody's basic role. */
export function signInRemarks({ before, after }: Reading): { unclear: Unclear[]; notes: string[] } {
  const unclear: Unclear[] = [];
  const notes: string[] = [];
  for (const is of after.signIns) {
    const was = counterpart(before.signIns, is);
    if (was?.digest === is.digest) continue;
    const { address, provider, roles } = is;
    const name = address ?? `Sign-in with ${provider}`;
    const say = (text: string): void => void unclear.push({ address, text: `${name} ${text}.` });
    const [earlier, later] = [was && mappingOf(was), mappingOf(is)];
    // A block that is made is not understood anyway.
    if (roles === 'not understood' && was) say('changes who gets which role, in a form that cannot be read');
    else if (roles === 'left alone' && was?.roles === 'off')
      say('lets people sign in, with the roles that they have or the server gives');
    else if (roles === 'left alone' && earlier)
      notes.push(`${name} no longer sets roles. Everybody keeps theirs, also after leaving a group.`);
    if (!later) continue;
    const changes = (use: keyof RoleMapping['claims']): boolean =>
      Boolean(earlier?.claims[use] && later.claims[use] && earlier.claims[use] !== later.claims[use]);
    if (changes('path') || changes('memberships'))
      say('takes its groups from another claim, so they may be other people');
    if (later.memberships.length > 0 && (later.clauses.length > 0 || later.otherwise))
      notes.push(
        `${name}: whoever gets a higher role from role_attribute_path has that one in each organization of org_mapping.`,
      );
    if (later.fallback && !later.otherwise && after.source !== 'live')
      notes.push(
        `${name}: whoever gets no role has the server's auto_assign_org_role, which is taken to be ${later.fallback}.`,
      );
  }
  for (const [provider, same] of groupBy(after.signIns, (each) => each.provider)) {
    const addresses = same.flatMap(({ address }) => address ?? []);
    if (addresses.length > 1)
      notes.push(`${listOf(addresses, 4)} write the settings of ${provider}, and undo each other. Keep one.`);
  }
  return { unclear, notes };
}

/** A role that rises for people in two groups, or with one of several providers, while each principal keeps its own. */
export function hiddenSignInGains(before: OrgAccess, after: OrgAccess): Unclear[] {
  const shown = (key: PrincipalKey): number => {
    const [was = 0, is = 0] = [before, after].map(({ directory }) => rankOfSignedIn(directory.principals.get(key)));
    return is > was ? is : -1;
  };
  return after.model.signIns.flatMap((is): Unclear[] => {
    const was = counterpart(before.model.signIns, is);
    const [earlier, later] = [was && mappingOf(was), mappingOf(is)];
    if (!later || was?.digest === is.digest) return [];
    const named = [everybodyOf(is), ...namedIn(later)];
    const isHidden = (people: readonly PrincipalKey[]): boolean => {
      const rank = rankOfSignedIn(signedIn(later, people, after.orgId));
      const former = rankOfSignedIn(earlier && signedIn(earlier, people, after.orgId));
      return rank > former && people.every((key) => shown(key) < rank);
    };
    // The first clause that fits decides, so two groups show whatever more of them would.
    for (const [index, one] of named.entries()) {
      const other = named.slice(index).find((each) => isHidden([one, each]));
      if (other === undefined) continue;
      const { basicRole, grafanaAdmin } = signedIn(later, [one, other], after.orgId);
      const who =
        one === other
          ? describePrincipal(one)
          : `whoever is in both ${describePrincipal(one)} and ${describePrincipal(other)}`;
      return [
        {
          address: is.address,
          text: `${is.address ?? is.provider} raises ${who} to ${grafanaAdmin ? 'Grafana Admin' : basicRole}.`,
        },
      ];
    }
    return [];
  });
}
