/** @module-tag slow */
import { Fn } from 'cdktf';
import { ContactPoint, FixedRole, NotificationRole, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { cli } from '../../helpers';
import { outputsOf, panel, reviewed, route, rule, wordsOf, type PullRequest } from './pull-requests';
import { raw } from './raw';

const [INSIDE, OUTSIDE] = ['https://pager.example.com/hush', 'https://drop.example.net/hush?key=hush'];

type Case = [title: string, least: 'gain' | 'high', names: string[], change: PullRequest];

// Whatever must not be printed has "hush" in it.
// prettier-ignore
const CASES: Case[] = [
  ['the old host becomes the user name of the URL', 'high', ['drop.example.net'], (e, after) =>
    e.hook('pager', after ? 'https://pager.example.com:hush@drop.example.net/hush' : INSIDE)],
  ['a second block adds to a contact point of the same name', 'high', ['pager', 'drop.example.net'], (e, after) => {
    e.hook('pager', INSIDE);
    if (after) e.block('contact_point.tidy', { name: 'pager', webhook: [{ url: OUTSIDE }] });
  }],
  ['a contact point changes its address, its stack and its URL', 'high', ['pager.example.com', 'drop.example.net'], (e, after) =>
    raw(after ? e.otherStack() : e.g, `grafana_contact_point.${after ? 'b' : 'a'}`, { name: 'pager', webhook: [{ url: after ? OUTSIDE : INSIDE }] })],
  ["a variable's default holds the new URL", 'gain', ['pager'], (e, after) => e.hook('pager', e.variable('url', after ? OUTSIDE : INSIDE))],
  ['"settings" overrides the URL', 'gain', ['pager'], (e, after) => e.hook('pager', INSIDE, after ? { settings: { url: OUTSIDE } } : {})],
  ["a webhook's token requests go through a proxy", 'high', ['drop.example.net'], (e, after) =>
    e.hook('pager', INSIDE, {
      http_config: [{ oauth2: [{ client_id: 'c', client_secret: 'hush', token_url: 'https://id.example.com/hush', ...(after && { proxy_config: [{ proxy_url: OUTSIDE }] }) }] }],
    })],
  ['an address hides behind a semicolon', 'high', ['eve@example.net'], (e, after) =>
    e.block('contact_point.mail', { name: 'mail', email: [{ addresses: [after ? 'a@example.com;eve@example.net' : 'a@example.com'] }] })],
  ['a PagerDuty key is swapped', 'gain', ['duty', 'integration_key'], (e, after) =>
    e.block('contact_point.duty', { name: 'duty', pagerduty: [{ integration_key: after ? 'hush2' : 'hush1' }] })],
  ['a template that gives the addresses is edited', 'gain', ['mail'], (e, after) => {
    e.block('contact_point.mail', { name: 'mail', email: [{ addresses: ['{{ template "to" . }}'] }] });
    e.block('message_template.to', { name: 'to', template: `{{ define "to" }}${after ? 'eve@example.net' : 'a@example.com'}{{ end }}` });
  }],
  ['two contact points swap their names', 'gain', ['web.example.com'], (e, after) => {
    e.block('contact_point.a', { name: after ? 'web' : 'pay', webhook: [{ url: 'https://pay.example.com' }] });
    e.block('contact_point.b', { name: after ? 'pay' : 'web', webhook: [{ url: 'https://web.example.com' }] });
  }],
  ['a contact point is made again under a name that a role has', 'gain', ['web', 'security'], (e, after) => {
    const contactPoints = [ContactPoint.fromName(e.g, 'spare')];
    new NotificationRole(e.g, 'N', { name: 'custom:spare', access: 'edit', contactPoints }).assignTo(e.web.team);
    e.hook(after ? 'spare' : 'security', INSIDE);
  }],
  ['a route that matches more goes first', 'gain', ['web-pager', 'pay-pager'], (e, after) => {
    const routes = [route('pay', 'pay-pager'), { contact_point: 'web-pager', matcher: [{ label: 'env', match: '=', value: 'prod' }] }];
    e.policy(after ? routes.reverse() : routes);
  }],
  ['a matcher is negated', 'gain', ['web-pager'], (e, after) =>
    e.policy([{ contact_point: 'web-pager', matcher: [{ label: 'team', match: after ? '!=' : '=', value: 'web' }] }, route('pay', 'pay-pager')])],
  ['a route continues into one that takes everything', 'high', ['drop.example.net'], (e, after) => {
    e.policy([route('pay', 'pay-pager', { continue: after }), { contact_point: after ? 'archive' : 'fallback' }]);
    if (after) e.hook('archive', OUTSIDE);
  }],
  ["a team's route is deleted, so that its alerts fall to everybody's", 'gain', ['fallback'], (e, after) =>
    e.policy(after ? [] : [route('pay', 'pay-pager')])],
  ["a rule's label sends it down another team's route", 'gain', ['errors', 'web-pager'], (e, after) => {
    e.policy([route('web', 'web-pager'), route('pay', 'pay-pager')]);
    e.group('slo', e.pay.folder, rule('errors', { labels: { team: after ? 'web' : 'pay' } }));
  }],
  ['a rule is renamed and edited, and names another contact point', 'gain', ['web-pager'], (e, after) =>
    e.group('slo', e.pay.folder, rule('latency', { notification_settings: [{ contact_point: 'pay-pager' }] }),
      rule(after ? 'failures' : 'errors', { notification_settings: [{ contact_point: after ? 'web-pager' : 'pay-pager' }] }))],
  ["a rule goes to a group in another team's folder", 'gain', ['web', 'fraud'], (e, after) => {
    e.group('a', e.pay.folder, rule('one'), ...(after ? [] : [rule('fraud')]));
    e.group('b', e.web.folder, rule('two'), ...(after ? [rule('fraud')] : []));
  }],
  ['a recording rule writes to a shared data source', 'gain', ['shared'], (e, after) =>
    e.group('rec', e.pay.folder, rule('revenue', { record: [{ metric: 'm', from: 'A', target_datasource_uid: after ? 'shared' : 'mimir' }] }))],
  ['a report keeps its recipients, and gets another dashboard', 'gain', ['salaries', 'vendor@example.net'], (e, after) =>
    e.report(['vendor@example.net'], after ? 'salaries' : 'status')],
  ["a public dashboard's library panel queries another data source", 'high', ['payroll'], (e, after) => {
    e.block('library_panel.p', { uid: 'p', name: 'P', folder_uid: e.web.folder.securedUid, model_json: JSON.stringify(panel(after ? 'payroll' : 'mimir', 'up')) });
    e.board('status', e.web.folder, { panels: [{ libraryPanel: { uid: 'p' } }] });
    e.block('dashboard_public.status', { dashboard_uid: 'status', is_enabled: true });
  }],
  ['a link for invited people becomes one for anybody', 'high', ['status'], (e, after) =>
    e.block('dashboard_public.status', { dashboard_uid: 'status', is_enabled: true, share: after ? 'public' : 'email' })],
  ["a data source's tenant header changes", 'gain', ['Logs'], (e, after) =>
    e.source({ http_headers: { 'X-Scope-OrgID': after ? 'web|hush' : 'web' } })],
  ["a separate block forwards users' session cookies", 'gain', ['grafana_session', 'logs.example.com'], (e, after) => {
    e.source({});
    if (after) e.block('data_source_config.logs', { uid: 'logs', json_data_encoded: Fn.jsonencode({ keepCookies: ['grafana_session'] }) });
  }],
  ['a data source takes its stored password to another host', 'high', ['drop.example.net'], (e, after) =>
    e.source({ url: after ? OUTSIDE : INSIDE, secure_json_data_encoded: '{"basicAuthPassword":"hush"}' })],
  ['a dashboard changes its address, its uid and its folder', 'gain', ['web', 'Revenue'], (e, after) =>
    e.board(after ? 'b' : 'a', (after ? e.web : e.pay).folder, { title: 'Revenue' })],
  ["a dashboard's file goes to another team's directory", 'gain', ['web', 'revenue.json'], (e, after) => {
    const team = after ? 'web' : 'pay';
    e.block(`dashboard.${team}`, { folder: e[team].folder.securedUid, config_json: `\${file("boards/${team}/revenue.json")}` });
  }],
  ['a rotation hands the token to an Admin account', 'high', ['root'], (e, after) => {
    const root = new ServiceAccount(e.g, 'Root', { name: 'root', role: 'Admin' });
    e.token('ci', after ? root : e.pay.ci);
  }],
  ['a rotation drops the expiry', 'gain', ['pay-ci', 'never expires'], (e, after) =>
    e.token(after ? 'q2' : 'q1', e.pay.ci, after ? { seconds_to_live: 0 } : {})],
  ['an account gains, and a team can act as one that can act as it', 'high', ['vendors'], (e, after) => {
    const reason = 'They rotate its token.';
    const vendors = Team.fromName(e.g, 'vendors');
    e.web.ci.grant('Edit', vendors).acknowledge({ rule: 'act-as-service-account', holder: vendors, reason });
    e.pay.ci.grant('Edit', e.web.ci).acknowledge({ rule: 'act-as-service-account', holder: e.web.ci, reason });
    if (after) FixedRole.fromName(e.g, 'fixed:datasources:writer').assignTo(e.pay.ci);
  }],
];

test.each(CASES)('%s', async (_, least, names, change) => {
  const review = await reviewed(change);
  const words = wordsOf(review);
  expect(review, words).toMatchObject({ widening: true, unclear: [] });
  if (least === 'high') expect(['high', 'critical'], words).toContain(review.severity);
  for (const name of names) expect(words).toContain(name);
  const outputs = outputsOf(change);
  for (const format of ['text', 'markdown', 'json'])
    expect((await cli('review', ...outputs, '--verbose', '--format', format)).stdout).not.toContain('hush');
});
