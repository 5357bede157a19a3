import { Catalog, type Target } from '../../catalog/catalog';
import { permissionKey } from '../../catalog/permission';
import { emptyModel, emptyOrganization, type AccessModel, type BasicRoleEdit, type Role } from '../../model/model';
import { placeOf, readText } from '../../support/text-file';
import { someOf } from '../../support/words';
import { Assignments } from './assignments';
import { basicRoleEdit } from './basic-edits';
import { DEFAULT_ORG_ID } from './instructions';
import { MAX_FILE_BYTES } from './limits';
import { Notes, type FileNote } from './notes';
import { readInstructions } from './read-file';
import { RoleContents } from './role-contents';
import { RoleHistory } from './role-history';
import type { Environment } from './variables';

export interface ProvisioningFile {
  readonly name: string;
  readonly text: string;
}

export interface Provisioning {
  /** A role is owned where the files say all that it holds. */
  readonly model: AccessModel;
  readonly notes: FileNote[];
  /** How the files wrote each role: the catalog's roles that it copies, and the `file:line` of each permission key. */
  readonly origins: Map<Role | BasicRoleEdit, { copiedFrom: readonly string[]; places: Map<string, string> }>;
}

export function loadProvisioningFile(path: string): ProvisioningFile {
  const name = placeOf(path);
  return { name, text: readText(path, MAX_FILE_BYTES, 'Give a YAML file from provisioning/access-control.') };
}

/** What a server with the target's defaults holds after it has applied these files in order. */
export function readProvisioning(
  files: readonly ProvisioningFile[],
  target: Target,
  environment: Environment,
): Provisioning {
  const catalog = Catalog.of(target);
  const notes = new Notes();
  const instructions = files.flatMap(({ name, text }) => readInstructions(text, name, environment, notes));
  const history = new RoleHistory(catalog, notes);
  instructions.forEach((instruction, time) => {
    if (instruction.kind === 'define') history.define(instruction, time);
    else if (instruction.kind === 'delete') history.delete(instruction, time);
  });

  const name = someOf(files.map((file) => file.name));
  const model = emptyModel({ name, source: 'provisioning', target, defaultOrgId: DEFAULT_ORG_ID });
  const origins = addRoles(model, history, notes);
  const assignments = new Assignments(history, notes);
  instructions.forEach((instruction, time) => {
    if (instruction.kind !== 'define' && instruction.kind !== 'delete') assignments.apply(instruction, time);
  });
  assignments.addTo(model);

  const missing = new Set([DEFAULT_ORG_ID, ...model.roles.flatMap(({ orgId }) => orgId ?? [])]);
  for (const { id } of model.organizations) missing.delete(id);
  model.organizations = [...model.organizations, ...[...missing].map(emptyOrganization)].sort((a, b) => a.id - b.id);
  return { model, notes: notes.all, origins };
}

function addRoles(model: AccessModel, history: RoleHistory, notes: Notes): Provisioning['origins'] {
  const catalog = Catalog.of(model.target);
  const contents = new RoleContents(history, catalog, notes);
  // In the order of the files, so that only a copy of a role further down needs recursion.
  const entries = history.timelines.flatMap((timeline) => timeline.definitions.map((entry) => ({ timeline, entry })));
  for (const { timeline, entry } of entries.sort((a, b) => a.entry.time - b.entry.time)) contents.of(timeline, entry);

  const origins: Provisioning['origins'] = new Map();
  for (const timeline of history.timelines) {
    const { name, uid, orgId, basic, end } = timeline;
    const last = timeline.definitions.at(-1);
    if (end || !last || basic === 'None') continue;
    const { permissions, copiedFrom = [] } = contents.of(timeline, last) ?? {};
    const definitions = timeline.definitions.map(({ definition }) => definition);
    const stated = definitions.flatMap(({ present, absent }) => [...absent, ...present]);
    const origin = { copiedFrom, places: new Map(stated.map((each) => [permissionKey(each), each.place])) };
    if (basic) {
      const edit = basicRoleEdit(basic, definitions, permissions ?? [], { catalog, history, notes });
      model.basicRoleEdits.push(edit);
      origins.set(edit, origin);
    } else {
      const { labels, role: entry } = last.definition;
      const role: Role = { name, uid, orgId, ...labels, place: entry.place };
      if (permissions) Object.assign(role, { permissions, owned: true });
      model.roles.push(role);
      origins.set(role, origin);
    }
  }
  return origins;
}
