import { DataSource, Folder, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { emptyModel, emptyOrganization, type Resource } from '../../src/model/model';
import { ProviderRelease } from '../../src/model/provider-release';
import { Configuration } from '../../src/terraform/configuration';
import { emitInstance } from '../../src/terraform/emit';
import { synth } from '../helpers';

const only = (json: any, type: string): any => {
  expect(Object.keys(json.resource[type])).toHaveLength(1);
  return Object.values(json.resource[type])[0];
};

test('a whole list names a basic role in "role" on a folder, and in "built_in_role" on a data source', () => {
  const { json } = synth((grafana) => {
    Folder.fromUid(grafana, 'f', { private: true }).grant('View', 'Editor');
    DataSource.fromUid(grafana, 'd', { private: true }).grant('Query', 'Editor');
  });
  expect(only(json, 'grafana_folder_permission').permissions).toEqual([{ role: 'Editor', permission: 'View' }]);
  expect(only(json, 'grafana_data_source_permission').permissions).toEqual([
    { built_in_role: 'Editor', permission: 'Query' },
  ]);
});

// Terraform does not order the destroy of a whole list against the creation of its items, so grants would be lost.
describe.each([
  ['folder', 'grafana_folder_permission'],
  ['data source', 'grafana_data_source_permission'],
])('a %s that stops being private', (kind, type) => {
  const declared = (options: { private?: boolean }, holders = ['a']) =>
    synth((grafana) => {
      const resource = (kind === 'folder' ? Folder : DataSource).fromUid(grafana, 'x', options);
      resource.grant('Edit', ...holders.map((name) => Team.fromName(grafana, name)));
    }).json;
  const [before, after] = [{ private: true }, {}];

  test('has its whole list forgotten, not destroyed', () => {
    const [name] = Object.keys(declared(before).resource[type]);
    const json = declared(after);
    expect(json.resource[type]).toBeUndefined();
    expect(json.removed).toContainEqual({ from: `${type}.${name}`, lifecycle: { destroy: false } });
  });

  test('fails the plan if a holder is dropped in the same deploy', () => {
    const [[name, marker]] = Object.entries<any>(declared(before, ['a', 'b']).resource.terraform_data) as [
      [string, any],
    ];
    const address = `terraform_data.${name}["${Object.keys(marker.for_each)[0]}"]`;
    const movedAway = (json: any) => json.moved.some(({ from }: any) => from === address);

    // With the same holders the marker is moved out of the way. Otherwise it must be destroyed, which is forbidden.
    expect(movedAway(declared(after, ['a', 'b']))).toBe(true);
    const json = declared(after, ['a']);
    expect(movedAway(json)).toBe(false);
    expect(json.resource.terraform_data[name]).toEqual({ for_each: {}, lifecycle: { prevent_destroy: true } });
  });
});

describe('a dashboard in the model', () => {
  function emitted(exclusive: boolean): any {
    const grants: Resource['grants'] = [
      { holder: 'team:a', level: 'Edit' },
      { holder: 'basic:Viewer', level: 'View' },
    ];
    const organization = {
      ...emptyOrganization(1),
      principals: [{ key: 'team:a' as const, id: '7', byId: true }],
      resources: [{ kind: 'dashboard' as const, uid: 'slo', grants, exclusive }],
    };
    const target = { version: '13.0', edition: 'enterprise' } as const;
    const configuration = new Configuration();
    emitInstance(configuration, {
      model: emptyModel({ name: 'grafana', source: 'code', target, organizations: [organization] }),
      settings: {
        name: 'grafana',
        provider: 'grafana.main',
        defaultOrgId: 1,
        providerRelease: ProviderRelease.of(undefined),
      },
    });
    return JSON.parse(JSON.stringify(configuration.toJson()));
  }
  const grafanaTypes = ({ resource, data }: any) =>
    Object.keys({ ...resource, ...data }).filter((type) => type.startsWith('grafana_'));
  const target = { provider: 'grafana.main', dashboard_uid: 'slo' };

  test('gets a whole list where it is private', () => {
    const json = emitted(true);
    expect(grafanaTypes(json)).toEqual(['grafana_dashboard_permission', 'grafana_dashboard']);
    expect(only(json, 'grafana_dashboard_permission')).toEqual({
      ...target,
      permissions: [
        { team_id: '7', permission: 'Edit' },
        { role: 'Viewer', permission: 'View' },
      ],
    });
  });

  test('gets an item for each grant otherwise', () => {
    const json = emitted(false);
    expect(grafanaTypes(json)).toEqual(['grafana_dashboard_permission_item', 'grafana_dashboard']);
    expect(Object.values(json.resource.grafana_dashboard_permission_item)).toEqual([
      { ...target, role: 'Viewer', permission: 'View' },
      { ...target, team: '7', permission: 'Edit' },
    ]);
  });
});
