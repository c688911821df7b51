import browser from 'webextension-polyfill';
import { stayAwake } from '../awake.ts';
import { onChange } from '../changes.ts';
import { ALARM, resume } from './follow.ts';

export function startSend(): void {
  const takeUp = (): void => void stayAwake(resume());
  browser.alarms.onAlarm.addListener(({ name }) => name === ALARM && takeUp());
  // Without a listener, the browser would not start the background when it starts itself.
  browser.runtime.onStartup.addListener(takeUp);
  for (const topic of ['chains', 'set-aside']) onChange(topic, takeUp);
  takeUp();
}
