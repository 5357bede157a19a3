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
} from './instructions';

const ROLE_KEYS = [...DEFINITION_KEYS, 'state', 'force', 'overrideRole', 'from'];

export function readVersion2(file: Fields): Instruction[] {
  return [...file.entries('roles').map(readRole), ...file.entries('teams').flatMap(readTeam)];
}

function readRole(entry: Fields): Instruction {
  entry.expectKeys(ROLE_KEYS, { apiVersion: 1, keys: ['builtInRoles', 'teams'] });
  const role = readReference(entry);
  if (entry.isAbsent()) return { kind: 'delete', role, force: entry.flag('force') };
  const permissions = entry.entries('permissions').map((item) => item.expectKeys(['action', 'scope', 'state']));
  const version = entry.integer('version');
  return {
    kind: 'define',
    role,
    version: entry.flag('overrideRole') ? undefined : version,
    labels: readLabels(entry),
    from: entry.entries('from').map((source) => readReference(source.expectKeys(REFERENCE_KEYS))),
    without: [],
    present: permissions.filter((item) => !item.isAbsent()).map(readPermission),
    absent: permissions.filter((item) => item.isAbsent()).map(readPermission),
  };
}

function readTeam(entry: Fields): Instruction[] {
  entry.expectKeys(['name', 'orgId', 'roles']);
  const team = entry.requiredText('name');
  const orgId = readOrgId(entry) ?? DEFAULT_ORG_ID;
  return entry.entries('roles').map((item) => {
    item.expectKeys([...REFERENCE_KEYS, 'state']);
    return { kind: item.isAbsent() ? 'revoke' : 'assign', role: readReference(item), team, orgId };
  });
}
