import { normalizePermissions } from '../../catalog/permission';
import { FOLDER_SCOPE } from '../../catalog/scope';
import { viaKey, type Resource } from '../../model/model';
import { showUnknown } from '../../support/unknown';
import { count, listOf, someOf } from '../../support/words';
import { ALERTING_ABILITIES } from '../abilities/abilities';
import { evaluate } from '../engine/evaluate';
import type { OrgAccess } from '../engine/org-access';
import { gravestFirst, RiskFinder, type Finding } from './findings';

/** It is about what Grafana's defaults reach, not about anything granted, so it neither warns nor gates a review. */
export const OPEN_ALERTING_RULE = 'private-folder-open-to-alerting';

/** Everything that an audit should look at, the gravest first. */
export function auditFindings(access: OrgAccess): Finding[] {
  return [...new RiskFinder(access).all(), ...openAlertingFindings(access)].sort(gravestFirst);
}

/** Where Viewers or Editors cannot open a private folder, and its alerting is open to them all the same. */
export function openAlertingFindings(access: OrgAccess): Finding[] {
  const { directory, catalog, model } = access;
  const closed = [...directory.folders.all()].filter(({ exclusive }) => exclusive);
  return (['Viewer', 'Editor'] as const).flatMap((role): Finding[] => {
    const holder = `basic:${role}` as const;
    const reached = closed.filter(({ uid }) => !access.allows(holder, 'folders:read', FOLDER_SCOPE + uid));
    const found = reached.flatMap((folder) =>
      ALERTING_ABILITIES.flatMap((ability) => {
        const { ways } = evaluate(access, [holder], ability.requirement(folder.uid, catalog));
        const own = ways.filter(({ held }) => held.source.origin.kind === 'basic role');
        return own.length > 0 ? [{ folder, ability, permissions: own.map(({ held }) => held.permission) }] : [];
      }),
    );
    if (found.length === 0) return [];
    const can = listOf([...new Set(found.map(({ ability }) => `${ability.verb} ${ability.object}`))]);
    const folders: Resource[] = [...new Set(found.map(({ folder }) => folder))];
    const titles = someOf(folders.map((folder) => directory.titleOf(folder)));
    const fix =
      model.target.edition === 'oss'
        ? 'The open-source edition cannot take that away.'
        : `Write confineAlerting: true on a BasicRole for ${role}.`;
    const via = viaKey('basic role', role);
    const acknowledgement = model.acknowledgements.find(
      (each) => each.rule === OPEN_ALERTING_RULE && each.holder === holder && each.via === via,
    );
    return [
      {
        rule: OPEN_ALERTING_RULE,
        severity: 'medium',
        reason: showUnknown(
          `Every ${role} can ${can} in ${count(folders.length, 'private folder')}: ${titles}. ${fix}`,
        ),
        holder,
        via,
        source: `basic role ${role}`,
        permissions: normalizePermissions(found.flatMap(({ permissions }) => permissions)),
        acknowledged: acknowledgement?.reason,
      },
    ];
  });
}
