/** @module-tag slow */
import fc from 'fast-check';
import { check } from 'prettier';
import { describe, expect, it } from 'vitest';
import { ALERTING_ACCESS, alertingPermissions } from '../../../src/catalog/alerting';
import { normalizePermissions, parsePermission, permissionKey } from '../../../src/catalog/permission';
import { emptyModel, emptyOrganization } from '../../../src/model/model';
import type { AccessModel, Organization, Principal, Resource, Role } from '../../../src/model/model';
import type { PrincipalKey } from '../../../src/model/principal';
import { MOST_IN_ONE_SCOPE } from '../../../src/render/typescript/layout';
import { describeNote, type WriteOptions } from '../../../src/render/typescript/import-context';
import { writeTypeScript } from '../../../src/render/typescript/write-typescript';
import { compile, declaredBy, flat, transpile } from './generated';
import { CATALOG, keysOf } from './messy-estate';

const live = (organization: Partial<Organization>, more: Partial<AccessModel> = {}): AccessModel =>
  emptyModel({
    name: 'server',
    source: 'live',
    target: CATALOG.target,
    organizations: [{ ...emptyOrganization(1), ...organization }],
    ...more,
  });
const team = (name: string, id = 1, more: Partial<Principal> = {}): Principal => ({
  key: `team:${name}`,
  id: String(id),
  owned: true,
  ...more,
});
const folder = (uid: string, more: Partial<Resource> = {}): Resource => ({
  kind: 'folder',
  uid,
  title: uid,
  parent: null,
  grants: [],
  exclusive: true,
  owned: true,
  ...more,
});
const role = (name: string, keys: string[], more: Partial<Role> = {}): Role => ({
  name,
  uid: 'uid',
  orgId: 1,
  owned: true,
  permissions: normalizePermissions(keys.map(parsePermission)),
  ...more,
});
const held = (name: string, ...holders: PrincipalKey[]) => ({ role: name, holders, exclusive: true });

/** Every result must compile, synthesize, be formatted, and repeat its notes as comments. */
async function written(model: AccessModel, options?: WriteOptions) {
  const { code, notes } = await writeTypeScript(model, options);
  const declared = declaredBy(compile(code));
  expect(await check(code, { parser: 'typescript', singleQuote: true, printWidth: 120 })).toBe(true);
  for (const note of notes) expect(flat(code)).toContain(flat(describeNote(note)).slice(0, 25));
  return { code: flat(code), notes: notes.map(describeNote), declared, organization: declared.organizations[0]! };
}

function estateNamed(names: readonly string[]): AccessModel {
  return live(
    {
      principals: names.map((name, index) => team(name, index + 1)),
      resources: names.map((name, index) =>
        folder(`f${index}`, { title: name, grants: [{ holder: `team:${name}`, level: 'View' }] }),
      ),
      holderLists: names.map((name) => held(name, `team:${name}`)),
    },
    {
      roles: names.map((name, index) =>
        role(name, [`folders:read folders:uid:f${index}`, `odd:action ${name}`], {
          uid: `r${index}`,
          description: name,
        }),
      ),
    },
  );
}

describe('names', () => {
  it('come out as the same strings', async () => {
    // prettier-ignore
    const names = [
      `'"`, '`${process.exit(1)}`', '$${a} %{b}', '*/ x /*', 'two\nlines\r', 'a\u2028b\u2029', 'back\\', '\u001b[2J\u202e', '__proto__',
      'constructor', 'class', 'app', 'grafana', 'Team', 'a b', 'a-b', 'a/b', '42', '日本', '監視', '😀', `${'x '.repeat(40)}${'@ts-expect-error '.repeat(5)}`,
    ];
    const { declared, organization } = await written(estateNamed(names));
    const sorted = names.toSorted();
    expect(organization.principals.map(({ key }) => key).sort()).toEqual(sorted.map((name) => `team:${name}`));
    expect(organization.resources.map(({ title }) => title).sort()).toEqual(sorted);
    expect(declared.roles.map(({ name, permissions }) => [name, permissions?.[1]?.scope])).toEqual(
      sorted.map((name) => [name, name]),
    );
  });

  it('never keep the code from synthesizing, nor cost a role its holder', async () => {
    const odd = fc.constantFrom(
      ' ',
      '\0',
      '\uFDD0x\uFDD1',
      '\uD800',
      '${TfToken[TOKEN.1]}',
      '-1.8e+289',
      'é',
      'e\u0301',
      'General',
      'x'.repeat(200),
    );
    const names = fc.uniqueArray(
      fc.oneof(odd, fc.string({ unit: 'binary', minLength: 1 }), fc.string({ minLength: 1 })),
      { maxLength: 5 },
    );
    const property = fc.asyncProperty(names, async (given) => {
      const { code } = await writeTypeScript(estateNamed(given));
      const lists = declaredBy(transpile(code)).organizations.flatMap(({ holderLists }) => holderLists);
      expect(lists.map(({ holders }) => holders.length)).toEqual(lists.map(() => 1));
    });
    await fc.assert(property, { seed: 7, numRuns: 80 });
  });
});

describe('roles', () => {
  const mimir: Resource = { ...folder('m1'), kind: 'data source', title: 'Mimir', parent: undefined };

  it.each(ALERTING_ACCESS)('are an AlertingFolderRole where they are exactly one: %s', async (access) => {
    const keys = alertingPermissions(
      { access, folders: ['a', 'b'], dataSources: ['m1'], contactPoints: [] },
      CATALOG,
    ).map(permissionKey);
    const roles = [role('exact', keys), role('more', [...keys, 'orgs:read'], { uid: 'other' })];
    const { code, declared } = await written(live({ resources: [folder('a'), folder('b'), mimir] }, { roles }));
    expect(code).toContain(`folder: [aFolder, bFolder], access: '${access}'`);
    expect(code).toContain("new CustomRole(grafana, 'MoreRole'");
    expect(declared.roles.map(({ permissions }) => permissions)).toEqual(roles.map(({ permissions }) => permissions));
  });

  it("copy what the code's catalog has, not what the server has", async () => {
    const changed = { name: 'fixed:reports:reader', permissions: [parsePermission('orgs.quotas:write')] };
    const roles = [role('r', [...keysOf('fixed:reports:writer'), 'orgs.quotas:write'])];
    const { code, declared } = await written(live({}, { roles, target: { ...CATALOG.target, roles: [changed] } }));
    expect(code).toContain("from: ['fixed:reports:writer'], permissions: [{ action: 'orgs.quotas:write' }]");
    expect(declared.roles[0]?.permissions).toEqual(roles[0]?.permissions);
  });

  it('keep and mark what the checks refuse', async () => {
    const roles = [role('r', ['apikeys:read apikeys:*', 'made:up', 'made:up things:id:1', 'users:create users:*'])];
    const { code, notes, declared } = await written(
      live({ principals: [team('t')], holderLists: [held('fixed:new:reader', 'team:t')] }, { roles }),
    );
    expect(declared.roles[0]?.permissions).toEqual(roles[0]?.permissions);
    expect(code).toContain("unchecked: 'Imported as it was.");
    expect(code).toContain("grafana.declareRole('fixed:new:reader')");
    expect(notes.filter((note) => note.startsWith('Kept unchecked'))).toHaveLength(5);
  });

  it('are referred to, or described, where they cannot be owned', async () => {
    const roles = [
      role('bad-uid', ['orgs:read'], { uid: 'a.b' }),
      role('hidden-holder', ['orgs:read']),
      role('twin', [], { uid: 'local' }),
      role('twin', ['orgs:write'], { uid: 'global', orgId: undefined }),
    ];
    const principals = [team('t'), { key: 'user:#9', id: '9', byId: true } as const];
    const holderLists = [held('bad-uid', 'team:t'), held('hidden-holder', 'team:t', 'user:#9')];
    const { code, declared, organization } = await written(live({ principals, holderLists }, { roles }));
    expect(declared.roles.filter(({ owned }) => owned)).toMatchObject([{ uid: 'local' }]);
    expect(organization.holderLists.filter(({ exclusive }) => !exclusive).map(({ holders }) => holders)).toEqual([
      ['team:t'],
      ['team:t'],
    ]);
    expect(code).toContain('The code cannot assign it to user #9.');
    expect(code).toMatch(/"twin" is not in the code.*It holds "orgs:write"/);
  });
});

describe('basic roles', () => {
  it('carry our record and the core differences, and leave the rest alone', async () => {
    const [recorded, plugin] = ['a-app.x:read', 'plugins.app:access plugins:id:b-app'];
    const permissions = [
      ...keysOf('basic:viewer').filter((key) => key !== 'orgs:read'),
      'datasources:explore',
      recorded,
      plugin,
      'b-app.y:read',
    ];
    const roles = [
      { name: 'basic:viewer', permissions: permissions.map(parsePermission) },
      { name: 'plugins:b-app:reader', permissions: [parsePermission(plugin)] },
    ];
    const record = {
      added: [recorded, 'teams:create'].map(parsePermission),
      removed: [parsePermission('a-app.z:read')],
    };
    const { declared, notes } = await written(live({}, { target: { ...CATALOG.target, roles } }), {
      editRecords: new Map([['Viewer', record]]),
    });
    expect(
      declared.basicRoleEdits.map(({ add, remove }) => [add.map(permissionKey), remove.map(permissionKey)]),
    ).toEqual([
      [
        [recorded, 'datasources:explore'],
        ['a-app.z:read', 'orgs:read'],
      ],
    ]);
    expect(notes).toContainEqual(expect.stringContaining(`It also holds "${plugin}" and "b-app.y:read"`));
  });
});

describe('principals and folders', () => {
  it('leave out synced members, and do not own the caller or external accounts', async () => {
    const users = ['user:a@example.com', 'user:b@example.com', 'user:admin@localhost'] as const;
    const accounts = ['service-account:me', 'service-account:plugin'] as const;
    const principals = [
      team('t', 1, { members: [...users] }),
      ...[...users, ...accounts].map((key) => ({ key, owned: true, basicRole: 'Admin' as const })),
    ];
    const details = {
      callerKey: accounts[0],
      external: new Set([accounts[1]]),
      syncedMembers: new Map([['team:t' as const, [users[1]]]]),
    };
    const { organization } = await written(
      live({ principals, holderLists: [held('fixed:reports:reader', ...accounts)] }),
      { details: new Map([[1, details]]) },
    );
    expect(organization.principals.filter(({ owned }) => owned)).toMatchObject([
      { key: 'team:t', members: [users[0]] },
    ]);
    expect(organization.holderLists[0]?.holders).toEqual(accounts);
  });

  it('leave a whole list alone when one grant cannot be written', async () => {
    const grants = [
      { holder: 'basic:Grafana Admin', level: 'Admin' },
      { holder: 'basic:Viewer', level: 'View' },
    ] as const;
    const resources = [folder('a', { grants: [...grants] }), folder('no.uid'), folder('child', { parent: 'no.uid' })];
    const { notes, organization } = await written(live({ resources }));
    expect(organization.resources.map(({ uid, owned, exclusive }) => [uid, !!owned, exclusive])).toEqual([
      ['a', true, false],
      ['child', false, false],
    ]);
    expect(notes).toEqual([
      expect.stringContaining('It grants Admin to basic role Grafana Admin and View to basic role Viewer.'),
      expect.stringContaining('"no.uid" is not a valid uid'),
      expect.stringContaining('cannot name its parent'),
    ]);
  });

  it('refuse a loop of folders', async () => {
    const resources = [folder('a', { parent: 'b' }), folder('b', { parent: 'a' })];
    await expect(writeTypeScript(live({ resources }))).rejects.toThrow('is its own ancestor');
  });

  it('may all be absent', async () => {
    expect((await written(live({}))).code).not.toContain('const grafana');
  });
});

it('splits a large estate into functions that declare the same', async () => {
  const ids = Array.from({ length: MOST_IN_ONE_SCOPE + 200 }, (_, index) => index + 1);
  const everything = ['folders:read', 'dashboards:read', 'dashboards:write'].flatMap((action) =>
    ids.map((id) => `${action} folders:uid:f${id}`),
  );
  const roles = [role('all', everything)];
  const holders = ids.map((id): PrincipalKey => `team:t${id}`);
  const resources = ids.map((id) =>
    folder(`f${id}`, { parent: id > 1 ? 'f1' : null, grants: [{ holder: `team:t${id}`, level: 'Edit' }] }),
  );
  const { code, declared, organization } = await written(
    live(
      { principals: ids.map((id) => team(`t${id}`, id)), resources, holderLists: [held('all', ...holders)] },
      { roles },
    ),
  );
  expect(code).toContain('function declareTeams2(): void');
  expect(declared.roles[0]?.permissions).toEqual(roles[0]?.permissions);
  expect(organization.holderLists[0]?.holders).toEqual(holders.toSorted());
  expect(organization.principals.filter(({ owned }) => owned)).toHaveLength(ids.length);
  expect(
    organization.resources.filter(({ owned, parent, grants }) => owned && parent === 'f1' && grants.length === 1),
  ).toHaveLength(ids.length - 1);
});
