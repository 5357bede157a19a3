import { TerraformVariable } from 'cdktf';
import { AlertingFolderRole, CustomRole, Folder, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { accessMatchers } from 'cdktf-grafana-rbac/testing';
import { expect, test } from 'vitest';
import { newInstance } from '../helpers';

expect.extend(accessMatchers);

function estate() {
  const { grafana } = newInstance();
  const team = new Team(grafana, 'Team', { name: 'a', members: ['m@example.com'] });
  const folder = new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: true });
  new AlertingFolderRole(grafana, 'Role', { folder, access: 'read' }).assignTo(team);
  new ServiceAccount(grafana, 'Admin', { name: 'admin', role: 'Admin' });
  return { grafana, team, folder };
}

test('a failure shows the missing permission, or the path', () => {
  const { team, folder } = estate();
  expect(() => expect(team).toBeAllowed({ alertRule: { operation: 'delete', folder } })).toThrow(
    'missing: alert.rules:delete on folders:uid:f',
  );
  const path = 'team a > role custom:alerting:f:read > folders:read on folders:uid:f';
  expect(() => expect(team).toBeDenied('folders:read', folder.scope)).toThrow(path);
  expect(() => expect(team).not.toBeAllowed('folders:read', folder.scope)).toThrow(path);
  expect(team).toBeAllowed('folders:read', folder.scope);
  expect(team).toBeDenied({ silence: { operation: 'create', folder } });
});

test('"only these" covers members, and names who else can and who cannot', () => {
  const { grafana, team, folder } = estate();
  expect(grafana).toAllowOnly([team, 'basic:Admin'], 'folders:read', folder.scope);
  expect(() => expect(grafana).toAllowOnly(['basic:Admin'], 'folders:read', folder.scope)).toThrow(
    /unexpectedly:\n\s+team a\n\s+role custom:alerting:f:read/,
  );
  expect(() =>
    expect(grafana).toAllowOnly([team, 'basic:Admin', 'basic:Viewer'], 'folders:read', folder.scope),
  ).toThrow('basic role Viewer does not have folders:read');
});

test('"only these" sees a team whose name is a token', () => {
  const { grafana, stack } = newInstance();
  const team = Team.fromName(grafana, new TerraformVariable(stack, 'team', {}).stringValue);
  const folder = new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: true }).grant('View', team);
  expect(() => expect(grafana).toAllowOnly(['basic:Admin'], 'folders:read', folder.scope)).toThrow('unexpectedly');
  expect(grafana).toAllowOnly([team, 'basic:Admin'], 'folders:read', folder.scope);
});

test('what cannot be told passes neither way', () => {
  const { grafana, folder } = estate();
  const other = new Team(grafana, 'Other', { name: 'b' });
  CustomRole.fromName(grafana, 'theirs').assignTo(other);
  expect(() => expect(other).toBeDenied('users:create')).toThrow('that cannot be told');
  expect(() => expect(other).not.toBeAllowed('users:create')).toThrow('The permissions of role theirs');
  expect(() => expect(grafana).toAllowOnly(['basic:Admin'], 'folders:write', folder.scope)).toThrow(
    'The permissions of role theirs',
  );
});

test('something that is no principal is an error, not a pass', () => {
  const { folder } = estate();
  for (const received of [undefined, 'team:a', folder])
    expect(() => expect(received).toBeDenied('users:create')).toThrow('Pass expect() a team');
});

test('a misspelt folder or field is not a pass', () => {
  const { team } = estate();
  expect(() => expect(team).toBeDenied('alert.rules:read', 'folders:uid:F')).toThrow('mentions no folder "F"');
  expect(() => expect(team).toBeDenied({ silence: { operation: 'read', Folder: 'f' } as any })).toThrow(
    'no field "Folder". Did you mean "folder"?',
  );
});
