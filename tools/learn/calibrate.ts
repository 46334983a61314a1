import { mean, sum } from '../../host-sim/numbers';
import { Accuracy } from './accuracy';
import { countedNights, type ExampleNight } from './examples';
import { logistic } from './membership';
import { isLeaf, type Leaf, type TreeNode } from './model';
import { Population } from './population';
import { contributionsOf } from './prune';

/** The odds of every leaf are multiplied by at most e to this power, up or down. */
const MAX_SHIFT = 2;
/** Held-out probabilities stay true to their word up to about this slope. */
const MAX_SLOPE = 1.3;
const BISECTIONS = 16;

/** Where a rising function passes zero, or else the nearer end. */
function zeroOf(low: number, high: number, rising: (value: number) => number): number {
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

function shiftLeaf({ positive, weight }: Leaf, shift: number): Leaf {
  const raised = positive * Math.exp(shift);
  return { positive: (weight * raised) / (raised + weight - positive), weight };
}

function shiftTree(node: TreeNode, shift: number): TreeNode {
  if (isLeaf(node)) return shiftLeaf(node, shift);
  return { question: node.question, children: node.children.map((child) => shiftTree(child, shift)) };
}

/**
 * The shift of all log odds that leaves the index no bias on the nights whose events were counted. That corrects
 * for weak labels, and for the events that leave no example.
 */
export function unbiasedShift(counted: ExampleNight[], indicesAt: (shift: number) => number[]): number {
  if (counted.length === 0) return 0;
  return zeroOf(-MAX_SHIFT, MAX_SHIFT, (shift) =>
    indicesAt(shift).reduce((sum, index, at) => sum + index - (counted[at].referenceIndex ?? 0), 0),
  );
}

/**
 * The line through all log odds that makes the nights' counts differ as much as their labels do. Left alone, a
 * count leans to the average night's: a healthy night's doubtful examples add up to events that it does not have.
 */
export function spreadingLine(nights: { logOdds: number[]; labelled: number }[]): {
  slope: number;
  shift: number;
} {
  const excesses = (slope: number, shift: number): number[] =>
    nights.map(
      ({ logOdds, labelled }) => sum(logOdds.map((value) => logistic(slope * value + shift))) - labelled,
    );
  const shiftFor = (slope: number): number =>
    zeroOf(-MAX_SHIFT, MAX_SHIFT, (shift) => sum(excesses(slope, shift)));
  const sizes = nights.map(({ labelled }) => Math.log1p(labelled));
  const middle = mean(sizes);
  const slope = zeroOf(1, MAX_SLOPE, (tried) =>
    sum(excesses(tried, shiftFor(tried)).map((excess, at) => excess * (sizes[at] - middle))),
  );
  return { slope, shift: shiftFor(slope) };
}

export function calibrate(root: TreeNode, nights: ExampleNight[]): TreeNode {
  const counted = countedNights(nights);
  if (counted.length === 0) return root;
  const population = new Population(counted.flatMap(({ examples }) => examples));
  const leaves = contributionsOf(root, population, population.everyone());
  const indicesAt = (shift: number): number[] => {
    const accuracy = new Accuracy(counted);
    accuracy.apply(
      leaves.map(({ leaf, members }) => ({ leaf: shiftLeaf(leaf, shift), members })),
      1,
    );
    return accuracy.indices();
  };
  return shiftTree(root, unbiasedShift(counted, indicesAt));
}
