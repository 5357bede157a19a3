import { AnnotationMetadataEntryType, TerraformElement, type IResolvable, type TerraformStack } from 'cdktf';
import type { IConstruct } from 'constructs';
import { fullMessage, Problems, type Problem } from '../../model/checks/problem';
import { toTemplate } from '../../model/template';
import { getOrAdd, indexBy, isRecord, sortedBy } from '../../support/collections';
import { InputError } from '../../support/errors';
import { printable } from '../../support/printable';
import { Configuration, type Body } from '../../terraform/configuration';
import { emitInstance, manifestVariable, TERRAFORM_VERSIONS } from '../../terraform/emit';
import { alreadyResolved } from '../../terraform/tokens';
import { buildEstate, type Part } from './estate';
import { currentRevision } from './home';
import { authOf } from './instance-model';
import { assessRisks } from './risk-warnings';
import { orderStacks } from './stack-order';

const ID = 'GrafanaRbac';

const synthesized = new WeakMap<IConstruct, { revision: number; parts: Part[] }>();

/** The checked parts of the whole app. They are built once, however many stacks ask. */
function checkedParts(construct: IConstruct): Part[] {
  const { root } = construct.node;
  const known = synthesized.get(root);
  if (known?.revision === currentRevision()) return known.parts;
  const problems = new Problems();
  const servers = buildEstate(root, problems, (server) => {
    orderStacks(server, problems);
    assessRisks(server, problems);
  });
  annotate(root, problems.warnings);
  const parts = servers.flatMap((server) => server.parts);
  synthesized.set(root, { revision: currentRevision(), parts });
  return parts;
}

function annotate(root: IConstruct, warnings: readonly Problem[]): void {
  const constructs = indexBy(warnings.length > 0 ? root.node.findAll() : [], ({ node }) => node.path);
  const seen = new Map<IConstruct, Set<unknown>>();
  for (const warning of warnings) {
    const [construct, text] = [constructs.get(warning.place) ?? root, printable(fullMessage(warning))];
    const earlier = getOrAdd(seen, construct, () => new Set(construct.node.metadata.map(({ data }): unknown => data)));
    // Not through Annotations, which would store a useless stack trace with each.
    if (!earlier.has(text)) construct.node.addMetadata(AnnotationMetadataEntryType.WARN, text);
  }
}

/**
 * Writes all of a stack's Grafana blocks. cdktf asks every stack for its Terraform once before it writes any file,
 * and `Testing.synth` asks too. So the checks run here: they cannot be skipped, and a fault leaves no partial output.
 */
export class Emitter extends TerraformElement {
  private emitted?: { parts: Part[]; terraform: Body };

  static addTo(stack: TerraformStack): void {
    if (stack.node.tryFindChild(ID)) return;
    const emitter = new Emitter(stack, ID);
    // Aspects run after that first round, and warnings are collected before the second.
    emitter.node.addValidation({ validate: () => checkedParts(emitter) && [] });
  }

  override toTerraform(): IResolvable {
    const parts = checkedParts(this);
    if (this.emitted?.parts !== parts) this.emitted = { parts, terraform: this.emit(parts) };
    const { terraform } = this.emitted;
    const own = parts.filter(({ instance }) => instance.stack === this.cdktfStack);
    const overridden = own.flatMap(({ instance }) => instance.overrides.map(({ value }) => value));
    return alreadyResolved(terraform, [terraform.provider, overridden]);
  }

  override toHclTerraform(): never {
    throw new InputError(
      `${this.cdktfStack.node.path}: cdktf's HCL output lacks blocks that safe deploys need. Synthesize without --hcl.`,
    );
  }

  private emit(all: readonly Part[]): Body {
    const stack = this.cdktfStack;
    const own = all.filter(({ instance }) => instance.stack === stack);
    const parts = sortedBy(own, ({ instance }) => instance.settings.name);
    const instances = parts.map(({ instance, model }) => ({ settings: instance.settings, model }));
    const configuration = new Configuration();
    for (const instance of instances) emitInstance(configuration, instance);
    for (const { address, path, value } of parts.flatMap(({ instance }) => instance.overrides)) {
      override(configuration.bodyAt(address()) ?? {}, path.split('.'), value);
    }
    const providers = parts.flatMap(({ instance, model }) => {
      const auth = authOf(instance);
      return (
        instance.provider?.block({ url: model.url && toTemplate(model.url), auth: auth && toTemplate(auth) }) ?? []
      );
    });
    return {
      terraform: { required_version: TERRAFORM_VERSIONS },
      ...(providers.length > 0 && { provider: { grafana: providers } }),
      variable: manifestVariable(stack.node.id, instances),
      ...configuration.toJson(),
    };
  }
}

function override(body: Body, [key = '', ...rest]: readonly string[], value: unknown): void {
  const inner = body[key];
  if (rest.length === 0) body[key] = value;
  else override((body[key] = isRecord(inner) ? { ...inner } : {}), rest, value);
}
