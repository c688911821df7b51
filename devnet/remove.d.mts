export function removeTree(path: string): void;
