import { permissionKey } from '../../catalog/permission';
import type { Comparison, Unclear } from '../../model/comparison';
import { describePrincipal, type PrincipalKey } from '../../model/principal';
import { getOrAdd, groupBy, indexBy, sortedUnique } from '../../support/collections';
import { refuseWhenHeapIsFull } from '../../support/memory';
import { someOf } from '../../support/words';
import { OrgAccess } from '../engine/org-access';
import { RiskFinder, type Finding } from '../risk/findings';
import type { RiskRule } from '../risk/rule';
import { AbilityEffects } from './ability-effects';
import { GrownFindings } from './acknowledgements';
import { Causes, type Cause } from './causes';
import type { Change } from './change';
import { Difference, type Effect } from './difference';
import { Entries, type Entry } from './entries';
import { eventChanges } from './event-changes';
import { changesOf, type Consequences, type Sides } from './judge';
import { labelRuleChanges } from './label-rules';
import { movesBetween, movesUnderUnknownGrants, type Move } from './moves';
import { hiddenSignInGains } from './sign-ins';
import { UnknownLosses } from './unknown-losses';

export interface OrganizationReview {
  readonly changes: Change[];
  readonly entries: Entry[];
  readonly unclear: Unclear[];
  readonly notes: string[];
}

/** One organization under one reading. */
class Pair implements Sides {
  readonly moves: Move[];
  readonly causes: Causes;
  readonly gains: Difference;
  readonly losses: Difference;
  readonly unknownLosses: UnknownLosses;
  readonly abilities: Sides['abilities'];
  readonly risks: RiskFinder;
  readonly grown: GrownFindings;

  constructor(
    readonly before: OrgAccess,
    readonly after: OrgAccess,
    comparison: Comparison,
    ownRules: readonly RiskRule[],
  ) {
    this.moves = movesBetween(before, after, comparison);
    this.causes = new Causes(before, after, comparison, this.moves);
    this.gains = new Difference(before, after, this.moves);
    this.losses = new Difference(after, before, this.moves, true);
    this.unknownLosses = new UnknownLosses(before, after);
    this.abilities = { gained: new AbilityEffects(before, after), lost: new AbilityEffects(after, before) };
    this.risks = new RiskFinder(after, ownRules);
    this.grown = new GrownFindings(before, after, this.gains, comparison, ownRules);
  }

  findingsIn(principal: PrincipalKey, gained: readonly Effect[]): Finding[] {
    return this.risks.among(principal, gained).map((finding) => this.grown.judge(finding));
  }
}

/** Works out every principal's gains and losses, and files each under the change that causes it. */
export function reviewOrganization(
  comparison: Comparison,
  orgId: number,
  ownRules: readonly RiskRule[],
): OrganizationReview {
  const pairs = comparison.readings.map(({ before, after }) => {
    const [earlier, later] = [before, after].map((model) => new OrgAccess(model, orgId, { assumeDefaults: false })) as [
      OrgAccess,
      OrgAccess,
    ];
    return new Pair(earlier, later, comparison, ownRules);
  });
  const [main] = pairs as [Pair];
  const consequences = new Map<string, Consequences>();
  const consequencesOf = (cause: Cause, sides: Sides): Consequences =>
    getOrAdd(consequences, cause.key, () => ({
      cause,
      sides,
      gained: new Map(),
      lost: new Map(),
      findings: [],
      hasUnknownLosses: false,
    }));
  for (const pair of pairs) for (const cause of pair.causes.all()) consequencesOf(cause, pair);

  const entries = new Entries();
  const unknown = new Set<PrincipalKey>();
  for (const principal of sortedUnique(
    pairs.flatMap(({ before, after }) => [...before.principals(), ...after.principals()]),
  )) {
    refuseWhenHeapIsFull();
    const allGained = new Map<string, Effect>();
    const allLost = new Map<string, Effect>();
    const findings = [] as Finding[];
    for (const pair of pairs) {
      const gained = pair.gains.of(principal, pair.causes.isTakenOver(principal));
      const lost = pair.unknownLosses.split(pair.losses.of(principal), gained);
      for (const [cause, effects] of groupBy(addNew(allGained, gained), (effect) =>
        pair.causes.causeOf(principal, effect, true),
      )) {
        const filed = consequencesOf(cause, pair);
        const found = pair.findingsIn(principal, effects);
        if (filed.gained.size === 0) filed.sides = pair;
        getOrAdd(filed.gained, principal, () => []).push(...effects);
        for (const finding of found) filed.findings.push(finding);
        findings.push(...found);
      }
      for (const effect of addNew(allLost, lost.sure))
        getOrAdd(consequencesOf(pair.causes.causeOf(principal, effect, false), pair).lost, principal, () => []).push(
          effect,
        );
      for (const effect of lost.unknown)
        consequencesOf(pair.causes.causeOf(principal, effect, false), pair).hasUnknownLosses = true;
      if (lost.unknown.length > 0) unknown.add(principal);
    }
    // A rule group has no scope of its own, so no permission says that it was gained.
    const withScope = (effects: Map<string, Effect>): Effect[] =>
      [...effects.values()].filter(({ move }) => !move || move.scope);
    entries.add('gain', principal, withScope(allGained), findings, main.after.directory);
    entries.add('loss', principal, withScope(allLost), [], main.before.directory);
  }

  const changes = [...consequences.values()].flatMap((each) => changesOf(each, comparison));
  const names = someOf([...unknown].map(describePrincipal));
  const labelRules = labelRuleChanges(main.before, main.after, comparison);
  return {
    changes: [...changes, ...labelRules.changes, ...eventChanges(comparison, main.after, main.risks)],
    entries: entries.list(main.after.name),
    unclear: [
      ...movesUnderUnknownGrants(main.before, main.after, main.moves),
      ...labelRules.unclear,
      ...hiddenSignInGains(main.before, main.after),
      ...idleGuesses(changes),
    ],
    notes: [
      ...main.grown.notes,
      ...(names ? [`Whether ${names} will lose anything else depends on values unknown until apply.`] : []),
    ],
  };
}

/** Those of `effects` that an earlier reading has not found. */
function addNew(all: Map<string, Effect>, effects: readonly Effect[]): readonly Effect[] {
  const keyOf = ({ source, permission, move }: Effect): string =>
    `${source.holder}\0${source.via}\0${permissionKey(permission)}\0${move?.key}`;
  const fresh = [...indexBy(effects, keyOf)].filter(([key]) => !all.has(key));
  for (const [key, effect] of fresh) all.set(key, effect);
  return fresh.map(([, effect]) => effect);
}

/** A wrong guess must not be what makes a change look idle. */
function idleGuesses(changes: readonly Change[]): Unclear[] {
  return changes
    .filter(({ direction, caveats }) => direction === 'none' && caveats.includes('guess'))
    .map(({ address }) => ({ address, text: `${address} gives access to something that is known only at apply.` }));
}
