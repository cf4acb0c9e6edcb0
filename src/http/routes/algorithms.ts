import { Type, type Static } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { InputError } from '../../model/errors.js';
import { AlgorithmList } from '../../model/schema/algorithms.js';
import { identifier, optional } from '../../model/schema/common.js';
import { answer, API_FAILURES } from '../describe.js';
import { badParameters } from '../errors.js';
import type { Parts } from '../parts.js';

const Query = Type.Object({ notation: optional(identifier('A class as α|β|γ, such as `F2||Cmax`.')) });

const schema = {
  operationId: 'listAlgorithms',
  tags: ['Solving'],
  summary: 'List the algorithms',
  description: 'All of them, or those that fit a class, each with its method, guarantee and cost.',
  querystring: Query,
  response: { 200: answer('The algorithms.', AlgorithmList), ...API_FAILURES },
};

export function algorithmRoutes(app: FastifyInstance, { runner }: Parts): void {
  app.get<{ Querystring: Static<typeof Query> }>('/v1/algorithms', { schema }, async ({ query }) => {
    try {
      return await runner.listAlgorithms(query.notation);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw badParameters(error.errors.map((fault) => ({ ...fault, pointer: '', parameter: 'notation' })));
    }
  });
}
