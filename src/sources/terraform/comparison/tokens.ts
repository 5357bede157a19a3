import type { ComparisonEvent, Unclear } from '../../../model/comparison';
import { groupBy } from '../../../support/collections';
import { text, type Values } from '../syntax/block';
import type { ReadInstance } from '../to-model/read-blocks';
import { plainId, unnamedKey } from '../to-model/references';
import type { OrganizationIds } from './normalize';
import { does, type PlannedBlock, type Side } from './planned-block';

const SECONDS = new Map([
  ['h', 3600],
  ['m', 60],
  ['s', 1],
]);

export function isToken({ type, isData }: PlannedBlock): boolean {
  return !isData && /^grafana_(cloud_\w+|service_account(_rotating)?)_token$/.test(type);
}

interface Token {
  readonly block: PlannedBlock;
  /** The account, access policy or network that it acts as. */
  readonly owner: string;
  readonly values: Values;
}

/** A token that takes the place of one of the same owner, and lives no longer, is a rotation. Any other is a gain. */
export function tokenChanges(
  blocks: readonly PlannedBlock[],
  sides: Readonly<Record<Side, ReadInstance>>,
  organizations: OrganizationIds,
): { events: ComparisonEvent[]; unclear: Unclear[] } {
  const accountOf = (side: Side, { service_account_id: given }: Values): ReturnType<typeof findAccount> =>
    findAccount(sides[side], plainId(text(given)));
  const tokensOn = (side: Side): Token[] =>
    blocks
      .filter((block) => isToken(block) && !block.unreadable)
      .flatMap((block) => {
        const values = block[side];
        if (!values) return [];
        const { stack_slug, region, access_policy_id, pdc_network_id } = values;
        const others = [stack_slug, region, access_policy_id, pdc_network_id].map((each) => text(each) ?? '');
        return [{ block, values, owner: [accountOf(side, values)?.key, ...others].join(' ') }];
      });
  const earlier = tokensOn('before');
  const later = tokensOn('after');
  const earlierOf = groupBy(earlier, ({ owner }) => owner);
  const staying = new Map(later.map((token) => [token.block, token]));
  const isSame = (was: Token, is: Token | undefined): boolean =>
    is?.owner === was.owner && !does(is.block, 'create') && !differs(was.values, is.values);
  const leaving = new Set(earlier.filter((was) => !isSame(was, staying.get(was.block)) && !does(was.block, 'forget')));

  const found = { events: [] as ComparisonEvent[], unclear: [] as Unclear[] };
  for (const token of later) {
    const { block, owner, values } = token;
    const { address } = block;
    const former = earlierOf.get(owner) ?? [];
    if (former.some((was) => was.block === block && !leaving.has(was))) continue;
    const replaced = former.filter((was) => leaving.has(was));
    const lifetime = lifetimeOf(values);
    const rotated = replaced.find((was) => livesNoLonger(lifetime, lifetimeOf(was.values)));
    const [gone] = rotated ? [rotated] : replaced;
    if (gone) leaving.delete(gone);
    const account = accountOf('after', values);
    const orgId = account?.orgId ?? organizations.of(block, values);
    const is = rotated ? 'rotated' : gone ? 'longer-lived' : former.length > 0 ? 'further' : 'first';
    if (account || rotated)
      found.events.push({ kind: 'token', address, orgId, account: account?.key, is, expires: lifetime !== Infinity });
    else found.unclear.push({ address, text: `${address} is a ${is} token, and what it allows is not known.` });
  }
  for (const { block } of leaving) found.events.push({ kind: 'revocation', address: block.address });
  return found;
}

function findAccount(
  { references }: ReadInstance,
  id: string | undefined,
): { key: ReturnType<typeof unnamedKey>; orgId?: number } | undefined {
  if (id === undefined) return undefined;
  const found = references.principalAt(id, 'user');
  return found ? { key: found.principal.key, orgId: found.orgId } : { key: unnamedKey('service-account', id) };
}

/** Between two outputs a replacement reads as an update. */
function differs(was: Values, is: Values): boolean {
  const attributes = ['name', 'name_prefix', 'seconds_to_live', 'expire_after', 'expires_at'];
  return attributes.some((name) => text(was[name]) !== text(is[name]));
}

/** In seconds. An end date counts as the shortest, since each rotation has a later one. Text is a value that is not known. */
function lifetimeOf({ seconds_to_live, expire_after, expires_at }: Values): number | string {
  const given = text(expire_after) ?? text(seconds_to_live);
  if (given === undefined) return text(expires_at) === undefined ? Infinity : 0;
  if (/^-?\d+$/.test(given)) return Number(given) > 0 ? Number(given) : Infinity;
  if (!/^(\d+[hms])+$/.test(given)) return given;
  const parts = [...given.matchAll(/(\d+)([hms])/g)];
  return parts.reduce((sum, [, amount, unit = '']) => sum + Number(amount) * (SECONDS.get(unit) ?? 0), 0);
}

function livesNoLonger(is: number | string, was: number | string): boolean {
  return is === was || was === Infinity || (typeof is === 'number' && typeof was === 'number' && is <= was);
}
