import {
  Access,
  AlertingFolderRole,
  BasicRole,
  CustomRole,
  FixedRole,
  Folder,
  GrafanaInstance,
  Organization,
  ServiceAccount,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import { accessMatchers } from 'cdktf-grafana-rbac/testing';
import { TerraformStack, TerraformVariable } from 'cdktf';
import { describe, expect, test } from 'vitest';
import { auditFindings } from '../../../src/access/risk/audit-findings';
import { newInstance, synth } from '../../helpers';

expect.extend(accessMatchers);

function estate({ confine = ['Viewer', 'Editor'], ...props }: any = {}) {
  const { grafana, stack } = newInstance(props);
  const pay = new Team(grafana, 'Pay', { name: 'pay', members: ['ana@example.com'], admins: [] });
  const top = new Folder(grafana, 'Top', { uid: 'top', title: 'Top', private: true });
  const cards = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', parent: top, private: true });
  const inner = new Folder(grafana, 'Inner', { uid: 'inner', title: 'Inner', parent: cards });
  cards.grant('Edit', pay);
  for (const role of confine) new BasicRole(grafana, role, { role, confineAlerting: 'all' });
  const other = Team.fromName(grafana, 'other');
  let roles = 0;
  const give = (holder: any, ...keys: string[]) => {
    const permissions: any = keys.map((key) => ({ action: key.split(' ')[0], scope: key.split(' ')[1] }));
    new CustomRole(grafana, `r${++roles}`, { name: `custom:r${roles}`, permissions }).assignTo(holder);
  };
  const check = (listed: any[] = [pay]) => Access.of(grafana).checkIsolation(cards, listed);
  const leaks = (listed?: any[]) =>
    check(listed).leaks.map((leak) => `${leak.principal} ${leak.ability} ${leak.folder}`);
  return { grafana, stack, pay, top, cards, inner, other, give, check, leaks };
}

describe.each(['11.6', '12.4', '13.0', 'cloud'])('on %s', (version) => {
  test("a private folder's alerts are open to the basic roles until they are confined", () => {
    const open = estate({ version, confine: [] });
    expect(open.leaks()).toEqual([
      'basic:Editor silence cards',
      'basic:Viewer see-alerts cards',
      'basic:Editor change-history cards',
      'basic:Viewer read-history cards',
    ]);
    const silence = open.check().leaks[0]!;
    expect(silence).toMatchObject({ area: 'alerts', abilities: ['see-alerts', 'silence'] });
    expect(silence.fix).toBe("Write confineAlerting: ['rules', 'alerts', 'history'] on a BasicRole for Editor.");
    // Closing one of the two ways would leave the other.
    expect(silence.path.map(({ action }) => action)).toEqual(
      expect.arrayContaining(['alert.silences:create', 'alert.instances:create', 'alert.instances:write']),
    );
    expect(estate({ version }).check()).toMatchObject({ isolated: true, leaks: [], undecided: false });
  });

  test('confining one basic role does not confine the other', () => {
    expect(estate({ version, confine: ['Editor'] }).leaks()).toEqual([
      'basic:Viewer see-alerts cards',
      'basic:Viewer read-history cards',
    ]);
  });
});

describe('a way in', () => {
  test.each([
    [['alert.instances:read'], ['see-alerts']],
    [['alert.provisioning:read'], ['read-rules']],
    [['alert.rules.provisioning:read'], ['read-rules']],
    [['alert.provisioning.secrets:read'], ['read-rules']],
    [['alert.rules.provisioning:write'], ['provision-rules']],
    [['folders.permissions:write folders:*'], ['change-permissions', 'change-permissions']],
    [['folders.permissions:write folders:uid:top'], ['change-permissions', 'change-permissions']],
    [
      ['folders:read *', 'alert.rules:read folders:uid:*'],
      ['read-rules', 'see-alerts'],
    ],
    [['alert.silences:read folders:*', 'alert.silences:write folders:uid:cards'], ['silence']],
    // A silence that is tied to no rule matches any alert, and reading silences in any folder is enough to make one.
    [['alert.silences:read folders:uid:elsewhere', 'alert.instances:create'], ['silence']],
  ])('%j', (keys, abilities) => {
    const { give, other, leaks } = estate();
    give(other, ...keys);
    expect(leaks()).toEqual(abilities.map((ability) => `team:other ${ability} cards`));
  });

  test('a grant on a folder above', () => {
    const { top, other, check } = estate();
    top.grant('View', other);
    const [leak] = check().leaks;
    expect(leak).toMatchObject({ principal: 'team:other', ability: 'read-rules', folder: 'cards' });
    expect(leak!.path[0]).toMatchObject({ through: ['team other', 'View on folder Top'], inheritedBy: 'folder Cards' });
    expect(leak!.fix).toBe('Take View on folder Top from team other, or list them.');
  });

  test('a grant on a folder inside, also beside one from above', () => {
    const { top, inner, other, leaks, check } = estate();
    inner.grant('View', other);
    expect(leaks()).toEqual(['team:other read-rules inner', 'team:other see-alerts inner']);
    top.grant('View', other);
    expect(leaks()).toEqual(['team:other read-rules cards', 'team:other see-alerts cards']);
    expect(check().leaks[0]!.fix).toMatch(/Take View on folder Top from .* Take View on folder Inner from/);
  });

  test('the default grants of an open folder above', () => {
    const { grafana } = estate();
    const parent = new Folder(grafana, 'Open', { uid: 'open', title: 'Open' });
    const child = new Folder(grafana, 'Child', { uid: 'child', title: 'Child', parent, private: true });
    const { leaks } = Access.of(grafana).checkIsolation(child, []);
    expect(new Set(leaks.map(({ principal }) => principal))).toEqual(new Set(['basic:Viewer', 'basic:Editor']));
    expect(leaks[0]!.fix).toBe('Write private: true on folder Open.');
  });

  test("a team's right to open the folder, with its members' basic role", () => {
    const { give, other, check } = estate({ confine: ['Editor'] });
    give(other, 'folders:read folders:uid:cards');
    const leak = check().leaks.find(({ principal }) => principal === 'team:other')!;
    expect(leak.ability).toBe('read-rules');
    expect(leak.path.map(({ through }) => through.at(-1))).toEqual(['role custom:r1', 'basic role Viewer']);
  });

  test('parts from two teams, in the hands of one member', () => {
    const { grafana, give, leaks } = estate();
    const members = [User.fromEmail(grafana, 'eve@example.com', { basicRole: 'None' })];
    give(new Team(grafana, 'A', { name: 'a', members, admins: [] }), 'folders:read folders:*');
    give(new Team(grafana, 'B', { name: 'b', members, admins: [] }), 'alert.rules:read folders:*');
    expect(leaks()).toEqual(['user:eve@example.com read-rules cards', 'user:eve@example.com see-alerts cards']);
  });

  test('joining a listed team, or acting as a listed account', () => {
    const { grafana, pay, cards, give, other, check } = estate();
    const ci = new ServiceAccount(grafana, 'CI', { name: 'ci' });
    const idle = new ServiceAccount(grafana, 'Idle', { name: 'idle' });
    new AlertingFolderRole(grafana, 'Rules', { folder: cards, access: 'provision' }).assignTo(ci);
    give(other, `serviceaccounts:write ${idle.scope}`);
    expect(check([pay, ci, idle]).isolated).toBe(true);
    give(other, `serviceaccounts:write ${ci.scope}`, `teams.permissions:write ${pay.scope}`);
    expect(check([pay, ci]).leaks.map(({ area, fix }) => `${area}: ${fix.split('.')[0]}`)).toEqual([
      'rules: They can act as service account ci and join team pay',
      'alerts: They can act as service account ci and join team pay',
    ]);
  });

  test('a grant on an account that is an Admin', () => {
    const { grafana, other, leaks } = estate();
    new ServiceAccount(grafana, 'Root', { name: 'root', role: 'Admin' }).grant('Edit', other);
    expect(leaks()).toEqual(
      ['change-permissions', 'change-permissions', 'change-history'].map((each) => `team:other ${each} cards`),
    );
  });

  test('what the code adds to a basic role', () => {
    const { grafana, check } = estate({ confine: ['Editor'] });
    const add = [{ action: 'folders.permissions:write', scope: 'folders:*' }] as const;
    new BasicRole(grafana, 'Viewer', { role: 'Viewer', confineAlerting: true, add });
    expect(check().leaks[0]!.fix).toMatch(/^Take "folders.permissions:write folders:\*" out of "add"/);
  });

  test('on the open-source edition has no fix in code', () => {
    expect(estate({ edition: 'oss', confine: [] }).check().leaks[0]!.fix).toMatch(/open-source edition cannot edit/);
  });
});

describe('no leak', () => {
  test('members of a listed team, admins, disabled accounts, dashboards, and other folders', () => {
    const { grafana, cards, give, other, check } = estate();
    cards.grant('Admin', User.fromEmail(grafana, 'ana@example.com'));
    cards.grant('Edit', User.fromEmail(grafana, 'root@example.com', { basicRole: 'Admin' }));
    cards.grant('Edit', new ServiceAccount(grafana, 'Off', { name: 'off', disabled: true }));
    give(other, 'folders:read folders:*', 'dashboards:read folders:*', 'dashboards:write folders:*');
    new Folder(grafana, 'Theirs', { uid: 'theirs', title: 'Theirs', private: true }).grant('Admin', other);
    expect(check()).toMatchObject({ isolated: true, leaks: [] });
  });

  test('a member is not repeated beside its team', () => {
    const { leaks } = estate();
    // Only she can add the provenance action of an Editor to the team's grant.
    expect(leaks([]).filter((leak) => !leak.startsWith('team:pay'))).toEqual([
      'user:ana@example.com provision-rules cards',
    ]);
  });

  test('what no code can see is listed all the same', () => {
    const { unseen } = estate().check();
    expect(unseen.join('\n')).toMatch(/by hand on folder Inner[^]*do not declare are not known/);
  });
});

describe('a leak that may exist', () => {
  const cases: Record<string, [(parts: ReturnType<typeof estate>) => unknown, RegExp]> = {
    'a role with unknown permissions': [
      ({ grafana, other }) => CustomRole.fromName(grafana, 'custom:theirs').assignTo(other),
      /permissions of role custom:theirs, which team other holds, are not known/,
    ],
    'a scope that is not known until apply': [
      ({ grafana, stack, other }) =>
        Folder.fromUid(grafana, new TerraformVariable(stack, 'uid', {}).stringValue).grant('View', other),
      /may turn out to cover folders:uid:cards/,
    ],
    'two teams whose members are not known': [
      ({ grafana, give, other }) => {
        give(other, 'folders:read folders:*');
        give(Team.fromName(grafana, 'third'), 'alert.rules:read folders:*');
      },
      /team other and team third together can read its alert rules/,
    ],
    'a folder inside that was there before': [
      ({ grafana, cards }) => Folder.fromUid(grafana, 'old', { parent: cards }),
      /Folder old may have grants that the code does not make/,
    ],
    'moving a rule out unseen': [
      ({ give, other }) => give(other, 'alert.rules:delete folders:*'),
      /move it out, even of a folder that they cannot open/,
    ],
    'a grant on an account that may be an Admin': [
      ({ grafana, other }) => ServiceAccount.fromName(grafana, 'deployer').grant('Edit', other),
      /can act as service account deployer, whose basic role is not known/,
    ],
    'a right to silence everything that lacks only View on some folder': [
      ({ give, other }) => give(other, 'alert.instances:create'),
      /can silence it as soon as it can read any folder's silences/,
    ],
    'the sign-in settings of one provider': [
      ({ give, other }) => give(other, 'settings:write settings:auth.saml:*'),
      /Team other has settings:write, and with it may become an Admin/,
    ],
    'a right over all users, held in another organization': [
      ({ grafana }) => {
        const second = Organization.fromId(grafana, 2);
        FixedRole.fromName(second, 'fixed:users:writer').assignTo(Team.fromName(second, 'pay'));
      },
      /Team pay has users.permissions:write in organization 2/,
    ],
    'the members of a team that is named by its number': [
      ({ give, other }) => give(other, 'teams.permissions:write teams:id:7'),
      /teams:id:7, which may turn out to cover/,
    ],
    'an account that is named by its number': [
      ({ give, other }) => give(other, 'serviceaccounts:write serviceaccounts:id:7'),
      /can act as service account 7, whose basic role is not known/,
    ],
    'a way to become Admin': [
      ({ grafana, other }) => FixedRole.fromName(grafana, 'fixed:users:writer').assignTo(other),
      /Team other has users.permissions:write/,
    ],
  };
  test.each(Object.entries(cases))('%s fails the matcher, with .not too', (_, [declare, sentence]) => {
    const parts = estate();
    declare(parts);
    const { cards, pay, check } = parts;
    expect(check()).toMatchObject({ isolated: false, leaks: [], undecided: true });
    expect(check().unseen[0]).toMatch(sentence);
    expect(() => expect(cards).toBeIsolatedTo([pay])).toThrow(/cannot be told/);
    expect(() => expect(cards).not.toBeIsolatedTo([pay])).toThrow(/cannot be told/);
  });

  test('a referenced folder needs its list and its parent', () => {
    const { grafana } = estate();
    const ask = (folder: any) => Access.of(grafana).checkIsolation(folder, []);
    expect(ask(Folder.fromUid(grafana, 'a', { parent: null })).unseen[0]).toMatch(/Write private: true/);
    expect(ask(Folder.fromUid(grafana, 'b', { private: true })).unseen[0]).toMatch(
      /folders above folder b are not known/,
    );
    expect(ask('nowhere')).toMatchObject({ isolated: false, undecided: true });
    expect(ask(Folder.fromUid(grafana, 'c', { private: true, parent: null })).isolated).toBe(true);
  });

  test("another team's folder may lie inside one that exists, until the code places it", () => {
    const { grafana, other, check } = estate();
    const existing = Folder.fromUid(grafana, 'ours', { private: true, parent: null });
    Folder.fromUid(grafana, 'theirs').grant('View', other);
    const ask = () => Access.of(grafana).checkIsolation(existing, []);
    expect(ask()).toMatchObject({ isolated: false, undecided: true });
    expect(check()).toMatchObject({ isolated: true, unseen: expect.arrayContaining([ask().unseen[0]]) });
    Folder.fromUid(grafana, 'theirs', { parent: null });
    expect(ask().isolated).toBe(true);
  });

  test.each([[['top', null]], [[null, 'top']]])('two stacks that put a folder in different places: %j', (parents) => {
    const { grafana, stack } = estate();
    const second = new TerraformStack(stack.node.root, 'second');
    const twin = new GrafanaInstance(second, 'grafana', { url: 'https://grafana.example.com', version: '13.0' });
    const [folder] = [grafana, twin].map((instance, index) => {
      const parent = parents[index] ? Folder.fromUid(instance, 'top') : null;
      return Folder.fromUid(instance, 'old', { parent, private: index === 0 || undefined });
    });
    expect(Access.of(grafana).checkIsolation(folder!, []).unseen[0]).toMatch(/folders above folder old are not known/);
  });

  test('an unknown role of a listed team is none', () => {
    const { grafana, pay, check } = estate();
    CustomRole.fromName(grafana, 'custom:theirs').assignTo(pay);
    expect(check().isolated).toBe(true);
  });
});

test('the matcher prints each leak with its path and its fix', () => {
  const { cards, pay } = estate({ confine: ['Viewer'] });
  expect(() => expect(cards).toBeIsolatedTo([pay])).toThrow(
    /basic role Editor in cards: see-alerts, silence, .*\(alerts, history\)\n.*> alert.instances:read[^]*fix: Write confineAlerting: \[/,
  );
  expect(() => expect(pay).toBeIsolatedTo([])).toThrow('Pass expect() a Folder, or');
  expect(() => expect(cards).toBeIsolatedTo(pay as any)).toThrow(/List who may have access/);
  expect(() => expect(cards).toBeIsolatedTo([null as any])).toThrow(/not a principal/);
  expect(() => expect(cards).toBeIsolatedTo([cards as any])).toThrow(/not a principal/);
  expect(() => expect(cards).toBeIsolatedTo(['team:pya'])).toThrow(/Did you mean "team:pay"/);
});

describe('an audit', () => {
  const found = ({ grafana }: any) =>
    auditFindings(Access.of(grafana)._engine).filter(({ rule }) => rule === 'private-folder-open-to-alerting');

  test('finds the private folders whose alerting the basic roles reach', () => {
    expect(found(estate({ confine: [] })).map(({ reason }) => reason.split('.')[0])).toEqual([
      'Every Viewer reaches the alerts and history of 2 private folders: Cards and Top',
      'Every Editor reaches the alerts, history and notifications of 2 private folders: Cards and Top',
    ]);
    expect(found(estate())).toEqual([]);
  });

  test('can accept that, and synthesis does not warn either way', () => {
    const { warnings } = synth((grafana) => {
      new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true });
      const accepted = { rule: 'private-folder-open-to-alerting', reason: 'Alerts are no secret.' };
      new BasicRole(grafana, 'Viewer', { role: 'Viewer' }).acknowledge(accepted);
      expect(found({ grafana }).map(({ acknowledged }) => acknowledged)).toEqual([undefined, 'Alerts are no secret.']);
    });
    expect(warnings).toEqual([]);
  });
});

test('a subfolder that is adopted, and not private, may have grants from before', () => {
  const { grafana, cards, check } = estate();
  expect(check().isolated).toBe(true);
  new Folder(grafana, 'Old', { uid: 'old', title: 'Old', parent: cards, adopt: true });
  expect(check()).toMatchObject({ isolated: false, undecided: true, leaks: [] });
  expect(check().unseen[0]).toContain('Old may have grants that the code does not make');
});

test('an admin of two teams has the permissions of both, as a member has', () => {
  const { grafana, give, leaks } = estate();
  const eve = User.fromEmail(grafana, 'eve@example.com', { basicRole: 'None' });
  const [one, other] = ['one', 'two'].map((name) => new Team(grafana, name, { name, members: [], admins: [eve] }));
  give(one, 'folders:read folders:uid:cards');
  give(other, 'alert.rules:read folders:uid:cards');
  expect(leaks()).toContain('user:eve@example.com read-rules cards');
});

test('whoever has Edit on a disabled Admin account can enable it', () => {
  const { grafana, other, check } = estate();
  new ServiceAccount(grafana, 'Old', { name: 'old', role: 'Admin', disabled: true }).grant('Edit', other);
  expect(check()).toMatchObject({ isolated: false, undecided: true });
  expect(check().unseen[0]).toContain('can act as service account old, and enable it');
});
