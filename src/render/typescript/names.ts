import { capitalized } from '../../support/words';

const LONGEST_STEM = 40;

/** Gives out distinct identifiers. Each holds a noun for its kind, so none is a reserved word or a global. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  /** `paymentsTeam` for ("payments", "team"), `team42` for ("42", "team"), then `paymentsTeam2`. */
  take(name: string, noun: string, suffix = ''): string {
    const stem = pascalCase(name).slice(0, LONGEST_STEM);
    const kind = pascalCase(noun);
    const hasNoun = stem.startsWith(kind) || (stem.endsWith(kind) && !/^\d/.test(stem));
    const joined = hasNoun ? stem : /^\d/.test(stem) ? kind + stem : stem + kind;
    const base = joined.charAt(0).toLowerCase() + joined.slice(1) + suffix;
    let candidate = base;
    let count = this.counts.get(base) ?? 1;
    while (this.taken.has(candidate)) candidate = `${base}${/\d$/.test(base) ? '_' : ''}${++count}`;
    this.counts.set(base, count);
    this.taken.add(candidate);
    return candidate;
  }
}

function pascalCase(name: string): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '');
  const words = plain.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? [];
  return words.map((word) => capitalized(word.toLowerCase())).join('');
}
