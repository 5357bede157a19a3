import type { AccessModel } from '../../model/model';
import { mappingOf } from '../../model/sign-in';

/**
 * Makes the two sides differ in how people get in only where the code says otherwise than the server. The code says
 * nothing of a sign-in that it has no block for. Of anonymous access it does: without `anonymousRole` that is off.
 */
export function compareWaysIn(code: AccessModel, live: AccessModel): { differences: string[]; notes: string[] } {
  const differences: string[] = [];
  const notes: string[] = [];
  const stated = code.signIns;
  code.signIns = live.signIns.map((actual) => {
    const own = stated.find(({ provider }) => provider === actual.provider);
    if (!own || own.digest === actual.digest) return actual;
    const fallback = mappingOf(actual)?.fallback;
    const mapping = mappingOf(own);
    if (own.roles !== 'not understood')
      differences.push(
        `The settings that decide roles at sign-in with ${actual.provider} are not those of ${own.address}.`,
      );
    if (own.roles === 'not understood' || actual.roles === 'not understood') return actual;
    return mapping?.fallback && fallback ? { ...own, roles: { ...mapping, fallback } } : own;
  });
  for (const { provider, address } of stated)
    if (!live.signIns.some((each) => each.provider === provider))
      notes.push(`${address} is not compared, since it is not read from Grafana.`);

  const [expected, actual] = [code.target.anonymous, live.target.anonymous];
  // Where the server tells only that it is on, that is all that can differ.
  if (expected && actual && actual.orgId === undefined) live.target = { ...live.target, anonymous: expected };
  else if (actual && !live.organizations.some(({ id }) => id === (actual.orgId ?? id)) && !expected)
    differences.push('Anonymous access is on in another organization, and the code has no "anonymousRole".');
  return { differences, notes };
}
