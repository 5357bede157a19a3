import type { AlertingArea } from '../../catalog/alerting-areas';
import { describePrincipal, principalKind } from '../../model/principal';
import { groupBy, sortedBy } from '../../support/collections';
import { listOf } from '../../support/words';
import type { OrgAccess } from '../engine/org-access';
import { any } from '../engine/requirements';
import { pathOf, type GrantPath } from '../questions/decide';
import type { Breach } from './breaches';
import { fixFor } from './fixes';
import type { Leak } from './leak';

/** One leak for each principal and area with a sure breach. Its fix also closes what only may be open. */
export function leaksOf(
  access: OrgAccess,
  breaches: readonly Breach[],
  areas: readonly AlertingArea[],
  folders: readonly string[],
): Leak[] {
  const depths = new Map(folders.map((uid, index) => [uid, index]));
  return areas.flatMap((area) => {
    const inArea = breaches.filter(({ opening }) => opening.reach.areas.includes(area));
    return sortedBy(
      groupBy(inArea, ({ principal }) => principal),
      ([principal]) => principal,
    ).flatMap(([principal, own]) => {
      const sure = own.filter(({ opening }) => opening.isOpen);
      const [highest] = sure.toSorted(
        (a, b) => (depths.get(a.opening.folder) ?? 0) - (depths.get(b.opening.folder) ?? 0),
      );
      if (!highest) return [];
      const { folder } = highest.opening;
      const abilities = [...new Set(sure.map(({ opening }) => opening.reach.id))];
      const { opening: greatest } = sure.findLast(({ opening }) => opening.folder === folder) ?? highest;
      return [
        {
          principal,
          area,
          ability: greatest.reach.id,
          abilities,
          folder,
          path: pathsOf(access, own),
          fix: fixOf(access, own, areas),
        },
      ];
    });
  });
}

/** What a folder inside inherits is said once, for the highest folder. */
function pathsOf(access: OrgAccess, breaches: readonly Breach[]): GrantPath[] {
  const paths = breaches.flatMap(({ principal, ways }) => ways.map((way) => pathOf(access, principal, way)));
  const same = groupBy(paths, ({ through, action, scope }) => [...through, action, scope].join('\0'));
  return [...same.values()].map(([first]) => first);
}

export function fixOf(access: OrgAccess, breaches: readonly Breach[], areas: readonly AlertingArea[]): string {
  const insiders = [...new Set(breaches.flatMap(({ insider }) => insider ?? []))].map(
    (key) => `${principalKind(key) === 'team' ? 'join' : 'act as'} ${describePrincipal(key)}`,
  );
  const requirement = any(...new Set(breaches.map((each) => each.requirement)));
  const fix = fixFor(access, requirement, [...new Set(breaches.flatMap(({ ways }) => ways))], areas);
  return insiders.length > 0 ? `They can ${listOf(insiders)}. ${fix}` : fix;
}
