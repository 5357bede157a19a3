import type { AbilityId } from '../access/abilities/abilities';
import type { ResourceAbilityId } from '../access/abilities/resource-abilities';
import { evaluate } from '../access/engine/evaluate';
import { whoCan, type Decision } from '../access/questions/decide';
import type { Action } from '../catalog/names';
import {
  Access,
  type AlertRuleCheck,
  type AskedPrincipal,
  type AskedResource,
  type IsolationOptions,
  type SilenceCheck,
} from '../constructs/access';
import { Folder } from '../constructs/folder';
import type { GrafanaInstance } from '../constructs/grafana-instance';
import { GrafanaConstruct } from '../constructs/private/base/grafana-construct';
import { refuseOtherCopy } from '../constructs/private/base/package-copy';
import { ANONYMOUS, describePrincipal, type PrincipalKey } from '../model/principal';
import { addDecision, addIsolation, addWhoCan } from '../render/decision';
import { Lines } from '../render/terminal';
import { InputError } from '../support/errors';
import { showUnknown } from '../support/unknown';
import { listOf } from '../support/words';

/** An ability on a resource, an action with its scope, or a question about an alert rule or a silence. */
type Question =
  | [ability: AbilityId, folder: Folder | string]
  | [ability: ResourceAbilityId, resource: AskedResource]
  | [action: Action, scope?: string]
  | [question: { readonly alertRule: AlertRuleCheck } | { readonly silence: SilenceCheck }];

type ActionOrAbility = Action | AbilityId | ResourceAbilityId;

interface AccessMatchers<R> {
  /** On a team, user, service account or `BasicRole`, or on `{ in: grafana, principal: 'Viewer' }`. */
  toBeAllowed(...question: Question): R;
  /** Nothing in the code allows it. Fails, too, where the code grants something whose effect it cannot tell. */
  toBeDenied(...question: Question): R;
  /** On an instance or organization: exactly these can. A listed team or basic role covers those in it. */
  toAllowOnly(principals: readonly AskedPrincipal[], action: Action, scope?: string): R;
  /** The same for an ability on a folder. */
  toAllowOnly(principals: readonly AskedPrincipal[], ability: AbilityId, folder: Folder | string): R;
  /** The same for an ability on a resource of another kind. */
  toAllowOnly(principals: readonly AskedPrincipal[], ability: ResourceAbilityId, resource: AskedResource): R;
  /** On a `Folder`, or on `{ in: grafana, folder: 'cards' }`: nobody else reaches its alerting, but admins. Fails, too, where a leak may exist. */
  toBeIsolatedTo(principals: readonly AskedPrincipal[], options?: IsolationOptions): R;
}

declare global {
  // vitest takes these over from Jest's namespace, which can be extended without importing either.
  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace jest {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
    interface Matchers<R, T = {}> extends AccessMatchers<R> {}
  }
}

interface Result {
  pass: boolean;
  message(): string;
}

function ask(received: unknown, question: Question): { decision: Decision; explanation: string } {
  refuseOtherCopy(received);
  const { in: place, principal } = (
    received instanceof GrafanaConstruct ? { in: received, principal: received } : (received ?? {})
  ) as {
    in?: GrafanaInstance;
    principal?: AskedPrincipal;
  };
  if (!place || !principal || (typeof principal !== 'string' && !('_key' in principal))) {
    throw new InputError(
      "Pass expect() a team, user, service account or BasicRole, or { in: grafana, principal: 'Viewer' }.",
    );
  }
  const access = Access.of(place);
  const [decision, words] = answer(access, principal, question);
  return { decision, explanation: addDecision(new Lines(), access._keyOf(principal), words, decision).toString() };
}

function answer(access: Access, principal: AskedPrincipal, [what, where = '']: Question): [Decision, words: string] {
  if (typeof what !== 'string') {
    return 'alertRule' in what
      ? [access.checkAlertRule(principal, what.alertRule), `the right to ${what.alertRule.operation} that alert rule`]
      : [access.checkSilence(principal, what.silence), `the right to ${what.silence.operation} that silence`];
  }
  const question = access._question(what, where);
  return [question.decide(access._keyOf(principal)), question.words];
}

/** An undecided answer is neither, so it fails with `.not` as well. */
function verdict(expected: boolean, isNot: boolean | undefined, received: unknown, question: Question): Result {
  const { decision, explanation } = ask(received, question);
  const pass = decision.undecided ? isNot === true : decision.allowed === expected;
  const wanted = expected === !isNot ? 'allowed' : 'denied';
  return {
    pass,
    message: () =>
      `Expected it to be ${wanted}${decision.undecided ? ', but that cannot be told' : ''}.\n${explanation}`,
  };
}

/** Register them once: `expect.extend(accessMatchers)`. */
export const accessMatchers = {
  /** Passes if the code allows the principal an ability, an action, or an operation on an alert rule or a silence. */
  toBeAllowed(this: { isNot?: boolean }, received: unknown, ...question: Question): Result {
    return verdict(true, this.isNot, received, question);
  },

  /** Passes if nothing in the code allows it. */
  toBeDenied(this: { isNot?: boolean }, received: unknown, ...question: Question): Result {
    return verdict(false, this.isNot, received, question);
  },

  /** Passes if exactly these principals have the action or ability. A listed team or basic role covers those in it. */
  toAllowOnly(
    this: { isNot?: boolean },
    received: unknown,
    principals: readonly AskedPrincipal[],
    what: ActionOrAbility,
    where: Folder | AskedResource = '',
  ): Result {
    const access = Access.of(received as GrafanaInstance);
    const asked = access._question(what, where);
    const answer = whoCan(access._engine, asked.requirement);
    const expected = new Set(principals.map((principal) => access._keyOf(principal)));
    // Covered: whatever allows it is held by a listed principal, such as a team that this one is in.
    const isCovered = (key: PrincipalKey): boolean =>
      key !== ANONYMOUS &&
      evaluate(access._engine, [key], asked.requirement).ways.every(({ held }) => expected.has(held.source.holder));
    const unexpected = access._engine.principals().filter((key) => !expected.has(key) && !isCovered(key));
    // The answer has keys as they are printed, which differs where a name is a token.
    const shown = new Set(unexpected.map(showUnknown));
    const others = answer.principals.filter(({ principal }) => shown.has(principal));
    const lacking = [...expected].filter((key) => !asked.decide(key).allowed);
    const question = asked.words;
    const exact = others.length === 0 && lacking.length === 0;

    const lines = new Lines().add(
      0,
      `Expected ${this.isNot ? 'not ' : ''}exactly ${listOf([...expected].map(describePrincipal)) || 'nobody'} to have ${question}.`,
    );
    if (others.length > 0 || answer.undecided)
      addWhoCan(lines, `${question}, unexpectedly`, { ...answer, principals: others });
    for (const key of lacking) addDecision(lines, key, question, asked.decide(key));
    return { pass: exact && answer.undecided ? this.isNot === true : exact, message: () => lines.toString() };
  },

  /** Passes if nobody reaches the folder's alerting but these principals, their members and the admins. */
  toBeIsolatedTo(
    this: { isNot?: boolean },
    received: unknown,
    principals: readonly AskedPrincipal[],
    options?: IsolationOptions,
  ): Result {
    refuseOtherCopy(received);
    const { in: place, folder } = (
      received instanceof Folder ? { in: received, folder: received } : (received ?? {})
    ) as { in?: GrafanaInstance; folder?: Folder | string };
    if (!place || !folder) throw new InputError("Pass expect() a Folder, or { in: grafana, folder: 'cards' }.");
    const access = Access.of(place);
    const isolation = access.checkIsolation(folder, principals, options);
    const names = listOf(principals.map((principal) => describePrincipal(access._keyOf(principal)))) || 'the admins';
    const cannotBeTold = isolation.undecided && isolation.leaks.length === 0;
    const expected = `Expected folder ${access._folderUidOf(folder)} ${this.isNot ? 'not ' : ''}to be isolated to ${names}`;
    const lines = new Lines().add(0, showUnknown(`${expected}${cannotBeTold ? ', but that cannot be told' : ''}.`));
    return {
      pass: cannotBeTold ? this.isNot === true : isolation.isolated,
      message: () => addIsolation(lines, isolation).toString(),
    };
  },
};
