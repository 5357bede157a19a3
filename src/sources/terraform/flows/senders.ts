import type { DataFlow } from '../../../model/comparison';
import { groupBy, sortedUnique } from '../../../support/collections';
import { isSensitive } from '../../../support/unknown';
import type { Leaf } from '../attributes/leaves';
import { follow, type Sighting } from '../comparison/follow';
import { does } from '../comparison/planned-block';
import type { KnownHosts } from './known-hosts';
import { stable, type Recipient } from './recipients';

/** Some data that goes to one recipient. */
export interface Delivery {
  /** In words: `its notifications`. */
  readonly data: string;
  readonly to: Recipient;
  /** It starts when the sender is made, and not only once something else uses the sender. */
  readonly isImmediate?: boolean;
  readonly isPublic?: boolean;
}

/** Something that sends data, on one side. */
export interface Sender extends Sighting {
  readonly orgId: number;
  readonly noun: string;
  readonly name: string;
  readonly deliveries: readonly Delivery[];
  /** Its other attributes, of which the secrets are compared. */
  readonly leaves?: readonly Leaf[];
}

export type Senders = Readonly<Record<'before' | 'after', readonly Sender[]>>;

export function senderFlows({ before, after }: Senders, known: KnownHosts): DataFlow[] {
  const origins = follow(before, after);
  const kept = new Set(origins.values());
  const immediate = (sender: Sender): Sender => ({
    ...sender,
    deliveries: sender.deliveries.filter(({ isImmediate }) => isImmediate),
  });
  const silent = (sender: Sender): Sender => ({ ...sender, deliveries: [] });
  const gone = before.filter((was) => !kept.has(was) && does(was.block, 'delete'));
  return [
    ...after.flatMap((is) => {
      const was = origins.get(is);
      if (was) return compare(was, is, known);
      return is.block.imported ? imported(is) : compare(silent(is), immediate(is), known);
    }),
    ...gone.flatMap((was) => compare(immediate(was), silent(was), known)),
  ];
}

function flowOf({ block: { address }, orgId, noun, name }: Sender): Omit<DataFlow, 'effect'> {
  return { kind: 'data flow', address, orgId, sender: { noun, name }, data: '', to: [] };
}

/** Between two outputs, where an imported object sent its data before is not known. */
function imported(sender: Sender): DataFlow[] {
  return [...groupBy(sender.deliveries, ({ data }) => data)].map(([data, same]) => ({
    ...flowOf(sender),
    effect: 'imported',
    data,
    to: shownIn(same),
  }));
}

function shownIn(deliveries: readonly Delivery[]): string[] {
  return sortedUnique(deliveries.map(({ to }) => to.shown));
}

function compare(was: Sender, is: Sender, known: KnownHosts): DataFlow[] {
  const [earlier, later] = [was, is].map(({ deliveries }) => groupBy(deliveries, ({ data }) => data));
  const flows = [...new Set([...(later?.keys() ?? []), ...(earlier?.keys() ?? [])])].flatMap((data) =>
    compareDeliveries(earlier?.get(data) ?? [], later?.get(data) ?? [], known).map((flow) => ({
      ...flowOf(is),
      data,
      ...flow,
    })),
  );
  const secrets = (sender: Sender): Map<string, string> =>
    new Map(
      (sender.leaves ?? [])
        .filter(({ meaning }) => meaning === 'secret')
        .map(({ path, value }) => [JSON.stringify([path, stable(value)]), path]),
    );
  const former = secrets(was);
  const attributes = sortedUnique([...secrets(is)].flatMap(([key, path]) => (former.has(key) ? [] : [path])));
  const isMoved = flows.some(({ effect }) => effect !== 'stops');
  return attributes.length === 0 || isMoved ? flows : [...flows, { ...flowOf(is), effect: 'new secret', attributes }];
}

type Difference = Pick<DataFlow, 'effect' | 'to' | 'insteadOf' | 'isCopy' | 'attributes' | 'exposure'>;

function compareDeliveries(earlier: readonly Delivery[], later: readonly Delivery[], known: KnownHosts): Difference[] {
  const earlierAt = groupBy(earlier, ({ to }) => to.shown);
  const laterAt = groupBy(later, ({ to }) => to.shown);
  const started = later.filter(({ to }) => !earlierAt.has(to.shown));
  const stopped = shownIn(earlier.filter(({ to }) => !laterAt.has(to.shown)));
  const altered = later.flatMap(({ to }): Difference[] => {
    const namesakes = (earlierAt.get(to.shown) ?? []).map((each) => each.to);
    const [attributes = []] = namesakes.map((each) => differing(each, to)).sort((a, b) => a.length - b.length);
    const formerHosts = namesakes.flatMap(({ hosts = [] }) => hosts);
    const isElsewhere =
      formerHosts.some(isSensitive) && to.hosts?.some((host) => isSensitive(host) && !formerHosts.includes(host));
    if (isElsewhere) return [{ effect: 'starts', to: ['another hidden host'], exposure: 'outside' }];
    return attributes.length > 0 ? [{ effect: 'alters', to: [to.shown], attributes }] : [];
  });
  if (started.length === 0) return stopped.length > 0 ? [...altered, { effect: 'stops', to: stopped }] : altered;

  const isOutside = ({ to }: Delivery): boolean => to.hosts?.some((host) => known.isOutside(host)) ?? false;
  // The first to be named are those that a reader must not miss.
  const to = [...shownIn(started.filter(isOutside)), ...shownIn(started.filter((each) => !isOutside(each)))];
  const exposure = started.some(({ isPublic }) => isPublic)
    ? 'public'
    : started.some(isOutside)
      ? 'outside'
      : undefined;
  const isCopy = earlier.length > 0 && stopped.length === 0;
  return [{ effect: 'starts', to, insteadOf: stopped, isCopy, exposure }, ...altered];
}

function differing({ details: one = new Map() }: Recipient, { details: other = new Map() }: Recipient): string[] {
  return sortedUnique<string>([...one.keys(), ...other.keys()]).filter((path) => one.get(path) !== other.get(path));
}
