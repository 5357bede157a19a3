import { App } from 'cdktf';
import { GrafanaInstance, Organization, TeamAlerting, type AskedPrincipal } from 'cdktf-grafana-rbac';
import { accessMatchers, accessSnapshot } from 'cdktf-grafana-rbac/testing';
import { expect, test, vi } from 'vitest';

expect.extend(accessMatchers);

/** Runs main.ts without writing its output, and gives the app's one GrafanaInstance. */
async function loadInstance(): Promise<GrafanaInstance> {
  const synth = vi.spyOn(App.prototype, 'synth').mockImplementation(() => {});
  await import('./main.js');
  const constructs = synth.mock.contexts.flatMap((app) => (app as App).node.findAll());
  synth.mockRestore();
  const [instance, ...others] = constructs.filter((each) => each instanceof GrafanaInstance);
  if (!instance || others.length > 0) throw new Error('These tests expect main.ts to synthesize one GrafanaInstance.');
  return instance;
}

const grafana = await loadInstance();

// After a change that you mean, run "npx vitest run --update", and commit the snapshot with the change.
test('who holds what', async () => {
  const organizations = [grafana, ...grafana.node.children.filter((each) => each instanceof Organization)];
  await expect(organizations.map((each) => accessSnapshot(each)).join('\n')).toMatchFileSnapshot('access.snapshot.txt');
});

test('Viewers and Editors cannot hand out roles', () => {
  for (const principal of ['basic:Viewer', 'basic:Editor']) {
    expect({ in: grafana, principal }).toBeDenied('users.roles:add');
    expect({ in: grafana, principal }).toBeDenied('teams.roles:add');
  }
});

// Who may reach the alerting of each TeamAlerting's folder, beside the Admins.
const insiders: Record<string, AskedPrincipal[]> = {
  cards: ['team:payments'],
};

for (const { folder } of grafana.node.findAll().filter((each) => each instanceof TeamAlerting)) {
  test(`nobody else reaches the alerting of ${folder.uid}`, () => {
    expect(folder).toBeIsolatedTo(insiders[folder.uid] ?? [], { areas: 'all' });
  });
}
