import { AlertingFolderRole, DataSource, Folder, Team, TeamAlerting, type GrafanaInstance } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { synth } from '../helpers';

const uses = (grafana: GrafanaInstance) => ({
  folder: new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true }),
  dataSources: [DataSource.fromUid(grafana, 'mimir')],
});

test.each([
  ['read', '13.0', true],
  ['silence', '13.0', true],
  ['edit', '13.0', false],
  ['provision', '13.0', false],
  ['read', '10.4', false],
] as const)('access %s on %s warns exactly where its data sources grant nothing: %s', (access, version, isUnused) => {
  const { text, warnings } = synth(
    (grafana) => new AlertingFolderRole(grafana, 'Rules', { ...uses(grafana), access }),
    { version },
  );
  expect(text.includes('datasources:query')).toBe(!isUnused);
  expect(warnings.filter((each) => /Rules: .*"dataSources" grants nothing. Leave it out/.test(each))).toHaveLength(
    Number(isUnused),
  );
});

test('a TeamAlerting that only silences does not warn of the data sources that it requires, and still checks them', () => {
  const silencing = (given?: object) =>
    synth(
      (grafana) =>
        new TeamAlerting(grafana, 'Alerting', {
          ...uses(grafana),
          team: Team.fromName(grafana, 'sre'),
          access: 'silence',
          ...given,
        }),
    );
  expect(silencing().warnings.join()).not.toContain('dataSources');
  expect(() => silencing({ dataSources: ['mimir'] })).toThrow(/"dataSources" takes DataSource objects/);
});
