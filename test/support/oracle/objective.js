function costAt(points, time) {
  if (points.length === 1 || time <= points[0].time) return points[0].cost;
  const after = points.findIndex((point) => point.time >= time);
  const [from, to] = after < 0 ? points.slice(-2) : points.slice(after - 1);
  return from.cost + ((to.cost - from.cost) * (time - from.time)) / (to.time - from.time);
}

/** For each measure of completions: whether it is a maximum, and the share of a job that ends in [from, to]. */
function measuresIn(stepsPerUnit) {
  const completion = (_, from) => from / stepsPerUnit;
  const lateness = (job, from) => (from - job.due) / stepsPerUnit;
  const tardiness = (job, from) => Math.max(0, lateness(job, from));
  const earliness = (job, _, to) => Math.max(0, -lateness(job, to));
  const tardy = (job, from) => (from > job.due ? 1 : 0);
  const cost = (job, from) => costAt(job.cost, from);
  const weighted = (share) => (job, from) => job.weight * share(job, from);
  const family = (share, needs, [most, total, weightedTotal]) => [
    [most, { share, needs, isMax: true }],
    [total, { share, needs }],
    [weightedTotal, { share: weighted(share), needs }],
  ];
  const both = (job, from, to) => job.weight * tardiness(job, from) + job.earlinessWeight * earliness(job, from, to);
  return new Map([
    ...family(completion, 'id', ['makespan', 'totalCompletion', 'weightedCompletion']),
    ...family(lateness, 'due', ['maxLateness', 'totalLateness', 'weightedLateness']),
    ...family(tardiness, 'due', ['maxTardiness', 'totalTardiness', 'weightedTardiness']),
    ...family(tardy, 'due', ['anyTardy', 'tardyJobs', 'weightedTardyJobs']),
    ...family(cost, 'cost', ['maxCost', 'totalCost']),
    ['totalEarliness', { share: earliness, needs: 'due' }],
    ['earlinessTardiness', { share: both, needs: 'due' }],
  ]);
}

/** The least value of a schedule with this much setup and these many machines whose jobs end within [from, to]. */
export function evaluator({ jobs, terms, stepsPerUnit }) {
  const measures = measuresIn(stepsPerUnit);
  const parts = terms.map(({ name, weight }) => {
    if (name === 'totalSetup') return (from, to, setup) => (weight * setup) / stepsPerUnit;
    if (name === 'machinesUsed') return (from, to, setup, machinesUsed) => weight * machinesUsed;
    const { share, needs, isMax } = measures.get(name);
    const counted = jobs.filter((job) => job[needs] !== undefined);
    return (from, to) => {
      let total = isMax && counted.length > 0 ? -Infinity : 0;
      for (const job of counted) {
        const own = share(job, from[job.index], to[job.index]);
        total = isMax ? Math.max(total, own) : total + own;
      }
      return weight * total;
    };
  });
  return (from, to, setup, machinesUsed) => parts.reduce((sum, part) => sum + part(from, to, setup, machinesUsed), 0);
}

export const rewardsDelay = ({ terms }) => terms.some(({ name }) => /arliness/.test(name));
