import { expect, test } from 'vitest';
import { reviewOf, scratchFile } from '../../helpers';
import { plan, resource } from '../../sources/terraform/plans';

// A write-only attribute is in neither side of a plan, so an update can change it and show no difference.
test('an update of sign-in settings with no visible difference is not understood', async () => {
  const values = { id: 'github', provider_name: 'github' };
  const file = scratchFile(JSON.stringify(plan([resource('grafana_sso_settings.github', ['update'], values, values)])));
  expect(await reviewOf(file)).toMatchObject({ changed: true, unclear: [{ address: 'grafana_sso_settings.github' }] });
});
