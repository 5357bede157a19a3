import { TerraformStack } from 'cdktf';
import type { IConstruct } from 'constructs';
import { checkServer } from '../../../model/checks/check-server';
import { checkOptionalReferences } from '../../../model/checks/optional';
import { formatProblem, Problems, type ProblemLevel } from '../../../model/checks/problem';
import type { ProblemCode } from '../../../model/checks/problem-code';
import { mergeModels, serverKey } from '../../../model/merge';
import type { AccessModel } from '../../../model/model';
import { getOrAdd, groupBy, sortedBy } from '../../../support/collections';
import { count, quote } from '../../../support/words';
import { addressPrefix } from '../../../terraform/names';
import { Journal } from '../base/journal';
import type { InstanceState } from '../base/organization-scope';
import { instancesOfOtherCopies, twoCopiesMessage } from '../base/package-copy';
import { locate } from '../diagnostics/calls';
import { atLocation, LocatedError } from '../diagnostics/mistake';
import { enforceStrict } from '../diagnostics/strict';
import { checkOldRelease } from '../warnings/old-releases';
import { declaredModel } from './instance-model';
import { statedProviderVersion } from './provider-version';

export interface DeclaredInstance {
  readonly instance: InstanceState;
  /** This instance's own declarations, merged. */
  readonly model: AccessModel;
}

/** One Grafana, with all the instances of the app that declare a part of it. */
export interface DeclaredServer {
  readonly instances: readonly DeclaredInstance[];
  readonly merged: AccessModel;
  /** An instance of the same Grafana that another copy of this package made. `merged` lacks what it declares. */
  readonly unseenInstance?: IConstruct;
}

const instancesByApp = new WeakMap<IConstruct, Journal<InstanceState>>();

export function instancesOf(construct: IConstruct): Journal<InstanceState> {
  return getOrAdd(instancesByApp, construct.node.root, () => new Journal(construct));
}

/** Builds and checks the models of a whole app. `finish` adds checks of its own. Throws one error that lists every problem. */
export function buildAppModels(
  construct: IConstruct,
  problems = new Problems(),
  finish?: (server: DeclaredServer) => void,
): DeclaredServer[] {
  const states = sortedBy(instancesOf(construct).entries, (instance) => instance.construct.node.path);
  const declared = states.flatMap((instance) => {
    const model = declaredModel(instance, problems);
    return model ? [{ instance, model }] : [];
  });
  for (const inStack of groupBy(declared, ({ instance }) => instance.stack).values()) checkStack(inStack, problems);
  const foreign = instancesOfOtherCopies(construct);
  for (const each of foreign) refuseSharedStack(each.construct, states, problems);

  const servers = [...groupBy(declared, ({ model }) => serverKey(model)).values()].map((group) => {
    const [first, ...others] = group;
    const instances = group.map(({ instance, model }) => ({ instance, model: mergeModels([model]) }));
    const merged =
      others.length === 0 && instances[0]
        ? instances[0].model
        : mergeModels([first.model, ...others.map(({ model }) => model)]);
    checkServer(
      group.map(({ model }) => model),
      merged,
      problems,
    );
    for (const { instance, model } of instances) {
      checkOptionalReferences(model, problems);
      checkOldRelease(model, instance.settings.providerRelease, problems);
    }
    const unseenInstance = foreign.find(
      ({ construct, url }) => serverKey({ url, name: construct.node.path }) === serverKey(merged),
    )?.construct;
    if (unseenInstance) {
      const consequence = 'these two instances of one Grafana are not checked together or deployed in order';
      const { model } = group.find(({ instance }) => instance.props.strict) ?? first;
      problems.warn('two-copies', model.name, twoCopiesMessage(unseenInstance, consequence));
    }
    const server = { instances, merged, unseenInstance };
    finish?.(server);
    return server;
  });
  enforceStrict(states, servers, problems);
  throwErrors(construct, problems);
  return servers;
}

/** A stack has one manifest, and one copy of the package writes it. */
function refuseSharedStack(foreign: IConstruct, ours: readonly InstanceState[], problems: Problems): void {
  const neighbour = ours.find(({ stack }) => stack === TerraformStack.of(foreign));
  if (!neighbour) return;
  const message = twoCopiesMessage(foreign, 'the two instances cannot share a stack');
  problems.error('two-copies', neighbour.construct.node.path, message, foreign.node.path);
}

function throwErrors(anywhereInApp: IConstruct, { errors }: Problems): void {
  if (errors.length === 0) return;
  const lines = locate(anywhereInApp, errors).map(({ problem, location }) =>
    atLocation(location, formatProblem(problem)),
  );
  const error = new LocatedError(`Grafana access has ${count(lines.length, 'problem')}:\n${lines.join('\n')}`);
  // The places are in the message. A trace would only point into cdktf's synthesizer.
  error.stack = error.message;
  throw error;
}

function checkStack(instances: readonly DeclaredInstance[], problems: Problems): void {
  const clash = (
    code: ProblemCode,
    keyOf: (each: DeclaredInstance) => string,
    message: (first: string) => string,
    level: ProblemLevel = 'error',
  ): void => {
    for (const [first, ...others] of groupBy(instances, keyOf).values()) {
      for (const { model } of others) problems.add(model.name, { level, code, message: message(first.model.name) });
    }
  };
  clash(
    'same-instance-name',
    ({ instance }) => addressPrefix(String(instance.settings.name)),
    (first) => `${first} has the same name, case and punctuation aside. Give one of them another "name".`,
  );
  clash(
    'same-provider',
    ({ instance, model }) => (instance.provider ? model.name : instance.settings.provider),
    (first) => `${first} has the same provider. Give each instance a provider with its own alias.`,
  );
  clash(
    'same-organization',
    ({ instance, model }) => `${instance.provider && !model.url ? '' : serverKey(model)} ${model.defaultOrgId}`,
    (first) =>
      `${first} is the same Grafana and organization. Use one GrafanaInstance for it, or correct "url" or "defaultOrgId".`,
  );
  clash(
    'shared-credentials',
    ({ instance, model }) => (instance.provider && instance.props.auth === undefined ? 'shared' : model.name),
    (first) => `Like ${first}, it has no "auth", so both servers get the secret in GRAFANA_AUTH. Give each a variable.`,
    'warning',
  );
  checkProviderVersions(instances, problems);
}

function checkProviderVersions(instances: readonly DeclaredInstance[], problems: Problems): void {
  const versionOf = ({ instance }: DeclaredInstance): string | undefined => statedProviderVersion(instance.props);
  const pinned = instances.find((each) => versionOf(each) !== undefined);
  if (!pinned) return;
  for (const { model } of instances.filter((each) => versionOf(each) !== versionOf(pinned))) {
    problems.error(
      'mixed-provider-versions',
      model.name,
      `A stack has one provider version, and ${pinned.model.name} pins ${quote(String(versionOf(pinned)))}. ` +
        'Give both the same "providerVersion", or put them in two stacks.',
    );
  }
}
