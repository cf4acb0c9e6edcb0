/** Demands that cannot all hold: a `Conflict` whose jobs are still indices. */
export interface Clash {
  code: string;
  message: string;
  jobs: number[];
}
