import {
  Access,
  ContactPoint,
  CustomRole,
  DataSource,
  Folder,
  NotificationRole,
  Team,
  TeamAlerting,
  type CopyableRoleName,
} from 'cdktf-grafana-rbac';
import { accessMatchers, StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cli, newInstance, synth, synthesized, type Declare } from '../helpers';

expect.extend(accessMatchers);

describe('a basic role by its plain name', () => {
  test.each(['None', 'Viewer', 'Editor', 'Admin', 'Grafana Admin'] as const)('%s is asked about', async (role) => {
    const declare: Declare = (grafana) => new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards' });
    const { grafana, stack } = newInstance();
    declare(grafana, stack);
    const access = Access.of(grafana);
    expect(access.can(role, 'edit-dashboards', 'cards')).toEqual(
      access.can(`basic:${role}`, 'edit-dashboards', 'cards'),
    );
    const ask = (who: string) => cli('can', who, 'edit-dashboards', 'cards', '--dir', synthesized(declare));
    const answer = await ask(role);
    expect(answer).toEqual(await ask(`basic:${role}`));
    expect(answer.stdout).toContain(`basic role ${role}`);
  });

  test('the matchers take it', () => {
    const { grafana } = newInstance();
    const cards = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true }).grant('Edit', 'Editor');
    expect({ in: grafana, principal: 'Viewer' }).toBeDenied('view-dashboards', cards);
    expect(grafana).toAllowOnly(['Editor', 'Admin'], 'edit-dashboards', cards);
    expect(cards).toBeIsolatedTo(['Viewer', 'Editor']);
  });

  test.each<[CopyableRoleName, CopyableRoleName]>([
    ['Viewer', 'basic:viewer'],
    ['Editor', 'basic:editor'],
    ['Admin', 'basic:admin'],
    ['Grafana Admin', 'basic:grafana_admin'],
  ])('%s is copied', (plain, name) => {
    const copy = (role: CopyableRoleName) =>
      synth((grafana) => new CustomRole(grafana, 'Copy', { name: 'custom:copy', from: [role] }));
    expect(copy(plain)).toEqual(copy(name));
  });

  test('a role that was declared under that name is still the one that is copied', () => {
    const { json } = synth((grafana) => {
      const declared = grafana.declareRole('Viewer', { permissions: [{ action: 'reports:create' }] });
      new CustomRole(grafana, 'Copy', { name: 'custom:copy', from: [declared] });
    });
    expect(Object.values(json.resource.grafana_role)).toMatchObject([{ permissions: [{ action: 'reports:create' }] }]);
  });

  test('the stand-in takes it', async () => {
    const server = await StandInGrafana.start();
    onTestFinished(() => server.stop());
    server.addFolder({ uid: 'cards', title: 'Cards' });
    server.setGrants({ folder: 'cards' }, { Viewer: 'Edit' });
    expect(server.grantsOn({ folder: 'cards' })).toEqual({ 'basic:Viewer': 'Edit' });
  });
});

describe('a contact point by its name', () => {
  const role = (contactPoints: (ContactPoint | string)[]) =>
    ({ name: 'custom:paging', access: 'edit', contactPoints }) as const;

  test('gives a NotificationRole and a TeamAlerting what the object gives', () => {
    const estate = (byName: boolean) =>
      synth((grafana) => {
        const contactPoints = [byName ? 'pager' : ContactPoint.fromName(grafana, 'pager')];
        new NotificationRole(grafana, 'Paging', role(contactPoints));
        new TeamAlerting(grafana, 'Alerting', {
          team: Team.fromName(grafana, 'sre'),
          folder: new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true }),
          dataSources: [DataSource.fromUid(grafana, 'mimir')],
          contactPoints,
        });
      }).json;
    expect(estate(true)).toEqual(estate(false));
  });

  test('claims nothing about default grants, and leaves a claim elsewhere standing', () => {
    const { text, warnings } = synth((grafana) => new NotificationRole(grafana, 'Paging', role(['pager'])));
    expect(text).not.toContain('defaultGrants');
    expect(warnings).toEqual([
      expect.stringContaining(`Write ContactPoint.fromName(grafana, "pager", { defaultGrants: 'removed' })`),
    ]);
    const stated = synth((grafana) => {
      new NotificationRole(grafana, 'Paging', role(['pager']));
      ContactPoint.fromName(grafana, 'pager', { defaultGrants: 'kept' });
    });
    expect(stated.warnings).toEqual([]);
  });

  test('must be text that is known', () => {
    expect(() => synth((grafana) => new NotificationRole(grafana, 'Paging', role([''])))).toThrow(
      /must be text, and not empty/,
    );
    expect(() =>
      synth((grafana) => new NotificationRole(grafana, 'Paging', role([Team.fromName(grafana, 'sre').id]))),
    ).toThrow(/not as a token/);
  });
});
