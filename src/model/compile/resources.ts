import { commonDenominator } from '../arithmetic.js';
import type { Resource } from '../instance.js';
import type { Span } from '../pattern.js';
import type * as Wire from '../schema/problem.js';
import type { Findings } from './findings.js';
import type { Ticks, TimeReader } from './time-reader.js';

export interface CapacityWindow {
  span: Span;
  capacity: number;
}

/** Amounts without a short common denominator count in millionths. */
const FINEST_SCALE = 1e6;

/** Sorted by start, in quanta. */
export function readCapacities(
  resource: Wire.Resource,
  pointer: string,
  times: TimeReader,
  findings: Findings,
): CapacityWindow[] {
  const windows = (resource.capacities ?? [])
    .map((window, index) => ({
      span: times.window(window, `${pointer}/capacities/${index}`),
      capacity: window.capacity,
      index,
    }))
    .filter(({ span }) => span[0] < span[1])
    .sort((a, b) => a.span[0] - b.span[0]);
  windows.forEach(({ span, index }, position) => {
    const previous = windows[position - 1];
    if (!previous || previous.span[1] <= span[0]) return;
    findings.fault(
      `${pointer}/capacities/${index}`,
      'overlappingWindows',
      `This capacity window overlaps the one at index ${previous.index}.`,
    );
  });
  return windows;
}

export function buildResource(
  { id, capacity: usual }: Wire.Resource,
  windows: CapacityWindow[],
  amounts: number[],
  timeline: number,
  ticks: Ticks,
): Resource {
  const amountScale = Math.min(
    FINEST_SCALE,
    commonDenominator([usual, ...windows.map(({ capacity }) => capacity), ...amounts]),
  );
  const from: number[] = [];
  const levels: number[] = [];
  const setLevel = (time: number, capacity: number) => {
    const start = Math.max(0, ticks.of(time));
    const level = Math.round(capacity * amountScale);
    if (from.at(-1) === start) {
      from.pop();
      levels.pop();
    }
    if (levels.at(-1) === level) return;
    from.push(start);
    levels.push(level);
  };
  setLevel(0, usual);
  for (const { span, capacity } of windows) {
    setLevel(span[0], capacity);
    setLevel(span[1], usual);
  }
  const peakCapacity = levels.reduce((peak, level) => Math.max(peak, level));
  return {
    id,
    capacityFrom: Float64Array.from(from),
    capacity: Float64Array.from(levels),
    peakCapacity,
    amountScale,
    timeline,
  };
}
