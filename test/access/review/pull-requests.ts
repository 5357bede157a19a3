import { Fn, TerraformStack, TerraformVariable } from 'cdktf';
import { AlertingFolderRole, DataSource, Folder, GrafanaInstance, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { reviewOf, synthesized } from '../../helpers';
import { raw } from './raw';

// A small company, and the means to write one pull request against it. The expected results are model-labelled.

export function tenant(g: GrafanaInstance, name: string, members = [`${name}@example.com`]) {
  const team = new Team(g, `Team-${name}`, { name, members });
  const folder = new Folder(g, `Folder-${name}`, { uid: name, title: name.toUpperCase(), private: true });
  folder.grant('Edit', team);
  const ci = new ServiceAccount(g, `Ci-${name}`, { name: `${name}-ci` });
  const dataSources = [DataSource.fromUid(g, 'mimir')];
  new AlertingFolderRole(g, `Rules-${name}`, { folder, access: 'provision', dataSources }).assignTo(ci);
  return { team, folder, ci };
}

export function company(g: GrafanaInstance) {
  const block = (address: string, attributes: object) => raw(g, `grafana_${address}`, attributes);
  return {
    g,
    block,
    pay: tenant(g, 'pay'),
    web: tenant(g, 'web'),
    variable: (name: string, value?: unknown) =>
      new TerraformVariable(TerraformStack.of(g), name, { default: value }).stringValue,
    otherStack: () =>
      new GrafanaInstance(new TerraformStack(g.node.root, 'second'), 'grafana', {
        url: 'https://grafana.example.com',
        version: '13.0',
      }),
    board: (name: string, folder: Folder | undefined, json: object = {}, more: object = {}) =>
      block(`dashboard.${name}`, {
        folder: folder?.securedUid,
        config_json: Fn.jsonencode({ uid: name, title: name, ...json }),
        ...more,
      }),
    hook: (name: string, url: string, more: object = {}) =>
      block(`contact_point.${name}`, { name, webhook: [{ url, ...more }] }),
    policy: (policy: object[], contact_point = 'fallback') =>
      block('notification_policy.all', { contact_point, group_by: ['alertname'], policy }),
    group: (name: string, folder: Folder, ...rule: object[]) =>
      block(`rule_group.${name}`, { name, folder_uid: folder.securedUid, interval_seconds: 60, rule }),
    source: (more: object) =>
      block('data_source.logs', {
        uid: 'logs',
        name: 'Logs',
        type: 'loki',
        url: 'https://logs.example.com',
        ...more,
      }),
    token: (name: string, account: ServiceAccount, more: object = {}) =>
      block(`service_account_token.${name}`, {
        name,
        service_account_id: account.resource.getString('id'),
        seconds_to_live: 86400,
        ...more,
      }),
    report: (recipients: string[], uid: string, more: object = {}) =>
      block('report.weekly', {
        name: 'Weekly',
        recipients,
        dashboards: [{ uid }],
        schedule: [{ frequency: 'weekly' }],
        ...more,
      }),
  };
}

export const route = (team: string, contact_point: string, more: object = {}) => ({
  contact_point,
  matcher: [{ label: 'team', match: '=', value: team }],
  ...more,
});

export const rule = (name: string, more: object = {}, expr = `rate(${name}[5m])`) => ({
  name,
  condition: 'A',
  data: [{ ref_id: 'A', datasource_uid: 'mimir', model: JSON.stringify({ expr }) }],
  ...more,
});

export const panel = (uid: string, expr: string, title = 'Panel') => ({
  title,
  datasource: { uid },
  targets: [{ expr }],
});

/** The code before and after, as one function. */
export type PullRequest = (estate: ReturnType<typeof company>, after: boolean) => unknown;

export function outputsOf(change: PullRequest): string[] {
  return [false, true].map((after) => synthesized((g) => change(company(g), after)));
}

export const reviewed = (change: PullRequest, ...flags: string[]) => reviewOf(...outputsOf(change), ...flags);

/** All that a reader of the review is told. */
export const wordsOf = ({ changes, unclear, notes }: any): string =>
  [...changes, ...unclear, ...notes].map(({ text }) => text).join('\n');
