/** Song 2 comes before Song 10. */
export function sortedByName<Item extends { name: string }>(items: readonly Item[]): Item[] {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  return items.toSorted((a, b) => compare(a.name, b.name));
}

const plain = (text: string): string =>
  text.normalize('NFKD').replace(/\p{M}/gu, '').replace(/[‘’]/g, "'").toLowerCase();

/** Tells whether a text has all the words of a query, whatever their order, case and accents. */
export function matcher(query: string): (text: string) => boolean {
  const words = plain(query).split(/\s+/).filter(Boolean);
  return (text) => words.every((word) => plain(text).includes(word));
}
