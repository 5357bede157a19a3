import type { InstanceManifest } from '../../../model/manifest';
import type { AccessModel } from '../../../model/model';
import { fields, text } from '../syntax/block';
import { Stack } from './stack';
import { readStackFiles } from './stack-files';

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
  return readStackFiles(directory).flatMap((file) => {
    const { name, configuration, manifest } = file;
    const origins = model.origins.filter(({ stack }) => stack === name);
    if (origins.length === 0) return [];
    const instances =
      manifest?.instances.filter((each) => origins.some(({ instance }) => instance === each.name)) ?? [];
    const stack = new Stack(file);
    const leaving = [...stack.section('moved'), ...stack.section('removed')].flatMap(({ from }) => text(from) ?? []);
    const declared = Object.entries(fields(configuration.resource)).flatMap(([type, bodies]) =>
      Object.keys(fields(bodies)).map((resource) => `${type}.${resource}`),
    );
    const keptAddresses = new Set([...declared, ...leaving]);
    const { required_providers, backend, cloud } = fields(configuration.terraform);
    const providerConstraint = text(fields(fields(required_providers).grafana).version);
    const hasLocalState = cloud === undefined && Object.keys(fields(backend)).every((type) => type === 'local');
    return { name, instances, keptAddresses, providerConstraint, hasLocalState };
  });
}
