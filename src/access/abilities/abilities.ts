import type { Catalog } from '../../catalog/catalog';
import { DASHBOARD_SCOPE, FOLDER_SCOPE } from '../../catalog/scope';
import { groupBy } from '../../support/collections';
import { unknownValue } from '../../support/unknown';
import { listOf } from '../../support/words';
import { any, ruleRequirement, silenceRequirement, type Requirement } from '../engine/requirements';

/** Something that people do in a folder. Most take several permissions at once. */
export type AbilityId =
  | 'view-dashboards'
  | 'edit-dashboards'
  | 'read-rules'
  | 'edit-rules'
  | 'provision-rules'
  | 'see-alerts'
  | 'silence'
  | 'change-permissions';

/** Something that people do with a resource, and the permissions that it takes together. */
export interface Ability<Id extends string = AbilityId> {
  readonly id: Id;
  /** Together they follow "can": `edit`, `alert rules`. */
  readonly verb: string;
  readonly object: string;
  /** As a heading. */
  readonly name: string;
  readonly requirement: (uid: string, catalog: Catalog) => Requirement;
}

/** Stands for a folder that no permission names. */
export const ANY_FOLDER = unknownValue('any folder');

const RULE_CHANGES = ['update', 'create', 'delete'] as const;

const onFolder = (folder: string, action: string): Requirement => ({ action, scope: FOLDER_SCOPE + folder });
const onDashboards = (folder: string, action: string): Requirement =>
  any(onFolder(folder, action), { action, scope: `${DASHBOARD_SCOPE}*` });
const readsRules = (folder: string, catalog: Catalog, via?: 'provisioning'): Requirement =>
  ruleRequirement({ operation: 'read', folder, dataSources: [], via }, catalog);
// Which data sources a rule queries is not known here. Without query rights, a rule of expressions can still be saved.
const changesRules = (folder: string, catalog: Catalog, via?: 'provisioning'): Requirement =>
  any(...RULE_CHANGES.map((operation) => ruleRequirement({ operation, folder, dataSources: [], via }, catalog)));

/** The abilities on a folder, from the least to the most. */
export const ABILITIES: readonly Ability[] = [
  {
    id: 'view-dashboards',
    verb: 'view',
    object: 'dashboards',
    name: 'View dashboards',
    requirement: (folder) => onDashboards(folder, 'dashboards:read'),
  },
  {
    id: 'edit-dashboards',
    verb: 'edit',
    object: 'dashboards',
    name: 'Edit dashboards',
    requirement: (folder) =>
      any(
        onDashboards(folder, 'dashboards:write'),
        onDashboards(folder, 'dashboards:delete'),
        onFolder(folder, 'dashboards:create'),
      ),
  },
  {
    id: 'read-rules',
    verb: 'view',
    object: 'alert rules',
    name: 'Read alert rules',
    requirement: (folder, catalog) => any(readsRules(folder, catalog), readsRules(folder, catalog, 'provisioning')),
  },
  {
    id: 'edit-rules',
    verb: 'edit',
    object: 'alert rules',
    name: 'Edit alert rules',
    requirement: (folder, catalog) => changesRules(folder, catalog),
  },
  {
    id: 'provision-rules',
    verb: 'provision',
    object: 'alert rules',
    name: 'Provision alert rules',
    requirement: (folder, catalog) => changesRules(folder, catalog, 'provisioning'),
  },
  {
    id: 'see-alerts',
    verb: 'see',
    object: 'firing alerts',
    name: 'See firing alerts',
    // A rule is shown with its alerts. The list of all firing alerts is not filtered by folder.
    requirement: (folder, catalog) => any(readsRules(folder, catalog), { action: 'alert.instances:read', scope: '' }),
  },
  {
    id: 'silence',
    verb: 'silence',
    object: 'alerts',
    name: 'Silence alerts',
    // A silence that is tied to no rule can match this folder's alerts too, and one that exists can be prolonged.
    requirement: (folder, catalog) =>
      any(
        ...[folder, undefined].flatMap((tiedTo) =>
          (['create', 'update'] as const).map((operation) =>
            silenceRequirement({ operation, folder: tiedTo }, catalog),
          ),
        ),
      ),
  },
  {
    id: 'change-permissions',
    verb: 'change',
    object: 'its permissions',
    name: 'Change its permissions',
    requirement: (folder) => onFolder(folder, 'folders.permissions:write'),
  },
];

/** `view dashboards; view and edit alert rules`, or `edit dashboards and alert rules, silence alerts`. */
export function describeAbilities(abilities: readonly Ability[]): string {
  const byObject = [...groupBy(abilities, ({ object }) => object)].map(([object, same]) => ({
    object,
    verbs: listOf(same.map(({ verb }) => verb)),
  }));
  const clauses = [...groupBy(byObject, ({ verbs }) => verbs)].map(
    ([verbs, same]) => `${verbs} ${listOf(same.map(({ object }) => object))}`,
  );
  return clauses.join(byObject.length < abilities.length ? '; ' : ', ');
}
