/** Seeds share their chains and the work of signing them, which changes no run's outcome. */
export function memo<Args extends unknown[], T>(
  make: (...args: Args) => T,
  keyOf = (...args: Args): unknown => (args.length === 1 ? args[0] : args.join()),
): (...args: Args) => T {
  const made = new Map<unknown, T>();
  return (...args) => {
    const key = keyOf(...args);
    if (!made.has(key)) made.set(key, make(...args));
    return made.get(key) as T;
  };
}
