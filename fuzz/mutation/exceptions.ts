const NARROWS = 'It only narrows a type: nothing else can pass the rest of the condition.';
const ENDS_ALIKE = 'It only narrows a type: without it, the same work ends in a TypeError that is dropped.';

/** The removals that change no result, by file and name, each with the reason. */
export const EXCEPTIONS: Record<string, Record<string, string>> = {
  'src/core/light/bisection.ts': {
    'bisect: skipping (made true)': 'It only saves work: a step to the very next block does not read that set.',
  },
  'src/core/light/client.ts': {
    'load: text === undefined (made false)': 'It only narrows a type: no text decodes to no record.',
  },
  'src/core/light/forks.ts': {
    'report: !node || !base (made false)': ENDS_ALIKE,
    'report: !node (made false)': ENDS_ALIKE,
    'report: !base (made false)': ENDS_ALIKE,
  },
  'src/core/light/trust-store.ts': {
    'thinned: higher (made true)': 'It only narrows a type: the recent anchors always follow.',
    'noteEvidence: !halt (made false)': 'It only narrows a type: evidence is sent only after a halt.',
  },
  'src/core/light/agreement.ts': {
    'rootByAgreement: !theirs (made false)': ENDS_ALIKE,
  },
  'src/core/light/verifier.ts': {
    'admit: error instanceof BisectionLimit (made true)': NARROWS,
  },
  'src/core/light/detector.ts': {
    'isDiscontinuity: error instanceof Lie (made true)': NARROWS,
    'isPruned: error instanceof Unavailable (made true)': NARROWS,
    'crossCheck: askedAt !== undefined (made true)': ENDS_ALIKE,
  },
  'src/core/light/witnesses.ts': {
    'crossCheck: status (made true)': ENDS_ALIKE,
  },
};
