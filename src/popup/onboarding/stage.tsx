import type { ComponentChildren, JSX } from 'preact';
import { Sky } from './sky.tsx';
import './onboarding.css';

const CAPTIONS = {
  welcome: {
    step: 1,
    title: 'Know where you stand.',
    text: 'Most wallets show whatever a server tells them. Sextant checks each balance against the chain’s own signatures.',
  },
  keys: {
    step: 2,
    title: 'Your keys stay with you.',
    text: 'They never leave this computer. There is no account to open, and nobody to ask for permission.',
  },
  device: {
    step: 2,
    title: 'Your keys stay on the device.',
    text: 'Sextant prepares each transaction, and the device signs it once you approve it there.',
  },
  password: {
    step: 3,
    title: 'Locked when you leave.',
    text: 'Your password encrypts the keys on this computer. Sextant locks itself after 15 minutes without use.',
  },
  chains: {
    step: 4,
    title: 'Chart your course.',
    text: 'Sextant talks to the chains that you switch on, and to nobody else. No tracking, and no analytics.',
  },
};
const STEPS = CAPTIONS.chains.step;

/** The picture beside each step of setting up. A narrow window shows the step alone. */
export function Stage({ at, children }: { at: keyof typeof CAPTIONS; children: ComponentChildren }): JSX.Element {
  const { step, title, text } = CAPTIONS[at];
  return (
    <div class="onboarding">
      <aside class="hero onboarding-art">
        <Sky progress={(step - 1) / (STEPS - 1)} />
        <p class="onboarding-title">{title}</p>
        <p class="muted">{text}</p>
        <div class="onboarding-steps" role="img" aria-label={`Step ${step} of ${STEPS}`}>
          {Array.from({ length: STEPS }, (_, before) => (
            <span key={before} data-reached={before < step || undefined} />
          ))}
        </div>
      </aside>
      {children}
    </div>
  );
}
