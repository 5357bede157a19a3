import type { LabelRule, Resource } from '../model/model';
import { principalName, type PrincipalKey } from '../model/principal';
import { FILTER_GUARD_SUFFIX, REVOKING_GUARD_SUFFIX } from '../model/provider-kinds';
import { toExpression, toTemplate } from '../model/template';
import { interpolate } from './configuration';
import { teamUid } from './principals';
import type { OrganizationWriter } from './writer';

/**
 * Writes the label rules of a private data source, and returns what its list of grants must wait for.
 *
 * A new team thus gets its rule before its Query. A dropped team would lose its rule first too, and see everything
 * until the list is written. So each team with Query has a marker that cannot be destroyed. `withoutQuery` moves it to
 * where it can be, and only after the list. One that a failed apply left there is protected again once no team is
 * `withoutQuery`. The guards stand on a data source without rules too, or the last team's would go with its rule.
 */
export function emitLabelRules(
  writer: OrganizationWriter,
  dataSource: Resource,
  name: string,
  exists: boolean,
): string[] {
  const { configuration, addresses } = writer;
  const { uid, grants, labelRules = [] } = dataSource;
  const keyOf = (team: PrincipalKey): string => addresses.name(principalName(team));
  const teams = labelRules.map(({ team }) => team);
  const granted = new Set(grants.map(({ holder }) => holder));
  const querying = teams.filter((team) => granted.has(team));
  const filtered = configuration.resource('terraform_data', name + FILTER_GUARD_SUFFIX, {
    for_each: Object.fromEntries(querying.map((team) => [keyOf(team), true])),
    lifecycle: { prevent_destroy: true, create_before_destroy: true },
  });
  const revoking = configuration.resource('terraform_data', name + REVOKING_GUARD_SUFFIX, {
    for_each: {},
    lifecycle: { prevent_destroy: querying.length === teams.length, create_before_destroy: true },
  });
  if (teams.length === 0) return [];

  for (const team of teams) {
    const at = (guard: string, key = team): string => `${guard}["${keyOf(key)}"]`;
    const former = writer
      .historyOf(team)
      .slice(0, -1)
      .map((key) => at(filtered, key));
    if (!granted.has(team)) configuration.move(...former, at(filtered), at(revoking));
    else {
      configuration.move(...former, at(revoking), at(filtered));
      // The plan that adopts an estate should create nothing, not even a marker.
      configuration.import({ to: at(filtered), id: 'marker' });
    }
  }
  const rules = configuration.resource('grafana_data_source_config_lbac_rules', name, {
    provider: writer.placement.provider,
    datasource_uid: toTemplate(uid),
    // The provider compares the text with Go's encoding, which only jsonencode matches.
    rules: interpolate(`jsonencode({ ${labelRules.map((rule) => entryOf(writer, rule)).join(', ')} })`),
  });
  if (exists) configuration.import({ to: rules, id: toTemplate(uid) });
  return [rules, filtered, revoking];
}

function entryOf(writer: OrganizationWriter, { team, selectors }: LabelRule): string {
  return `(${teamUid(writer, team)}) = [${selectors.map(toExpression).join(', ')}]`;
}
