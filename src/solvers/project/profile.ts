import { DenseProfile } from './dense-profile.js';
import type { Project } from './project.js';
import { SparseProfile } from './sparse-profile.js';

/** What is left of every resource over time. */
export interface Profile {
  clear(): void;
  /** Books an activity that takes time at its first fit from `earliest` on, and returns that start. */
  place(activity: number, earliest: number): number;
}

export function profileFor(project: Project): Profile {
  return DenseProfile.ifCompact(project) ?? new SparseProfile(project);
}
