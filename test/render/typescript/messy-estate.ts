import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { alertingPermissions } from '../../../src/catalog/alerting';
import { Catalog } from '../../../src/catalog/catalog';
import { permissionKey } from '../../../src/catalog/permission';

export const ODD_NAME = 'it\'s "odd" `${x}` */ %{y}';
export const CATALOG = Catalog.of({ version: '13.0', edition: 'enterprise' });

export function keysOf(role: string): string[] {
  return CATALOG.role(role)!.permissions!.map(permissionKey);
}

/** What years of clicking leave behind, with `squads` more teams. */
export function seedMessyEstate(server: StandInGrafana, squads: number): void {
  for (const name of ['oncall', 'lead', 'auditor']) server.addUser({ email: `${name}@example.com` });
  server.addUser({ email: 'admin@localhost', role: 'Admin' });
  const sre = server.addTeam({
    name: 'sre',
    email: 'sre@example.com',
    members: ['oncall@example.com', 'admin@localhost'],
    admins: ['lead@example.com'],
  });
  server.addTeam({ name: 'payments', externalGroups: ['idp-payments'] });
  server.addTeam({ name: ODD_NAME, members: ['auditor@example.com'] });
  const names = Array.from({ length: squads }, (_, index) => `squad-${index}`);
  for (const name of names) server.addTeam({ name });
  server.addServiceAccount({ name: 'payments-ci', role: 'None' });

  server.addFolder({ uid: 'open', title: 'Open to all' });
  server.addFolder({ uid: 'payments', title: 'Payments' });
  server.addFolder({ uid: 'cards', title: 'Cards', parent: 'payments' });
  server.addFolder({ uid: 'odd', title: ODD_NAME, parent: 'payments' });
  server.addFolder({ uid: 'sealed', title: 'Sealed' });
  server.addFolder({ uid: '2024', title: 'Archive' });
  server.addFolder({ uid: 'q1', title: 'First quarter', parent: '2024' });
  server.setGrants({ folder: 'sealed' }, {});
  server.setGrants({ folder: 'odd' }, { [`team:${ODD_NAME}`]: 'View' });
  server.setGrants(
    { folder: 'payments' },
    {
      'team:payments': 'Edit',
      'team:sre': 'View',
      'user:admin@localhost': 'Admin',
      'service-account:payments-ci': 'Edit',
      'basic:Admin': 'Admin',
    },
  );
  server.addDataSource({ uid: 'P1809F7C', name: 'Mimir' });
  server.addDataSource({ uid: 'ledger', name: 'Ledger' });
  server.setGrants({ dataSource: 'ledger' }, { 'team:payments': 'Query', 'basic:Editor': 'Query' });

  const put = (name: string, permissions: string[], holders: string[], more = {}): void => {
    server.putRole({ name, permissions, ...more });
    server.setHolders({ role: name, holders });
  };
  const intent = {
    access: 'edit',
    folders: ['payments'],
    dataSources: ['P1809F7C'],
    contactPoints: ['pager'],
  } as const;
  put('custom:payments-alerts', alertingPermissions(intent, CATALOG).map(permissionKey), [
    'team:payments',
    'service-account:payments-ci',
  ]);
  put(
    'custom:reporter',
    [...keysOf('fixed:reports:reader'), `teams:read teams:id:${sre}`],
    ['team:sre', 'user:lead@example.com'],
    { description: ODD_NAME, group: 'Reports' },
  );
  put(
    'custom:squads',
    ['folders:read folders:uid:cards'],
    names.map((name) => `team:${name}`),
  );
  put(
    'custom:stale',
    ['dashboards:read folder:*', 'widgets:polish widgets:id:1', 'folders:read folders:uid:gone'],
    [`team:${ODD_NAME}`],
    { hidden: true },
  );
  put('custom:everywhere', ['users:read global.users:*'], ['user:auditor@example.com'], { global: true });
  put('custom:unheld', ['dashboards:read folders:uid:open'], []);
  put('plugins:acme-pager-app:reader', ['acme-pager-app.pages:read'], ['team:sre']);
  server.setHolders({
    role: 'fixed:datasources:explorer',
    holders: ['team:sre', 'user:oncall@example.com', 'service-account:payments-ci'],
  });

  const viewer = keysOf('basic:viewer').filter((key) => key !== 'orgs.quotas:read');
  server.putRole({
    name: 'basic:viewer',
    permissions: [...viewer, 'datasources:explore', 'acme-pager-app.pages:read'],
  });
}
