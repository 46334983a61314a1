// Whether a method's probabilities are true to their word: of all that it gave about 0.7, are 70% scored?
import { mean } from '../../host-sim/numbers';
import type { Detection, ScoredNight } from '../methods/method';
import { apneicMinutes, MATCH_LIMIT_S } from './counts';
import { matchEnds } from './match';

const BANDS = 5;

/** All that was given a probability from `from` up to the next band. */
export interface Band {
  from: number;
  count: number;
  meanProbability: number;
  shareScored: number;
}

/** A band with nothing in it is left out. */
export type Reliability = Record<'events' | 'minutes', Band[]>;

interface Judged {
  probability: number;
  isScored: boolean;
}

type JudgedNight = { scored: Pick<ScoredNight, 'night' | 'scoring'>; detection: Detection };

const bandOf = (probability: number): number => Math.min(Math.floor(probability * BANDS), BANDS - 1);

/** The surest band is matched first: else a stray neighbour would take a clear event by being a second nearer. */
function judgedEvents({ scored: { scoring }, detection }: JudgedNight): Judged[] {
  if (scoring.kind !== 'events' || !detection.events) return [];
  const judged: Judged[] = [];
  let endsS = scoring.spans.map(({ endS }) => endS);
  for (let band = BANDS - 1; band >= 0; band--) {
    const found = detection.events.filter(({ probability }) => bandOf(probability) === band);
    const pairs = new Map(
      matchEnds(
        found.map(({ timeS }) => timeS),
        endsS,
        MATCH_LIMIT_S,
      ),
    );
    judged.push(...found.map(({ probability }, at) => ({ probability, isScored: pairs.has(at) })));
    const taken = new Set(pairs.values());
    endsS = endsS.filter((_, at) => !taken.has(at));
  }
  return judged;
}

function judgedMinutes({ scored: { night, scoring }, detection }: JudgedNight): Judged[] {
  const apneic = apneicMinutes(scoring.spans, night.summary.recordingS);
  return (detection.minuteProbability ?? []).map((probability, at) => ({
    probability,
    isScored: apneic[at] === true,
  }));
}

function bandsOf(judged: Judged[]): Band[] {
  return Array.from({ length: BANDS }, (_, band): Band => {
    const members = judged.filter(({ probability }) => bandOf(probability) === band);
    return {
      from: band / BANDS,
      count: members.length,
      meanProbability: mean(members.map(({ probability }) => probability)),
      shareScored: mean(members.map(({ isScored }) => Number(isScored))),
    };
  }).filter(({ count }) => count > 0);
}

export function reliabilityOf(nights: JudgedNight[]): Reliability {
  return { events: bandsOf(nights.flatMap(judgedEvents)), minutes: bandsOf(nights.flatMap(judgedMinutes)) };
}
