import { builtInChains } from '../../chains/built-in.ts';
import { keyOf, lengthPrefixed } from '../../state/stored.ts';

export function builtIn(id: string) {
  const chain = builtInChains().find((each) => each.id === id);
  if (!chain) throw new Error(`${id} is not built in.`);
  return chain;
}

// Values are written out field by field, so that the declarations under test are no judge of themselves.

export const field = (number: number, ...parts: (string | Uint8Array)[]) =>
  keyOf(number * 8 + 2, lengthPrefixed(keyOf(...parts)));
export const flag = (number: number) => keyOf(number * 8, 1);
export const coinField = (number: number, denom: string, digits: bigint) =>
  field(number, field(1, denom), field(2, `${digits}`));
