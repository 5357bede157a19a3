import { toTemplate } from '../model/template';
import type { MetaArguments } from './bindings';
import { interpolate, type Configuration } from './configuration';

interface Existence {
  readonly wanted: readonly string[];
  /** An expression, over `self`, for what the lookup found. */
  readonly found: string;
  readonly message: string;
}

/** Makes a list lookup fail the plan, naming everything that the code refers to and Grafana lacks. */
export function mustExist(
  configuration: Configuration,
  name: string,
  existence: Existence,
): MetaArguments['lifecycle'] {
  const { wanted, found, message } = existence;
  if (wanted.length === 0) return undefined;
  const missing = `setsubtract(${configuration.local(name, wanted.map(toTemplate))}, ${found})`;
  const condition = interpolate(`length(${missing}) == 0`);
  return { postcondition: [{ condition, error_message: `${message}: ${interpolate(`jsonencode(${missing})`)}.` }] };
}
