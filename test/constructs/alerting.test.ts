import { Lazy, TerraformStack, TerraformVariable } from 'cdktf';
import {
  Access,
  AlertingFolderRole,
  BasicRole,
  ContactPoint,
  CustomRole,
  DataSource,
  Folder,
  GrafanaInstance,
  NotificationRole,
  Organization,
  PolicyTree,
  Team,
} from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, linesOf, newInstance, reviewOf, synth, synthesized, type Declare } from '../helpers';

const TREES = 'notifications.alerting.grafana.app/routingtrees';
const PAGER = 'receivers:uid:cGFnZXI';
const kept = { defaultGrants: 'kept' } as const;

function roleOf(declare: Declare, props?: any) {
  const [role]: any[] = Object.values(synth(declare, props).json.resource.grafana_role);
  return { ...role, keys: role.permissions.map(({ action, scope }: any) => `${action} ${scope ?? ''}`.trim()).sort() };
}

const paging =
  (props: any, options: any = kept): Declare =>
  (grafana) =>
    new NotificationRole(grafana, 'Paging', {
      name: 'custom:paging',
      access: 'edit',
      contactPoints: [ContactPoint.fromName(grafana, 'pager', options)],
      ...(typeof props === 'function' ? props(grafana) : props),
    }).assignTo(Team.fromName(grafana, 'pay'));
const withTree = (grafana: any) => ({ contactPoints: [], policyTrees: [PolicyTree.fromName(grafana, 'pay', kept)] });

describe('scopes', () => {
  test("are Grafana's", () => {
    const { grafana } = newInstance();
    expect(ContactPoint.fromName(grafana, 'pager').scope).toBe(PAGER);
    expect(ContactPoint.fromName(grafana, 'payments-production-critical-pagerduty').scope).toBe(
      'receivers:uid:edf2ae442ac9cc5ae0ab925c4929fb2e8787a844',
    );
    // Terraform would create it under the composed form of its name.
    expect(ContactPoint.fromName(grafana, 'e\u0301', null as any).scope).toBe('receivers:uid:w6k');
    expect(PolicyTree.fromName(grafana, 'pay').scope).toBe(`${TREES}:uid:pay`);
    expect(PolicyTree.default(grafana).scope).toBe(`${TREES}:uid:user-defined`);
    expect(PolicyTree.default(grafana)).toBe(PolicyTree.fromName(grafana, 'user-defined'));
  });

  test.each<[Declare, RegExp]>([
    [
      (g, stack) => ContactPoint.fromName(g, new TerraformVariable(stack, 'n', {}).stringValue),
      /as text, not as a token/,
    ],
    [(g) => ContactPoint.fromName(g, Lazy.stringValue({ produce: () => 'pager' })), /as text, not as a token/],
    [
      (g, stack) => {
        const props = { url: 'https://grafana.example.com', version: '13.0' };
        const twin = new GrafanaInstance(new TerraformStack(stack.node.root, 'second'), 'grafana', props);
        return [ContactPoint.fromName(g, 'a', kept), ContactPoint.fromName(twin, 'a', { defaultGrants: 'removed' })];
      },
      /"defaultGrants" differs from that at prod/,
    ],
    [(g) => ContactPoint.fromName(g, ''), /"name" must be text/],
    [(g) => ContactPoint.fromName(g, undefined as any), /"name" must be text/],
    [(g) => ContactPoint.fromName(g, 'a', { private: true } as any), /cannot write the permission list/],
    [(g) => ContactPoint.fromName(g, 'a', { defaultGrants: true } as any), /"kept" or "removed"/],
    [(g) => PolicyTree.fromName(g, '*'), /not the name of a policy tree/],
    [(g) => PolicyTree.fromName(g, 'Pay Team'), /not the name of a policy tree/],
    [(g) => PolicyTree.fromName(g, 'a'.repeat(41)), /up to 40/],
    [(g) => PolicyTree.fromName(g, 'default'), /Write PolicyTree.default/],
  ])('a bad reference is refused: %#', (declare, message) => {
    expect(() => synth(declare)).toThrow(message);
  });

  test('a plain name in a scope points to the construct', () => {
    const permissions = [{ action: 'alert.notifications.receivers:read', scope: 'receivers:uid:pager' }] as const;
    const { warnings } = synth((g) => new CustomRole(g, 'R', { name: 'custom:r', permissions }));
    expect(warnings.join()).toContain('ContactPoint.fromName(grafana, name).scope');
  });
});

describe('NotificationRole', () => {
  const on = (...verbs: string[]) => verbs.map((verb) => `alert.notifications.receivers${verb} ${PAGER}`).sort();

  test.each([
    ['11.6', 'read', on(':read')],
    ['11.6', 'edit', on(':read', ':write', ':delete')],
    ['12.3', 'edit', on(':read', ':write', ':delete')],
    ['12.4', 'edit', on(':read', ':write', ':delete', '.test:create')],
    ['13.0', 'edit', on(':read', ':write', ':delete', '.test:create')],
  ])('on %s, %s of a contact point', (version, access, keys) => {
    expect(roleOf(paging({ access }), { version }).keys).toEqual(keys);
  });

  test.each([
    ['read', ['get']],
    ['edit', ['delete', 'get', 'update']],
  ])('%s of a policy tree', (access, verbs) => {
    expect(roleOf(paging((g: any) => ({ ...withTree(g), access }))).keys).toEqual(
      verbs.map((verb) => `${TREES}:${verb} ${TREES}:uid:pay`),
    );
  });

  test('a release that cannot confine it is refused, with the one that can', () => {
    expect(() => synth(paging({}), { version: '11.2' })).toThrow(/one contact point; that came in 11\.5 \(11\.3 with/);
    expect(synth(paging({}), { version: '11.3' }).warnings.join()).toContain('alertingApiServer');
    expect(synth(paging({}), { version: '11.5' }).warnings.join()).not.toContain('alertingApiServer');
    expect(() => synth(paging(withTree), { version: '12.4' })).toThrow(/one policy tree; that came in 13\.0/);
    expect(() => synth(paging({}), { edition: 'oss' })).toThrow(/Enterprise/);
  });

  test.each<[any, RegExp]>([
    [{ access: 'write' }, /"read" or "edit"/],
    [{ contactPoints: [] }, /covers nothing/],
    [{ contactPoints: [7] }, /takes ContactPoint objects/],
    [(g: any) => ({ policyTrees: [ContactPoint.fromName(g, 'x')] }), /takes PolicyTree objects/],
    [{ policyTree: [] }, /Did you mean "policyTrees"/],
    [{ name: undefined }, /"name" must be text/],
    [(g: any) => ({ contactPoints: [ContactPoint.fromName(Organization.fromId(g, 2), 'x')] }), /another organization/],
  ])('bad input is refused: %#', (props, message) => {
    expect(() => synth(paging(props))).toThrow(message);
  });
});

describe('default grants on a contact point', () => {
  const withoutWildcards: Declare = (g) =>
    new BasicRole(g, 'Editor', {
      role: 'Editor',
      remove: (['write', 'delete'] as const).map((verb) => ({
        action: `alert.notifications.receivers:${verb}` as const,
        scope: 'receivers:*',
      })),
    });
  const removed = paging({}, { defaultGrants: 'removed' });
  const BELIEVED = expect.stringContaining('default grants on contact point pager are removed, and that is believed');

  test('are warned of, with the command, until the code says what became of them', () => {
    expect(synth(paging({}, {})).warnings).toEqual([
      expect.stringMatching(/does not keep others out of contact point "pager".*remove-default-grants/),
    ]);
    expect(synth(paging({})).warnings).toEqual([]);
  });

  test("removing them is in vain while Editor's own role reaches every contact point", () => {
    expect(synth(removed).warnings.join()).toMatch(
      /Every Editor can edit contact point "pager".*receivers:write', scope: 'receivers:\*'/,
    );
    const both: Declare = (g, stack) => [removed(g, stack), withoutWildcards(g, stack)];
    expect(synth(both).warnings).toEqual([]);
    expect(synth(both, { version: '12.4' }).warnings.join()).toContain(
      "remove: [{ action: 'alert.notifications:write' }]",
    );
  });

  test('are believed to be removed, which is said and proves nothing, in the library and from the output', async () => {
    const declare: Declare = (g, stack) => {
      removed(g, stack);
      withoutWildcards(g, stack);
      const access = Access.of(g);
      const write = 'alert.notifications.receivers:write';
      const believed = { allowed: false, proven: false, undecided: false, unseen: expect.arrayContaining([BELIEVED]) };
      expect(access.check('basic:Editor', write, PAGER)).toMatchObject(believed);
      expect(access.can('basic:Editor', 'edit', 'contact-point:pager')).toMatchObject(believed);
      expect(access.check('basic:Editor', write).unseen).toContainEqual(BELIEVED);
      expect(access.check('basic:Editor', write, 'receivers:uid:b3RoZXI')).toMatchObject({
        allowed: true,
        proven: false,
      });
      expect(access.check('basic:Viewer', write, PAGER).allowed).toBe(false);
    };
    const { stdout } = await cli(
      'who-can',
      'alert.notifications.receivers:write',
      PAGER,
      '--dir',
      synthesized(declare),
    );
    expect(stdout).not.toContain("Edit on contact point pager (Grafana's default)");
    expect(stdout).toEqual(BELIEVED);
  });

  test('a review names the contact point, even where its scope is a hash, and a reference alone changes nothing', async () => {
    const name = 'payments-production-critical-pagerduty';
    const refer: Declare = (g) => [Team.fromName(g, 'pay'), ContactPoint.fromName(g, name), PolicyTree.default(g)];
    const nothing = await reviewOf(
      synthesized((g) => Team.fromName(g, 'pay')),
      synthesized(refer),
    );
    expect(linesOf(nothing)).toEqual([]);
    const role = paging((g: any) => ({ contactPoints: [ContactPoint.fromName(g, name)] }));
    const { stdout } = await cli('review', synthesized(refer), synthesized(role));
    expect(stdout).toContain(`read, edit and delete contact point ${name}`);
  });

  test('only an output that names one has the newer manifest', () => {
    const versionOf = (declare: Declare) => synth(declare).json.variable.grafana_rbac_manifest.default.formatVersion;
    expect([versionOf((g) => Folder.fromUid(g, 'a')), versionOf(paging({}))]).toEqual([1, 2]);
  });
});

describe('AlertingFolderRole', () => {
  const rules =
    (props: any): Declare =>
    (g) =>
      new AlertingFolderRole(g, 'Rules', {
        folder: Folder.fromUid(g, 'cards'),
        access: 'edit',
        ...(typeof props === 'function' ? props(g) : props),
      });
  const added = (props: any, base: any = {}) => {
    const [before, after] = [roleOf(rules(base)), roleOf(rules(props))];
    expect([after.name, after.uid]).toEqual([before.name, before.uid]);
    return after.keys.filter((key: string) => !before.keys.includes(key));
  };

  test('silence adds the silences of its folders, under the same name and uid', () => {
    expect(added({ silence: true })).toEqual(
      ['create', 'read', 'write'].map((verb) => `alert.silences:${verb} folders:uid:cards`),
    );
    expect(added({ silence: false })).toEqual([]);
    expect(() => synth(rules({ silence: true }), { version: '11.0' })).toThrow(
      /silences to a folder; that came in 11\.1/,
    );
    expect(() => synth(rules({ silence: 'yes' }))).toThrow(/"silence" must be true or false/);
    expect(() => synth(rules({ access: 'silence', silence: false }))).toThrow(/contradicts/);
  });

  test('a read role may query the history, and no other data source', () => {
    const props = (g: any) => ({
      access: 'read',
      dataSources: [DataSource.fromUid(g, 'mimir')],
      historyDataSource: DataSource.fromUid(g, 'loki'),
    });
    expect(added(props, { access: 'read' })).toEqual(['datasources:query datasources:uid:loki']);
    expect(() => synth(rules({ historyDataSource: 'loki' }))).toThrow(/"historyDataSource" takes DataSource objects/);
  });

  test('takes a contact point as an object or by name', () => {
    const read = [`alert.notifications.receivers:read ${PAGER}`];
    expect(added((g: any) => ({ contactPoints: [ContactPoint.fromName(g, 'pager')] }))).toEqual(read);
    expect(added({ contactPoints: ['pager'] })).toEqual(read);
  });
});

describe('confineAlerting', () => {
  const confine =
    (props: any): Declare =>
    (g) =>
      new BasicRole(g, 'Role', { role: 'Editor', confineAlerting: true, ...props });
  const losses = async (props: any, version = '13.0') => {
    const review = await reviewOf(
      synthesized(() => {}, { version }),
      synthesized(confine(props), { version }),
    );
    expect(review.widening).toBe(false);
    return review.losses;
  };
  const everywhere = (subject: string, ...verbs: string[]) => verbs.map((verb) => `alert.${subject}:${verb} folders:*`);
  const OF_VIEWER = ['alert.instances:read', ...everywhere('rules', 'read'), ...everywhere('silences', 'read')];
  const INSTANCES = ['alert.instances:create', 'alert.instances:read', 'alert.instances:write'];
  const RULES = everywhere('rules', 'create', 'delete', 'read', 'write');
  const OF_EDITOR = [...INSTANCES, ...RULES, ...everywhere('silences', 'create', 'read', 'write')];
  const sorted = (keys: string[]) => keys.map((key) => key.trim()).sort();

  test.each([
    ['11.0', 'Editor', [...INSTANCES, ...RULES]],
    ['11.6', 'Viewer', OF_VIEWER],
    ['11.6', 'Editor', OF_EDITOR],
    ['12.4', 'Editor', OF_EDITOR],
    ['13.0', 'Viewer', OF_VIEWER],
    ['13.0', 'Editor', OF_EDITOR],
  ])('on %s, %s loses just the rights that hold in every folder', async (version, role, keys) => {
    const lost = await losses({ role }, version);
    expect(Object.keys(lost)).toEqual([`basic:${role}`]);
    expect(sorted(lost[`basic:${role}`])).toEqual(keys);
  });

  test('carried up from Viewer, it confines Editor in full and leaves Admin', async () => {
    const lost = await losses({ role: 'Viewer', carryUp: true });
    expect(Object.keys(lost).sort()).toEqual(['basic:Editor', 'basic:Viewer']);
    expect(sorted(lost['basic:Editor'])).toEqual(OF_EDITOR);
  });

  test('taking it out gives them back', async () => {
    const review = await reviewOf(synthesized(confine({})), synthesized(confine({ confineAlerting: false })));
    expect(sorted(review.gains['basic:Editor'])).toEqual(OF_EDITOR);
  });

  test('in an open folder, Editors keep every ability', () => {
    const { grafana, stack } = newInstance();
    confine({})(grafana, stack);
    const open = new Folder(grafana, 'Open', { uid: 'open', title: 'Open' });
    for (const ability of ['read-rules', 'edit-rules', 'provision-rules', 'see-alerts', 'silence'] as const)
      expect(Access.of(grafana).can('basic:Editor', ability, open).allowed, ability).toBe(true);
  });

  test('before 11.1 it says that silences cannot be confined', () => {
    expect(synth(confine({}), { version: '11.0' }).warnings.join()).toMatch(/cannot confine silences.*came in 11\.1/);
    expect(synth(confine({}), { version: '11.6' }).warnings).toEqual([]);
  });

  test('goes together with a removal of the same right, and with a right on one folder', () => {
    const add = [{ action: 'alert.silences:read', scope: 'folders:uid:a' }];
    expect(synth(confine({ remove: [{ action: 'alert.instances:read' }], add })).warnings).toEqual([]);
  });

  test.each<[any, RegExp]>([
    [{ role: 'Admin' }, /Use "confineAlerting" on Viewer and Editor/],
    [{ confineAlerting: 'true' }, /must be true or false/],
    [{ confineAlerting: [] }, /"confineAlerting" is an empty list/],
    [{ confineAlerting: ['histroy'] }, /Did you mean "history"/],
    [{ confineAlerting: 'all', add: [{ action: 'annotations:read', scope: '*' }] }, /which "confineAlerting" removes/],
    [{ add: [{ action: 'alert.rules:read', scope: '*' }] }, /which "confineAlerting" removes/],
    [{ add: ['fixed:alerting.provisioning:writer'] }, /which "confineAlerting" removes/],
  ])('bad input is refused: %j', (props, message) => {
    expect(() => synth(confine(props))).toThrow(message);
  });
});
