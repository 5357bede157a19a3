import { UNREAD_RULE } from '../../../model/label-rules';
import { viaKey } from '../../../model/model';
import { hasUnknown, unknownValue } from '../../../support/unknown';
import { LABEL_RULES_TYPE, text } from '../syntax/block';
import { labelRulesIn } from '../syntax/label-rules';
import type { ModelBuilder } from './model-builder';

export function readLabelRules(builder: ModelBuilder): void {
  const { references, model } = builder;
  for (const block of builder.blocks(LABEL_RULES_TYPE)) {
    const uid = references.resourceUid(text(block.values.datasource_uid) ?? unknownValue(block.address));
    // The provider has no org_id here.
    const dataSource = builder.resource(model.defaultOrgId, 'data source', uid);
    if (block.forgotten && dataSource.labelRules) continue;
    const rules = labelRulesIn(block.values.rules)?.filter(([, selectors]) => selectors.length > 0);
    dataSource.labelRules = rules?.map(([teamUid, selectors]) => {
      const known = references.teamWithUid(teamUid);
      const unnamed = `team:${hasUnknown(teamUid) ? teamUid : unknownValue(`uid ${teamUid}`)}` as const;
      return { team: known ? builder.principal(model.defaultOrgId, known.key).principal.key : unnamed, selectors };
    }) ?? [UNREAD_RULE];
    dataSource.overwritesLabelRules = (block.isNew && !block.adopted) || undefined;
    builder.place(block, '', viaKey('label rules', uid), model.defaultOrgId);
  }
}
