import type { Change } from '../../model/change';
import { mergeByServer, serverKey } from '../../model/merge';
import { emptyModel, type AccessModel } from '../../model/model';
import { describePrincipal } from '../../model/principal';
import { groupBy, indexBy } from '../../support/collections';
import { listOf } from '../../support/words';

/** Pairs the stacks of two synthesized outputs by the Grafana that they describe. */
export function pairModels(before: readonly AccessModel[], after: readonly AccessModel[]): Change[] {
  const [earlier, later] = [indexBy(mergeByServer(before), serverKey), indexBy(mergeByServer(after), serverKey)];
  const nothingLike = ({ name, source, target, defaultOrgId }: AccessModel): AccessModel =>
    emptyModel({ name, source, target, defaultOrgId });
  const kept = [...later].map(([key, model]): Change => {
    const was = earlier.get(key);
    const partsOf = (parts: readonly AccessModel[]): AccessModel[] => parts.filter((part) => serverKey(part) === key);
    return {
      before: was ?? nothingLike(model),
      after: model,
      notes: [],
      unclear: movesBetweenStacks(partsOf(before), partsOf(after)),
    };
  });
  const gone = [...earlier].filter(([key]) => !later.has(key));
  const notes = ['This Grafana has left the code. Its access goes only if you destroy it first, and stays otherwise.'];
  return [...kept, ...gone.map(([, model]) => ({ before: model, after: nothingLike(model), notes, unclear: [] }))];
}

/** Each stack has a state of its own, so what the code only moves, Terraform destroys in one and creates in the other. */
function movesBetweenStacks(before: readonly AccessModel[], after: readonly AccessModel[]): string[] {
  if (before.length === 1 && after.length === 1 && before[0]?.name === after[0]?.name) return [];
  const origins = new Map(before.flatMap((part) => managedBy(part).map(({ what }) => [what, part.name])));
  const mentioned = new Set(after.flatMap((part) => objectsOf(part).map(({ what }) => `${part.name} ${what}`)));
  const moves = after.flatMap((part) =>
    managedBy(part).flatMap(({ what, adopt }) => {
      const from = origins.get(what);
      const isHandedOver = adopt && mentioned.has(`${from} ${what}`);
      return from === undefined || from === part.name || isHandedOver
        ? []
        : [{ what, route: `from ${from} to ${part.name}` }];
    }),
  );
  return [...groupBy(moves, ({ route }) => route)].map(
    ([route, same]) =>
      `Moved ${route}: ${listOf(
        same.map(({ what }) => what),
        5,
      )}. Unless their state moves too, a deploy can lose them.`,
  );
}

function where({ defaultOrgId }: AccessModel, id = defaultOrgId): string {
  return id === defaultOrgId ? '' : ` in organization ${id}`;
}

function objectsOf(part: AccessModel): { what: string; owned?: boolean; adopt?: boolean }[] {
  const { roles, organizations } = part;
  return [
    ...roles.map(({ name, orgId, owned, adopt }) => ({ what: `role ${name}${where(part, orgId)}`, owned, adopt })),
    ...organizations.flatMap(({ id, principals, resources }) => [
      ...principals.map(({ key, owned, adopt }) => ({ what: describePrincipal(key) + where(part, id), owned, adopt })),
      ...resources.map(({ kind, uid, owned, adopt }) => ({ what: `${kind} ${uid}${where(part, id)}`, owned, adopt })),
    ]),
  ];
}

function managedBy(part: AccessModel): { what: string; adopt?: boolean }[] {
  const grants = part.organizations.flatMap(({ id, holderLists, resources }) => {
    const suffix = where(part, id);
    return [
      ...holderLists.flatMap(({ role, holders }) =>
        holders.map((holder) => `${role} for ${describePrincipal(holder)}${suffix}`),
      ),
      ...resources.flatMap(({ kind, uid, grants: all }) =>
        all.map(({ holder }) => `the grant on ${kind} ${uid} for ${describePrincipal(holder)}${suffix}`),
      ),
    ];
  });
  return [...objectsOf(part).filter(({ owned }) => owned), ...grants.map((what) => ({ what }))];
}
