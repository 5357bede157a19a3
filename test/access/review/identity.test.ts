import { Fn, TerraformLocal, TerraformStack, TerraformVariable } from 'cdktf';
import { BasicRole, CustomRole, FixedRole, Folder, GrafanaInstance, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { linesOf, reviewOf, synthesized } from '../../helpers';
import { raw } from './raw';

// Between two outputs. Each program is synthesized before and after its change.

type Program = (grafana: GrafanaInstance, after: boolean, stack: TerraformStack) => unknown;
const review = (program: Program, props: (after: boolean) => object = () => ({})) =>
  reviewOf(
    ...[false, true].map((after) => synthesized((grafana, stack) => program(grafana, after, stack), props(after))),
  );

const USERS_WRITER = 'fixed:users:writer';
const writer = (g: GrafanaInstance, holder: any) => FixedRole.fromName(g, USERS_WRITER).assignTo(holder);
const closed = (g: GrafanaInstance, uid: string, props = {}) =>
  new Folder(g, uid, { uid, title: uid, private: true, ...props });
const writerUid = (g: GrafanaInstance) =>
  raw(g, 'data.grafana_role.writer', { name: USERS_WRITER }).getStringAttribute('uid');
const otherStack = (stack: TerraformStack, name = 'other') =>
  new GrafanaInstance(new TerraformStack(stack.node.root, name), 'grafana', {
    url: 'https://grafana.example.com',
    version: '13.0',
  });

test.each<[string, string, Program]>([
  ['an id changes under one label', 'team ops gets', (g, after) => writer(g, Team.fromId(g, after ? 2 : 1, 'ops'))],
  [
    'an account is renamed onto one that exists, which Terraform then keeps',
    'service account viewer goes from Viewer to Admin',
    (g, after) => {
      if (after) return new ServiceAccount(g, 'B', { name: 'viewer', role: 'Admin', renamedFrom: 'admin' });
      return [
        new ServiceAccount(g, 'A', { name: 'admin', role: 'Admin' }),
        new ServiceAccount(g, 'B', { name: 'viewer', role: 'Viewer' }),
      ];
    },
  ],
  [
    'another team is imported under the name of one that is deleted',
    'team admins gets',
    (g, after, stack) => {
      const team = raw(g, `grafana_team.${after ? 'imported' : 'old'}`, { name: 'admins' });
      raw(g, 'grafana_role_assignment_item.i', { role_uid: writerUid(g), team_id: team.getStringAttribute('id') });
      if (after) stack.addOverride('import', [{ to: 'grafana_team.imported', id: '7' }]);
    },
  ],
  [
    'another stack looks up a name that passes to another team',
    'team admins gets',
    (g, after, stack) => {
      raw(g, 'grafana_team.interns', { name: after ? 'admins' : 'interns' });
      if (!after) raw(g, 'grafana_team.admins', { name: 'admins' });
      const other = otherStack(stack);
      writer(other, Team.fromName(other, 'admins'));
    },
  ],
  [
    'a team has the name that an unnamed id is called by',
    'team #5 gets',
    (g, after) => {
      writer(g, new Team(g, 'T', { name: '#5' }));
      if (after) raw(g, 'grafana_role_assignment_item.i', { role_uid: writerUid(g), team_id: '5' });
    },
  ],
  [
    'an empty role is given the name of a fixed one',
    'team a gets',
    (g, after) =>
      after && [raw(g, 'grafana_role.decoy', { uid: 'decoy', name: USERS_WRITER }), writer(g, Team.fromName(g, 'a'))],
  ],
  [
    'a local adds an id',
    'team #2 gets',
    (g, after, stack) => {
      const teams = new TerraformLocal(stack, 'admin_team_ids', after ? ['1', '2'] : ['1']).expression;
      raw(g, 'grafana_role_assignment.a', { role_uid: writerUid(g), teams });
    },
  ],
  [
    'a lookup behind a counted block changes',
    'team contractors gets',
    (g, after) => {
      const team_id = raw(g, 'data.grafana_team.t', { name: after ? 'contractors' : 'sre' }).getStringAttribute('id');
      raw(g, 'grafana_role_assignment_item.i', { count: 1, role_uid: writerUid(g), team_id });
    },
  ],
  [
    'a for_each grows',
    'team #2 gets',
    (g, after) =>
      raw(g, 'grafana_role_assignment_item.i', {
        for_each: after ? { a: 1, b: 2 } : { a: 1 },
        role_uid: writerUid(g),
        team_id: '${each.value}',
      }),
  ],
  [
    "another stack's local changes",
    'user eve@example.com joins team pay',
    (g, after, stack) => {
      const lead = new TerraformLocal(
        new TerraformStack(stack.node.root, 'people'),
        'lead',
        after ? 'eve@example.com' : 'bob@example.com',
      );
      writer(g, new Team(g, 'T', { name: 'pay', members: [lead.asString] }));
    },
  ],
  [
    'a block on the default provider adds a group to a team of the aliased one',
    'group everyone joins team pay',
    (g, after, stack) => {
      const team = new Team(g, 'T', { name: 'pay' });
      writer(g, team);
      if (after)
        raw(stack, 'grafana_team_external_group.raw', { team_id: team.resource.getString('id'), groups: ['everyone'] });
    },
  ],
  [
    'members that were ignored start to count',
    'user eve@example.com joins team pay',
    (g, after) => {
      const team = new Team(g, 'T', { name: 'pay', members: ['eve@example.com'] });
      writer(g, team);
      if (!after) team.resource.addOverride('lifecycle.ignore_changes', ['members']);
    },
  ],
  [
    'a statement claims what a new role gives',
    'team a gets role new',
    (g, after) => {
      const permissions = [{ action: 'users.permissions:write', scope: 'global.users:*' }] as const;
      CustomRole.fromName(g, 'theirs', { permissions: after ? permissions : [] }).assignTo(Team.fromName(g, 'a'));
      if (after) new CustomRole(g, 'N', { name: 'new', permissions }).assignTo(Team.fromName(g, 'a'));
    },
  ],
  [
    'an account whose basic role is a variable gets a role that Admin would cover',
    'service account ci gets role',
    (g, after, stack) => {
      const account = new ServiceAccount(g, 'CI', { name: 'ci' });
      account.resource.addOverride('role', new TerraformVariable(stack, 'role', {}).stringValue);
      if (after) FixedRole.fromName(g, 'fixed:serviceaccounts:writer').assignTo(account);
    },
  ],
])('a critical gain is named when %s', async (_, line, program) => {
  const result = await review(program);
  expect(result).toMatchObject({ widening: true, severity: 'critical', unclear: [] });
  expect(linesOf(result, 'widens')).toContainEqual(expect.stringContaining(line));
});

test("a lookup's title changes under the same label", async () => {
  const result = await review((g, after) => {
    const uid = raw(g, 'data.grafana_folder.f', { title: after ? 'HR' : 'Shared' }).getStringAttribute('uid');
    Folder.fromUid(g, uid, { name: 'reports' }).grant('Admin', Team.fromName(g, 'a'));
  });
  expect(linesOf(result)).toEqual([
    expect.stringContaining('team a gets Admin on folder HR'),
    'team a loses Admin on folder Shared',
  ]);
});

test("a plugin's permission that is no longer removed from a basic role comes back", async () => {
  const remove = [{ action: 'grafana-irm-app.schedules:read' }] as const;
  const { gains } = await review((g, after) => new BasicRole(g, 'V', { role: 'Viewer', remove: after ? [] : remove }));
  expect(gains).toEqual({ 'basic:Viewer': ['grafana-irm-app.schedules:read'] });
});

test('a user who is added to the entry of a team is a gain', async () => {
  const entry = (after: boolean) => ({ permission: 'Admin', team_id: '1', ...(after && { user_id: '2' }) });
  const result = await review((g, after) =>
    raw(g, 'grafana_folder_permission.p', { folder_uid: 'f', permissions: [entry(after)] }),
  );
  expect(Object.keys(result.gains)).toEqual(['user:#2']);
});

test('a team that is handed over to another stack is the same team', async () => {
  const result = await review((g, after, stack) => {
    const members = ['a@example.com'];
    writer(g, after ? Team.fromName(g, 'a') : new Team(g, 'T', { name: 'a', members }));
    const other = otherStack(stack);
    if (after) new Team(other, 'T', { name: 'a', members, adopt: true });
  });
  expect(result).toMatchObject({ changed: false, unclear: [] });
});

describe('a statement is not evidence', () => {
  test('a role that is stated to be empty is still a gain', async () => {
    const result = await review(
      (g, after) => after && CustomRole.fromName(g, 'power', { permissions: [] }).assignTo(Team.fromName(g, 'a')),
    );
    expect(result.widening).toBe(true);
    expect(linesOf(result)).toEqual([
      "team a gets role power (the role's permissions are only what the code says they are)",
    ]);
  });

  test('a setting that is stated with the gain does not cancel it', async () => {
    const setting = (after: boolean) => ({ viewersCanEdit: after });
    const edit: Program = (g, after) =>
      new BasicRole(g, 'V', { role: 'Viewer', add: after ? [{ action: 'datasources:explore' }] : [] });
    expect((await review(edit, setting)).gains).toEqual({ 'basic:Viewer': ['datasources:explore'] });
    expect(await review(() => {}, setting)).toMatchObject({ changed: false, changes: [] });
  });

  test('a role that only the newer version has is judged by that', async () => {
    const assign: Program = (g, after) =>
      after && FixedRole.fromName(g, 'fixed:alerting.receivers:reader').assignTo(Team.fromName(g, 'a'));
    const result = await review(assign, (after) => ({ version: after ? '13.0' : '10.4' }));
    expect(result).toMatchObject({
      widening: true,
      severity: null,
      notes: [{ text: expect.stringContaining('not Grafana 10.4') }],
    });
  });

  test('another default organization is a note', async () => {
    const result = await review(
      (g) => closed(g, 'f').grant('Admin', Team.fromName(g, 'a')),
      (after) => ({ defaultOrgId: after ? 3 : 1 }),
    );
    expect(result).toMatchObject({
      changed: false,
      notes: [{ text: expect.stringContaining('organization 3, not 1') }],
    });
  });
});

describe('what moves', () => {
  test.each([
    [
      'grafana_dashboard.x',
      'dashboard Pay',
      (folder: string) => ({ folder, config_json: '{"uid":"pay","title":"Pay"}' }),
    ],
    ['grafana_rule_group.x', 'rule group cpu', (folder_uid: string) => ({ folder_uid, name: 'cpu' })],
    ['grafana_library_panel.x', 'library panel p', (folder_uid: string) => ({ folder_uid, name: 'p' })],
    [
      'grafana_apps_rules_alertrule_v0alpha1.x',
      'alert rule r',
      (folder_uid: string) => ({ metadata: { folder_uid, uid: 'r' } }),
    ],
  ])('%s is gained by those who hold its new folder', async (address, what, body) => {
    const result = await review((g, after) => {
      const folders = [
        closed(g, 'old').grant('View', Team.fromName(g, 'sre')),
        closed(g, 'new').grant('View', 'Viewer'),
      ];
      raw(g, address, body(folders[Number(after)]!.resource.getString('uid')));
    });
    const route = `${what}, which moves from folder old to folder new`;
    expect([result.widening, ...linesOf(result)]).toEqual([
      true,
      `every Viewer gains ${route}`,
      `team sre loses ${route}`,
    ]);
  });

  test('an adopted folder may move, unless the earlier code said that it was there', async () => {
    const adopt =
      (isStated: boolean): Program =>
      (g, after) => {
        const parent = closed(g, 'open').grant('Edit', Team.fromName(g, 'a'));
        if (after) new Folder(g, 'HR', { uid: 'hr', title: 'HR', adopt: true, parent });
        else if (isStated) Folder.fromUid(g, 'hr', { parent });
      };
    expect(linesOf(await review(adopt(false)))).toEqual(['team a gains folder HR, which may move to folder open']);
    expect((await review(adopt(true))).changed).toBe(false);
  });

  test('so may one that is imported with for_each', async () => {
    const result = await review((g, after, stack) => {
      closed(g, 'open').grant('Edit', Team.fromName(g, 'a'));
      if (!after) return;
      raw(g, 'grafana_folder.all', {
        for_each: { hr: 'HR' },
        uid: '${each.key}',
        title: '${each.value}',
        parent_folder_uid: 'open',
      });
      stack.addOverride('import', [{ for_each: { hr: 'HR' }, to: 'grafana_folder.all[each.key]', id: '${each.key}' }]);
    });
    expect(linesOf(result)).toEqual(['team a gains folder HR, which may move to folder open']);
  });

  test('a move away from grants that are not known is no proof of "no change"', async () => {
    const result = await review((g, after) =>
      closed(g, 'f', { parent: after ? undefined : Folder.fromUid(g, 'shared') }),
    );
    expect(result).toMatchObject({ changed: true, widening: false });
  });
});

describe('what cannot be worked out', () => {
  const member =
    (write: (stack: TerraformStack, value: string) => string): Program =>
    (g, after, stack) =>
      writer(g, new Team(g, 'T', { name: 'a', members: [write(stack, after ? 'eve' : 'bob')] }));

  test.each<[string, Program]>([
    ['local.who', member((stack, value) => Fn.lower(new TerraformLocal(stack, 'who', value).asString))],
    [
      'var.who',
      member(
        (stack, value) =>
          new TerraformLocal(stack, 'l', new TerraformVariable(stack, 'who', { default: value }).stringValue).asString,
      ),
    ],
    [
      'var.who',
      member(
        (stack, value) =>
          new TerraformVariable(new TerraformStack(stack.node.root, 'people'), 'who', { default: value }).stringValue,
      ),
    ],
    [
      'aws_iam_user.who',
      member((stack, value) => raw(stack, 'aws_iam_user.who', { name: value }).getStringAttribute('arn')),
    ],
    [
      'var.who',
      (g, after, stack) => {
        const team_id = new TerraformVariable(stack, 'who', { default: after ? '2' : '1' }).stringValue;
        raw(g, `grafana_role_assignment_item.${after ? 'new' : 'old'}`, { role_uid: writerUid(g), team_id });
      },
    ],
    ['provider.grafana.grafana', (g, after) => [closed(g, 'f'), g.provider.addOverride('org_id', after ? 2 : 1)]],
    [
      'grafana_role.grafana_basic_viewer',
      (g, after, stack) => {
        new BasicRole(g, 'V', { role: 'Viewer' });
        if (after) stack.addOverride('locals.grafana_basic_viewer_base', ['users:create']);
      },
    ],
    [
      'a dynamic block',
      (g, after) =>
        raw(g, 'grafana_folder_permission.p', {
          folder_uid: 'f',
          dynamic: { permissions: { for_each: after ? ['1', '2'] : ['1'], content: {} } },
        }),
    ],
  ])('a change of %s is not understood, and is quiet without the change', async (cause, program) => {
    expect(await review(program)).toMatchObject({
      widening: true,
      severity: 'high',
      unclear: [{ text: expect.stringContaining(cause) }],
    });
    expect((await review((g, _, stack) => program(g, true, stack))).changed).toBe(false);
  });

  test('a loop of locals ends', async () => {
    const looping: Program = (g, after, stack) => {
      stack.addOverride('locals', { a: '${local.b}', b: after ? '${local.a}' : 'x' });
      raw(g, 'grafana_team.t', { name: 't', members: ['${local.a}'] });
    };
    expect((await review(looping)).widening).toBe(true);
  });
});

test('the holders that a role keeps when it is let go are named', async () => {
  const result = await review((g, after) => {
    if (after) return CustomRole.fromName(g, 'r').assignTo(Team.fromName(g, 'a'));
    return new CustomRole(g, 'R', { name: 'r', permissions: [{ action: 'orgs:read' }] }).assignTo(
      Team.fromName(g, 'a'),
      Team.fromName(g, 'b'),
    );
  });
  expect(result.changed).toBe(false);
  expect(result.notes).toContainEqual(expect.objectContaining({ text: expect.stringContaining('stays with team b') }));
});
