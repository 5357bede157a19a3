import type { Target } from '../../../catalog/catalog';
import type { InstanceManifest } from '../../../model/manifest';
import { mergeModels } from '../../../model/merge';
import { emptyModel, ensureOrganization, type AccessModel } from '../../../model/model';
import { unreadSignIns } from '../../../model/sign-in';
import { mapStrings } from '../../../model/template';
import { isUnderstood, LABEL_RULES_TYPE, SIGN_IN_TYPE, type Block } from '../syntax/block';
import { bearsOnAccess } from '../attributes/resource-types';
import { ModelBuilder } from './model-builder';
import { readLabelRules } from './read-label-rules';
import { readPrincipals } from './read-principals';
import { readResources } from './read-resources';
import { readRoles } from './read-roles';
import { readSignIns } from './read-sign-ins';
import type { References } from './references';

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
  readonly references: References;
  /** The block behind each role or grant in a holder's hands, by `placeKey`. */
  readonly places: ReadonlyMap<string, Block>;
}

/** The blocks of one provider configuration as a model. Configurations and plans are both read through this. */
export function readBlocks({ name, source, blocks, manifest, fallback }: InstanceBlocks): ReadInstance {
  const { url, target = fallback, defaultOrgId = 1 } = manifest ?? {};
  const model = emptyModel({ name, url, source, target, defaultOrgId });
  const isUnread = ({ isData, type, isComputed }: Block): boolean =>
    !isData && (isComputed === true || !isUnderstood(type));
  const builder = new ModelBuilder(
    model,
    manifest,
    blocks.filter((block) => !isUnread(block)),
  );
  for (const { id } of [{ id: defaultOrgId }, ...(manifest?.organizations ?? [])]) ensureOrganization(model, id);
  readPrincipals(builder);
  readRoles(builder);
  readResources(builder);
  readLabelRules(builder);
  readSignIns(builder);

  model.unclear = blocks
    .filter((block) => isUnread(block) && (bearsOnAccess(block.type) || block.type === 'module'))
    .map(({ address }) => address)
    .concat(unreadSignIns(model));
  model.unreadGrants = blocks
    .filter(
      (block) => isUnread(block) && isUnderstood(block.type) && ![SIGN_IN_TYPE, LABEL_RULES_TYPE].includes(block.type),
    )
    .map(({ address }) => address);
  const resolved = <T>(value: T): T => mapStrings(value, (text) => builder.references.resolve(text));
  model.historyDataSources = resolved(manifest?.historyDataSources ?? []);
  model.acknowledgements = resolved(manifest?.acknowledgements ?? []);
  model.customFindings = resolved(manifest?.customFindings ?? []);
  return { model: mergeModels([model]), references: builder.references, places: builder.places };
}
