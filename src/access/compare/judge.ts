import type { OrgRole } from '../../catalog/names';
import { defaultNotificationGrant } from '../../catalog/notification-grants';
import { normalizePermissions, type Permission } from '../../catalog/permission';
import type { Comparison } from '../../model/comparison';
import { basicRoleOf, peopleIn, type PrincipalKey } from '../../model/principal';
import { sortedUnique } from '../../support/collections';
import type { AbilityId } from '../abilities/abilities';
import type { PermissionSource } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import { gravestFirst, mergeFindings, openSeverity, type Finding } from '../risk/findings';
import { plainWords } from '../words/plain-words';
import type { AbilityEffects } from './ability-effects';
import { actorsOf } from './actors';
import { isNewPrincipal, type Cause } from './causes';
import type { Caveat, Change, Direction, Idleness, Step } from './change';
import type { Difference, Effect } from './difference';
import { riskiestFirst } from './entries';

const MOST_ASKED = 50;

export interface Sides {
  readonly before: OrgAccess;
  readonly after: OrgAccess;
  readonly gains: Difference;
  readonly abilities: Readonly<Record<'gained' | 'lost', AbilityEffects>>;
}

/** A cause, with what each principal gains and loses by it. */
export interface Consequences {
  readonly cause: Cause;
  /** Of the reading under which it gains, if any. */
  sides: Sides;
  readonly gained: Map<PrincipalKey, Effect[]>;
  readonly lost: Map<PrincipalKey, Effect[]>;
  readonly findings: Finding[];
  hasUnknownLosses: boolean;
}

/** One change for each direction in which the cause has an effect, or else one that says why it has none. */
export function changesOf(consequences: Consequences, comparison: Comparison): Change[] {
  const { cause, gained, lost, hasUnknownLosses } = consequences;
  const unseen = unseenGain(consequences, comparison);
  const directions: Direction[] = [];
  if (gained.size > 0 || unseen) directions.push('widens');
  if (lost.size > 0 || (directions.length === 0 && losesUnseen(consequences))) directions.push('narrows');
  const isOpen = cause.caveat === 'folder may have hand grants' || cause.caveat === 'other roles may name it';
  if (isOpen && !directions.includes('widens')) directions.push('unproven');
  // What may turn out to stay is left to a note, and a move under unknown grants is listed as not understood.
  if (directions.length === 0 && !hasUnknownLosses && !cause.unseen?.is)
    directions.push(cause.step.kind === 'deferred lookup' || restsOnDefaults(consequences) ? 'unproven' : 'none');
  return directions.map((direction) => changeOf(consequences, direction, unseen));
}

/** Why it may give more than can be seen. It then widens access even where no gain shows. */
function unseenGain(
  { cause: { step, caveat }, sides: { after }, gained }: Consequences,
  { statedRoles }: Comparison,
): Caveat | undefined {
  if (after.model.source === 'live') return undefined;
  if (caveat === 'folder has default grants') return caveat;
  if (step.kind === 'membership' && step.from === undefined && !step.team.isNew) return 'team may hold more';
  if (step.kind === 'assignment' && step.isGiven && statedRoles.has(step.role.name)) {
    const isOwnStatement = after.model.roles.some(({ name }) => name === step.role.name);
    if (isOwnStatement || gained.size === 0) return 'role is only stated';
  }
  const isPerson = step.kind === 'sign-in' || (step.kind === 'account' && step.becomes === 'created');
  if (isPerson) return step.kind === 'sign-in' ? 'account may hold more' : 'basic role not known';
  return step.kind === 'account' && step.becomes === 'enabled' && gained.size === 0
    ? 'account may hold more'
    : undefined;
}

function restsOnDefaults({ cause: { principal, is }, sides }: Consequences): boolean {
  return principal !== undefined && is !== undefined && sides.gains.restsOnDefaults(principal, is);
}

/** What is deleted, or revoked outside the model, takes with it whatever it held. */
function losesUnseen({ cause: { step, unseen, caveat } }: Consequences): boolean {
  if (unseen) return unseen.was && !unseen.is && caveat !== 'folder may have hand grants';
  return (
    step.kind === 'revocation' ||
    (step.kind === 'deletion' && step.what.noun !== 'role') ||
    (step.kind === 'membership' && step.to === undefined)
  );
}

function changeOf(consequences: Consequences, direction: Direction, unseen: Caveat | undefined): Change {
  const { cause, sides, gained, lost } = consequences;
  const { step, principal, place } = cause;
  const isGain = direction === 'widens';
  const [byPrincipal, side] = isGain
    ? [gained, sides.after]
    : [lost, direction === 'narrows' ? sides.before : sides.after];
  // A team's members and a basic role's people have what it has.
  const holders = [...byPrincipal].filter(([key, effects]) => effects.some(({ source }) => source.holder === key));
  const own = principal && byPrincipal.get(principal);
  const effects =
    direction === 'unproven'
      ? []
      : (own ?? (holders.length > 0 ? holders : [...byPrincipal]).flatMap(([, each]) => each));
  const principals = principal
    ? [principal]
    : isMove(step) && direction !== 'unproven'
      ? holders.map(([key]) => key)
      : [];
  const findings = isGain ? mergeFindings(consequences.findings).sort(gravestFirst) : [];
  const permissions = normalizePermissions(effects.map(({ permission }) => permission));
  const abilities = principal && own ? sides.abilities[isGain ? 'gained' : 'lost'].of(principal, own) : [];
  const abilitiesWithBasicRole = abilities.filter(({ withBasicRoles }) => withBasicRoles.length > 0);
  const completes = (role: OrgRole, id: AbilityId): boolean =>
    isGain &&
    abilitiesWithBasicRole.some(({ ability, withBasicRoles }) => ability === id && withBasicRoles.includes(role));

  const caveats: Caveat[] = isGain && unseen ? [unseen] : [];
  const isAboutLoss = cause.caveat === 'no default grants at the top';
  if (cause.caveat && cause.caveat !== unseen && (isAboutLoss ? !isGain : direction !== 'narrows'))
    caveats.push(cause.caveat);
  if (completes('Editor', 'edit-rules')) caveats.push('editors can edit rules');
  else if (completes('Viewer', 'read-rules')) caveats.push('viewers can read rules');
  if (direction === 'narrows' && principal) caveats.push(...defaultsThatStay(principal, permissions, sides.after));
  if (direction !== 'narrows' && restsOnDefaults(consequences)) caveats.push('held by default');
  // An edit of Viewer, or a grant to it, does not reach Editor, and may have been made anywhere.
  const isLowered = step.kind === 'basic role' && step.from && step.to && step.to !== 'None' && !isGain;
  if (isLowered && gained.size === 0 && side.model.source !== 'live') caveats.push('lower role may hold more');
  if (findings.some(({ isOutgrown }) => isOutgrown)) caveats.push('acknowledgement outgrown');
  if (place?.isGuessed && cause.is && direction !== 'narrows') caveats.push('guess');
  return {
    instance: sides.after.name,
    step,
    direction,
    principals,
    isNewPrincipal: principal !== undefined && isNewPrincipal(principal, sides.before, sides.after),
    members: principal && membersOf(principal, side),
    actors: isGain ? sortedUnique(principals.flatMap((each) => actorsOf(side, each))) : undefined,
    permissions,
    statements: riskiestFirst(plainWords(permissions, side.directory), findings),
    through: sortedUnique(
      effects
        .filter(({ source }) => source !== (isGain ? cause.is : cause.was) || step.kind !== 'membership')
        .map(({ source }) => source.label),
    ),
    abilities: abilities.filter(({ withBasicRoles }) => withBasicRoles.length === 0),
    abilitiesWithBasicRole,
    findings,
    severity: openSeverity(findings),
    idleness: direction === 'none' ? idlenessOf(cause, sides) : undefined,
    caveats,
    address: place?.address,
  };
}

function isMove({ kind }: Step): boolean {
  return kind === 'move' || kind === 'rename';
}

/** No deploy touches the lists of contact points and policy trees, so a loss of these is less than it reads. */
function defaultsThatStay(principal: PrincipalKey, lost: readonly Permission[], after: OrgAccess): Caveat[] {
  const roles = after.holdersFor(principal).flatMap((holder) => basicRoleOf(holder) ?? []);
  const nouns = roles.flatMap((role) =>
    lost.flatMap(({ action }) => defaultNotificationGrant(after.catalog, role, { action, scope: '' })?.kind ?? []),
  );
  return sortedUnique(nouns).map((noun) =>
    noun === 'contact point' ? 'contact points keep default grants' : 'policy trees keep default grants',
  );
}

function membersOf(key: PrincipalKey, { directory }: OrgAccess): PrincipalKey[] | undefined {
  const team = directory.principals.get(key);
  return (team?.members ?? team?.admins ?? team?.externalGroups) && sortedUnique(peopleIn(team));
}

function idlenessOf({ principal, was, is, step }: Cause, { before, after }: Sides): Idleness {
  if (!principal) return { because: step.kind === 'move' ? 'same access' : 'no holders' };
  if (after.directory.principals.get(principal)?.disabled) return { because: 'disabled' };
  if (!was && !is) return { because: 'same access' };
  const differing = (
    one: PermissionSource | undefined,
    other: PermissionSource | undefined,
    side: OrgAccess,
  ): string[] =>
    (one?.permissions ?? [])
      .filter(({ action, scope }) => !other?.permissions.some((each) => each.action === action && each.scope === scope))
      .slice(0, MOST_ASKED)
      .flatMap(({ action, scope }) => side.grantsOf(principal, action, scope).slice(0, 1))
      .map(({ source }) => source.label);
  const through = sortedUnique([...differing(is, was, before), ...differing(was, is, after)]);
  if (through.length > 0) return { because: 'held', through };
  return { because: (is ?? was)?.permissions.length === 0 ? 'empty' : 'same access' };
}
