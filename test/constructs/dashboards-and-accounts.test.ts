import { TerraformStack, TerraformVariable } from 'cdktf';
import { Access, Dashboard, Folder, GrafanaInstance, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, linesOf, newInstance, reviewOf, synth, synthesized, type Declare } from '../helpers';

const sre = (grafana: GrafanaInstance) => Team.fromName(grafana, 'sre');
const account = (grafana: GrafanaInstance, props = {}) => new ServiceAccount(grafana, 'Ci', { name: 'ci', ...props });
const review = (before: Declare, after: Declare) => reviewOf(synthesized(before), synthesized(after));

test.each<[string, Declare]>([
  ['Write folder: null if it is one', (g) => Dashboard.fromUid(g, 'slo', { private: false })],
  ['"folder" takes a Folder', (g) => Dashboard.fromUid(g, 'slo', { folder: 'ops' as any })],
  ['no real folder', (g) => Dashboard.fromUid(g, 'slo', { folder: Folder.fromUid(g, 'general') })],
  ['Write "folder"', (g) => Dashboard.fromUid(g, 'slo', { parent: null } as any)],
  ['"My dashboard"', (g) => Dashboard.fromUid(g, 'My dashboard')],
  ['"Query" is not a level of a dashboard', (g) => Dashboard.fromUid(g, 'slo').grant('Query' as any, sre(g))],
  [
    'cannot be a token',
    (g, s) => Dashboard.fromUid(g, new TerraformVariable(s, 'uid', {}).stringValue, { optional: true }),
  ],
  ['"View" is not a level of a service account', (g) => account(g).grant('View' as any, sre(g))],
  ['A basic role cannot have a level on a service account', (g) => account(g).grant('Edit', 'Editor' as any)],
  [
    'is granted Admin and Edit',
    (g) => [account(g).grant('Edit', sre(g)), ServiceAccount.fromName(g, 'ci').grant('Admin', sre(g))],
  ],
  ['"private" must be true or false', (g) => account(g, { private: 'yes' })],
  ['"private" must be true or false', (g) => ServiceAccount.fromId(g, 5, 'ci', { private: 'yes' as any })],
])('refuses with: %s', (message, declare) => {
  expect(() => synth(declare)).toThrow(message);
});

describe('a dashboard', () => {
  test('that is private inside an open folder is warned of', () => {
    const inside = (isPrivate: boolean) =>
      synth((g) => {
        const top = new Folder(g, 'Top', { uid: 'top', title: 'Top', private: isPrivate });
        const folder = new Folder(g, 'Inner', { uid: 'inner', title: 'Inner', parent: top });
        Dashboard.fromUid(g, 'slo', { folder, private: true });
      }).warnings;
    expect(inside(false)).toEqual([expect.stringContaining('The dashboard is private, but folder "top" is open')]);
    expect(inside(true)).toEqual([]);
  });

  test('is reached through its folder, and a denial says what the code leaves open', () => {
    const { grafana } = newInstance();
    const folder = new Folder(grafana, 'Ops', { uid: 'ops', title: 'Ops', private: true }).grant('View', sre(grafana));
    const ask = (uid: string, options: object, action = 'dashboards:write') =>
      Access.of(grafana).check(sre(grafana), action as any, Dashboard.fromUid(grafana, uid, options).scope);
    const unseen = (uid: string, options: object) =>
      ask(uid, options).unseen.filter((each) => each.includes('dashboard'));
    expect(ask('a', { folder }, 'dashboards:read').allowed).toBe(true);
    expect(unseen('a', { folder })).toEqual(['There may be grants on dashboard a outside the code.']);
    expect(unseen('b', { private: true })).toEqual([
      'The folders above dashboard b are not known, and their grants reach it.',
    ]);
    expect(unseen('c', { folder, private: true })).toEqual([]);
  });

  test('is reviewed by its name where its uid is a token', async () => {
    const { changes } = await review(sre, (g, stack) => {
      const uid = new TerraformVariable(stack, 'uid', {}).stringValue;
      Dashboard.fromUid(g, uid, { name: 'Uptime' }).grant('Admin', sre(g));
    });
    expect(changes).toMatchObject([
      { text: expect.stringMatching(/^team sre gets Admin on dashboard Uptime/), severity: 'high' },
    ]);
  });
});

describe('a service account', () => {
  test('without grants has no list', () => {
    const { text } = synth((g) => account(g));
    expect(text).not.toContain('permission');
    expect(synth((g) => account(g, { private: false })).text).toBe(text);
  });

  test.each<[string, (grafana: GrafanaInstance) => ServiceAccount]>([
    ['owned', account],
    ['found by name', (g) => ServiceAccount.fromName(g, 'ci')],
    ['optional', (g) => ServiceAccount.fromName(g, 'ci', { optional: true, private: true })],
    ['given by id', (g) => ServiceAccount.fromId(g, 5, 'ci')],
  ])('that is %s is reviewed by its name, as a critical risk until that is accepted', async (_, refer) => {
    const before: Declare = (g) => [refer(g), sre(g)];
    const open = await review(before, (g) => refer(g).grant('Edit', sre(g)));
    expect([linesOf(open), open.severity, open.unclear]).toEqual([
      [expect.stringMatching(/^team sre gets Edit on service account ci\b/)],
      'critical',
      [],
    ]);
    const accepted = await review(before, (g) =>
      refer(g)
        .grant('Edit', sre(g))
        .acknowledge({ rule: 'act-as-service-account', holder: sre(g), reason: 'Theirs.' }),
    );
    expect([accepted.widening, accepted.severity]).toEqual([true, null]);
  });

  test('keeps its grants through renamedFrom, and without it is another account', async () => {
    const named =
      (props: object): Declare =>
      (g) =>
        account(g, props).grant('Edit', sre(g));
    for (const isPrivate of [false, true]) {
      const before = named({ private: isPrivate });
      expect(await review(before, named({ name: 'cd', renamedFrom: 'ci', private: isPrivate }))).toMatchObject({
        changed: false,
      });
      expect(await review(before, named({ name: 'cd', private: isPrivate }))).toMatchObject({ severity: 'critical' });
    }
  });

  test('cannot stop being private, change its holders and be renamed in one deploy', async () => {
    const { notes } = await review(
      (g) => account(g, { private: true }).grant('Edit', sre(g), Team.fromName(g, 'ops')),
      (g) => account(g, { name: 'cd', renamedFrom: 'ci' }).grant('Edit', sre(g)),
    );
    expect(JSON.stringify(notes)).toContain('Terraform will refuse this deploy');
  });

  describe('that one stack owns and another grants on', () => {
    function twoStacks(props = {}) {
      const { app, grafana } = newInstance();
      const other = new GrafanaInstance(new TerraformStack(app, 'team'), 'grafana', {
        url: 'https://grafana.example.com',
        version: '13.0',
      });
      const [owned, referred] = [account(grafana, props), ServiceAccount.fromName(other, 'ci')];
      referred
        .grant('Edit', sre(other))
        .acknowledge({ rule: 'act-as-service-account', holder: sre(other), reason: 'Theirs.' });
      return { app, grafana, other, owned, referred };
    }

    test('is one account in every answer', async () => {
      const { app, grafana, other, owned, referred } = twoStacks();
      expect(Access.of(grafana).check(sre(grafana), 'serviceaccounts:write', owned.scope).allowed).toBe(true);
      expect(Access.of(other).check(sre(other), 'serviceaccounts:write', referred.scope).allowed).toBe(true);
      app.synth();
      const { stdout, stderr } = await cli('who-can', 'serviceaccounts:write', '--dir', app.outdir);
      expect([stdout, stderr]).toEqual([expect.stringContaining('Edit on service account ci'), '']);
      expect(referred.node.metadata).toEqual([]);
    });

    test('is refused where the owner makes it private', () => {
      expect(() => twoStacks({ private: true }).app.synth()).toThrow('The grants on service account ci are one list');
    });
  });
});

// Grafana gives Viewer and Editor their default grants only on a dashboard that is in no folder.
test('private: false inside a folder grants Viewer and Editor nothing', () => {
  const rolesGranted = (isInside: boolean) => {
    const { json } = synth((grafana) =>
      Dashboard.fromUid(grafana, 'slo', { folder: isInside ? Folder.fromUid(grafana, 'f') : null, private: false }),
    );
    return Object.values<any>(json.resource?.grafana_dashboard_permission_item ?? {}).map(({ role }) => role);
  };
  expect([rolesGranted(true), rolesGranted(false).sort()]).toEqual([[], ['Editor', 'Viewer']]);
});
