import { Type, type Static } from '@sinclair/typebox';
import { flag, listOf, named, text } from './common.js';

export const Algorithm = named('Algorithm', 'A method that `options.algorithm` can name.', {
  id: text('What to give as `options.algorithm`.'),
  role: text('`rule`: one pass. `search`: improves until it is stopped. `proof`: raises the lower bound.'),
  classes: Type.Array(Type.String(), { description: 'The widest classes that it fits, as α|β|γ, or `any`.' }),
  method: text('How it works.'),
  guarantee: text('How good its result is.'),
  cost: text('Its running time.'),
  usesInitial: flag('It can start from `options.initial`.'),
});

export const AlgorithmList = named('AlgorithmList', 'Algorithms, in the order in which `auto` prefers them.', {
  algorithms: listOf(Algorithm, 'All of them, or those that fit the class asked for.'),
});

export type Algorithm = Static<typeof Algorithm>;
export type AlgorithmList = Static<typeof AlgorithmList>;
