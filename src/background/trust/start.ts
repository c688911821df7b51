export function startTrust(): void {}
