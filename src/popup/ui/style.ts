export type Tone = 'neutral' | 'accent' | 'good' | 'warning' | 'danger';

export const classes = (...names: (string | false | undefined)[]): string => names.filter(Boolean).join(' ');
