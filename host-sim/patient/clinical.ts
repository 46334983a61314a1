import { clamp } from '../numbers';
import { Random } from '../random';
import { severityShare } from './traits';

/** What a clinic would note about a simulated patient. */
export interface InventedValues {
  age: number;
  male: number;
  weightKg: number;
  bmi: number;
  epworth: number;
  neckCm: number;
  waistCm: number;
  hipCm: number;
  systolicMmHg: number;
  diastolicMmHg: number;
  glucoseMgDl: number;
}

/**
 * Invented values, loosely tied to the index so that a learner has something to find. They follow no study,
 * so what is learned from them says nothing about real people. Age, sex and height are the seed's own.
 */
export function inventClinicalValues(seed: number, ahi: number): InventedValues {
  const random = new Random(seed, 'clinical');
  const severity = severityShare(ahi);
  const near = (mean: number, deviation: number): number => mean + deviation * random.normal();
  const age = Math.round(random.between(25, 78));
  const male = Number(random.chance(0.6));
  const heightM = near(1.64 + 0.13 * male, 0.06);
  const bmi = Math.max(17, near(26 + 7 * severity, 4));
  const systolicMmHg = near(104 + 0.35 * age + 14 * severity, 11);
  return {
    age,
    male,
    weightKg: Math.round(bmi * heightM ** 2),
    bmi: Math.round(10 * bmi) / 10,
    epworth: Math.round(clamp(near(7 + 6 * severity, 4), 0, 24)),
    neckCm: Math.round(near(21 + 0.5 * bmi + 5 * male, 2)),
    waistCm: Math.round(near(28 + 2.3 * bmi + 8 * male, 6)),
    hipCm: Math.round(near(56 + 1.8 * bmi - 4 * male, 5)),
    systolicMmHg: Math.round(systolicMmHg),
    diastolicMmHg: Math.round(near(25 + 0.42 * systolicMmHg, 6)),
    glucoseMgDl: Math.round(random.logNormal(92 + 14 * severity, 0.13)),
  };
}
