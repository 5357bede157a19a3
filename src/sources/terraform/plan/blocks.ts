import type { Manifest } from '../../../model/manifest';
import { principalName } from '../../../model/principal';
import { mapStrings } from '../../../model/template';
import { indexBy } from '../../../support/collections';
import { expressionOf, hasUnknown, replaceUnknown } from '../../../support/unknown';
import type { PlannedBlock } from '../comparison/planned-block';
import { fields, items, text, type Values } from '../syntax/block';
import { parseReference } from '../syntax/expression';
import { PlanConfiguration } from './configuration';
import type { Plan, ResourceChange } from './file';
import { NewObjects } from './guesses';
import type { NamerContext } from './namer';
import { SecretMask } from './secrets';
import { fillUnknowns } from './unknowns';

/** One Grafana resource or lookup of a plan, with unknown values named and sensitive ones hidden. */
export interface PlanBlock extends PlannedBlock {
  readonly resource: ResourceChange;
  /** Absent for a resource that has left the configuration. */
  readonly configured?: Values;
}

export interface PlanContents {
  readonly blocks: PlanBlock[];
  readonly configuration: PlanConfiguration;
  /** Gives our own lookups of teams by name, in any text, the ids that they found. */
  readonly withTeamIds: <T>(value: T) => T;
}

export function planContents(plan: Plan, manifest: Manifest | undefined): PlanContents {
  const changes = withUntouched(plan);
  const remaining = indexBy(
    changes.filter(({ change, deposed }) => change.after && !deposed),
    ({ address }) => address,
  );
  const configuration = new PlanConfiguration(plan, [...remaining.keys()]);
  const teamIds = lookedUpTeams(manifest, remaining);
  const withTeamIds = <T>(value: T): T =>
    mapStrings(value, (each) => replaceUnknown(each, (expression) => teamIds.get(expression)));
  const context: NamerContext = {
    configuration,
    newObjects: new NewObjects(changes),
    resourceAt: (reference) => remaining.get(parseReference(reference).address),
    isPending(expression) {
      if (teamIds.has(expression)) return false;
      const { address, attribute } = parseReference(expression);
      const change = remaining.get(address)?.change;
      return change && fields(change.after_unknown)[attribute] === true;
    },
  };

  const mask = new SecretMask(plan, changes);
  const blocks = changes
    .filter(({ type }) => type.startsWith('grafana_'))
    .map((resource): PlanBlock => {
      const { address, type, mode, change, deposed } = resource;
      const filled = change.after && change.actions[0] !== 'no-op' ? fillUnknowns(resource, context) : undefined;
      const [before, after] = mask.apply(type, [
        [change.before ?? undefined, change.before_sensitive],
        [
          filled
            ? teamIds.size > 0
              ? withTeamIds(filled.values)
              : filled.values
            : change.after
              ? (change.before ?? change.after)
              : undefined,
          change.after_sensitive,
        ],
      ]);
      return {
        resource,
        configured: configuration.resource(resource),
        address,
        type,
        isData: mode === 'data',
        actions: deposed ? ['deletion of a leftover of a failed replacement'] : change.actions,
        imported: change.importing ? true : undefined,
        before,
        after,
        inexact: filled?.inexact,
        open: filled?.open,
        isGuessed: filled?.isGuessed,
      };
    });
  return { blocks, configuration, withTeamIds };
}

/** Lookups that were read, and whatever -target left out, are in the prior state alone. */
function withUntouched(plan: Plan): ResourceChange[] {
  const planned = plan.resource_changes ?? [];
  const listed = new Set(
    planned.flatMap(({ address, previous_address, deposed }) => (deposed ? [] : [address, previous_address])),
  );
  const stored = stateResources(fields(fields(plan.prior_state).values).root_module);
  return [...planned, ...stored.filter(({ address }) => !listed.has(address))];
}

/** From `local.X_team_ids["name"]`, which a plan leaves as it is, to the id in `data.grafana_teams.X`. */
function lookedUpTeams(
  manifest: Manifest | undefined,
  resources: ReadonlyMap<string, ResourceChange>,
): Map<string, string> {
  const lists = new Map<string, Map<string | undefined, Values>>();
  const principals = (manifest?.instances ?? []).flatMap(({ organizations = [] }) =>
    organizations.flatMap((each) => each.principals ?? []),
  );
  return new Map(
    principals.flatMap(({ key, id = '', byId }) => {
      const expression = expressionOf(id) ?? '';
      const lookup = /^local\.([\w-]+)_team_ids\["/.exec(expression)?.[1];
      if (lookup === undefined || byId || hasUnknown(key)) return [];
      if (!lists.has(lookup)) {
        const teams = items(resources.get(`data.grafana_teams.${lookup}`)?.change.after?.teams) ?? [];
        lists.set(
          lookup,
          indexBy(teams.map(fields), ({ name }) => text(name)),
        );
      }
      const found = text(lists.get(lookup)?.get(principalName(key))?.id);
      return found === undefined ? [] : [[expression, found] as const];
    }),
  );
}

export function stateResources(module: unknown): ResourceChange[] {
  const { resources, child_modules, address: moduleAddress } = fields(module);
  const own = (items(resources) ?? []).map(fields).flatMap((resource): ResourceChange[] => {
    const [address, mode, type, name] = [resource.address, resource.mode, resource.type, resource.name].map(text);
    if (!address || !mode || !type || !name || resource.deposed_key) return [];
    const values = fields(resource.values);
    const marks = resource.sensitive_values;
    const change = {
      actions: ['no-op'],
      before: values,
      after: values,
      before_sensitive: marks,
      after_sensitive: marks,
    };
    return [{ address, mode, type, name, index: resource.index, module_address: text(moduleAddress), change }];
  });
  return [...own, ...(items(child_modules) ?? []).flatMap(stateResources)];
}
