export function startChains(): void {}
