// biome-ignore-all lint/complexity/useMathMinMax: Math takes no bigint
export const min = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const max = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const clamp = (value: bigint, least: bigint, most: bigint): bigint => max(least, min(value, most));
