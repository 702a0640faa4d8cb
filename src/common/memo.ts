/** Remembers a pure function's result for as long as its immutable argument lives. */
export function memoize<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const cache = new WeakMap<Key, Value>();
  return (key) => {
    if (!cache.has(key)) cache.set(key, compute(key));
    return cache.get(key) as Value;
  };
}

/** Copies of a pattern share their events, but not their settings. */
const MAX_RECIPES = 2;

/** Makes a cache of what was made from an immutable value by a recipe, which must be plain data. */
export function recipeCache<Key extends object, Value>(): (
  key: Key,
  recipe: unknown,
  make: () => Value,
) => Value {
  const caches = memoize<Key, Map<string, Value>>(() => new Map());
  return (key, recipe, make) => {
    const [known, text] = [caches(key), JSON.stringify(recipe)];
    if (known.size >= MAX_RECIPES && !known.has(text)) known.clear();
    const made = known.get(text) ?? make();
    known.set(text, made);
    return made;
  };
}
