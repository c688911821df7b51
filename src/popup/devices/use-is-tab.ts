import { useEffect, useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { inToolbarPopup } from '../router.ts';

/**
 * Whether this page is an ordinary tab. Only there is the browser sure to show its device chooser and its camera
 * prompt: not in the toolbar's popup, the side panel or the approval window.
 */
export function useIsTab(): boolean {
  const [isTab, setIsTab] = useState(!inToolbarPopup);
  useEffect(() => {
    Promise.all([browser.tabs.getCurrent(), browser.windows.getCurrent()]).then(
      ([tab, window]) => setIsTab(!inToolbarPopup && !!tab && window.type === 'normal'),
      () => setIsTab(false),
    );
  }, []);
  return isTab;
}
