import { basicRoleName, EDITABLE_BASIC_ROLES, findBasicRole, type EditableBasicRole } from '../../catalog/names';
import { choiceOf, quote } from '../../support/words';
import type { Fields } from './fields';
import {
  DEFAULT_ORG_ID,
  DEFINITION_KEYS,
  readLabels,
  readOrgId,
  readPermission,
  readReference,
  REFERENCE_KEYS,
  type Instruction,
  type Definition,
  type RoleReference,
} from './instructions';
import { problemAt, type Notes } from './notes';

export const VERSION_1_SECTIONS = ['deleteRoles', 'removeDefaultAssignments', 'addDefaultAssignments'];
export const VERSION_1_ROLE_KEYS = ['builtInRoles', 'teams'];

export function readVersion1(file: Fields, notes: Notes): Instruction[] {
  return [
    ...file.entries('deleteRoles').map((entry): Instruction => {
      entry.expectKeys([...REFERENCE_KEYS, 'force']);
      return { kind: 'delete', role: readReference(entry), force: entry.flag('force') };
    }),
    ...file.entries('removeDefaultAssignments').map((entry) => readDefaultAssignment(entry, 'without', notes)),
    ...file.entries('addDefaultAssignments').map((entry) => readDefaultAssignment(entry, 'from', notes)),
    ...file.entries('roles').flatMap((entry) => readRole(entry, notes)),
  ];
}

function readRole(entry: Fields, notes: Notes): Instruction[] {
  entry.expectKeys([...DEFINITION_KEYS, ...VERSION_1_ROLE_KEYS], { apiVersion: 2, keys: ['from', 'state', 'force'] });
  const role = { ...readReference(entry), name: entry.requiredText('name') };
  const assignments: Instruction[] = [
    { kind: 'revoke-all', role },
    ...entry.entries('teams').map((team): Instruction => {
      team.expectKeys(['name', 'orgId']);
      const orgId = readOrgId(team) ?? role.orgId ?? DEFAULT_ORG_ID;
      return { kind: 'assign', role: { ...role, place: team.place }, team: team.requiredText('name'), orgId };
    }),
    ...entry.entries('builtInRoles').flatMap((basic) => readBuiltInRole(basic, role, notes)),
  ];
  if (role.name.startsWith('fixed:')) return assignments;

  const present = entry
    .entries('permissions')
    .map((item) => readPermission(item.expectKeys(['action', 'scope'], { apiVersion: 2, keys: ['state'] })));
  const version = entry.integer('version');
  const labels = readLabels(entry);
  return [{ kind: 'define', role, version, labels, from: [], without: [], present, absent: [] }, ...assignments];
}

function readBuiltInRole(entry: Fields, role: RoleReference & { name: string }, notes: Notes): Instruction[] {
  entry.expectKeys(['name', 'orgId', 'global']);
  const basic = readBasicRole(entry, 'name');
  const orgId = entry.flag('global') ? DEFAULT_ORG_ID : (readOrgId(entry) ?? role.orgId ?? DEFAULT_ORG_ID);
  const gone = `Since Grafana 9 a role cannot be assigned to ${basic}`;
  if (orgId !== DEFAULT_ORG_ID) {
    notes.leaveOut(
      entry.place,
      `${gone}, and an edit of ${basic} would reach beyond organization ${orgId}. Assign ${quote(role.name)} to a team there.`,
    );
    return [];
  }
  notes.advise(
    entry.place,
    `${gone}. The permissions of ${quote(role.name)} are added to ${basic} instead, in every organization and in no role above it.`,
  );
  return [editOf(basic, 'from', { ...role, place: entry.place })];
}

function readDefaultAssignment(entry: Fields, side: 'from' | 'without', notes: Notes): Instruction {
  entry.expectKeys(['builtInRole', 'fixedRole', 'predefinedRole']);
  const basic = readBasicRole(entry, 'builtInRole');
  const name = entry.text('predefinedRole') ?? entry.requiredText('fixedRole');
  notes.advise(
    entry.place,
    `Since Grafana 9 there are no default assignments. This is read as an edit of ${basic} by the permissions of ${quote(name)}.`,
  );
  return editOf(basic, side, { place: entry.place, name, global: true });
}

function readBasicRole(entry: Fields, key: string): EditableBasicRole {
  const basic = findBasicRole(entry.requiredText(key));
  if (basic && basic !== 'None') return basic;
  throw problemAt(entry.placeOf(key), `${quote(key)} must be ${choiceOf(EDITABLE_BASIC_ROLES)}.`);
}

function editOf(basic: EditableBasicRole, side: 'from' | 'without', other: RoleReference): Definition {
  const role = { place: other.place, name: basicRoleName(basic), global: true };
  const sources = side === 'from' ? { from: [role, other], without: [] } : { from: [role], without: [other] };
  return { kind: 'define', role, labels: {}, ...sources, present: [], absent: [], translated: true };
}
