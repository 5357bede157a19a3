import {
  AlertingFolderRole,
  BasicRole,
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  Organization,
  ServiceAccount,
  Team,
  User,
  type GrafanaInstance,
} from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, synth, synthesized, type Declare } from '../helpers';

const RECEIVERS = 'alert.notifications.receivers';
const LONG_NAME = 'payments-production-critical-pagerduty';
const LONG_SCOPE = 'receivers:uid:edf2ae442ac9cc5ae0ab925c4929fb2e8787a844';

const cards = (grafana: GrafanaInstance) =>
  new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true });
const said = (declare: Declare, props?: object) => synth(declare, props).warnings.join('\n');
const role =
  (...keys: string[]): Declare =>
  (grafana) => {
    const permissions = keys.map((key) => ({ action: key.split(' ')[0], scope: /(?<= ).*/.exec(key)?.[0] }));
    return new CustomRole(grafana, 'Role', { name: 'custom:role', permissions: permissions as never });
  };

describe('contact point scopes', () => {
  test('a long name gets the hash of its uid, and has no part in the name or uid of the role', () => {
    const roleWith = (name: string): any => {
      const { json } = synth(
        (g) => new AlertingFolderRole(g, 'Rules', { folder: cards(g), access: 'edit', contactPoints: [name] }),
      );
      return Object.values(json.resource.grafana_role)[0];
    };
    const [long, short] = [roleWith(LONG_NAME), roleWith('pager')];
    expect(long.permissions).toContainEqual({ action: `${RECEIVERS}:read`, scope: LONG_SCOPE });
    expect([long.name, long.uid]).toEqual(['custom:alerting:cards:edit', short.uid]);
  });

  test.each([
    ['pager', 'receivers:uid:cGFnZXI'],
    ['team', 'receivers:uid:dGVhbQ'],
    [LONG_NAME, LONG_SCOPE],
  ])('the name %s in a scope draws a warning with the right scope', (name, scope) => {
    expect(said(role(`${RECEIVERS}:read receivers:uid:${name}`))).toContain(`Write "${scope}"`);
    expect(said(role(`${RECEIVERS}:read ${scope}`))).toBe('');
  });

  test.each([
    ['on call', 'receivers:uid:b24gY2FsbA'],
    [Buffer.from(LONG_NAME).toString('base64url'), LONG_SCOPE],
  ])('%s is refused with the right scope', (id, scope) => {
    expect(() => synth(role(`${RECEIVERS}:read receivers:uid:${id}`))).toThrow(`Write "${scope}"`);
  });
});

describe('companions', () => {
  test.each([
    ['dashboards:write folders:uid:a', 'dashboards:read', 'dashboards:read dashboards:*'],
    ['dashboards:write dashboards:uid:d', 'dashboards:read', 'dashboards:read folders:uid:a'],
    ['dashboards:delete dashboards:*', 'dashboards:read', 'dashboards:read folders:*'],
    [`${RECEIVERS}:write receivers:uid:cGFnZXI`, `${RECEIVERS}:read`, `${RECEIVERS}:read receivers:*`],
    [`${RECEIVERS}:delete receivers:*`, `${RECEIVERS}:read`, `${RECEIVERS}.secrets:read receivers:*`],
  ])('%s needs %s', (key, companion, enough) => {
    expect(said(role(key))).toContain(`The role lacks "${companion}"`);
    expect(said(role(key, enough))).toBe('');
  });

  test('a read of another folder is no companion', () => {
    expect(said(role('dashboards:write folders:uid:a', 'dashboards:read folders:uid:b'))).toContain('lacks');
  });

  test.each([
    ['edit', 'None', true],
    ['edit', 'Editor', false],
    ['provision', 'None', false],
  ] as const)('a service account with %s and basic role %s', (access, basic, warns) => {
    const text = said((g) =>
      new AlertingFolderRole(g, 'Rules', { folder: cards(g), access }).assignTo(
        new ServiceAccount(g, 'Ci', { name: 'ci', role: basic }),
      ),
    );
    expect(text.includes('lacks "alert.provisioning.provenance:write"')).toBe(warns);
  });
});

describe('unknown options of a reference', () => {
  const options = { members: ['ana@example.com'] };
  const call =
    (owner: any, method: string, ...args: unknown[]): Declare =>
    (g) =>
      owner[method](g, ...args, options);

  test.each([
    ['Team.fromName', call(Team, 'fromName', 'x')],
    ['Team.fromId', call(Team, 'fromId', 5, 'x')],
    ['ServiceAccount.fromId', call(ServiceAccount, 'fromId', 5, 'x')],
    ['Organization.fromId', call(Organization, 'fromId', 2)],
  ])('%s, which has deployed with them, warns', (_, declare) => {
    expect(said(declare)).toContain('There is no property "members"');
  });

  test.each([
    ['User.fromEmail', call(User, 'fromEmail', 'a@example.com')],
    ['ServiceAccount.fromName', call(ServiceAccount, 'fromName', 'x')],
    ['Folder.fromUid', call(Folder, 'fromUid', 'x')],
    ['DataSource.fromUid', call(DataSource, 'fromUid', 'x')],
    ['DataSource.fromName', call(DataSource, 'fromName', 'x')],
    ['CustomRole.fromName', call(CustomRole, 'fromName', 'custom:x')],
    ['FixedRole.fromName', call(FixedRole, 'fromName', 'fixed:reports:reader')],
  ])('%s refuses them', (_, declare) => expect(() => synth(declare)).toThrow('There is no property "members"'));

  test("a person's role cannot be set", () => {
    expect(() => synth((g) => User.fromEmail(g, 'a@example.com', { role: 'Editor' } as never))).toThrow(
      "A person's basic role cannot be set here",
    );
  });
});

describe('basic roles by another name', () => {
  test.each([
    ['basic:admn', 'basic:admin'],
    ['basic_editr', 'basic:editor'],
    ['Vewer', 'basic:viewer'],
  ])('from: %s', (name, meant) => {
    expect(() => synth((g) => new CustomRole(g, 'R', { name: 'custom:r', from: [name as never] }))).toThrow(
      `Did you mean "${meant}"?`,
    );
  });

  test('as a custom role, it is not sent to FixedRole', () => {
    const declare: Declare = (g) => CustomRole.fromName(g, 'basic:viewer');
    expect(() => synth(declare)).toThrow('{ from: ["basic:viewer"] }');
    expect(() => synth(declare)).not.toThrow('FixedRole');
  });

  test.each(['basic_viewer', 'Viewer', 'basic:vewer'])('assigning %s gets the final advice', (name) => {
    expect(() => synth((g) => FixedRole.fromName(g, name as never))).toThrow('{ from: ["basic:viewer"] }');
  });
});

describe('the open-source edition', () => {
  test('provisioning takes Editor and a grant', () => {
    const declare: Declare = (g) =>
      new AlertingFolderRole(g, 'Rules', { folder: cards(g), access: 'provision' }).assignTo(
        ServiceAccount.fromName(g, 'ci'),
      );
    expect(() => synth(declare, { edition: 'oss' })).toThrow('the basic role Editor and folder.grant("Edit", account)');
    expect(() => synth(declare, { edition: 'oss' })).not.toThrow('Use folder.grant()');
  });

  test('Edit on a folder is no blind edit', async () => {
    const declare: Declare = (g) => cards(g).grant('Edit', Team.fromName(g, 'sre'));
    const shown = async (props = {}) => (await cli('show', synthesized(declare, props))).stdout;
    expect(await shown()).toContain('edit-rules-without-query');
    expect(await shown({ edition: 'oss' })).not.toContain('edit-rules-without-query');
  });
});

describe('answers that would mislead', () => {
  const ask = (declare: Declare) =>
    cli('can', 'basic:Editor', 'alert.rules:write', 'folders:uid:cards', '--dir', synthesized(declare));

  test('Editor holds the action on a private folder, and cannot use it', async () => {
    const { code, stdout } = await ask(cards);
    expect(code).toBe(0);
    expect(stdout).toMatch(
      /Allowed[^]*Editor cannot update an alert rule in .*Cards.*folders:read on folders:uid:cards/,
    );
  });

  test('who-can says the same of Editor, and not of Admin', async () => {
    const { stdout } = await cli('who-can', 'alert.rules:write', 'folders:uid:cards', '--dir', synthesized(cards));
    expect(stdout).toContain('Editor cannot update an alert rule');
    expect(stdout).not.toContain('Admin cannot');
  });

  test('in an open folder it can', async () => {
    const { stdout } = await ask((g) => new Folder(g, 'Cards', { uid: 'cards', title: 'Cards' }));
    expect(stdout).toMatch(/llowed/);
    expect(stdout).not.toContain('cannot');
  });

  test.each([
    ['Viewer', true],
    ['Admin', false],
  ] as const)('%s loses the read of all contact points', async (basic, stays) => {
    const remove = [{ action: `${RECEIVERS}:read`, scope: 'receivers:*' }] as const;
    const after = synthesized((g) => new BasicRole(g, 'Edit', { role: basic, remove }));
    const { stdout } = await cli(
      'review',
      synthesized(() => undefined),
      after,
    );
    expect(stdout).toContain('can no longer');
    expect(/own\s+default\s+grant\s+stays/.test(stdout)).toBe(stays);
  });
});
