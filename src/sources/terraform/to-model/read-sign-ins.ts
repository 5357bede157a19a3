import { ensureOrganization } from '../../../model/model';
import { FIRST_ORGANIZATION, mappingOf } from '../../../model/sign-in';
import { isRecord } from '../../../support/collections';
import { unknownValue } from '../../../support/unknown';
import { quote } from '../../../support/words';
import { inventedOrganizationId, readSignIn, type RoleSettings } from '../../sign-in/read-sign-in';
import { items, ORGANIZATION_USERS, SIGN_IN_TYPE, text, type Block } from '../syntax/block';
import type { ModelBuilder } from './model-builder';

export function readSignIns(builder: ModelBuilder): void {
  const { model } = builder;
  const organizationNamed = (name: string): number => {
    const made = builder.blocks(ORGANIZATION_USERS).find(({ values }) => values.name === name);
    const id = made ? builder.orgOf(made) : inventedOrganizationId(name);
    if (made || id === FIRST_ORGANIZATION) return id;
    ensureOrganization(model, id).name = name;
    model.unseen.push(`An org_mapping knows organization ${quote(name)} only by name, so it may be one of the others.`);
    return id;
  };
  for (const block of builder.blocks(SIGN_IN_TYPE)) {
    const provider = text(block.values.provider_name) ?? unknownValue(block.address);
    const signIn = { ...readSignIn(provider, settingsOf(block), { organizationNamed }), address: block.address };
    model.signIns.push(signIn);
    const mapping = mappingOf(signIn);
    for (const { orgId } of mapping ? [{ orgId: FIRST_ORGANIZATION }, ...mapping.memberships] : [])
      if (orgId !== undefined) ensureOrganization(model, orgId);
  }
}

/** The provider's default for `enabled` is true. Settings that are unknown as a whole may say anything. */
function settingsOf({ values }: Block): RoleSettings {
  const [given] = [values.oauth2_settings, values.saml_settings, values.ldap_settings].flatMap(
    (each) => items(each) ?? [],
  );
  if (!isRecord(given)) return { enabled: true, role_attribute_path: text(given) ?? unknownValue('settings') };
  return { ...given, enabled: given.enabled ?? true };
}
