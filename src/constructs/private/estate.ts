import type { IConstruct } from 'constructs';
import { checkServer } from '../../model/checks/check-server';
import { formatProblem, Problems, type ProblemLevel } from '../../model/checks/problem';
import type { ProblemCode } from '../../model/checks/problem-code';
import { mergeModels, serverKey } from '../../model/merge';
import type { AccessModel } from '../../model/model';
import { getOrAdd, groupBy, sortedBy } from '../../support/collections';
import { InputError } from '../../support/errors';
import { count, quote } from '../../support/words';
import { addressPrefix } from '../../terraform/names';
import type { InstanceState } from './home';
import { declaredModel } from './instance-model';

export interface Part {
  readonly instance: InstanceState;
  /** This instance's own declarations, merged. */
  readonly model: AccessModel;
}

/** One Grafana, with all the instances of the app that declare a part of it. */
export interface Server {
  readonly parts: readonly Part[];
  readonly whole: AccessModel;
}

const instancesByApp = new WeakMap<IConstruct, InstanceState[]>();

export function instancesOf(construct: IConstruct): InstanceState[] {
  return getOrAdd(instancesByApp, construct.node.root, () => []);
}

/** Builds and checks the models of a whole app. `finish` adds checks of its own. Throws one error that lists every fault. */
export function buildEstate(
  construct: IConstruct,
  problems = new Problems(),
  finish?: (server: Server) => void,
): Server[] {
  const instances = sortedBy(instancesOf(construct), (instance) => instance.construct.node.path);
  const declared = instances.flatMap((instance) => {
    const model = declaredModel(instance, problems);
    return model ? [{ instance, model }] : [];
  });
  for (const inStack of groupBy(declared, ({ instance }) => instance.stack).values()) checkStack(inStack, problems);

  const servers = [...groupBy(declared, ({ model }) => serverKey(model)).values()].map((group) => {
    const [first, ...others] = group;
    const parts = group.map(({ instance, model }) => ({ instance, model: mergeModels([model]) }));
    const whole =
      others.length === 0 && parts[0]
        ? parts[0].model
        : mergeModels([first.model, ...others.map(({ model }) => model)]);
    checkServer(
      group.map(({ model }) => model),
      whole,
      problems,
    );
    finish?.({ parts, whole });
    return { parts, whole };
  });
  throwErrors(problems);
  return servers;
}

function throwErrors({ errors }: Problems): void {
  if (errors.length === 0) return;
  const lines = errors.map(formatProblem).sort();
  const error = new InputError(`Grafana access has ${count(lines.length, 'problem')}:\n${lines.join('\n')}`);
  // The places are in the message. A trace would only point into cdktf's synthesizer.
  error.stack = error.message;
  throw error;
}

function checkStack(parts: readonly Part[], problems: Problems): void {
  const clash = (
    code: ProblemCode,
    keyOf: (part: Part) => string,
    message: (first: string) => string,
    level: ProblemLevel = 'error',
  ): void => {
    for (const [first, ...others] of groupBy(parts, keyOf).values()) {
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
  const legacy = parts.filter(({ instance }) => instance.settings.legacyProvider);
  const [other] = parts.filter((part) => !legacy.includes(part));
  for (const { model } of other ? legacy : []) {
    problems.error(
      'mixed-provider-versions',
      model.name,
      `A stack has one provider version, and ${quote(other?.model.name ?? '')} is not on the legacy one. Put them in two stacks.`,
    );
  }
}
