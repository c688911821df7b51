import './theme.css';
import './frame.css';
import './layout.css';
import './controls.css';
import './content.css';
import './focus.ts';

export * from './buttons.tsx';
export * from './feedback.tsx';
export * from './fields.tsx';
export * from './files.ts';
export * from './graphics.tsx';
export * from './layout.tsx';
export * from './origin.tsx';
export * from './screen.tsx';
export type { Tone } from './style.ts';
export * from './text.tsx';
export * from './time.tsx';
