import { printable } from '../support/printable';

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const;
export type Style = keyof typeof COLOURS;

/** Lines for a terminal. Every line is made printable here, so no caller can forget to. */
export class Lines {
  private readonly lines: string[] = [];

  constructor(private readonly colour = false) {}

  add(depth: number, text: string, style?: Style): this {
    const safe = printable(text);
    this.lines.push('  '.repeat(depth) + (style && this.colour ? `\x1b[${COLOURS[style]}m${safe}\x1b[0m` : safe));
    return this;
  }

  /** A titled list, set off by an empty line. Nothing when it is empty. */
  section(title: string, texts: readonly string[], depth = 0): this {
    if (texts.length > 0) this.gap().add(depth, title, 'bold');
    for (const text of texts) this.add(depth + 1, text);
    return this;
  }

  gap(): this {
    if (this.lines.at(-1)) this.lines.push('');
    return this;
  }

  toString(): string {
    return `${this.lines.join('\n').trimEnd()}\n`;
  }
}
