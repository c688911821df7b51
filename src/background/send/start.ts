export function startSend(): void {}
