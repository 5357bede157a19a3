import { AnnotationMetadataEntryType, TerraformElement, type IResolvable, type TerraformStack } from 'cdktf';
import type { IConstruct } from 'constructs';
import { fullMessage, Problems, type Problem } from '../../../model/checks/problem';
import { toTemplate } from '../../../model/template';
import { getOrAdd, indexBy, isRecord, sortedBy } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import { printable } from '../../../support/printable';
import { replaceUnknown, unknownValue } from '../../../support/unknown';
import { Configuration, type Body } from '../../../terraform/configuration';
import { emitInstance, terraformVersions, variables } from '../../../terraform/emit';
import { alreadyResolved, withResolvedBlocks } from '../../../terraform/tokens';
import { Derived } from '../base/journal';
import { printWarnings } from '../diagnostics/print-warnings';
import { checkBasicRolesOnNotifications } from '../warnings/notifications';
import { checkPipelines } from '../warnings/pipelines';
import { withRisksGrouped } from '../warnings/risk-warnings';
import { assessRisks } from '../warnings/risks';
import { warnOfLargeStacks } from '../warnings/stack-size';
import { checkTeamAlerting, warnOfTreeFlag } from '../warnings/team-alerting';
import { buildAppModels, type DeclaredInstance } from './app-models';
import { authOf } from './instance-model';
import { orderStacks } from './stack-order';

const ID = 'GrafanaRbac';

interface CheckedApp {
  readonly instances: readonly DeclaredInstance[];
  readonly warnings: readonly Problem[];
}

const checkedByApp = new WeakMap<IConstruct, Derived<CheckedApp>>();

/** The whole app is checked once, however many stacks ask. */
function checkedApp({ node: { root } }: IConstruct): CheckedApp {
  return getOrAdd(checkedByApp, root, () => {
    const checked = new Derived(root, () => checkApp(root));
    // Only `app.synth()` validates the root, as its last step, so `Testing.synth` prints nothing.
    root.node.addValidation({
      validate: () => {
        printWarnings(root, checked.value.warnings);
        return [];
      },
    });
    return checked;
  }).value;
}

function checkApp(root: IConstruct): CheckedApp {
  const problems = new Problems();
  const servers = buildAppModels(root, problems, (server) => {
    orderStacks(server, problems);
    checkPipelines(server.merged, problems);
    // Both would ask for the same line.
    if (!checkTeamAlerting(server, problems)) checkBasicRolesOnNotifications(server.merged, problems);
    assessRisks(server, problems);
  });
  const instances = servers.flatMap((server) => server.instances);
  // Only now, so that "strict" does not make an error of advice on speed, or of what no code can settle.
  warnOfLargeStacks(instances, problems);
  warnOfTreeFlag(instances, problems);
  const warnings = withRisksGrouped(problems.warnings.filter(({ isQuiet }) => !isQuiet)).map((warning) => ({
    ...warning,
    // The user wrote a token, and would not know the expression behind it.
    message: replaceUnknown(warning.message, () => unknownValue('known at apply')),
  }));
  annotate(root, warnings);
  return { instances, warnings };
}

function annotate(root: IConstruct, warnings: readonly Problem[]): void {
  const constructs = indexBy(warnings.length > 0 ? root.node.findAll() : [], ({ node }) => node.path);
  const seen = new Map<IConstruct, Set<unknown>>();
  for (const warning of warnings) {
    const construct = constructs.get(warning.place) ?? root;
    const text = printable(fullMessage(warning));
    const earlier = getOrAdd(seen, construct, () => new Set(construct.node.metadata.map(({ data }): unknown => data)));
    // Not through Annotations, which would store a useless stack trace with each.
    if (!earlier.has(text)) construct.node.addMetadata(AnnotationMetadataEntryType.WARN, text);
  }
}

/**
 * Writes all of a stack's Grafana blocks. cdktf asks every stack for its Terraform once before it writes any file,
 * and `Testing.synth` asks too. So the checks run here: they cannot be skipped, and a problem leaves no partial output.
 */
export class Emitter extends TerraformElement {
  private readonly emitted = new Derived(this, () => this.emit());

  static addTo(stack: TerraformStack): void {
    // The id may be taken, by the user's own construct or by the emitter of another copy of this package.
    let id = ID;
    for (let taken; (taken = stack.node.tryFindChild(id)); id += '~') if (taken instanceof Emitter) return;
    const emitter = new Emitter(stack, id);
    // An aspect may declare more after cdktf's first call of toTerraform. This checks that too, in time for its warnings.
    emitter.node.addValidation({ validate: () => checkedApp(emitter) && [] });
  }

  override toTerraform(): IResolvable {
    const { terraform, overridden, overriddenBlocks } = this.emitted.value;
    const body = withResolvedBlocks(terraform, this.cdktfStack, overriddenBlocks);
    return alreadyResolved(body, [terraform.provider, overridden]);
  }

  override toHclTerraform(): never {
    throw new InputError(
      `${this.cdktfStack.node.path}: cdktf's HCL output lacks blocks that safe deploys need. Synthesize without --hcl.`,
    );
  }

  private emit(): { terraform: Body; overridden: unknown[]; overriddenBlocks: Set<unknown> } {
    const stack = this.cdktfStack;
    const own = sortedBy(
      checkedApp(this).instances.filter(({ instance }) => instance.stack === stack),
      ({ instance }) => instance.settings.name,
    );
    const instances = own.map(({ instance, model }) => ({ settings: instance.settings, model }));
    const configuration = new Configuration();
    for (const instance of instances) emitInstance(configuration, instance);
    const overrides = own.flatMap(({ instance }) => instance.overrides.entries);
    for (const { address, path, value } of overrides)
      override(configuration.bodyAt(address()) ?? {}, path.split('.'), value);
    const providers = own.flatMap(({ instance, model }) => {
      const auth = authOf(instance);
      return (
        instance.provider?.block({ url: model.url && toTemplate(model.url), auth: auth && toTemplate(auth) }) ?? []
      );
    });
    const terraform = {
      terraform: { required_version: terraformVersions(configuration) },
      ...(providers.length > 0 && { provider: { grafana: providers } }),
      variable: variables(stack.node.id, instances),
      ...configuration.toJson(),
    };
    const overriddenBlocks = new Set(overrides.map(({ address }) => configuration.bodyAt(address())));
    return { terraform, overridden: overrides.map(({ value }) => value), overriddenBlocks };
  }
}

function override(body: Body, [key = '', ...rest]: readonly string[], value: unknown): void {
  const inner = body[key];
  if (rest.length === 0) body[key] = value;
  else override((body[key] = isRecord(inner) ? { ...inner } : {}), rest, value);
}
