import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pairModels } from '../../access/compare/pair-models';
import { review } from '../../access/compare/review';
import { settle } from '../../access/compare/settle';
import { checkRiskRules, rankOf } from '../../access/risk/findings';
import type { RiskRule } from '../../access/risk/rule';
import { NEWEST_RELEASE, Version } from '../../catalog/version';
import type { Change } from '../../model/change';
import { renderReview, type ReviewFormat } from '../../render/review';
import { REVIEW } from '../../render/review/wording';
import { readPlan } from '../../sources/terraform/plan';
import { readPlanFile } from '../../sources/terraform/plan-file';
import { readSynthesizedParts } from '../../sources/terraform/synthesized';
import { isRecord } from '../../support/collections';
import { InputError, messageOf } from '../../support/errors';
import { placeOf } from '../../support/text-file';
import { usesColour, type Outcome } from '../outcome';

interface ReviewOptions {
  readonly failOn?: 'widening' | 'high' | 'critical';
  readonly grafana?: string;
  readonly rules?: string;
  readonly format: ReviewFormat;
}

export async function reviewCommand(
  first: string,
  second: string | undefined,
  options: ReviewOptions,
): Promise<Outcome> {
  const { failOn, grafana = NEWEST_RELEASE } = options;
  Version.parse(grafana);
  const changes = second === undefined ? fromPlan(first, grafana) : fromOutputs(first, second);
  const result = review(changes.map(settle), options.rules === undefined ? [] : await loadRules(options.rules));
  const negative =
    failOn === 'widening' ? result.widening : failOn !== undefined && rankOf(result.severity) >= rankOf(failOn);
  return { output: renderReview(result, REVIEW, options.format, usesColour()), negative };
}

function fromPlan(path: string, version: string): Change[] {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(
      `${path}: this is a directory. Pass two directories, the earlier one first, or one plan as JSON.`,
    );
  }
  return readPlan(readPlanFile(path), placeOf(path), { version, edition: 'enterprise' });
}

function fromOutputs(earlier: string, later: string): Change[] {
  const before = readSynthesizedParts(earlier, { allowEmpty: true });
  return pairModels(before, readSynthesizedParts(later, { allowEmpty: before.length > 0 }));
}

async function loadRules(path: string): Promise<RiskRule[]> {
  let loaded: unknown;
  try {
    loaded = await import(pathToFileURL(resolve(path)).href);
  } catch (error) {
    throw new InputError(`${path}: the rules cannot be loaded: ${messageOf(error)}`);
  }
  // Compiled CommonJS wraps its default export once more.
  while (isRecord(loaded) && 'default' in loaded && loaded.default !== loaded) loaded = loaded.default;
  if (!Array.isArray(loaded)) throw new InputError(`${path}: its default export must be an array of risk rules.`);
  return checkRiskRules(loaded);
}
