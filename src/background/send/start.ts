import { stayAwake } from '../awake.ts';
import { onChange } from '../changes.ts';
import { ALARM, resume } from './follow.ts';

export function startSend(): void {
  const takeUp = (): void => void stayAwake(resume());
  chrome.alarms.onAlarm.addListener(({ name }) => name === ALARM && takeUp());
  // Without a listener, the browser would not start the background when it starts itself.
  chrome.runtime.onStartup.addListener(takeUp);
  for (const topic of ['chains', 'set-aside']) onChange(topic, takeUp);
  takeUp();
}
