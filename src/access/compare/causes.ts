import { levelsOf } from '../../catalog/levels';
import { resourceScope } from '../../catalog/resource-kinds';
import {
  EVERY_ORGANIZATION,
  placeKey,
  ROLE_ITSELF,
  type PlaceHolder,
  type Comparison,
  type Deletion,
  type Place,
} from '../../model/comparison';
import { viaKey, type Principal } from '../../model/model';
import { principalKind, principalName, principalNoun, type PrincipalKey } from '../../model/principal';
import { getOrAdd, groupBy } from '../../support/collections';
import { unreachable } from '../../support/errors';
import type { PermissionSource } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import type { Caveat, Named, Step } from './change';
import { startsWith, type Effect } from './difference';
import { unseenFoldersAbove, unseenGrantsAfter, type Move } from './moves';

/** Something that differs between the two sides, before its effects are known. */
export interface Cause {
  readonly key: string;
  readonly step: Step;
  /** Absent where it is about a thing, and not about one principal. */
  readonly principal?: PrincipalKey;
  readonly place?: Place;
  /** The role or grant on each side. */
  readonly was?: PermissionSource;
  readonly is?: PermissionSource;
  /** For a move: whether grants that are not known reached it, or will. */
  readonly unseen?: { readonly was: boolean; readonly is: boolean };
  /** For a move, who else may have it afterwards. For a role from a sign-in, that it is one. */
  readonly caveat?: Caveat;
}

const UNSEEN_GRANTS = {
  'by hand': 'folder may have hand grants',
  'by default': 'folder has default grants',
  unknown: undefined,
} as const;

const causeKey = (subject: string, aspect: string): string => `${subject}\0${aspect}`;

/** Everything that differs in one organization, and which of it explains each gain or loss. */
export class Causes {
  private readonly causes = new Map<string, Cause>();

  constructor(
    private readonly before: OrgAccess,
    private readonly after: OrgAccess,
    private readonly comparison: Comparison,
    moves: readonly Move[],
  ) {
    this.addEvents();
    for (const move of moves) this.addMove(move);
    for (const principal of new Set([...before.principals(), ...after.principals()])) {
      if (this.causes.has(causeKey(principal, 'deletion'))) continue;
      this.addSources(principal);
      this.addFacts(principal, before.directory.principals.get(principal), after.directory.principals.get(principal));
    }
  }

  all(): Iterable<Cause> {
    return this.causes.values();
  }

  isTakenOver(principal: PrincipalKey): boolean {
    return this.causes.has(causeKey(principal, 'sign-in'));
  }

  /** Every effect has one. What nothing explains gets a cause of its own, so that it is still shown. */
  causeOf(principal: PrincipalKey, { source: { holder, via }, move }: Effect, isGain: boolean): Cause {
    const otherSide = isGain ? this.before : this.after;
    const isLinked = holder === principal || otherSide.holdersFor(principal).includes(holder);
    const link =
      principalKind(holder) === 'team'
        ? viaKey('team', principalName(holder))
        : holder === 'basic:Grafana Admin'
          ? 'server admin'
          : 'basic role';
    const keys = [
      causeKey(principal, isGain ? 'sign-in' : 'deletion'),
      causeKey(principal, isGain ? 'enabled' : 'disabled'),
      isGain ? undefined : causeKey(holder, 'deletion'),
      isLinked ? undefined : causeKey(principal, link),
      move && causeKey(move.key, 'move'),
      causeKey(holder, via),
      isGain ? undefined : causeKey(via, 'deletion'),
    ];
    for (const key of keys) {
      const cause = key === undefined ? undefined : this.causes.get(key);
      if (cause) return cause;
    }
    const key = causeKey(principal, 'other');
    return getOrAdd(this.causes, key, () => ({ key, principal, step: { kind: 'other' as const } }));
  }

  private add(subject: string, aspect: string, cause: Omit<Cause, 'key'>): void {
    const key = causeKey(subject, aspect);
    this.causes.set(key, { key, ...cause });
  }

  private placeOf(holder: PlaceHolder, via: string, orgId = this.after.orgId): Place | undefined {
    return this.comparison.places.get(placeKey(orgId, holder, via));
  }

  private addEvents(): void {
    const isDefault = this.after.orgId === this.after.model.defaultOrgId;
    const isHere = (principal: PrincipalKey): boolean => isDefault || this.after.directory.principals.has(principal);
    for (const event of this.comparison.events) {
      if (event.kind === 'closed list' || event.kind === 'default grants') continue;
      const place = { address: event.address };
      const block = event.address;
      switch (event.kind) {
        case 'deletion':
          if (event.orgId === undefined ? isDefault : event.orgId === this.after.orgId) this.addDeletion(event);
          break;
        case 'sign-in': {
          const { principal, formerName, attributes } = event;
          if (isHere(principal))
            this.add(principal, 'sign-in', { principal, place, step: { kind: 'sign-in', formerName, attributes } });
          break;
        }
        case 'new user':
          if (isDefault)
            this.add(event.principal, 'created', {
              principal: event.principal,
              place,
              step: { kind: 'account', becomes: 'created' },
            });
          break;
        case 'revocation':
          if (isDefault)
            this.add(block, 'revocation', { place, step: { kind: 'revocation', block, attributes: event.attributes } });
          break;
        case 'deferred lookup':
          if (isDefault)
            this.add(block, event.lookup, {
              place,
              step: { kind: 'deferred lookup', block, lookup: event.lookup, name: event.name },
            });
          break;
        case 'content move':
        case 'rename':
        case 'stack move':
        case 'token':
        case 'data flow':
          break;
        default:
          unreachable(event);
      }
    }
  }

  private addDeletion({ of, address, isMadeAgain }: Deletion): void {
    const [subject, what]: [string, Named] =
      'principal' in of
        ? [of.principal, { noun: principalNoun(of.principal), name: principalName(of.principal) }]
        : 'role' in of
          ? [viaKey('role', of.role), { noun: 'role', name: of.role }]
          : 'resource' in of
            ? [
                viaKey(of.resource.kind, of.resource.uid),
                { noun: of.resource.kind, name: this.before.directory.titleOf(of.resource) },
              ]
            : [address, { noun: 'organization', name: of.organization }];
    this.add(subject, isMadeAgain ? 'replacement' : 'deletion', {
      place: { address },
      step: { kind: 'deletion', what, isMadeAgain },
    });
  }

  private addMove(move: Move): void {
    const { key, noun, name, from, to, address, former, isMadeAnew } = move;
    const place = address === undefined ? undefined : { address };
    if (former) {
      const step = { kind: 'rename', what: { noun, name }, formerName: former.name } as const;
      return this.add(key, 'move', { step, place, caveat: 'other roles may name it' });
    }
    const folder = ({ directory }: OrgAccess, uid: string | null): Named | null =>
      uid === null ? null : { noun: 'folder', name: directory.titleOf({ kind: 'folder', uid }) };
    const step = {
      kind: 'move',
      what: { noun, name },
      from: from === undefined ? from : folder(this.before, from),
      to: folder(this.after, to),
    } as const;
    const unseen = unseenGrantsAfter(this.before, this.after, move)?.kind;
    const was = unseenFoldersAbove(this.before, from, this.after, to).length > 0;
    const isLeftBare = noun === 'dashboard' && to === null && !isMadeAnew && this.after.model.source !== 'live';
    const caveat = isLeftBare ? 'no default grants at the top' : unseen && UNSEEN_GRANTS[unseen];
    this.add(key, 'move', { step, place, caveat, unseen: { was, is: unseen === 'unknown' } });
  }

  private addSources(principal: PrincipalKey): void {
    const [earlier, later] = [this.before, this.after].map((side) =>
      groupBy(side.directly(principal).sources, ({ via }) => via),
    );
    for (const via of new Set([...(earlier?.keys() ?? []), ...(later?.keys() ?? [])])) {
      const was = highest(earlier?.get(via));
      const is = highest(later?.get(via));
      if (was && is && was.permissions.length === is.permissions.length && startsWith(was.permissions, is.permissions))
        continue;
      const step = this.stepOf(was, is);
      if (!step) continue;
      const rolePlace = this.placeOf(ROLE_ITSELF, via) ?? this.placeOf(ROLE_ITSELF, via, EVERY_ORGANIZATION);
      const place = step.kind === 'role edit' ? rolePlace : (this.placeOf(principal, via) ?? this.placeOf('', via));
      const isGuessed = place?.isGuessed || rolePlace?.isGuessed;
      this.add(principal, via, { principal, step, was, is, place: place && { address: place.address, isGuessed } });
    }
  }

  /** Undefined for what goes with a team, folder or data source that is deleted. */
  private stepOf(was: PermissionSource | undefined, is: PermissionSource | undefined): Step | undefined {
    const { origin, via } = (is ?? was) as PermissionSource;
    switch (origin.kind) {
      case 'basic role':
        return { kind: 'role edit', role: { noun: 'basic role', name: origin.role } };
      case 'role': {
        const role = { noun: 'role', name: origin.role };
        if (was && is) return { kind: 'role edit', role };
        const goesWithRole =
          principalKind((is ?? was)?.holder ?? 'user:') === 'holders' && this.causes.has(causeKey(via, 'deletion'));
        return goesWithRole ? undefined : { kind: 'assignment', role, isGiven: is !== undefined };
      }
      case 'grant': {
        if (!is && this.causes.has(causeKey(via, 'deletion'))) return undefined;
        const { resource } = origin;
        const name = (is ? this.after : this.before).directory.titleOf(resource);
        const isNew = isMade(
          this.before.directory.resourceAt(resourceScope(resource)),
          this.after.directory.resourceAt(resourceScope(resource)),
        );
        return { kind: 'grant', resource: { noun: resource.kind, name, isNew }, from: levelOf(was), to: levelOf(is) };
      }
      case 'membership': {
        if (!is && this.causes.has(causeKey(origin.team, 'deletion'))) return undefined;
        const team = {
          noun: 'team',
          name: principalName(origin.team),
          isNew: isNewPrincipal(origin.team, this.before, this.after),
        };
        const [from, to] = [was, is].map((source) =>
          source?.origin.kind === 'membership' ? source.origin.level : undefined,
        );
        return { kind: 'membership', team, from, to };
      }
      default:
        return unreachable(origin);
    }
  }

  private addFacts(principal: PrincipalKey, was: Partial<Principal> = {}, is: Partial<Principal> = {}): void {
    const { address } = this.after.signInOf(principal) ?? this.before.signInOf(principal) ?? {};
    const origin = address
      ? ({ place: { address }, caveat: 'at the next sign-in' } as const)
      : { place: this.placeOf(principal, '') };
    const add = (aspect: string, step: Step): void => this.add(principal, aspect, { principal, step, ...origin });
    // A new account without a basic role is no news.
    if (was.basicRole !== is.basicRole && !(isMade(was, is) && is.basicRole === 'None'))
      add('basic role', { kind: 'basic role', from: was.basicRole, to: is.basicRole });
    if (!was.grafanaAdmin !== !is.grafanaAdmin)
      add('server admin', { kind: 'server admin', isGiven: is.grafanaAdmin === true });
    if (!was.disabled !== !is.disabled && !isMade(was, is)) {
      const becomes = is.disabled ? 'disabled' : 'enabled';
      add(becomes, { kind: 'account', becomes });
    }
  }
}

function isMade(
  was: Pick<Principal, 'owned'> | undefined,
  is: Pick<Principal, 'owned' | 'adopt'> | undefined,
): boolean {
  return is?.owned === true && !is.adopt && !was?.owned;
}

export function isNewPrincipal(key: PrincipalKey, before: OrgAccess, after: OrgAccess): boolean {
  return (
    after.model.source !== 'live' && isMade(before.directory.principals.get(key), after.directory.principals.get(key))
  );
}

function levelOf(source: PermissionSource | undefined): string | undefined {
  return source?.origin.kind === 'grant' ? source.origin.level : undefined;
}

/** Two blocks may give one holder two levels. One that is not known may be the highest. */
function highest(sources: readonly PermissionSource[] | undefined): PermissionSource | undefined {
  const rank = ({ origin }: PermissionSource): number => {
    if (origin.kind !== 'grant' && origin.kind !== 'membership') return 0;
    const index = levelsOf(origin.kind === 'grant' ? origin.resource.kind : 'team').indexOf(origin.level);
    return index < 0 ? Infinity : index;
  };
  return sources?.reduce((best, source) => (rank(source) > rank(best) ? source : best));
}
