import { TerraformVariable, Testing } from 'cdktf';
import { CustomRole, FixedRole, Folder, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { newInstance, synth, type Declare } from '../helpers';

const withHolders =
  (count: number): Declare =>
  (grafana) => {
    const teams = Array.from({ length: count }, (_, index) => Team.fromName(grafana, `t${index}`));
    FixedRole.fromName(grafana, 'fixed:datasources:explorer').assignTo(...teams);
    // However many hold it, these are two resources.
    new CustomRole(grafana, 'R', { name: 'custom:r', permissions: [{ action: 'orgs:read' }] }).assignTo(...teams);
  };

test(
  'a stack of more than 1,000 resources is advised to split, and strict leaves that a warning',
  { tags: 'slow' },
  () => {
    expect(synth(withHolders(998)).warnings).toEqual([]);
    expect(synth(withHolders(999), { strict: true }).warnings).toEqual([expect.stringContaining('in about 3 stacks')]);
  },
);

test("the blocks that skip cdktf's search for tokens still take a stack's overrides", () => {
  const { stack, grafana } = newInstance();
  new Folder(grafana, 'A', { uid: 'a', title: 'A', private: true });
  const title = new TerraformVariable(stack, 'title', {}).stringValue;
  expect(JSON.parse(Testing.synth(stack)).resource.grafana_folder.grafana_a.title).toBe('A');
  stack.addOverride('resource.grafana_folder.grafana_a.title', title);
  expect(JSON.parse(Testing.synth(stack)).resource.grafana_folder.grafana_a).toMatchObject({
    uid: 'a',
    title: '${var.title}',
  });
});
