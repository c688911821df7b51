import type { ComponentChildren, JSX } from 'preact';
import { Heading, Logo, Stack, Text } from '../ui/index.ts';
import './keyring.css';

/** The logo within the rings of a dial, over a greeting. */
export function Emblem({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="emblem stack center gap-2">
      <div class="emblem-dial">
        <Logo size={72} />
      </div>
      <Stack gap={2} center>
        <Heading>{title}</Heading>
        <Text muted>{children}</Text>
      </Stack>
    </div>
  );
}
