import type { Run } from '../../../src/runs/schema.js';
import { byId, fill } from '../dom.js';
import { inFigures, inPercent, inSeconds } from '../words.js';

type Sample = NonNullable<Run['progress']>;

const [LEFT, RIGHT, TOP, BOTTOM] = [0, 260, 14, 114];
/** Room at the right, in which the latest levels show. */
const TAIL = 16;
let samples: Sample[] = [];

export function clearProgress(): void {
  samples = [];
  byId('progress').hidden = true;
}

/** `unit` follows each value. */
export function showProgress(sample: Sample, unit: string): void {
  const { value, lowerBound, gap, elapsedMs } = sample;
  // Of a level stretch only the two ends are kept.
  const isLevel = (other?: Sample) => other !== undefined && other.value === value && other.lowerBound === lowerBound;
  if (isLevel(samples.at(-1)) && isLevel(samples.at(-2))) samples.pop();
  // The solution's own time can be a little before the last report's.
  const plottedMs = Math.max(elapsedMs, samples.at(-1)?.elapsedMs ?? 0);
  samples.push({ value, lowerBound, elapsedMs: plottedMs });
  byId('progress').hidden = false;
  fill('elapsed', inSeconds(elapsedMs));
  fill('live-value', value === undefined ? '–' : inFigures(value) + unit);
  fill('live-bound', lowerBound === undefined ? '–' : inFigures(lowerBound) + unit);
  fill('live-gap', gap === undefined ? '–' : inPercent(gap));
  fill('convergence', ...plot(plottedMs));
}

function shape(name: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const created = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) created.setAttribute(key, String(value));
  created.textContent = text;
  return created;
}

function plot(untilMs: number): SVGElement[] {
  const levels = samples.flatMap(({ value, lowerBound }) => [value, lowerBound]).filter((level) => level !== undefined);
  if (levels.length === 0) return [];
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  const fromMs = samples.find(({ value, lowerBound }) => (value ?? lowerBound) !== undefined)!.elapsedMs;
  const shareOf = (elapsedMs: number) => (elapsedMs - fromMs) / Math.max(1, untilMs - fromMs);
  const xOf = (elapsedMs: number) => Math.min(RIGHT, LEFT + (RIGHT - TAIL - LEFT) * shareOf(elapsedMs));
  const yOf = (level: number) => BOTTOM - (BOTTOM - TOP) * (high > low ? (level - low) / (high - low) : 0.5);
  const stairs = (key: 'value' | 'lowerBound', among = samples) => {
    const known = among.filter((sample) => sample[key] !== undefined);
    return known.flatMap((sample, index) => {
      return [sample.elapsedMs, known[index + 1]?.elapsedMs ?? Infinity].map(
        (time) => `${xOf(time)},${yOf(sample[key]!)}`,
      );
    });
  };
  const path = (kind: string, points: string[]) =>
    shape('path', { class: kind, d: points.length > 0 ? `M${points.join('L')}` : '' });
  const bounded = samples.filter(({ value, lowerBound }) => value !== undefined && lowerBound !== undefined);
  return [
    path('gap', [...stairs('value', bounded), ...stairs('lowerBound', bounded).reverse()]),
    shape('path', { class: 'grid', d: `M${LEFT},${TOP}H${RIGHT}M${LEFT},${BOTTOM}H${RIGHT}` }),
    path('bound', stairs('lowerBound')),
    path('value', stairs('value')),
    shape('text', { x: LEFT, y: TOP - 5 }, high > low ? inFigures(high) : ''),
    shape('text', { x: LEFT, y: BOTTOM + 14 }, high > low ? inFigures(low) : ''),
  ];
}
