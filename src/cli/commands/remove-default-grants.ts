import { isNotificationKind } from '../../catalog/resource-kinds';
import type { ClosedResource, Removal } from '../../model/default-grant-removal';
import { serverKey } from '../../model/merge';
import type { AccessModel } from '../../model/model';
import { toJson } from '../../render/json';
import type { RemoveDefaultGrantsOutput } from '../../render/output/adoption';
import { isSettled, removalsText } from '../../render/removals';
import { readDefaultGrants, removeDefaultGrants } from '../../sources/live/default-grants';
import { readConnection, readUrl } from '../../sources/live/http/connection';
import { WritingClient } from '../../sources/live/http/writing-client';
import { readSynthesized } from '../../sources/terraform/output/synthesized';
import { InputError, messageOf } from '../../support/errors';
import { hasUnknown } from '../../support/unknown';
import { pickServer, withLiveClient } from '../live';
import { usesColour, type Outcome } from '../outcome';

export interface RemoveDefaultGrantsOptions {
  readonly stack?: string;
  readonly apply?: boolean;
  readonly format: 'text' | 'json';
}

export async function removeDefaultGrantsCommand(
  directory: string,
  { stack, apply = false, format }: RemoveDefaultGrantsOptions,
): Promise<Outcome> {
  const models = readSynthesized(directory, { stack, withoutPeers: true });
  // A pipeline runs this after each deploy, whether or not the code needs it.
  const closed = models.some((model) => closedIn(model).length > 0) ? closedIn(serverOf(models)) : [];
  const unknown = closed.find(({ uid }) => hasUnknown(uid));
  if (unknown) throw new InputError(`The name of a ${unknown.kind} is not known until apply. Write it as text.`);

  const removals = closed.length > 0 ? await withLiveClient((client) => readDefaultGrants(client, closed, apply)) : [];
  if (apply && removals.length > 0) await remove(removals);
  const settled = isSettled(removals);
  return {
    output:
      format === 'json'
        ? toJson<RemoveDefaultGrantsOutput>({ applied: apply, settled, resources: removals })
        : removalsText(removals, apply, usesColour()),
    negative: !settled,
  };
}

async function remove(removals: readonly Removal[]): Promise<void> {
  try {
    await WritingClient.lend(readConnection(process.env), (client) => removeDefaultGrants(client, removals));
  } catch (error) {
    // The levels that were removed are known nowhere else.
    throw new InputError(`${messageOf(error)}\n${removalsText(removals, true)}Run it again to go on from here.`);
  }
}

function closedIn({ organizations }: AccessModel): ClosedResource[] {
  return organizations.flatMap(({ id: orgId, resources }) =>
    resources.flatMap(({ kind, uid, title: name = uid, defaultGrants }) =>
      isNotificationKind(kind) && defaultGrants === 'removed' ? [{ orgId, kind, uid, name }] : [],
    ),
  );
}

/** A command that reads only remarks on another URL. */
function serverOf(models: readonly AccessModel[]): AccessModel {
  const url = readUrl(process.env);
  const [only] = models;
  if (models.length > 1 || only?.url === undefined || serverKey(only) === url) return pickServer(models);
  throw new InputError(
    hasUnknown(only.url)
      ? `The "url" of ${only.name} is not known until apply, so GRAFANA_URL may be another server. Write it as text, or leave it out.`
      : `${only.name} is declared for ${serverKey(only)}, but GRAFANA_URL is ${url}. Set it to that server.`,
  );
}
