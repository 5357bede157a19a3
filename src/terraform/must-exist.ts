import { toTemplate } from '../model/template';
import type { Condition } from './bindings';
import { interpolate, type Configuration } from './configuration';

interface Existence {
  readonly wanted: readonly string[];
  /** An expression, over `self`, for what the lookup found. */
  readonly found: string;
  readonly problem: string;
  /** How the code names one, with `%q` for its name. */
  readonly call: string;
  readonly remedy: string;
}

/** The postcondition by which a list lookup fails the plan, naming everything that the code needs and Grafana lacks. */
export function mustExist(configuration: Configuration, name: string, existence: Existence): Condition[] {
  const { wanted, found, problem, call, remedy } = existence;
  if (wanted.length === 0) return [];
  const missing = `setsubtract(${configuration.local(name, wanted.map(toTemplate))}, ${found})`;
  const calls = interpolate(`join(", ", formatlist("${call}", sort(${missing})))`);
  return [{ condition: interpolate(`length(${missing}) == 0`), error_message: `${problem}: ${calls}. ${remedy}` }];
}

export const REFERENCE_REMEDY =
  'Correct each, take it out of the code, or pass it { optional: true } to deploy without it.';
