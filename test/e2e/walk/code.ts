// What the walk's code says, as plain data. `declare.ts` writes it as constructs, and `expected.ts` as a server's state.

export const STACKS = ['platform', 'product'] as const;
export type Stack = (typeof STACKS)[number];

export const USERS = ['ana@example.com', 'ben@example.com', 'cy@example.com'];
/** The one user who comes and goes, and whose references are optional. */
export const LEAVER = USERS[2]!;
export const GROUPS = ['idp-1', 'idp-2'];
export const EXPLORER = 'fixed:datasources:explorer';
export const REPORTS = 'fixed:reports:reader';
/** Each with its folder. The walk's own Terraform makes `own`. */
export const DASHBOARDS: Record<string, string | null> = { slo: 'shared', top: null, maybe: null, own: 'apps' };
export const CONTACT_POINTS = ['pager', 'mail'];
export const POLICY_TREES = ['payments', 'search'];
/** What comes and goes, and is referred to as optional. */
export const OPTIONAL = [
  `user:${LEAVER}`,
  'team:temps',
  'service-account:bot',
  'folder:annex',
  'dashboard:maybe',
  'data-source:loki',
];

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

/** A role with its holders, or a resource with its grants. */
export interface List {
  org: number;
  stack: Stack;
  kind: 'role' | 'folder' | 'data-source' | 'dashboard' | 'service-account';
  /** A role's name, a uid, or the key of an account in `principals`. */
  name: string;
  owned?: boolean;
  /** `exclusive` or `private`. */
  whole?: boolean;
  /** Levels by the key of a principal, or by `Viewer` or `Editor`. The level of a role's holder is `holds`. */
  entries: Record<string, string>;
  parent?: string;
  global?: boolean;
  /** The scope `@bot` stands for that of the optional account. */
  permissions?: string[];
  /** The label rules of the data source `logs`, by the key of a team. A team without an entry is `withoutQuery`. */
  filters?: Record<string, { anyOf: string[]; mayGo?: boolean }>;
  /** Makes the role a `NotificationRole`. */
  notifications?: { access: 'read' | 'edit'; contactPoints: string[]; policyTrees: string[] };
}

export interface Code {
  principals: Record<string, Principal>;
  lists: List[];
  viewer: { add: string[]; remove: string[] };
  /** Makes each new name unlike all earlier ones. */
  made: number;
}

export const LEVELS = {
  role: ['holds'],
  folder: ['View', 'Edit', 'Admin'],
  'data-source': ['Query', 'Edit', 'Admin'],
  dashboard: ['View', 'Edit', 'Admin'],
  'service-account': ['Edit', 'Admin'],
};

export function firstCode(orgs: number[]): Code {
  const principals = orgs.flatMap((org): Principal[] => [
    ...USERS.map((name): Principal => ({ org, kind: 'user', name, optional: name === LEAVER })),
    { org, kind: 'team', name: 'sre' },
    { org, kind: 'team', name: 'temps', optional: true },
    { org, kind: 'service-account', name: 'bot', optional: true },
    { org, kind: 'team', name: 'core', owner: 'platform', from: 'platform', members: [USERS[0]!] },
    { org, kind: 'service-account', name: 'ci', owner: 'product', from: 'product', role: 'None' },
  ]);
  const lists = orgs.flatMap((org): List[] => [
    ...STACKS.map((stack): List => ({ org, stack, kind: 'role', name: EXPLORER, entries: {} })),
    { org, stack: 'product', kind: 'role', name: REPORTS, entries: {} },
    { org, stack: 'platform', kind: 'folder', name: 'shared', entries: {} },
    { org, stack: 'product', kind: 'folder', name: 'apps', owned: true, whole: true, entries: {} },
    { org, stack: 'product', kind: 'data-source', name: 'mimir', entries: {} },
    { org, stack: 'platform', kind: 'data-source', name: 'loki', entries: {} },
    { org, stack: 'product', kind: 'folder', name: 'annex', entries: {} },
    ...['slo', 'maybe'].map((name): List => ({ org, stack: 'platform', kind: 'dashboard', name, entries: {} })),
    ...['top', 'own'].map((name): List => ({ org, stack: 'product', kind: 'dashboard', name, entries: {} })),
    { org, stack: 'platform', kind: 'service-account', name: `${org}/bot`, entries: {} },
    { org, stack: 'product', kind: 'service-account', name: `${org}/ci`, entries: {} },
  ]);
  lists.push({ org: 1, stack: 'product', kind: 'data-source', name: 'logs', whole: true, entries: {}, filters: {} });
  return {
    principals: Object.fromEntries(principals.map((each) => [`${each.org}/${each.name}`, each])),
    lists,
    viewer: { add: [], remove: [] },
    made: 0,
  };
}

/** `dashboard:slo`, as `OPTIONAL` and the variable of missing references have it. */
export function subjectOf(code: Code, { kind, name }: List): string {
  return `${kind}:${kind === 'service-account' ? code.principals[name]!.name : name}`;
}
