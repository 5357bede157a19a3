import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { addressMatcher } from '../../access/compare/accept';
import { review, type Review, type ReviewOptions } from '../../access/compare/review';
import { checkRiskRules, rankOf } from '../../access/risk/findings';
import type { RiskRule } from '../../access/risk/rule';
import { NEWEST_RELEASE, Version } from '../../catalog/version';
import { outsideNotes, renderReview, type ReviewFormat } from '../../render/review';
import { REVIEW } from '../../render/review/wording';
import { comparisonsOf } from '../../sources/terraform/comparison/comparisons';
import { isRecord } from '../../support/collections';
import { InputError, messageOf } from '../../support/errors';
import { encodingOf, MEBIBYTE, placeOf, readBytes, refuseBinary } from '../../support/text-file';
import { usesColour, type Outcome } from '../outcome';

const LARGEST_RULES_FILE = 64 * MEBIBYTE;

interface ReviewFlags {
  readonly failOn?: 'widening' | 'medium' | 'high' | 'critical';
  readonly accept?: readonly string[];
  readonly fromNothing?: boolean;
  readonly grafana?: string;
  readonly rules?: string;
  readonly verbose?: boolean;
  readonly format: ReviewFormat;
}

export async function reviewCommand(first: string, second: string | undefined, flags: ReviewFlags): Promise<Outcome> {
  const { failOn, grafana, accept = [], rules, verbose, fromNothing } = flags;
  if (fromNothing && second !== undefined)
    throw new InputError('--from-nothing takes the place of the earlier directory. Pass only the later one.');
  Version.parse(grafana ?? NEWEST_RELEASE);
  const options = { ownRules: rules === undefined ? [] : await loadRules(rules), isAccepted: addressMatcher(accept) };
  const result = await (fromNothing
    ? reviewOutputs(undefined, first, grafana ?? NEWEST_RELEASE, options)
    : second === undefined
      ? reviewPlan(first, grafana, options)
      : reviewOutputs(first, second, grafana ?? NEWEST_RELEASE, options));
  const negative =
    failOn !== undefined &&
    (result.refused.length > 0 ||
      (failOn === 'widening' ? result.widening : rankOf(result.severity) >= rankOf(failOn)));
  return { output: renderReview(result, REVIEW, flags.format, { colour: usesColour(), verbose }), negative };
}

async function reviewPlan(path: string, version: string | undefined, options: ReviewOptions): Promise<Review> {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(
      `${path}: this is a directory. Pass two directories, the earlier one first, or one plan as JSON.`,
    );
  }
  const { readPlanFile } = await import('../../sources/terraform/plan/file.js');
  const { outsideChanges, readPlan } = await import('../../sources/terraform/plan/read-plan.js');
  const plan = readPlanFile(path);
  const reviewOf = (each: typeof plan): Review => {
    const servers = readPlan(each, placeOf(path), { version: version ?? NEWEST_RELEASE, edition: 'enterprise' });
    return review(comparisonsOf(servers.map((server) => ({ ...server, isVersionStated: Boolean(version) }))), options);
  };
  const result = reviewOf(plan);
  const outside = outsideChanges(plan);
  return outside ? { ...result, notes: [...result.notes, ...outsideNotes(reviewOf(outside))] } : result;
}

async function reviewOutputs(
  earlier: string | undefined,
  later: string,
  version: string,
  options: ReviewOptions,
): Promise<Review> {
  const { readDirectories } = await import('../../sources/terraform/simulate/read-directories.js');
  return review(comparisonsOf(readDirectories(earlier, later, version)), options);
}

async function loadRules(path: string): Promise<RiskRule[]> {
  refuseUnloadable(path);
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

/** Node would report a file that is no UTF-8 text as a mistake in the syntax. */
function refuseUnloadable(path: string): void {
  const bytes = readBytes(path === '-' ? resolve(path) : path, LARGEST_RULES_FILE);
  refuseBinary(bytes, path, 'Give --rules a JavaScript module.');
  if (encodingOf(bytes) !== 'utf-8')
    throw new InputError(`${path}: this is UTF-16 text, and Node loads only UTF-8. Save the file as UTF-8.`);
}
