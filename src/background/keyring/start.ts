export function startKeyring(): void {}
