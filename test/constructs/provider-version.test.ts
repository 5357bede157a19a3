import { TerraformProvider } from 'cdktf';
import { CustomRole, GrafanaInstance, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, synth, synthesized, type Declare } from '../helpers';

// The releases are those of the provider's own history: 4.33.0 kept unstated members (its pull request 2724), 4.34.0
// dropped role versions (2684), 4.36.0 added grafana_teams (2764), and 4.42.0 added admins (2886).

const estate: Declare = (grafana) =>
  new CustomRole(grafana, 'Role', { name: 'r', permissions: [{ action: 'orgs:read' }] }).assignTo(
    Team.fromName(grafana, 'sre'),
    new Team(grafana, 'Unlisted', { name: 'unlisted' }),
    new Team(grafana, 'Listed', { name: 'listed', members: [] }),
  );

test.each([
  ['4.29.0', true, true, 'grafana_team', false],
  ['4.32.0', true, true, 'grafana_team', false],
  ['4.33.0', false, true, 'grafana_team', false],
  ['4.34.0', false, false, 'grafana_team', false],
  ['4.35.2', false, false, 'grafana_team', false],
  ['4.36.0', false, false, 'grafana_teams', false],
  ['4.41.0', false, false, 'grafana_teams', false],
  ['4.42.0', false, false, 'grafana_teams', true],
  ['4.100.0', false, false, 'grafana_teams', true],
])(
  '%s is pinned, and gets only what it has',
  (providerVersion, ignoresMembers, countsVersions, lookup, readsAdmins) => {
    const { json, text } = synth(estate, { providerVersion });
    const ignored = (team: string) => json.resource.grafana_team[`grafana_${team}`].lifecycle.ignore_changes;
    expect(json.terraform.required_providers.grafana.version).toBe(providerVersion);
    expect([ignored('unlisted').includes('members'), ignored('listed').includes('members')]).toEqual([
      ignoresMembers,
      false,
    ]);
    expect(text.includes('auto_increment_version')).toBe(countsVersions);
    expect(Object.keys(json.data)).toEqual([lookup]);
    expect(text.includes('.admins')).toBe(readsAdmins);
  },
);

test('legacyProvider is 4.33.0', () => {
  expect(synth(estate, { legacyProvider: true }).text).toBe(synth(estate, { providerVersion: '4.33.0' }).text);
});

test('the commands read the same access on any release', async () => {
  const [oldest, unpinned] = [synthesized(estate, { providerVersion: '4.29.0' }), synthesized(estate)];
  expect((await cli('show', oldest, '--verbose')).stdout).toBe((await cli('show', unpinned, '--verbose')).stdout);
  expect((await cli('review', oldest, unpinned)).stdout).toBe('No change in access.\n');
});

test('admins are refused before 4.42.0, with the release that has them', () => {
  const withAdmins: Declare = (grafana) => new Team(grafana, 'Team', { name: 'a', admins: [] });
  expect(() => synth(withAdmins, { providerVersion: '4.41.0' })).toThrow(
    /4\.41\.0 has no team admins.*4\.42\.0 or later/,
  );
  expect(synth(withAdmins, { providerVersion: '4.42.0' }).warnings).toEqual([]);
});

test.each([
  [{ providerVersion: '4.45' }, 'one exact release'],
  [{ providerVersion: '~> 4.45.1' }, 'one exact release'],
  [{ providerVersion: 'v4.45.1' }, 'one exact release'],
  [{ providerVersion: 4.45 }, 'one exact release'],
  [{ providerVersion: '' }, 'one exact release'],
  [{ providerVersion: '4.28.3' }, 'from 4.29.0'],
  [{ providerVersion: '5.0.0' }, 'a 4.x release'],
  [{ providerVersion: '4.45.1', legacyProvider: true }, '"legacyProvider" stands for'],
])('%j is refused', (props, message) => {
  expect(() => synth(estate, props as object)).toThrow(message);
});

test.each([undefined, '4.44.0'])('a second instance of the stack on %s is refused', (providerVersion) => {
  const second: Declare = (_, stack) =>
    new GrafanaInstance(stack, 'second', { url: 'https://b.example.com', version: '13.0', providerVersion });
  expect(() => synth(second, { providerVersion: '4.45.1' })).toThrow('A stack has one provider version');
});

describe('with your own provider', () => {
  class Generated extends TerraformProvider {}
  const withBindingsOf = (release: string, providerVersion?: string) =>
    synth(
      (_, stack) => {
        const provider = new Generated(stack, 'own', {
          terraformResourceType: 'grafana',
          terraformGeneratorMetadata: { providerName: 'grafana', providerVersion: release },
        });
        estate(new GrafanaInstance(stack, 'second', { version: '13.0', provider, providerVersion }), stack);
      },
      { providerVersion },
    );

  test('its bindings say which release it is', () => {
    expect(withBindingsOf('4.29.0').json.resource.grafana_team.second_unlisted.lifecycle.ignore_changes).toContain(
      'members',
    );
  });

  test('another providerVersion is refused', () => {
    expect(() => withBindingsOf('4.29.0', '4.45.1')).toThrow('Your own "provider" decides the release');
  });
});
