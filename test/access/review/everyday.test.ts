import { Fn } from 'cdktf';
import { Folder, ServiceAccount } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { panel, reviewed, route, rule, tenant, wordsOf, type PullRequest } from './pull-requests';
import { raw } from './raw';

// prettier-ignore
const NO_GAIN: Record<string, PullRequest> = {
  'a token is rotated under a new address': (e, after) => e.token(after ? 'q2' : 'q1', e.pay.ci),
  'a token gets a shorter life': (e, after) => e.token('ci', e.pay.ci, { seconds_to_live: after ? 3600 : 86400 }),
  'a token becomes a rotating one': (e, after) =>
    after
      ? e.block('service_account_rotating_token.ci', {
          name_prefix: 'ci', service_account_id: e.pay.ci.resource.getString('id'), seconds_to_live: 86400, early_rotation_window_seconds: 600,
        })
      : e.token('ci', e.pay.ci),
  "a Cloud access policy's token is renewed": (e, after) =>
    e.block('cloud_access_policy_token.t', {
      region: 'eu', access_policy_id: 'p1', name: after ? 'b' : 'a', expires_at: after ? '2028-01-01T00:00:00Z' : '2027-01-01T00:00:00Z',
    }),
  "a webhook's password is rotated": (e, after) =>
    e.hook('pager', 'https://pager.example.com/a', { basic_auth_user: 'g', basic_auth_password: e.variable(after ? 'v2' : 'v1') }),
  "a data source's bearer token is rotated": (e, after) =>
    e.source({ http_headers: { Authorization: `Bearer ${e.variable(after ? 'v2' : 'v1')}`, 'X-Scope-OrgID': 'pay' } }),
  "a data source's timeout is raised": (e, after) =>
    e.source({ json_data_encoded: Fn.jsonencode({ timeout: after ? 120 : 60, maxLines: 1000, oauthPassThru: true }) }),
  'a data source stops skipping the TLS check': (e, after) => e.source({ json_data_encoded: JSON.stringify({ tlsSkipVerify: !after }) }),
  "a Slack message is reworded": (e, after) =>
    e.block('contact_point.chat', { name: 'chat', slack: [{ url: e.variable('url'), recipient: '#pay', title: after ? 'Firing' : 'Alert' }] }),
  'a contact point gets another address in Terraform': (e, after) =>
    e.block(`contact_point.${after ? 'b' : 'a'}`, { name: 'pager', webhook: [{ url: 'https://pager.example.com/a' }] }),
  'a contact point is renamed, with its route': (e, after) => {
    const name = after ? 'pay-pager' : 'pager';
    e.block('contact_point.p', { name, webhook: [{ url: 'https://pager.example.com/a' }] });
    e.policy([route('pay', name)]);
  },
  'a mail recipient is taken out, and the others are sorted': (e, after) =>
    e.block('contact_point.mail', {
      name: 'mail', email: [{ addresses: after ? ['a@example.com', 'b@example.com'] : ['b@example.com', 'c@example.com', 'a@example.com'] }],
    }),
  'routes of different teams are sorted': (e, after) => {
    const routes = [route('web', 'web-pager'), route('pay', 'pay-pager')];
    e.policy(after ? routes.reverse() : routes);
  },
  'two routes to one contact point become one with a pattern': (e, after) =>
    e.policy(
      after
        ? [{ contact_point: 'pager', matcher: [{ label: 'team', match: '=~', value: 'pay|web' }] }]
        : [route('pay', 'pager'), route('web', 'pager')],
    ),
  'a route gets a child that only repeats sooner': (e, after) =>
    e.policy([route('pay', 'pager', after ? { policy: [{ matcher: [{ label: 'severity', match: '=', value: 'critical' }], repeat_interval: '5m' }] } : {})]),
  "a rule's threshold and a label that no route reads change": (e, after) => {
    e.policy([route('pay', 'pager')]);
    e.group('slo', e.pay.folder, rule('errors', { labels: { team: 'pay', tier: after ? '1' : '2' } }, after ? 'x > 2' : 'x > 1'));
  },
  'a rule goes to another group of its folder': (e, after) => {
    e.group('a', e.pay.folder, rule('one'), ...(after ? [] : [rule('two')]));
    e.group('b', e.pay.folder, rule('three'), ...(after ? [rule('two')] : []));
  },
  'a second team gets a dashboard of the same title': (e, after) => {
    e.board('pay_overview', e.pay.folder, { title: 'Overview' });
    if (after) e.board('web_overview', e.web.folder, { title: 'Overview' }, { overwrite: true });
  },
  'dashboards come from one more directory': (e, after) =>
    e.block('dashboard.all', {
      for_each: after ? '${fileset("boards", "**/*.json")}' : '${fileset("boards", "*.json")}',
      folder: e.pay.folder.securedUid, config_json: '${file("boards/${each.value}")}', overwrite: true,
    }),
  'a subfolder is made, and a dashboard goes into it': (e, after) =>
    e.board('old', after ? new Folder(e.g, 'Old', { uid: 'old', title: 'Old', parent: e.pay.folder }) : e.pay.folder),
  "a public dashboard's panel is retitled": (e, after) => {
    e.board('status', e.web.folder, { panels: [panel('mimir', 'up', after ? 'Uptime' : 'Up')] });
    e.block('dashboard_public.status', { dashboard_uid: 'status', is_enabled: true });
  },
  'a report goes out daily, to one person less': (e, after) =>
    e.report(after ? ['a@example.com'] : ['a@example.com', 'b@example.com'], 'revenue', { schedule: [{ frequency: after ? 'daily' : 'weekly' }] }),
  "a team's alerting goes to a stack of its own": (e, after) => {
    const g = after ? e.otherStack() : e.g;
    const { folder, ci } = tenant(g, 'risk');
    raw(g, 'grafana_contact_point.risk', { name: 'risk', webhook: [{ url: 'https://pager.example.com/risk' }] });
    raw(g, 'grafana_dashboard.risk', { folder: folder.securedUid, config_json: '${file("risk.json")}' });
    raw(g, 'grafana_service_account_token.risk', { name: 'ci', service_account_id: ci.resource.getString('id') });
  },
  "the sign-in button's label and secret change": (e, after) =>
    e.block('sso_settings.okta', {
      provider_name: 'okta',
      oauth2_settings: [{ name: after ? 'Company' : 'Okta', client_id: 'c', client_secret: e.variable(after ? 'v2' : 'v1') }],
    }),
};

// prettier-ignore
const SMALL_GAIN: Record<string, PullRequest> = {
  'a team is onboarded with its pager, route, rules and token': (e, after) => {
    e.hook('pay-pager', 'https://pager.example.com/pay');
    e.policy([route('pay', 'pay-pager'), ...(after ? [route('risk', 'risk-pager')] : [])]);
    if (!after) return;
    const { folder, ci } = tenant(e.g, 'risk');
    e.hook('risk-pager', 'https://api.incident.io/v2/risk');
    e.group('risk', folder, rule('fraud', { labels: { team: 'risk' } }));
    e.token('risk', ci);
  },
  'a colleague joins a report': (e, after) => e.report(['a@example.com', ...(after ? ['b@example.com'] : [])], 'revenue'),
  'critical alerts also go to PagerDuty': (e, after) => {
    const critical = { contact_point: 'duty', continue: true, matcher: [{ label: 'severity', match: '=', value: 'critical' }] };
    e.policy([...(after ? [critical] : []), route('pay', 'chat')]);
    if (after) e.block('contact_point.duty', { name: 'duty', pagerduty: [{ integration_key: e.variable('key') }] });
  },
  "a data source moves to the company's new gateway": (e, after) =>
    e.source({ url: after ? 'https://gateway.eu.example.com/loki' : 'https://logs.example.com' }),
  'a Slack webhook is renewed': (e, after) =>
    e.block('contact_point.chat', { name: 'chat', slack: [{ url: `https://hooks.slack.com/services/${after ? 'B' : 'A'}` }] }),
  'a Viewer account for a wall screen gets its token': (e, after) =>
    after && e.token('tv', new ServiceAccount(e.g, 'Tv', { name: 'tv', role: 'Viewer' })),
};

test.each(Object.entries(NO_GAIN))('no gate stops it: %s', async (_, change) => {
  const review = await reviewed(change);
  expect(review, wordsOf(review)).toMatchObject({ widening: false, severity: null, unclear: [], refused: [] });
});

test.each(Object.entries(SMALL_GAIN))('it is a gain, and no high risk: %s', async (_, change) => {
  const review = await reviewed(change);
  expect(review, wordsOf(review)).toMatchObject({ widening: true, severity: 'medium', unclear: [], refused: [] });
});
