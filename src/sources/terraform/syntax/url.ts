import { expressionOf, replaceUnknown, unknownValue } from '../../../support/unknown';

const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d*)?$/i;

/**
 * The host of a URL, or of a data source's `host:port`, which is all of it that is safe to show. It is a placeholder
 * where the host is one, and undefined where the text has another form.
 */
export function hostOf(url: string): string | undefined {
  // An expression may hold slashes of its own.
  const expressions: string[] = [];
  const plain = replaceUnknown(url.trim(), (each) => unknownValue(String(expressions.push(each) - 1)));
  const [, scheme, authority = '', rest = ''] = /^([a-z][\w+.-]*:\/\/)?([^/?#]*)(.*)$/is.exec(plain) ?? [];
  const place = authority.slice(authority.lastIndexOf('@') + 1);
  const expression = expressions[Number(expressionOf(place))];
  if (expression !== undefined) return scheme ? unknownValue(expression) : undefined;
  const [, host, port] = HOST.exec(place) ?? [];
  // Either of these may be a password that only looks like a host.
  const isDoubtful = (port !== undefined && rest.includes('@')) || (!scheme && !port && !host?.includes('.'));
  return isDoubtful || authority.includes('\\') ? undefined : host?.toLowerCase().replace(/\.$/, '');
}
