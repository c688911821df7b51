import type { ComponentChildren } from 'preact';

export function KeyringGate({ children }: { children: ComponentChildren }): ComponentChildren {
  return children;
}
