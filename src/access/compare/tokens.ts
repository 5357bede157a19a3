import type { NewToken } from '../../model/comparison';
import { sortedUnique } from '../../support/collections';
import type { OrgAccess } from '../engine/org-access';
import { gravestFirst, openSeverity, type Risk, type RiskFinder } from '../risk/findings';
import { bareChange, type Change } from './change';

const NEW_TOKEN = {
  rule: 'new-token',
  severity: 'medium',
  reason: "Whoever can read Terraform's state or outputs can act as the account.",
} as const;
const UNKNOWN_ACCOUNT = {
  rule: 'unknown-permissions',
  severity: 'high',
  reason: "The account's basic role is not known, so it may be an Admin.",
} as const;

/** Whoever gets a new token has all that its account holds, so the token has the account's risks. */
export function tokenChange(token: NewToken, after: OrgAccess, risks: RiskFinder): Change {
  const { address, account } = token;
  const fields = { instance: after.name, step: token, address, principals: account ? [account] : [] };
  if (!account || token.is === 'rotated') return bareChange({ ...fields, direction: 'none' });
  const held = after.holdersFor(account).flatMap((holder) => after.directly(holder).all());
  const { basicRole, owned } = after.directory.principals.get(account) ?? {};
  const own = [NEW_TOKEN, ...(basicRole ? [] : [UNKNOWN_ACCOUNT])].map((rule): Risk => ({
    ...rule,
    holder: account,
    via: address,
    source: address,
    permissions: [],
  }));
  const findings = [...own, ...risks.among(account, held)].sort(gravestFirst);
  return bareChange({
    ...fields,
    direction: 'widens',
    through: sortedUnique(held.map(({ source }) => source.label)),
    findings,
    severity: openSeverity(findings),
    caveats: owned ? [] : ['account may hold more'],
  });
}
