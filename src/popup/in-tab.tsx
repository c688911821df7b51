import type { ComponentType, JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { inToolbarPopup, openInTab, place, type ScreenProps } from './router.ts';

function MoveToTab({ params }: ScreenProps): JSX.Element | null {
  useEffect(() => void openInTab(place.value.path, params), [params]);
  return null;
}

/** For a screen that one looks away from, or that picks a file: the toolbar's popup would close, and lose it all. */
export const inTab = (screen: ComponentType<ScreenProps>): ComponentType<ScreenProps> =>
  inToolbarPopup ? MoveToTab : screen;
