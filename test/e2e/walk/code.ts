// What the walk's code says, as plain data. `declare.ts` writes it as constructs, and `expected.ts` as a server's state.

export const STACKS = ['platform', 'product'] as const;
export type Stack = (typeof STACKS)[number];

export const USERS = ['ana@example.com', 'ben@example.com', 'cy@example.com'];
/** The one user who comes and goes, and whose references are optional. */
export const LEAVER = USERS[2]!;
export const GROUPS = ['idp-1', 'idp-2'];
export const EXPLORER = 'fixed:datasources:explorer';
export const REPORTS = 'fixed:reports:reader';

export interface Principal {
  org: number;
  kind: 'team' | 'service-account' | 'user';
  name: string;
  /** The stack that owns it. Without one, the code only refers to it. */
  owner?: Stack;
  /** Made by a deploy of this stack, so that an earlier stack cannot refer to it. */
  from?: Stack;
  renamedFrom?: string;
  adopt?: boolean;
  optional?: boolean;
  members?: string[];
  admins?: string[];
  groups?: string[];
  role?: 'None' | 'Viewer' | 'Editor';
  disabled?: boolean;
}

/** A role with its holders, or a folder or data source with its grants. */
export interface List {
  org: number;
  stack: Stack;
  kind: 'role' | 'folder' | 'data-source';
  /** A role's name, or a uid. */
  name: string;
  owned?: boolean;
  /** `exclusive` or `private`. */
  whole?: boolean;
  /** Levels by the key of a principal, or by `Viewer` or `Editor`. The level of a role's holder is `holds`. */
  entries: Record<string, string>;
  parent?: string;
  global?: boolean;
  permissions?: string[];
}

export interface Code {
  principals: Record<string, Principal>;
  lists: List[];
  viewer: { add: string[]; remove: string[] };
  /** Makes each new name unlike all earlier ones. */
  made: number;
}

export const LEVELS = { role: ['holds'], folder: ['View', 'Edit', 'Admin'], 'data-source': ['Query', 'Edit', 'Admin'] };

export function firstCode(orgs: number[]): Code {
  const principals = orgs.flatMap((org): Principal[] => [
    ...USERS.map((name): Principal => ({ org, kind: 'user', name, optional: name === LEAVER })),
    { org, kind: 'team', name: 'sre' },
    { org, kind: 'team', name: 'temps', optional: true },
    { org, kind: 'team', name: 'core', owner: 'platform', from: 'platform', members: [USERS[0]!] },
    { org, kind: 'service-account', name: 'ci', owner: 'product', from: 'product', role: 'None' },
  ]);
  const lists = orgs.flatMap((org): List[] => [
    ...STACKS.map((stack): List => ({ org, stack, kind: 'role', name: EXPLORER, entries: {} })),
    { org, stack: 'product', kind: 'role', name: REPORTS, entries: {} },
    { org, stack: 'platform', kind: 'folder', name: 'shared', entries: {} },
    { org, stack: 'product', kind: 'folder', name: 'apps', owned: true, whole: true, entries: {} },
    { org, stack: 'product', kind: 'data-source', name: 'mimir', entries: {} },
  ]);
  return {
    principals: Object.fromEntries(principals.map((each) => [`${each.org}/${each.name}`, each])),
    lists,
    viewer: { add: [], remove: [] },
    made: 0,
  };
}
