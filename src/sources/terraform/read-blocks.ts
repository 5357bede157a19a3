import type { Target } from '../../catalog/catalog';
import type { InstanceManifest } from '../../model/manifest';
import { mergeModels } from '../../model/merge';
import { emptyModel, ensureOrganization, type AccessModel } from '../../model/model';
import { mapStrings } from '../../model/template';
import { digest } from '../../support/digest';
import { bearsOnAccess, isUnderstood, type Block } from './block';
import { ModelBuilder } from './model-builder';
import { readPrincipals } from './read-principals';
import { readResources } from './read-resources';
import { readRoles } from './read-roles';
import type { Located } from './references';

export interface InstanceBlocks {
  readonly name: string;
  readonly source: 'code' | 'plan';
  readonly blocks: readonly Block[];
  /** Absent for Terraform that this library did not write. */
  readonly manifest?: InstanceManifest;
  /** The version to assume without a manifest. */
  readonly fallback: Target;
}

export interface ReadInstance {
  readonly model: AccessModel;
  readonly principalsByAddress: ReadonlyMap<string, Located>;
}

/** The blocks of one provider configuration as a model. Configurations and plans are both read through this. */
export function readBlocks({ name, source, blocks, manifest, fallback }: InstanceBlocks): ReadInstance {
  const { url, target = fallback, defaultOrgId = 1 } = manifest ?? {};
  const model = emptyModel({ name, url, source, target, defaultOrgId });
  const isOpaque = ({ isData, type, opaque }: Block): boolean => !isData && (opaque === true || !isUnderstood(type));
  const builder = new ModelBuilder(
    model,
    manifest,
    blocks.filter((block) => !isOpaque(block)),
  );
  for (const { id } of [{ id: defaultOrgId }, ...(manifest?.organizations ?? [])]) ensureOrganization(model, id);
  readPrincipals(builder);
  readRoles(builder);
  readResources(builder);

  model.opaque = blocks
    .filter((block) => isOpaque(block) && (bearsOnAccess(block.type) || block.type === 'module'))
    .map(({ address, values }) => ({ address, digest: digest(values) }));
  const resolved = <T>(value: T): T => mapStrings(value, (text) => builder.references.resolve(text));
  model.acknowledgements = resolved(manifest?.acknowledgements ?? []);
  model.customFindings = resolved(manifest?.customFindings ?? []);
  return { model: mergeModels([model]), principalsByAddress: builder.principalsByAddress };
}
