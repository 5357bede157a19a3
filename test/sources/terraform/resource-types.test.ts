import { describe, expect, test } from 'vitest';
import { TYPE_RULES } from '../../../src/sources/terraform/attributes/resource-types';
import { cli, linesOf, reviewOf, scratchFile } from '../../helpers';
import { ATTRIBUTES, meaningOf, withoutRows } from './attributes';
import { KNOWN, plan, resource } from './plans';

const TYPES = [...ATTRIBUTES.keys()].filter((type) => type !== 'provider');
const file = (...changes: any[]) => scratchFile(JSON.stringify(plan([...KNOWN, ...changes])));
const updated = (address: string, before: object, change: object) =>
  resource(address, ['update'], before, { ...before, ...change });
const UNCLEAR = { changed: true, widening: true, severity: 'high' };

test('the table has every type of the provider, and no other', () => {
  expect([...TYPE_RULES.keys()].filter((type) => type.startsWith('grafana_')).sort()).toEqual(TYPES.toSorted());
});

test('the table has a row for every attribute of the provider, nested ones too', () => {
  expect(ATTRIBUTES.get('grafana_contact_point')).toContain('webhook.http_config.oauth2.proxy_config.proxy_url');
  expect(withoutRows(ATTRIBUTES)).toEqual([]);
  expect(withoutRows(new Map([['grafana_contact_point', ['webhook.invented']]]))).toHaveLength(1);
});

test("one row for all its attributes is only for another product's type", () => {
  const products =
    /^grafana_(agento11y|asserts|assistant|cloud|connections|fleet|frontend|k6|machine|oncall|slo|synthetic|apps_(productactivation|servicemodel))/;
  expect(TYPES.filter((type) => TYPE_RULES.get(type)!.otherwise && !products.test(type))).toEqual([]);
});

/** The values of a block in which only this attribute is set. */
const withValue = (path: string, value: unknown): any =>
  path
    .split('.')
    .reduceRight((inner, name, index, all) => ({ [name]: index === all.length - 1 ? inner : [inner] }), value);

/** What a type needs before it sends anything. */
const SENDING: Record<string, object> = {
  grafana_report: { dashboards: [{ uid: 'd' }] },
  grafana_connections_metrics_endpoint_scrape_job: { authentication_bearer_token: 'hush' },
  grafana_oncall_outgoing_webhook: { url: 'https://a.example.com' },
  grafana_oncall_route: { slack: [{ channel_id: 'C1' }] },
};
const WITH_KEY = [{ tls_config: [{ client_key: 'hush' }] }];

test('each row that names a destination has a reader, and prints no path', async () => {
  const rows = TYPES.flatMap((type) =>
    ATTRIBUTES.get(type)!
      .filter(
        (path) =>
          ['url', 'mail', 'recipient'].includes(meaningOf(type, path)!) ||
          (meaningOf(type, path) === 'hidden' && !type.includes('enrichment')),
      )
      .map((path) => ({ type, path })),
  );
  const changes = rows.map(({ type, path }, index) => {
    const isShown = ['mail', 'recipient'].includes(meaningOf(type, path)!);
    const values = (host: string) => ({
      name: `n${index}`,
      ...SENDING[type],
      ...withValue(path, isShown ? `x@${host}` : `https://${host}/hush`),
    });
    const [before, after] = ['a.example.com', 'b.example.net'].map(values) as any[];
    if (type.endsWith('_check')) for (const side of [before, after]) (side.settings ??= [{}])[0].tcp = WITH_KEY;
    return resource(`${type}.x${index}`, ['update'], before, after);
  });
  const review = await reviewOf(file(...changes));
  const widening = new Set(
    review.changes.flatMap(({ direction, address }: any) => (direction === 'widens' ? address : [])),
  );
  expect(rows.length).toBeGreaterThan(80);
  expect(rows.filter(({ type }, index) => !widening.has(`${type}.x${index}`))).toEqual([]);
  expect(JSON.stringify(review)).not.toContain('hush');
});

test('an attribute without a row is not understood inside a block either', async () => {
  const hook = (more: object) => ({ name: 'pager', webhook: [{ url: 'https://a.example.com', ...more }] });
  const { unclear } = await reviewOf(file(updated('grafana_contact_point.x', hook({}), hook({ mirror_url: 'hush' }))));
  expect(unclear).toMatchObject([{ text: 'grafana_contact_point.x is updated: webhook.mirror_url.' }]);
});

test('two mappings of sign-in that swap their roles are not the same', async () => {
  const ldap = (...roles: string[]) => ({
    ldap_settings: [
      { config: [{ servers: [{ group_mappings: roles.map((org_role, at) => ({ group_dn: `g${at}`, org_role })) }] }] },
    ],
  });
  const change = updated('grafana_sso_settings.x', ldap('Admin', 'Viewer'), ldap('Viewer', 'Admin'));
  expect(await reviewOf(file(change))).toMatchObject(UNCLEAR);
});

test.each([['create'], ['update'], ['delete'], ['delete', 'create']])(
  'an invented type is not understood: %s %s',
  async (...actions) => {
    const change = resource(
      'grafana_invented.x',
      actions,
      actions[0] === 'create' ? null : { a: 1 },
      actions.join() === 'delete' ? null : { a: 2 },
    );
    expect(await reviewOf(file(change))).toMatchObject({ ...UNCLEAR, unclear: [{ address: 'grafana_invented.x' }] });
  },
);

test("an invented attribute is not understood on any of Grafana's own types", async () => {
  const own = TYPES.filter((type) => !TYPE_RULES.get(type)!.otherwise);
  const { unclear } = await reviewOf(
    file(...own.map((type) => updated(`${type}.x`, { id: '1:9' }, { invented: 'yes' }))),
  );
  expect(unclear.map(({ text }: any) => text).sort()).toEqual(
    own.map((type) => `${type}.x is updated: invented.`).sort(),
  );
  expect(own).toEqual(expect.arrayContaining(['grafana_dashboard', 'grafana_team', 'grafana_contact_point']));
});

test('so is one inside a grant, or on a new object', async () => {
  const entry = { team_id: '7', permission: 'View' };
  const { unclear } = await reviewOf(
    file(
      updated(
        'grafana_folder_permission.p',
        { folder_uid: 'f', permissions: [entry] },
        { permissions: [{ ...entry, inherit: true }] },
      ),
      resource('grafana_team.t', ['create'], null, { name: 't', parent_team: '7' }),
    ),
  );
  expect(unclear.map(({ text }: any) => text)).toEqual([
    'grafana_folder_permission.p is updated: permissions.inherit.',
    'grafana_team.t is created: parent_team.',
  ]);
});

test('what is not understood names the action and the attributes, and no value', async () => {
  const settings = (client_secret: string, role_attribute_path: string) => ({
    oauth2_settings: [{ client_id: 'same', client_secret, role_attribute_path }],
  });
  const path = file(
    updated('grafana_sso_settings.s', settings('hush1', 'hush2'), settings('hush3', 'hush4')),
    updated('grafana_data_source_config_lbac_rules.l', { rules: '{"hush5":1}' }, { rules: '{}' }),
    resource('grafana_dashboard_public.p', ['create'], null, {
      dashboard_uid: 'd',
      is_enabled: true,
      access_token: 'hush6',
    }),
    updated('grafana_cloud_access_policy.a', { scopes: ['logs:read'] }, { scopes: ['logs:read', 'hush7:write'] }),
    updated(
      'grafana_data_source.d',
      { uid: 'd', json_data_encoded: '{"teamHttpHeaders":{"hush8":1}}' },
      { json_data_encoded: '{}' },
    ),
  );
  expect((await reviewOf(path)).unclear.map(({ text }: any) => text)).toEqual([
    'grafana_data_source_config_lbac_rules.l is updated: rules.',
    'grafana_cloud_access_policy.a is updated: scopes.',
    'grafana_data_source.d is updated: json_data_encoded.',
    'grafana_sso_settings.s changes who gets which role, in a form that cannot be read.',
  ]);
  for (const format of ['text', 'markdown', 'json'])
    expect((await cli('review', path, '--verbose', '--format', format)).stdout).not.toContain('hush');
});

test.each([
  [
    updated('grafana_oncall_user_notification_rule.x', { type: 'notify_by_sms' }, { type: 'notify_by_phone_call' }),
    'other-product',
  ],
  [updated('grafana_cloud_stack.x', { description: 'a' }, { description: 'b' }), 'other-product'],
  [updated('grafana_folder.x', { uid: 'f', title: 'a' }, { title: 'b' }), 'label'],
  [
    updated('grafana_dashboard.x', { uid: 'd', folder: 'f', config_json: '{}' }, { config_json: '{"title":"b"}' }),
    'content',
  ],
  [
    updated('grafana_data_source.x', { uid: 'd', json_data_encoded: '{}' }, { json_data_encoded: '{"timeout":9}' }),
    'connection',
  ],
  [
    resource('grafana_contact_point.x', ['create'], null, { name: 'pager', email: [{ addresses: ['a@example.com'] }] }),
    'content',
  ],
])('harmless by a named rule: %#', async (change, rule) => {
  expect(await reviewOf(file(change))).toMatchObject({ changed: false, harmless: [{ address: change.address, rule }] });
});

test.each([
  resource('grafana_cloud_access_policy_token.x', ['delete'], { name: 't' }, null),
  updated('grafana_cloud_access_policy.x', { scopes: ['logs:read', 'logs:write'] }, { scopes: ['logs:read'] }),
  updated('grafana_dashboard_public.x', { is_enabled: true }, { is_enabled: false }),
  updated('grafana_cloud_org_member.x', { role: 'Admin' }, { role: 'Viewer' }),
  updated('grafana_organization.x', { id: '2', org_id: 2, viewers: ['eve@example.com'] }, { viewers: [] }),
  resource(
    'grafana_cloud_stack_service_account.x',
    ['delete', 'create'],
    { id: 'acme:7', stack_slug: 'acme', name: 'ci', role: 'Admin' },
    { stack_slug: 'acme', name: 'ci', role: 'None' },
    { after_unknown: { id: true } },
  ),
])('a revocation in $address narrows, and nothing else', async (change) => {
  expect(await reviewOf(file(change))).toMatchObject({
    changed: true,
    widening: false,
    severity: null,
    changes: [{ direction: 'narrows' }],
  });
});

describe('read as a change of basic role', () => {
  test('an organization', async () => {
    const result = await reviewOf(
      file(
        updated(
          'grafana_organization.o',
          { id: '2', org_id: 2, viewers: ['eve@example.com'] },
          { viewers: [], admins: ['eve@example.com'] },
        ),
      ),
    );
    expect(result).toMatchObject({
      severity: 'critical',
      unclear: [],
      changes: [
        { instance: 'provider grafana, organization 2', text: 'user eve@example.com goes from Viewer to Admin' },
      ],
    });
  });

  test('a Cloud service account', async () => {
    const result = await reviewOf(
      file(
        updated(
          'grafana_cloud_stack_service_account.x',
          { id: 'acme:7', stack_slug: 'acme', name: 'ci', role: 'Viewer' },
          { role: 'Admin' },
        ),
      ),
    );
    expect(result).toMatchObject({
      severity: 'critical',
      unclear: [],
      changes: [{ instance: 'Cloud stack acme', text: 'service account ci goes from Viewer to Admin' }],
    });
  });
});

test.each([
  [{ email: 'eve@example.com' }, 'user eve@example.com takes over the account of alice@example.com, with a new email'],
  [{ login: 'eve' }, 'user alice@example.com gets a new login'],
  [{ password: 'hush2' }, 'user alice@example.com gets a new password'],
])("a change of a user's %o hands over all that the user holds", async (change, line) => {
  const alice = { id: '6', user_id: 6, email: 'alice@example.com', login: 'alice', password: 'hush1', is_admin: true };
  const result = await reviewOf(file(updated('grafana_user.u', alice, change)));
  expect([result.severity, ...linesOf(result)]).toEqual(['critical', expect.stringContaining(line)]);
  expect(JSON.stringify(result)).not.toContain('hush');
});

test('a generic resource is what its manifest says', async () => {
  const generic = (apiVersion: string, folder: string, more = {}) => ({
    manifest: {
      apiVersion,
      metadata: { name: 'hr', annotations: { 'grafana.app/folder': folder, ...more } },
      spec: { title: 'HR' },
    },
  });
  const textOf = async (apiVersion: string, folder: string, more?: object) => {
    const change = updated(
      'grafana_apps_generic_resource.x',
      generic(apiVersion, 'closed'),
      generic(apiVersion, folder, more),
    );
    return (await reviewOf(file(change))).unclear.map(({ text }: any) => text).join();
  };
  expect(await textOf('folder.grafana.app/v1', 'open')).toContain('Folder HR moves under folder open');
  expect(await textOf('dashboard.grafana.app/v2', 'open')).toContain('Dashboard HR moves under folder open');
  expect(await textOf('dashboard.grafana.app/v2', 'closed', { note: 'a' })).toBe('');
  expect(await textOf('dashboard.grafana.app/v2', 'closed', { 'grafana.app/grant-permissions': 'default' })).toContain(
    'is updated: manifest',
  );
  expect(await textOf('iam.grafana.app/v0alpha1', 'closed', { note: 'a' })).toContain('is updated: manifest');
});
