import type { Catalog } from '../catalog/catalog';
import { DASHBOARD_SCOPE, FOLDER_SCOPE } from '../catalog/scope';
import { unknownValue } from '../support/unknown';
import { ruleRequirement, silenceRequirement, type Requirement } from './requirements';

export type AbilityId =
  | 'view-dashboards'
  | 'edit-dashboards'
  | 'read-rules'
  | 'edit-rules'
  | 'provision-rules'
  | 'silence'
  | 'change-permissions';

/** Something that people do in a folder, and the permissions that it takes together. */
export interface Ability {
  readonly id: AbilityId;
  /** Together they follow "can": `edit`, `alert rules`. */
  readonly verb: string;
  readonly object: string;
  /** The report's heading, and its letter for a narrow cell. */
  readonly name: string;
  readonly mark: string;
  requirement(folder: string, catalog: Catalog): Requirement;
}

/** Stands for a folder that no permission names. */
export const ANY_FOLDER = unknownValue('any folder');

const onFolder = (folder: string, action: string): Requirement => ({ action, scope: FOLDER_SCOPE + folder });
const onDashboards = (folder: string, action: string): Requirement => ({
  any: [onFolder(folder, action), { action, scope: DASHBOARD_SCOPE + unknownValue('any dashboard') }],
});

/** From the least to the most. */
export const ABILITIES: readonly Ability[] = [
  {
    id: 'view-dashboards',
    verb: 'view',
    object: 'dashboards',
    name: 'View dashboards',
    mark: 'V',
    requirement: (folder) => onDashboards(folder, 'dashboards:read'),
  },
  {
    id: 'edit-dashboards',
    verb: 'edit',
    object: 'dashboards',
    name: 'Edit dashboards',
    mark: 'D',
    requirement: (folder) => ({
      any: [
        onDashboards(folder, 'dashboards:write'),
        onDashboards(folder, 'dashboards:delete'),
        onFolder(folder, 'dashboards:create'),
      ],
    }),
  },
  {
    id: 'read-rules',
    verb: 'view',
    object: 'alert rules',
    name: 'Read alert rules',
    mark: 'R',
    requirement: (folder, catalog) => ruleRequirement({ operation: 'read', folder, dataSources: [] }, catalog),
  },
  {
    id: 'edit-rules',
    verb: 'edit',
    object: 'alert rules',
    name: 'Change alert rules',
    mark: 'W',
    requirement: (folder, catalog) => ({
      any: (['update', 'create', 'delete'] as const).map((operation) =>
        ruleRequirement({ operation, folder, dataSources: [] }, catalog),
      ),
    }),
  },
  {
    id: 'provision-rules',
    verb: 'provision',
    object: 'alert rules',
    name: 'Provision alert rules',
    mark: 'P',
    requirement: (folder, catalog) =>
      ruleRequirement({ operation: 'update', folder, dataSources: [], via: 'provisioning' }, catalog),
  },
  {
    id: 'silence',
    verb: 'silence',
    object: 'alerts',
    name: 'Silence alerts',
    mark: 'S',
    requirement: (folder, catalog) => silenceRequirement({ operation: 'create', folder }, catalog),
  },
  {
    id: 'change-permissions',
    verb: 'change',
    object: 'its permissions',
    name: 'Change its permissions',
    mark: 'A',
    requirement: (folder) => onFolder(folder, 'folders.permissions:write'),
  },
];
