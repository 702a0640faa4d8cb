export function sameValues(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Adds an item to the list under a key. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The list with an item back at its index, unless it has the like of it already. */
export const putBack = <Item>(
  list: readonly Item[],
  index: number,
  item: Item,
  alike: (a: Item, b: Item) => boolean,
): readonly Item[] => (list.some((other) => alike(other, item)) ? list : list.toSpliced(index, 0, item));
