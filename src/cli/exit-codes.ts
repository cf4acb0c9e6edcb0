export const EXIT = { scheduled: 0, failed: 1, badInput: 2, infeasible: 3, unknown: 4, interrupted: 130 } as const;
