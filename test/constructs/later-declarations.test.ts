import { Testing } from 'cdktf';
import { Access, FixedRole, Folder, Team, User } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { newInstance } from '../helpers';

test('an Access that has answered sees what is declared afterwards', () => {
  const { grafana } = newInstance();
  const [team, user] = [new Team(grafana, 'Team', { name: 'a' }), User.fromEmail(grafana, 'u@example.com')];
  const folder = new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: true });
  const role = FixedRole.fromName(grafana, 'fixed:teams:creator');
  const access = Access.of(grafana);
  const answers = () => [
    access.check(team, 'folders:read', folder.scope).allowed,
    access.check(team, 'teams:create').allowed,
    access.check(user, 'folders:read', folder.scope).allowed,
  ];

  expect(answers()).toEqual([false, false, false]);
  folder.grant('View', team);
  expect(answers()).toEqual([true, false, false]);
  role.assignTo(team);
  expect(answers()).toEqual([true, true, false]);
  User.fromEmail(grafana, 'u@example.com', { basicRole: 'Admin' });
  expect(answers()).toEqual([true, true, true]);
});

test('a second synthesis sees an override that came after the first', () => {
  const { grafana, stack } = newInstance();
  const team = new Team(grafana, 'Team', { name: 'a' });
  expect(Testing.synth(stack)).not.toContain('late@example.com');
  team.resource.addOverride('email', 'late@example.com');
  expect(Testing.synth(stack)).toContain('late@example.com');
});

test('the model is kept through repeated references, and through declarations in another app', () => {
  const { grafana } = newInstance();
  Team.fromName(grafana, 'a');
  const access = Access.of(grafana);
  const engine = access._engine;
  Team.fromName(grafana, 'a');
  Team.fromName(newInstance().grafana, 'b');
  expect(access._engine).toBe(engine);
});
