import { render } from 'preact';
import { App } from './app.tsx';
import { followStatus } from './keyring/status.ts';
import { withOpening } from './opening.ts';
import { inToolbarPopup, place } from './router.ts';

document.documentElement.classList.toggle('toolbar-popup', inToolbarPopup);

function draw(): void {
  followStatus();
  render(<App />, document.body);
}

// A framed wallet could be clicked through a disguise. The manifest forbids it too.
if (window.top === window) {
  if (place.value.path === '/') withOpening(draw);
  else draw();
}
