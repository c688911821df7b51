import './ui/install.ts';
import { render } from 'preact';
import logo from '../../assets/logo.svg';
import { App } from './app.tsx';
import { firstFrameDrawn, withFirstFrameCache } from './first-frame.ts';
import { followStatus } from './keyring/status.ts';
import { inToolbarPopup, place } from './router.ts';

document.documentElement.classList.toggle('toolbar-popup', inToolbarPopup);

function draw(): void {
  followStatus();
  render(<App />, document.body);
  // A tab's icon can wait, and the toolbar's popup has none.
  const icon = Object.assign(document.createElement('link'), { rel: 'icon', href: logo });
  if (!inToolbarPopup) firstFrameDrawn.then(() => document.head.append(icon));
}

// A framed wallet could be clicked through a disguise. The manifest forbids it too.
if (window.top === window) {
  // Without its font, Home would be laid out twice, and first with a search through the system's.
  if (place.value.path === '/') withFirstFrameCache(draw, () => document.fonts.load('1em Inter'));
  else draw();
}
