/** Whether `time` is after `limit`: exactly on whole ticks, and by more than rounding noise between them. */
export function exceeds(time: number, limit: number): boolean {
  if (!(time > limit)) return false;
  return time - limit > 1e-6 + 1e-14 * Math.abs(limit) || (Number.isInteger(time) && Number.isInteger(limit));
}

export const differs = (first: number, second: number): boolean => exceeds(first, second) || exceeds(second, first);
