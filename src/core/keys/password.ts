/** The stems of the passwords that every guesser tries first, and this wallet's own words. */
const COMMON =
  /^(password|passwort|letmein|welcome|iloveyou|sunshine|princess|football|baseball|superman|trustno|admin|qwerty|abc|sextant|wallet|cosmos|keplr|bitcoin|crypto)*$/;
const RUNS = [
  '01234567890123456789',
  'abcdefghijklmnopqrstuvwxyz',
  'qwertyuiopasdfghjklzxcvbnm',
  '1q2w3e4r5t6y',
  '1qaz2wsx3edc',
];
const LOOKS_LIKE: Record<string, string> = { '@': 'a', $: 's', 0: 'o', 3: 'e' };
/** A few digits or signs at the end add little. */
const ENDING = /[\d\s!?.#*]{0,6}$/;

/** Catches only the worst. One that passes may still be weak. */
export function isEasyToGuess(password: string): boolean {
  const lower = password.toLowerCase();
  const stem = lower.replace(ENDING, '').replace(/[@$03]/g, (sign) => LOOKS_LIKE[sign] ?? sign);
  const isRun = (text: string): boolean => RUNS.some((run) => run.includes(text));
  return COMMON.test(stem) || /^(.{1,4})\1+$/su.test(lower) || isRun(lower) || isRun([...lower].reverse().join(''));
}
