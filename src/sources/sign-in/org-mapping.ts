import { findOrgRole } from '../../catalog/names';
import type { RoleMapping } from '../../model/sign-in';
import { indexBy } from '../../support/collections';

const ANY = '*';

/** The entries of `org_mapping` that Grafana acts on. When strict, one that is faulty discards them all. */
export function readOrgMapping(
  source: string,
  isStrict: boolean,
  organizationNamed: (name: string) => number,
): RoleMapping['memberships'] {
  const entries = entriesOf(source).map((entry) => {
    const [group = '', organization = '', role, ...more] = entry.split(/(?<!\\):/);
    const stated = findOrgRole(role);
    const isValid = organization !== '' && more.length === 0 && (!isStrict || stated !== undefined);
    // Grafana unescapes only what has a colon after it.
    const place = role === undefined ? organization : organization.replaceAll('\\', '');
    return isValid ? { group: group.replaceAll('\\', ''), place, role: stated ?? 'Viewer' } : undefined;
  });
  if (isStrict && entries.includes(undefined)) return [];
  const memberships = entries
    .filter((entry) => entry !== undefined)
    .map(({ group, place, role }) => ({
      who: group === ANY ? undefined : (`group:${group}` as const),
      orgId:
        place === ANY || place === '-1'
          ? undefined
          : /^[+-]?\d+$/.test(place)
            ? Number(place)
            : organizationNamed(place),
      role,
    }));
  return [...indexBy(memberships, ({ who, orgId }) => `${orgId} ${who}`).values()];
}

function entriesOf(source: string): string[] {
  if (!source.trim().startsWith('['))
    return (source.match(/"[^"]+"|[^,\s]+/g) ?? []).map((entry) => entry.replace(/^"+|"+$/g, ''));
  try {
    const list: unknown = JSON.parse(source);
    return Array.isArray(list) && list.every((entry) => typeof entry === 'string') ? list : [];
  } catch {
    return [];
  }
}
