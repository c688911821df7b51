import { useEffect, useState } from 'preact/hooks';
import { toast } from '../../ui/index.ts';

/**
 * The step of a screen that holds a secret. Each has a place in the history under the same path, so the browser's Back
 * leads to the step before and does not drop a phrase that is already on paper. After a reload it starts again.
 */
export function useStep<Step extends string>(first: Step): [Step, (next: Step) => void] {
  const [[step, visit], setStep] = useState<[Step, string]>(() => [first, crypto.randomUUID()]);
  useEffect(() => {
    const follow = ({ state }: PopStateEvent): void => {
      const place = state as { step?: Step; visit?: string } | null;
      setStep([(place?.visit === visit && place.step) || first, visit]);
    };
    if (history.state?.step === 'check') toast('Started again: the phrase shown before is void');
    window.addEventListener('popstate', follow);
    return () => window.removeEventListener('popstate', follow);
  }, [first, visit]);
  const go = (next: Step): void => {
    history.pushState({ ...history.state, step: next, visit }, '');
    setStep([next, visit]);
  };
  return [step, go];
}
