import * as v from 'valibot';

/** Text that `convert` reads. Whatever it throws on is refused. */
export function converted<T>(
  convert: (text: string) => T,
  maxLength = Number.POSITIVE_INFINITY,
): v.GenericSchema<unknown, T> {
  return v.pipe(
    v.string(),
    v.maxLength(maxLength),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      try {
        return convert(dataset.value);
      } catch {
        addIssue();
        return NEVER;
      }
    }),
  );
}
