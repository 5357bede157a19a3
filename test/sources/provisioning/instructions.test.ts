import { describe, expect, it } from 'vitest';
import { holdersOf, keys, read, refusal, notesOf, roles, teams } from './read';

const EXPLORE = '{ action: "datasources:explore" }';
const READ = '{ action: "folders:read", scope: "folders:*" }';
const VIEWER = '{ name: "basic:viewer", global: true }';

describe('roles', () => {
  it('lives in the default organization, in its own, or in all', () => {
    const { model } = read(roles('{ name: a }', '{ name: a, orgId: 2 }', '{ name: b, orgId: 2, global: true }'));
    expect(model.roles.map(({ name, orgId, place }) => [name, orgId, place])).toEqual([
      ['a', 1, 'a.yaml:3'],
      ['a', 2, 'a.yaml:4'],
      ['b', undefined, 'a.yaml:5'],
    ]);
    expect(model.organizations.map(({ id }) => id)).toEqual([1, 2]);
  });

  it('copies "from", adds what is present and takes out what is absent', () => {
    const absent = '{ action: "reports:send", scope: "reports:*", state: absent }';
    const { model } = read(
      roles(`{ name: a, from: [{ name: "fixed:reports:reader" }], permissions: [${absent}, ${EXPLORE}] }`),
    );
    expect(keys(model.roles[0]?.permissions)).toEqual([
      'datasources:explore',
      'reports.settings:read',
      'reports:read reports:*',
    ]);
  });

  it('says that "absent" cuts no hole in a wildcard', () => {
    const result = read(
      roles(`{ name: a, permissions: [${READ}, { action: "folders:read", scope: "folders:uid:x", state: absent }] }`),
    );
    expect(keys(result.model.roles[0]?.permissions)).toEqual(['folders:read folders:*']);
    expect(notesOf(result)).toEqual([expect.stringMatching(/^a.yaml:3: "absent" takes nothing away.*folders:\*/)]);
  });

  it('copies a role as it is at that point, or as a later entry first defines it', () => {
    const { model } = read([
      roles(
        '{ name: early, from: [{ uid: b }] }',
        `{ name: base, uid: b, permissions: [${READ}] }`,
        '{ name: middle, from: [{ name: base }] }',
      ),
      roles(`{ name: base, from: [{ name: base }], permissions: [${EXPLORE}] }`),
    ]);
    expect(Object.fromEntries(model.roles.map(({ name, permissions }) => [name, permissions?.length]))).toEqual({
      early: 1,
      middle: 1,
      base: 2,
    });
  });

  it('rewrites a role only for a higher version or an override', () => {
    const entry = (more: string): string => `{ name: a, uid: a, ${more} }`;
    const result = read(roles(entry('version: 2, group: first'), entry('version: 2, group: second')));
    expect(result.model.roles).toMatchObject([{ group: 'first' }]);
    expect(notesOf(result)).toEqual([expect.stringContaining('a.yaml:4: Grafana skips this entry')]);
    const overridden = read(roles(entry('version: 2'), entry('version: 1, overrideRole: true, group: second')));
    expect(overridden.model.roles).toMatchObject([{ group: 'second' }]);
  });

  it('renames a role by its uid, and keeps its holders', () => {
    const result = read([
      roles('{ name: old, uid: u }'),
      teams('{ name: t, roles: [{ name: old }] }'),
      roles('{ name: new, uid: u }'),
    ]);
    expect(holdersOf(result)).toEqual(['1 new: team:t']);
  });

  it('does not own a role that copies what is not known', () => {
    const result = read(
      roles('{ name: a, from: [{ name: "fixed:licensing:viewer" }] }', '{ name: b, from: [{ name: elsewhere }] }'),
    );
    expect(result.model.roles.map(({ owned, permissions }) => owned ?? permissions)).toEqual([undefined, undefined]);
    expect(notesOf(result)).toEqual([
      expect.stringMatching(/^a.yaml:3: .*Did you mean "fixed:licensing:reader"/),
      expect.stringContaining('a.yaml:4: The files do not say what "elsewhere" holds'),
    ]);
  });

  it.each([
    [
      ['{ name: a, from: [{ name: b }] }', '{ name: b, from: [{ name: a }] }'],
      'a.yaml:3: "from" goes in a circle: "a" copies "b" copies "a"',
    ],
    [['{ name: a, from: [{ name: a }] }'], '"a" copies "a"'],
    [['{ uid: a }'], 'a.yaml:3: the role with uid "a" has no "name"'],
    [
      ['{ name: a, uid: u }', '{ name: b, uid: u, orgId: 2 }'],
      'a.yaml:4: another role has this name or this uid, at a.yaml:3',
    ],
    [['{ name: a, uid: u }', '{ name: a, uid: v }'], 'a.yaml:4: another role has this name'],
    [['{ name: "basic:editor", uid: basic_grafana_admin }'], 'the uid is that of "basic:grafana_admin"'],
  ])('refuses %j', (entries, message) => expect(refusal(roles(...entries))).toContain(message));

  it("leaves out Grafana's own roles", () => {
    const result = read(
      roles('{ name: "fixed:mine" }', '{ name: "basic:none" }', '{ uid: basic_viewer, state: absent }'),
    );
    expect([...result.model.roles, ...result.model.basicRoleEdits]).toEqual([]);
    expect(result.notes.map(({ place }) => place)).toEqual(['a.yaml:3', 'a.yaml:4', 'a.yaml:5']);
  });

  it('takes __proto__ and constructor for ordinary names', () => {
    const result = read([
      roles('{ name: __proto__, uid: constructor, __proto__: { name: x } }'),
      teams('{ name: constructor, roles: [{ name: __proto__ }] }'),
    ]);
    expect(holdersOf(result)).toEqual(['1 __proto__: team:constructor']);
    expect(notesOf(result)).toEqual([expect.stringContaining('The key "__proto__" is not known')]);
  });
});

describe('basic roles', () => {
  it('gives the difference from the defaults, over several files', () => {
    const edit = (permission: string): string =>
      roles(`{ name: "basic:viewer", from: [${VIEWER}], permissions: [${permission}] }`);
    const [viewer] = read([edit(EXPLORE), edit('{ action: "orgs:read", state: absent }')]).model.basicRoleEdits;
    expect([viewer?.role, keys(viewer?.add), keys(viewer?.remove), viewer?.adopt]).toEqual([
      'Viewer',
      ['datasources:explore'],
      ['orgs:read'],
      true,
    ]);
  });

  it("keeps the removal of a plugin's permission, but not of one that cannot exist", () => {
    const absent =
      '{ action: "acme-app.pages:read", state: absent }, { action: "folders:read", scope: "folder:*", state: absent }';
    const result = read(roles(`{ uid: basic_viewer, from: [${VIEWER}], permissions: [${absent}] }`));
    expect(keys(result.model.basicRoleEdits[0]?.remove)).toEqual(['acme-app.pages:read']);
    expect(notesOf(result)).toContainEqual(expect.stringContaining('Did you mean "folders:*"'));
  });

  it('warns when an edit does not start from the role itself', () => {
    const result = read(roles('{ name: "basic:editor", from: [{ name: "basic:grafana_admin" }] }'));
    expect(keys(result.model.basicRoleEdits[0]?.remove)).toContain('datasources:explore');
    expect(notesOf(result)).toEqual([expect.stringContaining('Is Editor the role that was meant?')]);
  });

  it('leaves the role as it was when an edit copies what is not known', () => {
    const result = read(roles('{ name: "basic:viewer", from: [{ name: "plugins:acme-app:reader" }] }'));
    expect(result.model.basicRoleEdits).toMatchObject([{ add: [], remove: [] }]);
    expect(notesOf(result)).toContainEqual(expect.stringContaining('So the code lacks this edit of "basic:viewer"'));
  });
});

describe('teams', () => {
  it('assigns roles of the files, fixed roles, and roles that only the server has', () => {
    const result = read([
      teams(
        '{ name: t, orgId: 2, roles: [{ name: later }, { name: "fixed:reports:reader" }, { name: theirs }, { uid: abc }] }',
      ),
      roles('{ name: later, global: true }'),
    ]);
    expect(holdersOf(result)).toEqual([
      '2 later: team:t',
      '2 fixed:reports:reader: team:t',
      '2 theirs: team:t',
      '2 abc: team:t',
    ]);
    expect(result.model.roles.map(({ owned }) => owned ?? false)).toEqual([true, false, false]);
  });

  it('revokes in order, and lists a revocation that only the server can tell of', () => {
    const entry = (team: string, state: string): string => `{ name: ${team}, roles: [{ name: a, state: ${state} }] }`;
    const result = read([
      roles('{ name: a }'),
      teams(entry('x', 'present'), entry('y', 'present'), entry('x', 'absent'), entry('z', 'absent')),
    ]);
    expect(holdersOf(result)).toEqual(['1 a: team:y']);
    expect(notesOf(result)).toEqual([expect.stringContaining('b.yaml:6: This takes "a" from team "z"')]);
  });

  it('drops the holders of a deleted role, also when it is made again', () => {
    const result = read([
      roles('{ name: a }'),
      teams('{ name: before, roles: [{ name: a }] }'),
      roles('{ name: a, state: absent, force: true }', '{ name: a }'),
      teams('{ name: after, roles: [{ name: a }] }'),
    ]);
    expect(holdersOf(result)).toEqual(['1 a: team:after']);
    expect(notesOf(result)).toContain('b.yaml:3: Team "before" does not get "a", which c.yaml:3 deletes.');
  });

  it('refuses a role of another organization', () => {
    expect(refusal([roles('{ name: a, uid: a }'), teams('{ name: t, orgId: 2, roles: [{ uid: a }] }')])).toContain(
      'b.yaml:3: the role with uid "a" is a role of organization 1',
    );
  });
});

describe('apiVersion 1', () => {
  const old = (...entries: string[]): string => roles(...entries).replace('2', '1');

  it('deletes first, and takes each list of teams for complete', () => {
    const result = read([
      `${old('{ name: a, version: 1, teams: [{ name: x, orgId: 1 }] }')}deleteRoles:\n  - { name: a, force: true }`,
      old(
        '{ name: a, version: 2, teams: [{ name: y }] }',
        '{ name: "fixed:reports:reader", global: true, teams: [{ name: x }] }',
      ),
    ]);
    expect(holdersOf(result)).toEqual(['1 a: team:y', '1 fixed:reports:reader: team:x']);
  });

  it('turns assignments to basic roles into edits, unless that would reach another organization', () => {
    const entry = (orgId: number, role: string): string =>
      `{ name: a, orgId: ${orgId}, permissions: [${READ}], builtInRoles: [{ name: ${role} }] }`;
    const result = read(
      `${old(entry(1, 'Viewer'), entry(2, 'Editor'))}removeDefaultAssignments:\n  - { builtInRole: Grafana Admin, fixedRole: "fixed:stats:reader" }`,
    );
    expect(
      result.model.basicRoleEdits.map(({ role, add, remove, adopt }) => [role, keys(add), keys(remove), adopt]),
    ).toEqual([
      ['Grafana Admin', [], ['server.stats:read'], false],
      ['Viewer', ['folders:read folders:*'], [], false],
    ]);
    expect(notesOf(result)).toContainEqual(expect.stringMatching(/^a.yaml:4: .*beyond organization 2/));
  });

  it('refuses the keys of the other version, and tells the version by them where none is given', () => {
    expect(refusal(old('{ name: a, state: absent }'))).toContain('a.yaml:3: "state" belongs to apiVersion 2');
    expect(notesOf(read('roles:\n  - { name: a, teams: [{ name: x }] }'))).toEqual([
      expect.stringContaining('read as 1'),
    ]);
  });
});
