import { TerraformStack, Testing } from 'cdktf';
import { CustomRole, FixedRole, GrafanaInstance, Team, User } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { newInstance, synth, type Declare } from '../helpers';

const risky = (grafana: GrafanaInstance, team = 'sre') =>
  FixedRole.fromName(grafana, 'fixed:alerting.instances:reader').assignTo(Team.fromName(grafana, team));

test.each<[string, Declare, object?]>([
  ['a construct', (grafana) => User.fromEmail(grafana, 'ana')],
  ['the model', (grafana) => new CustomRole(grafana, 'Empty', { name: 'custom:empty' })],
  ['a risk rule', (grafana) => risky(grafana)],
  ['the instance', () => undefined, { version: '15.0' }],
])('a warning of %s fails a strict instance, with its place and words', (_, declare, props) => {
  const { warnings } = synth(declare, props);
  expect(warnings).not.toEqual([]);
  for (const warning of warnings) expect(() => synth(declare, { ...props, strict: true })).toThrow(warning);
});

test('an acknowledged risk passes, and the Terraform is the same', () => {
  const declare: Declare = (grafana) =>
    risky(grafana).acknowledge({ rule: 'see-all-alerts', holder: Team.fromName(grafana, 'sre'), reason: 'On call.' });
  expect(synth(declare, { strict: true }).text).toBe(synth(declare).text);
});

test('it must be a boolean', () => {
  expect(() => synth(() => undefined, { strict: 'true' as never })).toThrow('"strict" must be true or false');
});

test("another instance's warnings stay warnings, unless the strict one declares the same thing", () => {
  const { app, stack, grafana } = newInstance({ strict: true });
  const props = { url: 'https://grafana.example.com', version: '13.0' } as const;
  risky(new GrafanaInstance(new TerraformStack(app, 'lax'), 'grafana', props));
  expect(() => Testing.synth(stack)).not.toThrow();
  risky(grafana, 'payments');
  expect(() => Testing.synth(stack)).toThrow(/see-all-alerts.*team payments/);
});
