export function listenToPages(): void {}
