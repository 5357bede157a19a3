import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { MANIFEST_VARIABLE, type InstanceManifest } from '../../../model/manifest';
import type { AccessModel } from '../../../model/model';
import { groupBy } from '../../../support/collections';
import { fields, items, text } from '../syntax/block';
import { readJsonObject } from '../syntax/json-file';
import { readManifest } from '../syntax/manifest';

/** One of the stacks that declare a part of a Grafana. */
export interface DeclaringStack {
  readonly name: string;
  /** Those of its instances that are this Grafana. */
  readonly instances: readonly InstanceManifest[];
  /** Terraform destroys whatever the state has at any other address. */
  readonly keptAddresses: ReadonlySet<string>;
  /** The releases of the Grafana provider that it allows, such as `4.45.1` or `>= 4.42.0, < 5`. */
  readonly providerConstraint?: string;
  readonly hasLocalState: boolean;
}

/** What a model of synthesized output leaves out about the stacks that it came from. */
export function declaringStacks(directory: string, model: AccessModel): DeclaringStack[] {
  const parts = groupBy(model.origins, ({ stack }) => stack);
  return [...parts].map(([name, origins]) => {
    const alone = join(directory, 'cdk.tf.json');
    const path = existsSync(alone) ? alone : join(directory, 'stacks', basename(name), 'cdk.tf.json');
    const configuration = readJsonObject(path, 'Run "cdktf synth" again.');
    const manifest = readManifest(fields(fields(configuration.variable)[MANIFEST_VARIABLE]).default, path);
    const instances =
      manifest?.instances.filter((each) => origins.some(({ instance }) => instance === each.name)) ?? [];
    const declared = Object.entries(fields(configuration.resource)).flatMap(([type, bodies]) =>
      Object.keys(fields(bodies)).map((resource) => `${type}.${resource}`),
    );
    const leaving = [configuration.moved, configuration.removed].flatMap((blocks) => items(blocks) ?? []);
    const keptAddresses = new Set([...declared, ...leaving.flatMap((block) => text(fields(block).from) ?? [])]);
    const { required_providers, backend, cloud } = fields(configuration.terraform);
    const providerConstraint = text(fields(fields(required_providers).grafana).version);
    const hasLocalState = cloud === undefined && Object.keys(fields(backend)).every((type) => type === 'local');
    return { name, instances, keptAddresses, providerConstraint, hasLocalState };
  });
}
