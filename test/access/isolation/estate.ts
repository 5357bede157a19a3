import {
  Access,
  BasicRole,
  ContactPoint,
  CustomRole,
  DataSource,
  Folder,
  PolicyTree,
  ServiceAccount,
  Team,
  TeamAlerting,
} from 'cdktf-grafana-rbac';
import { newInstance } from '../../helpers';

/** The manual's recipe, and a team `other` that holds nothing yet. */
export function recipe({ confine = 'all', ...props }: any = {}) {
  const { grafana, stack } = newInstance({ version: '13.1', ...props });
  const team = new Team(grafana, 'Pay', { name: 'pay' });
  const pipeline = new ServiceAccount(grafana, 'CI', { name: 'ci' });
  const folder = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true });
  const removed = { defaultGrants: 'removed' } as const;
  const hasTrees = !/^1[12]\./.test(props.version ?? '');
  new TeamAlerting(grafana, 'Alerting', {
    team,
    folder,
    pipeline,
    dataSources: [DataSource.fromUid(grafana, 'mimir')],
    contactPoints: [ContactPoint.fromName(grafana, 'pager', removed)],
    policyTree: hasTrees ? PolicyTree.fromName(grafana, 'pay', removed) : undefined,
  });
  for (const role of ['Viewer', 'Editor'] as const)
    new BasicRole(grafana, role, { role, confineAlerting: confine[role] ?? confine });
  const other = new Team(grafana, 'Other', { name: 'other' });
  let roles = 0;
  const give = (...keys: string[]) => {
    const permissions: any = keys.map((key) => ({ action: key.split(' ')[0], scope: key.split(' ')[1] }));
    new CustomRole(grafana, `r${++roles}`, { name: `custom:r${roles}`, permissions }).assignTo(other);
  };
  const check = (options: any = { areas: 'all' }) =>
    Access.of(grafana).checkIsolation(folder, [team, pipeline], options);
  const leaks = (options?: any) => check(options).leaks.map(({ principal, area }) => `${principal} ${area}`);
  return { grafana, stack, team, folder, other, give, check, leaks };
}
