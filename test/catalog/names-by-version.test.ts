import { Access, BasicRole, CustomRole, FixedRole, Folder, Team, type GrafanaInstance } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { newInstance, synth, type Declare } from '../helpers';

type Props = Omit<ConstructorParameters<typeof CustomRole>[2], 'name'>;
const role = (props: Props) => (grafana: GrafanaInstance) =>
  new CustomRole(grafana, 'R', { name: 'custom:r', ...props });

function outcome(version: string, declare: Declare) {
  const { json, warnings } = synth(declare, { version, legacyProvider: false });
  const [written] = Object.values<any>(json.resource?.grafana_role ?? {});
  const actions: string[] = Array.isArray(written?.permissions) ? written.permissions.map((p: any) => p.action) : [];
  return { actions, warnings: warnings.join('\n') };
}

describe('a name that the version lacks', () => {
  test('is never copied', () => {
    const { actions, warnings } = outcome('12.3', role({ from: ['basic:editor'] }));
    expect(actions).toEqual(expect.arrayContaining(['alert.notifications.routes:write', 'snapshots:create']));
    expect(
      actions.filter((action) => /routingtrees|playlists|notebooks|variables|live:|^provisioning/.test(action)),
    ).toEqual([]);
    expect(warnings).not.toMatch(/may lack|is not a Grafana/);
  });

  test.each([
    ['12.3', 'playlists:read', 'in 13.0'],
    ['12.2', 'provisioning.jobs:read', 'in 12.3'],
    ['9.5', 'queries:read', 'in 12.4'],
    ['11.0', 'banners:write', 'between 11.1 and 11.5'],
  ] as const)('on %s, %s is written, with a warning that it came %s', (version, action, when) => {
    const { actions, warnings } = outcome(version, role({ permissions: [{ action }] }));
    expect(actions).toEqual([action]);
    expect(warnings).toContain(`"${action}" is not a Grafana ${version} action. It came ${when}.`);
  });

  test('names the patches that have it', () => {
    const permissions = [{ action: 'alert.notifications.receivers.protected:write', scope: 'receivers:*' }] as const;
    expect(outcome('11.6', role({ permissions })).warnings).toContain('It came in 12.3.1, and in 11.6.9');
    expect(outcome('11.6.9', role({ permissions })).warnings).not.toContain('It came');
  });

  test('is an error where it was never accepted, and so is a wrong scope', () => {
    expect(() => outcome('12.0', role({ permissions: [{ action: 'playlists:read' }] }))).toThrow('It came in 13.0');
    expect(() => outcome('12.3', role({ permissions: [{ action: 'plugins.metas:read' }] }))).toThrow('needs a scope');
  });

  test('as a role can be assigned, and gives "from" only the actions that exist', () => {
    const assign: Declare = (g) => FixedRole.fromName(g, 'fixed:playlists:writer').assignTo(Team.fromName(g, 'sre'));
    expect(outcome('12.4', assign).warnings).toContain('is not a Grafana 12.4 role. It came in 13.0.');
    const from = ['fixed:playlists:writer', 'fixed:alerting.notifications.external:writer'] as const;
    expect(outcome('12.4', role({ from })).actions).toEqual([
      'alert.notifications.external:read',
      'alert.notifications.external:write',
    ]);
    expect(outcome('12.4', role({ from: ['fixed:annotations.dashboard:writer'] })).warnings).toContain(
      'retired in 12.4',
    );
  });

  test('in "remove" is a warning, as is a permission that the role no longer has', () => {
    const remove = [
      { action: 'playlists:write' },
      { action: 'provisioning.jobs:write' },
      {
        action: 'notifications.alerting.grafana.app/routingtrees:update',
        scope: 'notifications.alerting.grafana.app/routingtrees:*',
      },
    ] as const;
    const declarations: Declare[] = [
      role({ from: ['basic:editor'], remove }),
      (g) => new BasicRole(g, 'E', { role: 'Editor', remove }),
    ];
    for (const declare of declarations)
      expect(outcome('12.3', declare).warnings.match(/"remove" names/g)).toHaveLength(3);
    expect(() => outcome('12.3', role({ from: ['basic:editor'], remove: [{ action: 'users:create' }] }))).toThrow(
      'which is not in',
    );
  });

  test('may leave "narrowTo" with nothing', () => {
    const declare: Declare = (g) => role({ from: ['fixed:variables:reader'], narrowTo: Folder.fromUid(g, 'f') })(g);
    expect(outcome('12.3', declare).warnings).toContain('leaves nothing');
  });
});

test('on 11.0 reading contact points takes no scope, and one is still accepted', () => {
  const action = 'alert.notifications.receivers:read';
  expect(outcome('11.0', role({ permissions: [{ action }] })).warnings).toBe('');
  expect(outcome('11.0', role({ permissions: [{ action, scope: 'receivers:*' }] })).warnings).toContain(
    'takes no scope',
  );
});

test('a removal wins over what an added fixed role has since been found to hold', () => {
  const { grafana } = newInstance({ version: '11.0' });
  const add = ['fixed:alerting.notifications:reader'] as const;
  new BasicRole(grafana, 'V', { role: 'Viewer', add, remove: ['fixed:alerting.rules:reader'] });
  expect(Access.of(grafana).check('basic:Viewer', 'alert.notifications.time-intervals:read').allowed).toBe(false);
});

test('removing a fixed role also removes what a later patch adds to it', () => {
  const declare: Declare = (g) => new BasicRole(g, 'A', { role: 'Admin', remove: ['fixed:alerting:admin'] });
  expect(synth(declare, { version: '11.6' }).text).toContain('receivers.protected:write');
  expect(synth(declare, { version: '11.6.2' }).text).not.toContain('receivers.protected:write');
});

test('editors_can_admin is silent on 11.6, a warning on 12.0 and an error from 12.2', () => {
  const warningsOn = (version: string) => synth(() => {}, { version, editorsCanAdmin: true }).warnings;
  expect(warningsOn('11.6')).toEqual([]);
  expect(warningsOn('12.0')).toEqual([expect.stringContaining('has no editors_can_admin')]);
  expect(() => warningsOn('12.2')).toThrow('has no editors_can_admin');
});

test('a version newer than the catalog draws a warning', () => {
  for (const version of ['13.4', '15.0'])
    expect(synth(() => {}, { version }).warnings).toEqual([expect.stringContaining('newer than the built-in catalog')]);
  for (const version of ['13.3.9', 'cloud']) expect(synth(() => {}, { version }).warnings).toEqual([]);
});
