/** The values of some jobs, in their order. Several times faster than `Float64Array.from` with a mapping. */
export function valuesOf(jobs: Int32Array, byJob: Float64Array): Float64Array {
  const values = new Float64Array(jobs.length);
  for (let place = 0; place < jobs.length; place++) values[place] = byJob[jobs[place]];
  return values;
}
