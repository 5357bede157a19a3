import {
  isExpression,
  PROVENANCE_ACTION,
  queryRightsFor,
  RECEIVER_READ_ACTION,
  RULE_OPERATIONS,
  type RuleOperation,
} from '../../catalog/alerting';
import type { Catalog } from '../../catalog/catalog';
import { contactPointScope } from '../../catalog/contact-point';
import type { Permission } from '../../catalog/permission';
import { DATA_SOURCE_SCOPE, FOLDER_SCOPE, GENERAL_FOLDER } from '../../catalog/scope';
import { InputError } from '../../support/errors';
import { choiceOf, quote } from '../../support/words';

/** What an operation takes. The first of `any` is the way that grants the least. */
export type Requirement =
  Permission | { readonly all: readonly Requirement[] } | { readonly any: readonly Requirement[] };

export function isMet(requirement: Requirement, allows: (action: string, scope: string) => boolean): boolean {
  if ('action' in requirement) return allows(requirement.action, requirement.scope);
  const isPartMet = (part: Requirement): boolean => isMet(part, allows);
  return 'all' in requirement ? requirement.all.every(isPartMet) : requirement.any.some(isPartMet);
}

/** Every permission that any of its ways asks for. */
export function permissionsIn(requirement: Requirement): Permission[] {
  if ('action' in requirement) return [requirement];
  return ('all' in requirement ? requirement.all : requirement.any).flatMap(permissionsIn);
}

const SILENCE_OPERATIONS = ['read', 'create', 'update', 'expire'] as const;

/** Folders and data sources by uid. */
export interface RuleQuestion {
  readonly operation: RuleOperation;
  readonly folder: string;
  readonly dataSources?: readonly string[];
  readonly toFolder?: string;
  readonly changesQuery?: boolean;
  readonly groupDataSources?: readonly string[];
  readonly contactPoint?: string;
  readonly via?: 'provisioning';
}

export interface SilenceQuestion {
  readonly operation: (typeof SILENCE_OPERATIONS)[number];
  readonly folder?: string;
}

export const all = (...parts: Requirement[]): Requirement => ({ all: parts });
export const any = (...parts: Requirement[]): Requirement => ({ any: parts });
export const anywhere = (action: string): Permission => ({ action, scope: '' });
const inFolder = (uid: string, ...actions: string[]): Requirement =>
  all(...actions.map((action) => ({ action, scope: FOLDER_SCOPE + uid })));

function oneOf(value: string | undefined, field: string, choices: readonly string[]): void {
  if (value !== undefined && choices.includes(value)) return;
  throw new InputError(`${quote(String(value))} is not a choice for "${field}". Write ${choiceOf(choices)}.`);
}

/** Leaves out the ways whose action this version lacks. */
export function available(catalog: Catalog, ...ways: Permission[]): Permission[] {
  return ways.filter(({ action }) => catalog.action(action));
}

export function ruleRequirement(question: RuleQuestion, catalog: Catalog): Requirement {
  const { operation, via, folder, toFolder, contactPoint } = question;
  oneOf(operation, 'operation', RULE_OPERATIONS);
  if (via !== undefined) oneOf(via, 'via', ['provisioning']);
  if (operation === 'move' && toFolder === undefined) throw new InputError('Moving a rule needs "toFolder".');
  if (folder === GENERAL_FOLDER || toFolder === GENERAL_FOLDER) {
    throw new InputError('Alert rules cannot live in the General folder. Ask about a real folder.');
  }
  const namesContactPoint = contactPoint !== undefined && operation !== 'read' && operation !== 'delete';
  const ordinary = all(
    folderRequirement(question),
    ...queryRequirements(question, catalog),
    ...(namesContactPoint ? [contactPointRequirement(contactPointScope(contactPoint), catalog)] : []),
  );
  if (via === undefined) return ordinary;

  // The organization-wide actions skip every folder and data source check.
  const orgWide =
    operation === 'read'
      ? ['alert.rules.provisioning:read', 'alert.provisioning:read', 'alert.provisioning.secrets:read']
      : ['alert.rules.provisioning:write', 'alert.provisioning:write'];
  const byFolder = operation === 'read' ? ordinary : all(ordinary, anywhere(PROVENANCE_ACTION));
  return any(...(catalog.action(PROVENANCE_ACTION) ? [byFolder] : []), ...available(catalog, ...orgWide.map(anywhere)));
}

function folderRequirement({ operation, folder, toFolder = folder }: RuleQuestion): Requirement {
  const read = ['folders:read', 'alert.rules:read'];
  if (operation === 'read') return inFolder(folder, ...read);
  if (operation === 'move' && toFolder !== folder) {
    return all(inFolder(folder, 'alert.rules:delete'), inFolder(toFolder, ...read, 'alert.rules:create'));
  }
  return inFolder(
    folder,
    ...read,
    `alert.rules:${operation === 'create' || operation === 'delete' ? operation : 'write'}`,
  );
}

function queryRequirements(question: RuleQuestion, catalog: Catalog): Requirement[] {
  const { operation, dataSources, groupDataSources = [], changesQuery = operation === 'update' } = question;
  const whose = queryRightsFor(operation, changesQuery, catalog.version);
  if (whose === 'none') return [];
  if (dataSources === undefined) {
    throw new InputError(
      `On ${catalog.label} the answer depends on the rule's data sources. Give "dataSources", or [] for none.`,
    );
  }
  const uids = new Set([...dataSources, ...(whose === 'group' ? groupDataSources : [])]);
  return [...uids]
    .filter((uid) => !isExpression(uid))
    .map((uid) => ({ action: 'datasources:query', scope: DATA_SOURCE_SCOPE + uid }));
}

/** To see a contact point, and so to name it in a rule. */
export function contactPointRequirement(scope: string, catalog: Catalog): Requirement {
  const orgWide = [
    'alert.notifications:read',
    'alert.provisioning:read',
    'alert.notifications.provisioning:read',
    'alert.provisioning.secrets:read',
  ];
  const onIt = [RECEIVER_READ_ACTION, 'alert.notifications.receivers.secrets:read'].map((action) => ({
    action,
    scope,
  }));
  return any(...available(catalog, ...onIt, ...orgWide.map(anywhere)));
}

export function silenceRequirement({ operation, folder }: SilenceQuestion, catalog: Catalog): Requirement {
  oneOf(operation, 'operation', SILENCE_OPERATIONS);
  const verb = operation === 'create' ? 'create' : 'write';
  const byFolder = catalog.action('alert.silences:read') !== undefined;
  if (!byFolder) return anywhere(`alert.instances:${operation === 'read' ? 'read' : verb}`);

  const either = (what: string): Requirement =>
    folder === undefined
      ? any(anywhere(`alert.instances:${what}`), ...(what === 'read' ? [anywhere('alert.silences:read')] : []))
      : any(inFolder(folder, `alert.silences:${what}`), anywhere(`alert.instances:${what}`));
  return operation === 'read' ? either('read') : all(either('read'), either(verb));
}
