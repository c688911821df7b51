/** Says whether an origin may make one more call: `burst` of them at once, and `perSecond` after that. */
export function rateLimit(burst: number, perSecond: number): (origin: string) => boolean {
  const allowances = new Map<string, { left: number; countedAt: number }>();
  return (origin) => {
    const now = Date.now();
    const { left, countedAt } = allowances.get(origin) ?? { left: burst, countedAt: now };
    const allowed = Math.min(burst, left + (Math.max(now - countedAt, 0) / 1000) * perSecond);
    allowances.set(origin, { left: allowed < 1 ? allowed : allowed - 1, countedAt: now });
    return allowed >= 1;
  };
}
