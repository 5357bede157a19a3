import { quote } from '../../support/words';
import { MAX_EXPANDED_CHARACTERS } from './limits';
import { problemAt, type Notes } from './notes';

export type Environment = Readonly<Record<string, string | undefined>>;

/** A `label` bears on no access, so what is missing from one is a note and not an error. */
export type Use = 'label' | 'identity';

const SECRET_NAME =
  /secret|token|passw|passphrase|credential|apikey|privatekey|(^|[^a-z])(auth|authorization|key|pass|pwd|pat|dsn|cookie|headers?)([^a-z]|$)/i;
const URL_WITH_CREDENTIALS = /:\/\/[^/@\s]*:[^/@\s]*@/;
const BRACED = /\$(__\w{1,32})?\{([^{}]*)\}/g;
// As in a shell, a digit or one of these marks is a whole name.
const BARE = /\$([\d*#@!?-]|\w+)/g;

/** Replaces variables in values, in the order that Grafana does, but never reads a file or a secret. */
export class Variables {
  private characters = 0;

  constructor(
    private readonly environment: Environment,
    private readonly notes: Notes,
  ) {}

  expand(text: string, place: string, use: Use): string {
    this.count(text, place);
    if (!text.includes('$')) return text;
    const braced = (whole: string, provider: string | undefined, name: string): string =>
      provider === undefined || provider === '__env' ? this.valueOf(name, place, use) : this.skip(whole, place, use);
    const bare = (whole: string, name: string, at: number, piece: string): string =>
      name.startsWith('__') && piece[at + whole.length] === '{' ? whole : this.valueOf(name, place, use);
    return text
      .split('$$')
      .map((piece) => piece.replace(BRACED, braced).replace(BARE, bare))
      .join('$');
  }

  private valueOf(name: string, place: string, use: Use): string {
    const value = Object.hasOwn(this.environment, name) ? this.environment[name] : undefined;
    if (SECRET_NAME.test(name) || URL_WITH_CREDENTIALS.test(value ?? '')) {
      throw problemAt(
        place,
        `the variable ${quote(name)} looks like a secret, and its value would land in the code. Write the text itself, or use a variable of another name.`,
      );
    }
    if (value !== undefined) return this.count(value, place);
    const unset = `the variable ${quote(name)} is not set`;
    const fix = 'Set it as it is on the server, or write "$$" for a dollar sign.';
    if (use === 'identity') throw problemAt(place, `${unset}. ${fix}`);
    this.notes.advise(place, `As ${unset}, it is read as empty, like Grafana does. ${fix}`);
    return '';
  }

  private skip(reference: string, place: string, use: Use): string {
    const problem = `${quote(reference)} is the server's to read, and is never followed`;
    if (use === 'identity') throw problemAt(place, `${problem}. Write the value itself, or an environment variable.`);
    this.notes.leaveOut(place, `${problem}. It stands in the code as text: write the real value there.`);
    return reference;
  }

  private count(text: string, place: string): string {
    this.characters += text.length;
    if (this.characters <= MAX_EXPANDED_CHARACTERS) return text;
    throw problemAt(
      place,
      `with aliases and variables written out, the file is beyond the limit of ${MAX_EXPANDED_CHARACTERS} characters. Split it.`,
    );
  }
}
