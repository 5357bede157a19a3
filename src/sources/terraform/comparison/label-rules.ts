import type { LabelRules } from '../../../model/comparison';
import { expressionOf } from '../../../support/unknown';
import { parseJsonText, text } from '../syntax/block';
import { parseReference } from '../syntax/expression';
import type { ReadInstance } from '../to-model/read-blocks';
import type { OrganizationIds } from './normalize';
import type { PlannedBlock } from './planned-block';

/** The teams that label rules confine before the deploy. The rules name them by a uid, which few blocks show. */
export function labelRulesIn(
  blocks: readonly PlannedBlock[],
  { references }: ReadInstance,
  organizations: OrganizationIds,
): LabelRules[] {
  return blocks.flatMap((block): LabelRules[] => {
    const { type, address, before, after } = block;
    if (type !== 'grafana_data_source_config_lbac_rules' || !before || !after) return [];
    const teams = blocks
      .filter((each) => each.type === 'grafana_team')
      .flatMap((team) => {
        const { team_uid, team_id } = team.before ?? team.after ?? {};
        const key = references.principalAt(text(team_id) ?? '', 'team')?.principal.key;
        return key ? [{ key, uid: text(team_uid), address: team.address }] : [];
      });
    const uids = Object.keys(parseJsonText(before.rules) ?? { '': [] });
    const named = uids.map((uid) =>
      teams.find((team) => team.uid === uid || team.address === parseReference(expressionOf(uid)).address),
    );
    return [
      {
        address,
        orgId: organizations.of(block, before),
        dataSource: references.resourceUid(text(before.datasource_uid) ?? ''),
        teams: named.includes(undefined) ? undefined : named.flatMap((team) => team?.key ?? []),
        otherTeams: teams
          .filter(({ uid }) => uid !== undefined && !uids.includes(uid) && !uids.includes(''))
          .map(({ key }) => key),
      },
    ];
  });
}
